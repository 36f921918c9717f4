"""What a scheduler may return, and what happens when it is wrong."""

import pickle
import sys
from collections import namedtuple
from functools import partial

import numpy as np
import pytest
from hypothesis import given, settings

from ocsviz import generate
from ocsviz.analysis import explain_wait
from ocsviz.export import Scenario, read_scenario, scenario_json
from ocsviz.model import Fabric
from ocsviz.scheduling import ALGORITHMS, Circuits, Cores, InfeasibleError, Order, PluginError, schedule
from tests.plugins.schedulers import AS_LISTED, B_FIRST, FABRIC, FORGETS_EGRESS, IN_TURN, WORKLOAD, function
from tests.support import fabrics, make_workload, workloads

in_turn = function(IN_TURN)


@pytest.mark.parametrize(
    "shape",
    [
        lambda frame: frame,
        lambda frame: frame.to_dict("records"),
        lambda frame: frame.to_dict("list"),
        lambda frame: frame.set_index(frame.index * 0 + 7).astype({"core": float, "coflow": "category"}),
    ],
)
def test_a_table_of_circuits_is_scored(shape):
    plan = schedule(WORKLOAD, FABRIC, lambda workload, fabric: shape(in_turn(workload, fabric)))
    assert plan.weighted_cct == AS_LISTED


def test_a_function_lends_its_name_but_never_takes_one_of_ours():
    def paper(workload, fabric):
        return in_turn(workload, fabric)

    before = list(ALGORITHMS)
    assert [schedule(WORKLOAD, FABRIC, each).algorithm for each in (in_turn, paper)] == ["mine", "my.paper"]
    assert list(ALGORITHMS) == before


@pytest.mark.parametrize(
    ("answer", "cost"),
    [
        (Order(["a", "b"]), AS_LISTED),
        (Order(["b", "a"]), B_FIRST),
        (Order(indices=[1, 0], assign="reserve"), B_FIRST),
        (Cores([0, 0, 0]), B_FIRST),
        (Cores([0, 0, 0], order="fifo", circuits="serial"), AS_LISTED),
    ],
)
def test_a_lighter_answer_gets_our_other_stages(answer, cost):
    assert schedule(WORKLOAD, FABRIC, lambda *_: answer).weighted_cct == cost


def test_an_order_means_labels_even_where_they_look_like_positions():
    workload = make_workload([(1, 0, 0, 100), (0, 1, 0, 20)])
    assert schedule(workload, FABRIC, lambda *_: Order([0, 1])).cct.tolist() == [16, 4]
    assert schedule(workload, FABRIC, lambda *_: Order(indices=[0, 1])).cct.tolist() == [12, 16]


@pytest.mark.parametrize("reading", ["pseudocode", "fitted"])
@settings(max_examples=15)
@given(workloads(), fabrics())
def test_algorithm_1s_own_decisions_give_algorithm_1(reading, workload, fabric):
    options = {"reading": reading, "use_arrivals": True}
    paper = schedule(workload, fabric, **options)
    cores = paper.core[np.argsort(paper.flow)]
    for answer in (Order(indices=paper.order), Cores(cores), paper):
        plan = schedule(workload, fabric, lambda *_, answer=answer: answer, **options)
        assert plan.to_frame().equals(paper.to_frame())
        assert (plan.order.tolist(), plan.reading) == (paper.order.tolist(), reading)


def test_forgotten_egress_ports_get_no_score():
    with pytest.raises(InfeasibleError, match="mine is not feasible") as caught:
        schedule(WORKLOAD, FABRIC, function(FORGETS_EGRESS))
    for error in (caught.value, pickle.loads(pickle.dumps(caught.value))):
        assert {each.kind for each in error.violations} == {"egress-overlap"}
        assert error.frame.start.tolist() == [0, 0, 0]


def test_a_schedule_made_for_another_fabric_is_checked_against_this_one():
    with pytest.raises(InfeasibleError, match="too-short"):
        schedule(WORKLOAD, FABRIC, lambda workload, _: schedule(workload, Fabric([10], 0)))


def test_a_mere_convention_is_refused_too_but_named():
    with pytest.raises(InfeasibleError, match="would be feasible if cores count from 1"):
        schedule(WORKLOAD, FABRIC, lambda workload, fabric: in_turn(workload, fabric).assign(core=1))


def test_no_circuits_at_all_is_missing_demand():
    with pytest.raises(InfeasibleError, match="missing-demand"):
        schedule(WORKLOAD, FABRIC, lambda *_: [])


def test_a_flow_uses_several_cores_only_if_the_scheduler_says_so():
    workload, fabric = make_workload([("a", 0, 0, 100)]), Fabric([10, 10], 2)
    rows = [{"coflow": "a", "src": 0, "dst": 0, "core": core, "size": 50, "start": 0, "end": 7} for core in (0, 1)]
    with pytest.raises(InfeasibleError, match="split-across-cores"):
        schedule(workload, fabric, lambda *_: rows)
    assert schedule(workload, fabric, lambda *_: Circuits(rows, allow_splits=True)).weighted_cct == 7


def test_arrivals_are_zero_unless_in_use_and_then_they_are_enforced():
    seen = []

    def spy(workload, fabric):
        seen.append(workload.arrival.tolist())
        return in_turn(workload, fabric)

    schedule(WORKLOAD, FABRIC, spy)
    with pytest.raises(InfeasibleError, match="before-arrival"):
        schedule(WORKLOAD, FABRIC, spy, use_arrivals=True)
    assert seen == [[0, 0], [0, 30]]


def test_options_reach_a_function_that_names_them():
    seen = []

    def spy(workload, fabric, seed, *, use_arrivals, reading="?"):
        seen.append((seed, use_arrivals, reading, workload.arrival[1]))
        return in_turn(workload, fabric)

    schedule(WORKLOAD, FABRIC, spy, 5, reading="fitted")
    schedule(WORKLOAD, FABRIC, partial(spy, seed=9), 5)
    assert seen == [(5, False, "fitted", 30), (9, False, "pseudocode", 30)]


@pytest.mark.parametrize(
    ("answer", "words"),
    [
        (None, "`return` missing"),
        (["a", "b"], "ocsviz.Order"),
        (WORKLOAD.to_frame(), "Check core, start, end"),
        (Order(["a"]), "has b 0 times"),
        (Order(["a", "a", "b"]), "has a 2 times"),
        (Order([0, 1]), "No coflow is named '0'"),
        (Order(indices=[0, -1]), "Entry 1 is coflow -1"),
        (Order(["a", "b"], circuits="fast"), "must be one of greedy"),
        (Cores([0, 0]), "2 cores for 3 flows"),
        (Cores([0, 1, 0]), "Entry 1 is core 1, but they count from 0 to 0"),
        (Cores([0, 0.5, 0]), "core 0.5"),
        (Cores("xyz"), "whole numbers"),
    ],
)
def test_a_malformed_result_is_explained(answer, words):
    with pytest.raises(PluginError, match=words):
        schedule(WORKLOAD, FABRIC, lambda *_: answer)


def test_an_exception_names_the_users_line_and_not_the_librarys():
    def broken(workload, _fabric):
        return workload.to_frame()["bytes"]

    line = broken.__code__.co_firstlineno + 1
    with pytest.raises(PluginError) as caught:
        schedule(WORKLOAD, FABRIC, broken)
    assert str(caught.value).splitlines() == [
        f"broken raised KeyError: 'bytes' (test_answers.py, line {line})",
        f'  File "test_answers.py", line {line}, in broken',
        '    return workload.to_frame()["bytes"]',
    ]
    assert isinstance(caught.value.__cause__, KeyError)


def test_sys_exit_is_a_failure_like_any_other():
    with pytest.raises(PluginError, match=r"called sys.exit\(0\)"):
        schedule(WORKLOAD, FABRIC, lambda *_: sys.exit(0))


Circuit = namedtuple("Circuit", "start end core size coflow src dst")


@pytest.mark.parametrize(
    "form",
    [
        lambda table: list(table.itertuples(index=False, name=None)),
        lambda table: tuple(map(list, table.itertuples(index=False))),
        lambda table: (Circuit(**row) for row in table.to_dict("records")),
        lambda table: iter(table.to_dict("records")),
        lambda table: table.assign(duration=table.end - table.start).drop(columns="end"),
    ],
)
def test_tuples_generators_and_durations_are_circuits_too(form):
    table = function(IN_TURN)(WORKLOAD, FABRIC)[["coflow", "src", "dst", "core", "size", "start", "end"]]
    assert schedule(WORKLOAD, FABRIC, lambda *_: form(table)).weighted_cct == AS_LISTED


def test_a_class_gets_the_function_to_write_unless_its_instances_are_answers():
    class Planner:
        def plan(self, workload, fabric): ...

    class Reversed(Order):
        def __init__(self, workload, fabric):
            super().__init__(workload.coflow_labels[::-1])

    with pytest.raises(PluginError, match=r"(?s)Planner is a class.*return Planner\(\).plan\(workload, fabric\)"):
        schedule(WORKLOAD, FABRIC, Planner)
    assert schedule(WORKLOAD, FABRIC, Reversed).weighted_cct == B_FIRST


@pytest.mark.parametrize(("name", "stages"), [("paper", {}), ("reserve", {"assign": "reserve"})])
@pytest.mark.parametrize("reading", ["pseudocode", "fitted"])
def test_an_order_is_explained_as_our_algorithm_with_that_order_is_also_once_saved(name, stages, reading):
    workload, fabric = generate("hotspot", 5, 12), Fabric([10, 20], 2)
    ours = schedule(workload, fabric, name, reading=reading)
    theirs = schedule(workload, fabric, lambda *_: Order(indices=ours.order, **stages), reading=reading)
    saved = read_scenario(scenario_json(Scenario.of(theirs, 0)).encode()).schedule()
    sentences = [[explain_wait(plan, at).sentence() for at in range(ours.n_circuits)] for plan in (ours, theirs, saved)]
    assert sentences[0] == sentences[1] == sentences[2]
    assert any("priority" in each for each in sentences[0])
