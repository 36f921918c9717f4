import numpy as np

from ocsviz import Fabric, schedule
from ocsviz.analysis import critical_path, lemmas, theorems
from ocsviz.plots.candidate_bounds import candidate_bounds
from ocsviz.plots.cct_split import cct_split
from ocsviz.plots.lemma_lines import lemma_lines
from ocsviz.plots.palette import VIOLATION, coflow_colours
from ocsviz.plots.port_queues import port_queues
from ocsviz.plots.theorem_ranges import theorem_ranges
from ocsviz.plots.who_delays import MOST_COFLOWS, who_delays_whom
from ocsviz.traces.samples import read_sample
from tests.support import make_workload


def elephant():
    return schedule(read_sample("elephant-and-mice"), Fabric([1], 1))


def test_a_ccts_bars_name_colour_and_pick_their_coflow():
    plan = elephant()
    chart = cct_split(plan, critical_path(plan, 2))
    bars = chart.data[0]
    assert dict(zip(chart.layout.yaxis.ticktext, bars.x, strict=True)) == {
        "own transfer": 1,
        "own set-up": 1,
        "elephant": 1001,
        "mouse-1": 2,
    }
    assert np.ravel(bars.customdata).tolist() == [2, 2, 9, 1]
    assert bars.marker.color[2] == coflow_colours(plan)[9]


def test_a_cell_says_who_waits_for_whom_and_the_selected_coflow_has_a_row():
    targets = who_delays_whom(elephant()).data[1]
    assert (targets.hovertext[0], targets.customdata[0][0]) == ("mouse-1 waits 1,001 ms for elephant", 1)
    queue = schedule(make_workload([(at, 0, 0, 1 + at) for at in range(2 * MOST_COFLOWS)]), Fabric([1], 0))
    assert [who_delays_whom(queue, each).layout.yaxis.ticktext[0] for each in (None, 3)] == [str(MOST_COFLOWS), "3"]


def test_the_queue_at_the_elephants_egress():
    chart = port_queues(elephant())
    assert chart.data[0].z[chart.layout.yaxis.ticktext.index("out 1")][0] == 8


def test_a_lemmas_chart_marks_the_coflows_that_break_it():
    plan = schedule(read_sample("repeated-pair"), Fabric([1], 8))
    limit, measured, broken = lemma_lines(plan, lemmas(plan)[2]).data
    assert (limit.y.tolist(), measured.y.tolist()) == ([18, 20, 22, 24, 26], [9, 18, 27, 36, 45])
    assert (broken.x.tolist(), broken.marker.color) == ([3, 4, 5], VIOLATION)


def test_a_theorems_chart_has_the_range_and_the_promise():
    measured, promised = theorem_ranges(theorems(elephant(), 1109, 1000)[:2]).data
    assert (measured.x[:2], promised.x) == ((9083 / 1109, 9.083), (20, 2))
    assert [colour == VIOLATION for colour in promised.marker.color] == [False, True]


def test_the_winning_core_is_the_one_named():
    assert candidate_bounds(np.array([20.0, 14.0]), 1).data[0].text == ("20", "14 wins")
