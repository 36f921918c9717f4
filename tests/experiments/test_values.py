"""What a sweep's values may be, and the axis that they get."""

import pytest

from ocsviz import Fabric, Recipe, SettingError
from ocsviz.experiments import summarise, sweep
from ocsviz.experiments.values import values_of
from ocsviz.plots.print.sweep import sweep_lines as printed
from ocsviz.plots.sweep_lines import sweep_lines
from tests.support import make_workload

TWO = make_workload([("a", 0, 0, 100), ("b", 0, 0, 100)], arrivals={"b": 1000})


@pytest.mark.parametrize(
    ("parameter", "text", "values"),
    [
        ("delta", "0 2; 4,8 .5", [0, 0.5, 2, 4, 8]),
        ("delta", "20 us 25 ms", [0.02, 25]),
        ("delta", "0..32:5", [0, 8, 16, 24, 32]),
        ("delta", "0.1 .. 0.4 : 4", [0.1, 0.2, 0.3, 0.4]),
        ("delta", "0, 1us..10ms:5log", [0, 0.001, 0.01, 0.1, 1, 10]),
        ("K", "2..5", [2, 3, 4, 5]),
        ("M", "10..1000:3log", [10, 100, 1000]),
        ("total_rate", "100Gbps..400 Gb/s:3log", [12.5, 25, 50]),
        ("load", "10%, 0.5", [0.1, 0.5]),
        ("M", "10, 100, 1,500", [10, 100, 1500]),
        ("M", "1,500; 2,000", [1500, 2000]),
        ("M", "1,000", [1000]),
        ("delta", "500 ms 20,000 ms", [500, 20000]),
        ("delta", "0,5; 1,5", [0.5, 1.5]),
        ("delta", "0,125; 2", [0.125, 2]),
        ("M", "10,100,500", [10, 100, 500]),  # here and below, the commas only part values
        ("M", "50,100, 200", [50, 100, 200]),
        ("K", "4,2, 1", [1, 2, 4]),
    ],
)
def test_lists_ranges_and_units(parameter, text, values):
    assert values_of(parameter, text) == values


@pytest.mark.parametrize(
    ("text", "words"),
    [("0:32:4", "no range"), ("0..8:log", "cannot reach 0"), ("1..2:0", "from 1 to"), ("", "at least one")],
)
def test_a_bad_range_says_what_is_wrong(text, words):
    with pytest.raises(SettingError, match=words):
        values_of("delta", text)


@pytest.mark.parametrize("text", ["0,5, 1,5", "0,5 1 2", "10, 50,100", "500,1,000", "0,001", "0,5; 1,500"])
def test_commas_that_could_mean_two_things_get_a_question(text):
    with pytest.raises(SettingError, match="can be read in several ways"):
        values_of("delta", text)


def test_the_offered_load_itself_is_varied():
    # 200 MB at 10 MB/ms take 20 ms, so b arrives at 20 / load: after a's 12 ms, or at 10 and then waits for 2.
    runs = sweep(TWO, Fabric([10], 2), {"load": [0.5, 2]}, ["wspt+tau-aware+greedy"], 1).run(workers=1)
    assert (runs.offered_load.tolist(), runs.weighted_cct.tolist()) == (
        pytest.approx([0.5, 2]),
        pytest.approx([24, 26]),
    )
    drawn = sweep("hotspot", Fabric([10], 2), {"load": [0.3]}, ["paper"], 2, recipe=Recipe(4, 6)).run(workers=1)
    assert drawn.offered_load.tolist() == pytest.approx([0.3, 0.3])


@pytest.mark.slow
@pytest.mark.parametrize(
    ("values", "is_log"),
    [("0, 0.01, 0.1, 1, 10", True), ("0.01, 1, 100", True), ("0..40:21", False), ("2, 4, 8", False)],
)
def test_an_exported_figure_has_the_screens_axis(values, is_log):
    summary = summarise(
        sweep(TWO, Fabric([10], 2), {"delta": values}, ["paper"], 1).run(workers=1), ["delta"], "weighted_cct"
    )
    screen, [axes] = sweep_lines(summary, "delta", "δ", "CCT"), printed(summary).axes
    assert (screen.layout.xaxis.type == "log", axes.get_xscale() == "log") == (is_log, is_log)
    assert list(screen.data[1].x) == axes.lines[0].get_xdata().tolist()
    assert screen.layout.xaxis.ticktext[0] == axes.get_xticklabels()[0].get_text() == f"{summary.delta[0]:g}"
    assert min(screen.data[1].x) > 0 or not is_log
