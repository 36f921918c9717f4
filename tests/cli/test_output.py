"""Output on other systems and on bad days: any encoding, Excel's ways, and a full disk."""

import codecs
import errno
import os
import shlex
import subprocess
import sys
from pathlib import Path

import pytest
from click.testing import CliRunner

from ocsviz import read_trace
from ocsviz.cli import main
from ocsviz.request.command import for_this_shell
from tests.support import ROOT

TRACE = "coflow,src,dst,size\nJosé,a,b,10\nJosé,b,a,5\n東京,a,b,20\n"
SWEEP = "sweep names.csv --vary delta=1..30:30 --algorithms paper --seeds 1 --workers 1"
IN_USE = "Permission denied. If it is open in another program, such as Excel, close it."


@pytest.fixture(autouse=True)
def _in_a_folder(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    Path("names.csv").write_text(TRACE, encoding="utf-8")


def run(line, status=0, charset="utf-8"):
    result = CliRunner(charset).invoke(main, shlex.split(line), catch_exceptions=False)
    assert result.exit_code == status, result.output
    return result


def shell(line, **variables):
    """Run a line in which ``ocsviz`` is a real process."""
    line = line.replace("ocsviz", f"{shlex.quote(sys.executable)} -m ocsviz")
    env = os.environ | {"PYTHONPATH": str(ROOT), "PYTHONUNBUFFERED": ""} | variables
    return subprocess.run(["bash", "-c", line], capture_output=True, env=env)


def files():
    return sorted(path.name for path in Path().iterdir())


def last_line(result):
    return result.stderr.splitlines()[-1]


@pytest.mark.parametrize("encoding", ["ascii", "cp1252", "cp437", "cp932"])
def test_every_help_is_readable_in_any_encoding(encoding):
    for name in ["", *main.commands]:
        printed = run(f"{name} --help", charset=encoding).stdout_bytes
        text = printed.decode("utf-8" if encoding == "ascii" else encoding)  # Click takes ASCII for a mistake
        expected = run(f"{name} --help").stdout
        assert text.replace("δ", "delta") == expected.replace("δ", "delta")


@pytest.mark.slow
def test_messages_take_the_streams_encoding_and_results_stay_utf8():
    helped = shell("ocsviz --help", PYTHONIOENCODING="cp1252")
    assert (helped.returncode, b"largest delta," in helped.stdout) == (0, True)
    result = shell("ocsviz inspect names.csv --format csv; ocsviz Ω→東é", PYTHONIOENCODING="cp1252")
    assert result.stdout == run("inspect names.csv --format csv").stdout_bytes
    assert "delta = 8 ms" in result.stderr.decode("cp1252")
    assert "Omega->\\u6771é" in result.stderr.decode("cp1252")


@pytest.mark.slow
@pytest.mark.parametrize("format", ["csv --setting-column", "json", "svg"])
def test_a_file_whose_name_is_no_text_can_be_scheduled(format):
    name = os.fsdecode(b"Jos\xe9.csv")
    Path("names.csv").rename(name)
    assert "Jos\ufffd.csv" in run(f"schedule {name} --format {format}").stdout


@pytest.mark.slow
def test_a_plug_in_whose_files_name_is_no_text_has_its_error_reported():
    name = os.fsdecode(b"Jos\xe9.py")
    Path(name).write_text("def mine(workload, fabric):\n    raise KeyError", encoding="utf-8")
    result = shell(f"ocsviz sweep names.csv --vary delta=1 --seeds 1 --algorithms paper,{name}:mine")
    assert (result.returncode, b"(Jos\\udce9.py, line 2)" in result.stdout) == (0, True)
    result = shell(f"ocsviz find-bug {name}:mine")
    assert (result.returncode, b"(Jos\\udce9.py, line 2)" in result.stdout) == (1, True)


@pytest.mark.slow
@pytest.mark.parametrize(
    "line",
    [
        "generate incast -N 3 -M 2",
        "inspect names.csv --format csv",
        "schedule names.csv",
        "compare names.csv --algorithms paper --no-bound --no-packets --format csv",
        "sensitivity names.csv --seeds 1 --format csv",
        SWEEP,
    ],
)
def test_a_csv_has_a_byte_order_mark_only_on_request(line):
    plain = run(line).stdout_bytes
    run(f"{line} --bom -o out.csv")
    assert not plain.startswith(codecs.BOM_UTF8)
    assert Path("out.csv").read_bytes() == run(f"{line} --bom").stdout_bytes == codecs.BOM_UTF8 + plain


@pytest.mark.slow
def test_a_replication_marks_its_table_and_its_runs():
    run("replicate names.csv --seeds 1 --workers 1 --bom --runs runs.csv -o table.csv")
    assert [Path(name).read_bytes()[:3] for name in ("runs.csv", "table.csv")] == [codecs.BOM_UTF8] * 2


@pytest.mark.parametrize("line", ["schedule names.csv", "compare names.csv --algorithms paper --no-bound", SWEEP])
def test_json_never_has_the_mark(line):
    assert run(f"{line} --bom --format json").stdout_bytes[:1] in (b"{", b"[")


def test_marked_files_read_back():
    run("inspect names.csv --bom -o flows.csv")
    run("schedule flows.csv --bom -o plan.csv")
    run("check flows.csv plan.csv --bom --repair fixed.csv")
    assert read_trace("flows.csv").fingerprint == read_trace("names.csv").fingerprint
    assert Path("fixed.csv").read_bytes().startswith(codecs.BOM_UTF8 + b"coflow,")


def refuse(patch, method, error, *, mode=None, after=0):
    """Make a method of `Path` fail for ``out.csv`` after some calls, for ``open`` only in one mode."""
    real, calls = getattr(Path, method), []

    def refusing(path, *args, **options):
        if "out.csv" in (path.name, getattr(args[0], "name", "") if args else ""):
            calls.extend([path] if mode is None or mode in (*args, options.get("mode")) else [])
            if len(calls) > after:
                raise error
        return real(path, *args, **options)

    patch.setattr(Path, method, refusing)


def locked():
    return PermissionError(errno.EACCES, "Permission denied")


@pytest.mark.parametrize(
    ("error", "status", "message"),
    [(locked(), 2, f"Error: Cannot write out.csv: {IN_USE}"), (KeyboardInterrupt(), 130, "Interrupted.")],
)
def test_a_file_that_is_not_replaced_stays_as_it_was_and_alone(monkeypatch, error, status, message):
    Path("out.csv").write_bytes(b"old")
    refuse(monkeypatch, "replace", error)
    assert last_line(run("inspect names.csv -o out.csv", status)) == message
    assert (files(), Path("out.csv").read_bytes()) == (["names.csv", "out.csv"], b"old")


def test_a_locked_trace_is_not_blamed_on_its_path(monkeypatch):
    Path("names.csv").rename("out.csv")
    refuse(monkeypatch, "open", locked())
    assert last_line(run("inspect out.csv", 2)) == f"Error: Cannot open out.csv: {IN_USE}"


@pytest.mark.parametrize(
    ("method", "mode", "after", "saved", "more"),
    [("open", "ab", 7, 7, ""), ("replace", None, 1, 30, ""), ("open", "ab", 7, 7, " --overwrite")],
)
def test_a_sweep_whose_file_is_opened_in_excel_resumes(monkeypatch, method, mode, after, saved, more):
    with monkeypatch.context() as patch:
        refuse(patch, method, locked(), mode=mode, after=after)
        result = run(f"{SWEEP} --bom -o out.csv{more}", 2)
    assert last_line(result) == (
        f"Error: Cannot write out.csv: {IN_USE} {saved} of 30 runs are in out.csv. "
        f"Run the same command{' without --overwrite' if more else ''} to resume."
    )
    assert (files(), Path("out.csv").read_bytes().count(codecs.BOM_UTF8)) == (["names.csv", "out.csv"], 1)
    assert f"of which {saved} are already" in run(f"{SWEEP} --bom -o out.csv").stderr
    assert Path("out.csv").read_bytes() == run(f"{SWEEP} --bom").stdout_bytes


def test_a_locked_file_of_runs_is_not_to_be_overwritten(monkeypatch):
    run(f"{SWEEP} -o out.csv")
    refuse(monkeypatch, "open", locked())
    assert last_line(run(f"{SWEEP} -o out.csv", 2)) == f"Error: Cannot read out.csv to resume from it: {IN_USE}"


def test_a_sweep_resumes_from_a_file_that_ends_inside_a_character():
    Path("out.csv").write_bytes(run(SWEEP).stdout_bytes + "δ".encode()[:1])
    assert "of which 30 are already" in run(f"{SWEEP} -o out.csv").stderr


@pytest.mark.slow
@pytest.mark.parametrize("name", ["out.csv", "out.json"])
def test_a_sweep_that_fills_the_disk_keeps_whole_rows_and_resumes(name):
    result = shell(f"ulimit -f 3; ocsviz {SWEEP} -o {name}")
    rows = Path(name).read_bytes()
    saved = rows.count(b"\n") - (name == "out.csv")
    assert (result.returncode, rows[-1:], files()) == (2, b"\n", ["names.csv", name])
    assert last_line(result).decode() == (
        f"Error: Cannot write {name}: File too large. {saved} of 30 runs are in {name}. Run the same command to resume."
    )
    assert f"of which {saved} are already" in run(f"{SWEEP} -o {name}").stderr
    assert Path(name).read_bytes() == run(f"{SWEEP} --format {name[4:]}").stdout_bytes


@pytest.mark.slow
@pytest.mark.parametrize(
    ("line", "cause"),
    [
        ("ulimit -f 1; ocsviz generate -o out.csv", "out.csv: File too large"),
        ("ulimit -f 1; ocsviz generate > seen", "to standard output: File too large"),
        ("ulimit -f 1; PYTHONUNBUFFERED=1 ocsviz generate > seen", "to standard output: File too large"),
        ("ocsviz inspect names.csv > /dev/full", "to standard output: No space left on device"),
        ("ocsviz --help > /dev/full", "the output: No space left on device"),
        ("ocsviz sweep --help > /dev/full", "the output: No space left on device"),
    ],
)
def test_a_full_disk_gives_one_line_and_no_litter(line, cause):
    if "/dev/full" in line and not Path("/dev/full").exists():
        pytest.skip("This system has no /dev/full.")
    result = shell(line)
    lines = [each for each in result.stderr.decode().splitlines() if not each.startswith(("Notice", "Setting"))]
    assert (result.returncode, lines) == (2, [f"Error: Cannot write {cause}."])
    assert set(files()) <= {"names.csv", "seen"}


@pytest.mark.slow
@pytest.mark.parametrize("words", ["generate", "generate --nonsense"])
def test_a_full_disk_under_the_messages_too_is_no_verdict(words):
    assert shell(f"ulimit -f 0; ocsviz {words} > log 2>&1").returncode == 2


@pytest.mark.slow
@pytest.mark.parametrize("word", ["--help", "generate"])
def test_a_closed_pipe_ends_a_command_quietly(word):
    reader, writer = os.pipe()
    os.close(reader)
    with os.fdopen(writer, "wb") as pipe:
        result = subprocess.run([sys.executable, "-m", "ocsviz", word], stdout=pipe, stderr=subprocess.PIPE, cwd=ROOT)
    assert (result.returncode, b"Error" in result.stderr) == (141, False)


@pytest.mark.parametrize(
    ("system", "line"),
    [("linux", r"--member 'Sheet 1' 'C:\mine.py:f' 'a|b'"), ("win32", r'--member "Sheet 1" C:\mine.py:f "a|b"')],
)
def test_suggested_flags_are_quoted_for_the_systems_shell(monkeypatch, system, line):
    with monkeypatch.context() as patch:
        patch.setattr(sys, "platform", system)
        found = for_this_shell(["--member", "Sheet 1", r"C:\mine.py:f", "a|b"])
    assert found == line


@pytest.mark.slow
def test_the_command_that_find_bug_suggests_can_be_pasted():
    Path("my own.py").write_text("def mine(workload, fabric):\n    raise KeyError", encoding="utf-8")
    result = shell("ocsviz find-bug 'my own.py:mine' -o 'a bug.json'")
    assert last_line(result).endswith(b"ocsviz schedule 'a bug.json' --algorithm 'my own.py:mine'")
