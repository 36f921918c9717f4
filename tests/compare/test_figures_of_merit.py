"""The numbers, rankings and sentences of a comparison, against values worked out by hand."""

from dataclasses import replace

import pytest

from ocsviz.analysis import comparison, metrics, utilisation
from ocsviz.analysis.differences import coflow_changes, relative_change, same_coflows, sooner_and_later, where_ours_lose
from ocsviz.analysis.optimality import Bounds, distance_from_optimal
from ocsviz.bounds import lower_bound
from ocsviz.export import comparison_latex
from ocsviz.model import Fabric, Proof, Schedule
from ocsviz.plots import html_report
from ocsviz.plots.cct_distribution import cct_distribution
from ocsviz.plots.metric_bars import metric_bars
from ocsviz.plots.winners import winners
from tests.support import make_workload

# With δ = 2 and rate 10, the three coflows need egress 0 for 12, 4 and 3 ms.
FLOWS = [("big", 0, 0, 100), ("small", 1, 0, 20), ("tiny", 2, 0, 10)]
WORKLOAD, FABRIC = make_workload(FLOWS, {"small": 3}), Fabric([10, 10], 2)


def plan(name, rows, workload=WORKLOAD, fabric=FABRIC, **options):
    """Build a schedule from (flow, core, size, start, end) rows."""
    return Schedule(workload, fabric, *zip(*rows, strict=True), range(workload.n_coflows), name, **options)


BIG_FIRST = plan("paper", [(0, 0, 100, 0, 12), (1, 0, 20, 12, 16), (2, 0, 10, 16, 19)])  # 12 + 48 + 19 = 79
BIG_LAST = plan("reserve", [(0, 0, 100, 8, 20), (1, 0, 20, 0, 4), (2, 0, 10, 4, 7)])  # 20 + 12 + 7 = 39
SOLVED = plan("optimal", [(0, 1, 100, 0, 12), (1, 0, 20, 0, 4), (2, 0, 10, 4, 7)], proof=Proof(31, True, 0))
CUT = plan("sunflow-prt", [(0, 1, 50, 0, 7), (0, 1, 50, 7, 14), (1, 0, 20, 0, 4), (2, 0, 10, 4, 7)])  # 33
SPREAD = plan("uploaded:x", [(0, 1, 90, 0, 11), (0, 0, 10, 7, 10), (1, 0, 20, 0, 4), (2, 0, 10, 4, 7)])  # 30


def test_every_metric():
    assert metrics(BIG_FIRST) == pytest.approx(
        {
            "weighted_cct": 79,
            "mean_cct": 47 / 3,
            "p95_cct": 16 + 0.9 * 3,
            "p99_cct": 16 + 0.98 * 3,
            "makespan": 19,
            "circuits": 3,
            "setup_share": 6 / 19,
            "utilisation": 2 * 19 / (2 * 4 * 19),  # two ports held all the time, of four on each of two cores
        }
    )


def test_a_circuit_that_was_kept_up_adds_no_set_up():
    workload = make_workload([("a", 0, 0, 10), ("b", 0, 0, 10)])
    kept = plan("paper", [(0, 0, 10, 0, 9), (1, 0, 10, 9, 10)], workload, Fabric([10], 8, keeps_circuits=True))
    assert metrics(kept)["setup_share"] == 0.8


def test_utilisation_counts_from_0_unless_the_arrivals_are_clock_times():
    workload = make_workload(FLOWS, arrivals=dict.fromkeys(("big", "small", "tiny"), 1.7e12))
    late = replace(BIG_FIRST, workload=workload, start=BIG_FIRST.start + 1.7e12, end=BIG_FIRST.end + 1.7e12)
    assert utilisation(replace(late, use_arrivals=True)).tolist() == [0.5, 0]
    workload = make_workload(FLOWS, arrivals=dict.fromkeys(("big", "small", "tiny"), 1))
    soon = replace(BIG_FIRST, workload=workload, start=BIG_FIRST.start + 1, end=BIG_FIRST.end + 1)
    assert utilisation(replace(soon, use_arrivals=True)).tolist() == [0.5 * 19 / 20, 0]


@pytest.mark.parametrize(
    ("plans", "least", "covers"),
    [
        ([BIG_FIRST, SOLVED], 31, "with one circuit per flow"),
        ([BIG_FIRST, replace(SOLVED, proof=Proof(29, False, 0.1, "time"))], 25, "that keeps each flow on one core"),
        ([BIG_FIRST, SOLVED, CUT], 25, "that keeps each flow on one core"),
        ([BIG_FIRST, SOLVED, CUT, SPREAD], 20, "that may spread flows over cores"),
    ],
)
def test_every_row_is_divided_by_one_bound_that_holds_for_them_all(plans, least, covers):
    table = comparison(plans, Bounds(25, 20))
    assert table.times_optimal.tolist() == pytest.approx([cost / least for cost in [79, 31, 33, 30][: len(plans)]])
    assert set(table.bound_covers) == {f"any schedule {covers}"}
    assert covers in comparison_latex(table)


def test_the_sentence_says_which_schedules_the_bound_covers():
    assert distance_from_optimal([BIG_FIRST, SOLVED], 25) == (
        "No schedule with one circuit per flow beats 31 ms. So the best here, Optimal (CP-SAT), is optimal among those."
    )
    assert distance_from_optimal([SOLVED, SPREAD], Bounds(30.5, 20)) == (
        "No schedule, even one that spreads flows over cores, beats 20 ms. So the best here, x, is at most 1.50 times "
        "optimal. It beats every schedule that keeps each flow on one core: those cost at least 30.5 ms."
    )


def test_a_bound_for_whole_flows_is_replaced_where_a_row_spreads_them():
    table = comparison([SOLVED, SPREAD], 31)
    assert table.lower_bound.tolist() == [lower_bound(WORKLOAD, FABRIC, allow_splits=True)] * 2


def test_a_bound_is_rounded_down_and_a_ratio_up():
    sentence = distance_from_optimal([BIG_FIRST, BIG_LAST], 38.99999)
    assert sentence.endswith(
        "beats 38.9999 ms. So the best here, Reserve (ocsviz), is at most 1.01 times optimal among those."
    )
    assert "keeps each flow on one core beats 25 ms" in html_report([BIG_FIRST, CUT], "", 25)


def test_bars_are_as_long_as_their_cost_and_stand_under_their_names():
    table = comparison([BIG_LAST, BIG_FIRST])
    bars, names, mark = metric_bars(table, "weighted_cct", normalised=True, bound=25).data
    assert (bars.x, bars.text, mark.x[0]) == ((39 / 79, 1), ("0.49×", "1.00×"), 25 / 79)
    assert names.text == ("Reserve (ocsviz)", "Algorithm 1")
    assert [round(y) for y in names.y] == list(bars.y)
    assert metric_bars(table, "makespan").data[0].x == (20, 19)
    assert where_ours_lose(table) == "Reserve (ocsviz) loses to Algorithm 1 on p99 CCT (+4.2%), Makespan (+5.3%)."


def test_who_gains_and_who_loses():
    assert sooner_and_later(BIG_FIRST, BIG_LAST, "B") == "Under B, completion is sooner for 2 coflows and later for 1."
    assert sooner_and_later(BIG_FIRST, BIG_FIRST, "B").endswith("sooner for 0 coflows and later for 0.")
    changes = coflow_changes(BIG_FIRST, BIG_LAST)
    assert changes.to_numpy().tolist() == [["small", 3, 16, 4, -36], ["tiny", 1, 19, 7, -12], ["big", 1, 12, 20, 8]]
    assert [relative_change(80, after) for after in (100, 60, 80)] == ["+25.0%", "−25.0%", "same"]


def test_a_dot_below_the_diagonal_is_sooner_under_the_second():
    figure = winners(BIG_FIRST, BIG_LAST, selected=0)
    _, dots, ring = figure.data
    assert sorted(zip(dots.customdata, dots.x, dots.y, strict=True)) == [(0, 12, 20), (1, 16, 4), (2, 19, 7)]
    assert (list(ring.x), list(ring.y)) == ([12], [20])
    corners = {(note.x, note.y): note.text for note in figure.layout.annotations}
    assert corners == {(0, 1): "sooner under Algorithm 1", (1, 0): "sooner under Reserve (ocsviz)"}
    assert "Algorithm 1" in figure.layout.xaxis.title.text


def test_the_distribution_steps_up_at_each_completion():
    line, dot, _ = cct_distribution([BIG_LAST], selected=2).data
    assert list(zip(line.x, line.y, strict=True)) == [(4, 0), (4, 1 / 3), (7, 2 / 3), (20, 1)]
    assert (dot.x, dot.y) == ((7,), (2 / 3,))


def test_coflows_are_paired_across_weights_but_not_across_other_flows():
    assert same_coflows(WORKLOAD, make_workload(FLOWS))
    assert not same_coflows(WORKLOAD, make_workload([*FLOWS[:2], ("tiny", 1, 0, 10)]))
