"""The comparison as a LaTeX table."""

import shutil
import subprocess

import numpy as np
import pandas as pd
import pytest

from ocsviz import Fabric, schedule
from ocsviz.analysis import comparison
from ocsviz.export import comparison_latex
from ocsviz.export.latex import latex_text
from tests.support import make_workload


def table_of(**columns):
    times = dict.fromkeys(("weighted_cct", "mean_cct", "p95_cct", "p99_cct", "makespan", "circuits"), 1.0)
    return pd.DataFrame({"algorithm": ["paper", "reserve"], **times, **columns})


def column(text, index):
    """Return a column's two lines of heading, and its cells."""
    return [line.removesuffix(r" \\").split(" & ")[index] for line in text.splitlines() if line.endswith(r"\\")]


def test_a_row_holds_the_schedules_figures():
    plan = schedule(make_workload([("a", 0, 0, 100), ("b", 0, 0, 300)], {"a": 2}), Fabric([10], 8))
    # The coflows end at 18 and 56, and the percentiles lie between. 92 / 91.9 is rounded up.
    assert r"Algorithm 1 & 92.0 & 1.00 & 1.01 & 54.1 & 55.6 & 56.0 \\" in comparison_latex(comparison([plan], 91.9))


@pytest.mark.parametrize(
    ("values", "expected"),
    [
        ([5.5, 1234.5678], ["(ms)", "5.50", "1,234.57"]),
        ([0.001, 1234567], ["(ms)", "0", "1,234,567"]),
        ([12_029_283, 345_678_901], ["(s)", "12,029", "345,679"]),
        ([1.7e12, 2e12], ["($10^{6}$ ms)", "1,700,000", "2,000,000"]),
        ([2.5e-5, 1e-4], ["(ns)", "25.0", "100.0"]),
    ],
)
def test_a_column_has_one_unit_and_one_number_of_decimals(values, expected):
    assert column(comparison_latex(table_of(makespan=values)), -1) == ["Makespan", *expected]


def test_a_schedule_without_a_bound_has_a_dash():
    assert column(comparison_latex(table_of(times_optimal=[np.nan, 2])), 2)[2:] == ["--", "2.00"]


@pytest.mark.parametrize(
    ("text", "expected"),
    [
        (r"50%_of \input{x} & $y$", r"50\%\_of \textbackslash{}input\{x\} \& \$y\$"),
        ("λ=0.5 Δ×é\n--a", r"$\lambda$=0.5 $\Delta$$\times$\'{e} -{}-a"),
        ("流.csv", "{[}U+6D41].csv"),
    ],
)
def test_names_stay_text(text, expected):
    assert latex_text(text) == expected
    assert rf"\caption{{{expected}}}" in comparison_latex(table_of(), text)


if shutil.which("pdflatex"):

    @pytest.mark.slow
    def test_the_widest_table_compiles_and_fits_an_article(tmp_path):
        wide = dict.fromkeys(("weighted_cct", "p95_cct", "p99_cct", "makespan"), (8.888888e12, 8e12))
        names = ["lp+least-loaded+reservation-table", "[my_very_long_scheduler_file.py]:调度器"]
        table = table_of(algorithm=names, weighted_cct_vs_paper=888.88, times_optimal=888.88, **wide)
        scripts = [" ".join(map(chr, range(first, first + 0x80))) for first in (0, 0x80, 0x100, 0x380, 0x2000, 0x6D00)]
        tables = "".join(comparison_latex(table, caption) for caption in ("λ=0.5.csv", *scripts))
        (tmp_path / "t.tex").write_text(rf"\documentclass{{article}}\begin{{document}}{tables}\end{{document}}")
        done = subprocess.run(["pdflatex", "-interaction=nonstopmode", "t.tex"], cwd=tmp_path, capture_output=True)
        assert done.returncode == 0, done.stdout[-600:]
        assert b"Overfull \\hbox" not in done.stdout
