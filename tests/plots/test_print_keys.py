"""The keys of the port view and of the paper's experiments, and those experiments in print."""

import pandas as pd
import pytest
from matplotlib.colors import to_hex
from matplotlib.container import BarContainer

from ocsviz import Fabric, schedule
from ocsviz.plots.beside_paper import beside_paper
from ocsviz.plots.palette import NEUTRAL, PRIORITY_RAMP
from ocsviz.plots.print import print_both_readings
from ocsviz.plots.print.ports import port_view
from ocsviz.plots.print.replication import beside_paper_bars
from tests.support import make_workload

FIGURES = pd.DataFrame(
    {"experiment": "delta-K3", "rates": "balanced", "metric": "weighted_cct", "algorithm": name, "reading": reading}
    | {"paper_low": paper, "paper_high": paper + 1, "ours_low": ours, "ours_high": ours + 0.5}
    for reading, name, paper, ours in [
        ("fitted", "rho-assign", 1, 2),
        ("fitted", "sunflow-core", 3, 4),
        ("pseudocode", "sunflow-core", 3, 1),
    ]
)


@pytest.mark.parametrize(("algorithm", "order"), [("paper", "priority"), ("sunflow-online", "order of completion")])
def test_many_coflows_have_the_screens_ramp_and_one_entry_in_the_key(algorithm, order):
    """The smallest coflow goes first, and the largest last."""
    workload = make_workload([(f"c{size}", 0, 0, size) for size in range(13, 0, -1)])
    figure = port_view(schedule(workload, Fabric([1], 0), algorithm))
    assert [text.get_text() for text in figure.legends[0].texts] == [f"{order}: first to last", "set-up", "transfer"]
    by_start = {bar.get_path().vertices[0, 0]: to_hex(bar.get_edgecolor()).upper() for bar in figure.axes[0].patches}
    assert (by_start[0], by_start[sum(range(13))]) == (PRIORITY_RAMP[0], PRIORITY_RAMP[-1])


def test_the_key_of_the_papers_experiments_has_no_algorithms_colour():
    key = [bars.marker for bars in beside_paper(FIGURES).data if bars.showlegend is not False]
    assert [(fill.color, fill.pattern.shape) for fill in key] == [
        ("rgba(0,0,0,0)", None),
        (NEUTRAL, None),
        (NEUTRAL, "/"),
    ]


def test_a_printed_bar_ends_at_the_middle_of_its_range_in_its_algorithms_row():
    axes = beside_paper_bars(FIGURES).axes[0]
    names = [label.get_text().split("\n")[0] for label in axes.get_yticklabels()]
    series = [each for each in axes.containers if isinstance(each, BarContainer)]
    assert [{names[round(bar.get_center()[1])]: bar.get_width() for bar in bars} for bars in series] == [
        {"Rho-Assign": 1.5, "Sunflow-Core": 3.5},
        {"Rho-Assign": 2.25, "Sunflow-Core": 4.25},
        {"Sunflow-Core": 1.25},
    ]
    assert [whisker[:, 0].tolist() for whisker in series[0].errorbar.lines[2][0].get_segments()] == [[1, 2], [3, 4]]


def test_printed_lines_have_a_panel_per_rates_and_reading():
    summary = pd.DataFrame(
        {"rates": rates, "reading": reading, "delta": delta, "M": 100, "algorithm": "rho-assign", "seeds": 1}
        | dict.fromkeys(("mean", "low", "high"), 1.5)
        for rates in ("balanced", "imbalanced")
        for reading in ("fitted", "pseudocode")
        for delta in (2, 4)
    )
    svg = print_both_readings(summary, "delta", "svg").decode()
    assert all(f">{rates}, {reading}<" in svg for rates, reading in zip(summary.rates, summary.reading, strict=True))
