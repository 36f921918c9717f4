"""Figures for print: what they draw, and what kind of file they make."""

import subprocess
import sys
from concurrent.futures import ThreadPoolExecutor
from dataclasses import replace
from xml.etree import ElementTree

import matplotlib as mpl
import numpy as np
import pandas as pd
import pytest
from matplotlib.colors import to_hex, to_rgb

from ocsviz import Fabric, schedule
from ocsviz.analysis import comparison
from ocsviz.experiments import summarise
from ocsviz.model import SettingError
from ocsviz.plots import print_bars, print_cdf, print_coflows, print_ports, print_sweep
from ocsviz.plots.print import lanes
from ocsviz.plots.print.bars import comparison_bars
from ocsviz.plots.print.cdf import cct_cdf
from ocsviz.plots.print.coflows import STATES, coflow_view
from ocsviz.plots.print.page import house_style
from ocsviz.plots.print.ports import port_view
from ocsviz.plots.print.sweep import sweep_lines
from ocsviz.request import PRESETS
from tests.support import make_workload

FABRIC = Fabric([10], 8)
FLOWS = [("late", 0, 0, 300), ("late", 1, 1, 40), ("soon", 0, 0, 100)]
RUNS = pd.DataFrame(
    {"delta": delta, "K": k, "seed": seed, "algorithm": name, "weighted_cct": (delta + 2) * factor / k + seed}
    for delta in (8, 0)
    for k in (1, 2)
    for seed in (0, 2)
    for name, factor in (("paper", 10), ("reserve", 6))
)


@pytest.fixture(scope="module")
def plan():
    """`soon` holds ports 0 until 18. `late` holds ports 1 until 12, and ports 0 from 18 to 56."""
    return schedule(make_workload(FLOWS, {"soon": 3}), FABRIC)


def strokes(figure):
    """Return (colour, thickness in points, y, start, end) per bar."""
    return sorted(
        (to_hex(patch.get_edgecolor()), patch.get_linewidth(), y, start, end)
        for patch in figure.axes[0].patches
        for start, y, end, _ in patch.get_path().vertices.reshape(-1, 4).tolist()
    )


def row_names(figure):
    axes = figure.axes[0]
    return dict(zip(axes.get_yticks(), (label.get_text() for label in axes.get_yticklabels()), strict=True))


def key_of(figure):
    (legend,) = figure.legends
    return dict(zip((text.get_text() for text in legend.get_texts()), legend.legend_handles, strict=True))


def svg_text(content):
    return [element.text for element in ElementTree.fromstring(content).iter("{http://www.w3.org/2000/svg}text")]


def test_the_port_view_has_a_thin_set_up_and_a_thick_transfer_in_each_circuits_lane(plan):
    figure = port_view(plan, side="egress")
    coflow = {to_hex(key_of(figure)[label].get_facecolor()): label for label in ("1: soon", "2: late")}
    drawn = {(coflow[colour], width > 5, row_names(figure)[y], *times) for colour, width, y, *times in strokes(figure)}
    assert drawn == {
        ("1: soon", False, "out 0", 0, 8),
        ("1: soon", True, "out 0", 8, 18),
        ("2: late", False, "out 0", 18, 26),
        ("2: late", True, "out 0", 26, 56),
        ("2: late", False, "out 1", 0, 8),
        ("2: late", True, "out 1", 8, 12),
    }
    numbers = {text.get_position()[0]: text.get_text() for text in figure.axes[0].texts[1:]}
    assert numbers == {13: "1", 41: "2", 10: "2"}


def test_a_kept_circuit_has_no_set_up_and_time_counts_from_the_first_arrival(plan):
    workload = replace(plan.workload, arrival=np.full(2, 1.7e12))
    figure = port_view(schedule(workload, replace(FABRIC, keeps_circuits=True), use_arrivals=True), side="ingress")
    assert sorted(bar[3:] for bar in strokes(figure)) == [(0, 8), (0, 8), (8, 12), (8, 18), (18, 48)]
    assert "since the first arrival" in figure.axes[0].get_xlabel()


def test_the_coflow_view_shows_when_each_coflow_sends_sets_up_and_waits(plan):
    figure = coflow_view(plan)
    state = {to_hex(handle.get_facecolor()): name for name, handle in key_of(figure).items()}
    assert list(row_names(figure).values()) == ["soon", "late"]
    assert {(row_names(figure)[y], state[colour], *times) for colour, _, y, *times in strokes(figure)} == {
        ("soon", "waits", 0, 18),
        ("soon", "sets up", 0, 8),
        ("soon", "sends", 8, 18),
        ("late", "waits", 0, 56),
        ("late", "sets up", 0, 8),
        ("late", "sets up", 18, 26),
        ("late", "sends", 8, 12),
        ("late", "sends", 26, 56),
    }
    greys = [np.dot(to_rgb(colour), (0.3, 0.59, 0.11)) for colour in STATES.values()]
    assert np.diff(greys).max() < -0.2


def test_by_weight_the_shaded_area_is_the_weighted_cct(plan):
    figure = coflow_view(plan, by_weight=True)
    rows = [
        (width, end - start) for colour, width, _, start, end in strokes(figure) if colour.upper() == STATES["waits"]
    ]
    per_weight = figure.axes[0].get_window_extent().height / 4
    assert sum(height * length for height, length in rows) / per_weight == pytest.approx(3 * 18 + 56, rel=1e-3)
    assert "weighted CCT 110 ms" in figure.texts[0].get_text()


def test_arrivals_that_lie_an_hour_apart_leave_no_figure_blank():
    workload = make_workload([("a", 0, 0, 20), ("b", 0, 0, 120)], arrivals={"b": 3_600_000})
    plan = schedule(workload, Fabric([10], 8), use_arrivals=True)
    figure = coflow_view(plan, by_weight=True)
    waits = sorted((start, end) for colour, _, _, start, end in strokes(figure) if colour.upper() == STATES["waits"])
    assert (waits, figure.axes[0].get_xlim()) == ([(0, 10), (0, 20)], (0, pytest.approx(20.2)))
    for figure in (coflow_view(plan), port_view(plan)):
        assert max(end - start for *_, start, end in strokes(figure)) > 3_600_000 / 1000


def test_past_the_limit_the_bars_alone_become_an_image(plan, monkeypatch):
    monkeypatch.setattr(lanes, "MOST_BARS", 5)
    figure = coflow_view(plan)
    (image,) = figure.axes[0].images
    dots, (_, right, bottom, _) = image.get_array(), image.get_extent()
    late = dots[int(len(dots) * list(row_names(figure))[1] / bottom)]
    seen = [to_hex(late[int(len(late) * time / right)] / 255).upper() for time in (7, 9, 13, 19, 55)]
    assert seen == [STATES[state] for state in ("sets up", "sends", "waits", "sets up", "sends")]
    assert late[-1][3] == 0
    assert not figure.axes[0].patches
    assert "late" in svg_text(print_coflows(plan, "svg"))


def test_bars_are_the_metric_or_its_ratio_with_the_bound_marked():
    table = pd.DataFrame({"algorithm": ["reserve", "paper"], "weighted_cct": [150.0, 600], "makespan": [7.0, 9]})
    table["times_optimal"] = [1.25, 5]
    axes = comparison_bars(table, normalised=True).axes[0]
    assert [bar.get_width() for bar in axes.patches] == [0.25, 1]
    assert [text.get_text() for text in axes.texts] == ["0.25×", "1.00×"]
    assert list(row_names(axes.figure).values()) == ["Reserve (ocsviz)", "Algorithm 1"]
    assert axes.lines[0].get_xdata() == pytest.approx([0.2, 0.2])
    axes = comparison_bars(table, metric="makespan").axes[0]
    assert ([bar.get_width() for bar in axes.patches], list(axes.lines)) == ([7, 9], [])
    with pytest.raises(SettingError, match="Algorithm 1"):
        print_bars(table[:1], normalised=True)


def test_the_cdf_steps_at_each_completion_and_lines_differ_without_colour(plan):
    figure = cct_cdf([plan, replace(plan, algorithm="reserve")])
    first, second = figure.axes[0].lines
    assert first.get_xydata().tolist() == [[18, 0], [18, 0.5], [56, 1]]
    assert first.get_marker() != second.get_marker()
    assert key_of(figure)["Reserve (ocsviz)"].get_marker() == second.get_marker()


def test_a_sweep_has_a_line_per_algorithm_or_per_value_of_a_second_parameter():
    figure = sweep_lines(summarise(RUNS[RUNS.K == 1], ["delta"], "weighted_cct"))
    lines = {line.get_marker(): line.get_xydata().tolist() for line in figure.axes[0].lines}
    assert {name: lines[handle.get_marker()] for name, handle in key_of(figure).items()} == {
        "Algorithm 1": [[0, 21], [8, 101]],
        "Reserve (ocsviz)": [[0, 13], [8, 61]],
    }
    band = figure.axes[0].collections[0].get_paths()[0].vertices[:, 1]
    assert band.max() == pytest.approx(101 + 12.706, abs=0.01)  # Student's t for two seeds, whose standard error is 1

    summary = summarise(RUNS[RUNS.seed == 0], ["delta", "K"], "weighted_cct", ("K", 1))
    figure = sweep_lines(summary, yardstick=("K", 1))
    assert [axes.get_title("left") for axes in figure.axes] == ["Algorithm 1", "Reserve (ocsviz)"]
    lines = {line.get_marker(): line.get_ydata().tolist() for line in figure.axes[1].lines}
    assert lines[key_of(figure)["K = 2"].get_marker()] == [0.5, 0.5]
    assert figure.axes[0].get_ylabel() == "Weighted CCT (× K = 1)"
    assert set(key_of(sweep_lines(summary, parameter="K"))) == {"δ = 0", "δ = 8 ms"}


@pytest.mark.slow
@pytest.mark.filterwarnings("error")
def test_every_figure_is_column_wide_and_keeps_users_text(plan):
    name, caption = r"$\bad^$ 流<b>", r"λ=0.5 $x^$ 流量.csv"
    odd = replace(schedule(make_workload([("$^$", "_流", "\x01", 5)]), FABRIC), algorithm=name)
    summary = summarise(RUNS[RUNS.K == 1].replace("paper", name), ["delta"], "weighted_cct")
    figures = {
        print_ports: odd,
        print_coflows: odd,
        print_bars: comparison([odd]),
        print_cdf: [odd],
        print_sweep: summary,
    }
    with mpl.rc_context({"text.usetex": True, "figure.facecolor": "black", "pdf.fonttype": 3}):
        for draw, data in figures.items():
            svg, pdf = (draw(data, format, caption=caption) for format in ("svg", "pdf"))
            assert name in " ".join(svg_text(svg))
            assert caption in " ".join(svg_text(svg))
            assert b'width="252pt"' in svg
            assert b"fill: #ffffff" in svg.partition(b'id="patch_1"')[2].partition(b"</g>")[0]
            assert b"/CIDFontType2" in pdf
            assert b"/Type3" not in pdf
        assert mpl.rcParams["pdf.fonttype"] == 3


def test_long_names_and_captions_stay_on_the_page():
    workload = make_workload([(f"{m} a long name " * 9, "rack" * 20, m, 5) for m in range(12)])
    figure = port_view(schedule(workload, FABRIC), caption="file" * 60 + " and more words" * 20)
    with house_style():
        drawn = figure.get_tightbbox()
    assert figure.bbox_inches.contains(*drawn.p0)
    assert figure.bbox_inches.contains(*drawn.p1)


@pytest.mark.slow
def test_the_papers_default_is_vectors_under_two_megabytes():
    svg = print_ports(PRESETS["paper-default"].schedule(), "svg")
    assert len(svg) < 2_000_000
    assert b"<image" not in svg


def test_threads_get_the_same_bytes(plan):
    with ThreadPoolExecutor(3) as pool:
        assert set(pool.map(print_coflows, [plan] * 3, ["svg"] * 3)) == {print_coflows(plan, "svg")}


@pytest.mark.parametrize("options", [{"format": "png"}, {"side": "left"}, {"width": 0.5}, {"width": "wide"}])
def test_a_bad_option_is_named(plan, options):
    with pytest.raises(SettingError, match=f"The {next(iter(options))}"):
        print_ports(plan, **options)


@pytest.mark.slow
def test_matplotlib_is_loaded_only_on_use():
    code = "import sys, ocsviz.cli, ocsviz.plots.print; sys.exit('matplotlib' in sys.modules)"
    assert subprocess.run([sys.executable, "-c", code]).returncode == 0
