"""Every command takes its format from the output's name, or says that it cannot."""

from pathlib import Path

import pytest
from click.testing import CliRunner

from ocsviz import SettingError
from ocsviz.cli import main
from ocsviz.cli.output import chosen_format


@pytest.mark.parametrize(
    ("asked", "name", "format"),
    [
        (None, "table.TEX", "latex"),
        (None, "runs.csv", "csv"),
        ("latex", "table.xlsx", "latex"),
        *((None, name, "csv") for name in ("runs", "runs.txt", "runs.out", "runs.dat", "delta-0.5", "/dev/stdout")),
    ],
)
def test_the_flag_wins_over_the_name_and_a_neutral_name_keeps_the_default(asked, name, format):
    assert chosen_format(asked, Path(name), ["text", "latex"], "csv") == format


def test_a_refusal_names_the_extensions_that_would_do():
    with pytest.raises(SettingError, match=r"a\.png: this command does not make png files.* in \.txt or \.tex\.$"):
        chosen_format(None, Path("a.png"), ["text", "latex"], "text")


@pytest.mark.parametrize(
    "line",
    [
        "generate -o a.json",
        "inspect first-look -o a.pdf",
        "schedule first-look -o a.tex",
        "compare first-look -o a.xlsx",
        "check first-look plan.csv -o a.csv",
        "check first-look plan.csv --repair a.xlsx",
        "find-bug mine.py:mine -o a.csv",
        "find-worst paper --against reserve -o a.json",
        "sweep first-look --vary delta=1 -o a.png",
        "replicate incast -o a.tex",
        "replicate incast --runs a.xlsx",
        "lessons -o a.pdf",
    ],
)
def test_a_name_that_promises_another_format_is_refused_before_any_work(line, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    (tmp_path / "plan.csv").touch()
    result = CliRunner().invoke(main, line.split())
    assert result.exit_code == 2
    assert result.output.startswith(f"Error: Cannot write {line.split()[-1]}: this command does not make")
    assert not list(tmp_path.glob("a.*"))
