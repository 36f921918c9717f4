from dataclasses import replace

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from ocsviz import Fabric, SettingError, lower_bound, schedule
from ocsviz.analysis import lemmas, theorems, walkthrough
from ocsviz.analysis.guarantees import gamma, psi
from ocsviz.analysis.lessons import LESSONS
from ocsviz.traces.samples import read_sample
from tests.reference import Reference
from tests.support import fabrics, make_workload, workloads


def lesson(name, algorithm="paper", delta=None):
    each = LESSONS[name]
    return schedule(
        read_sample(each.sample), each.fabric if delta is None else Fabric(each.fabric.rates, delta), algorithm
    )


def says(name, *figures):
    return all(figure in LESSONS[name].look_for + LESSONS[name].question for figure in figures)


def test_lesson_what_a_coflow_is():
    assert (sorted(lesson("coflow").end), lesson("coflow").cct.tolist()) == ([12, 22, 62], [62])
    assert says("coflow", "12 and 22", "62 ms")


def test_lesson_ports_and_delta():
    assert (lesson("ports").makespan, lesson("ports", delta=0).makespan) == (54, 30)
    assert says("ports", "54 ms", "30 ms")


def test_lesson_counting_set_ups():
    aware, blind = lesson("setups"), lesson("setups", "rho-assign")
    assert [np.bincount(plan.core[plan.size == 1], minlength=2).tolist() for plan in (aware, blind)] == [[4, 2], [6, 0]]
    assert says("setups", f"{aware.makespan:.1f} ms", f"{blind.makespan:.1f} ms")


def test_lesson_unequal_cores():
    plan = lesson("cores")
    assert (np.bincount(plan.core).tolist(), [plan.end[plan.core == k].max() for k in (0, 1)]) == ([2, 6], [6, 6])
    assert np.bincount(lesson("cores", delta=8).core).tolist() == [4, 4]
    assert says("cores", "6 ms", "8 ms")


def test_lessons_elephant_and_theorem_2():
    plan, better, best = (lesson("elephant", name) for name in ("paper", "reserve", "optimal"))
    assert plan.workload.coflow_labels[plan.order[-1]] == "elephant"
    assert [each.weighted_cct for each in (plan, better, best)] == [9083, 1109, 1107]
    first, second, third = theorems(lesson("theorem-2"), better.weighted_cct, best.proof.bound)
    assert (first.status, second.status, second.factor, third.status) == ("holds", "violated", 2, "undecided")
    assert says("elephant", "9,083", "1,109")
    assert says("theorem-2", "1,107", f"{second.at_least:.1f}", "our reading")


def test_lesson_lemma_3():
    claims = lemmas(lesson("lemma-3"))
    assert [each.status for each in claims] == ["holds", "holds", "violated", "holds", "violated"]
    assert [(each.smaller[-1], each.larger[-1]) for each in claims[2::2]] == [(45, 26), (135, 45)]
    assert says("lemma-3", "45 ms", "26 ms", "135 against 45", "our reading")


@given(workloads(), fabrics())
def test_lemmas_1_2_4_and_theorem_1_hold(workload, fabric):
    plan = schedule(workload, fabric)
    assert [lemmas(plan)[at].status for at in (0, 1, 3)] == ["holds"] * 3
    assert theorems(plan, plan.weighted_cct, lower_bound(workload, fabric, time_limit=0))[0].status == "holds"


def test_a_ratio_to_a_bound_refutes_nothing():
    plan = lesson("elephant")
    assert theorems(plan, best_cost=plan.weighted_cct, bound=1107)[1].status == "undecided"


def test_psi_and_gamma():
    workload = make_workload([("a", 0, 0, 1), ("a", 0, 1, 1), ("a", 0, 2, 1), ("b", 0, 0, 1)], {"a": 3})
    assert (psi(schedule(workload, Fabric([1, 1], 1))), gamma(workload)) == (3, pytest.approx(1.25))


def test_the_guarantees_are_only_about_algorithm_1():
    with pytest.raises(SettingError):
        lemmas(replace(lesson("ports"), algorithm="reserve"))


@given(workloads(), fabrics(), st.booleans())
def test_the_walkthrough_shows_the_decisions_that_made_the_schedule(workload, fabric, use_arrivals):
    run, reference = walkthrough(workload, fabric, use_arrivals=use_arrivals), Reference(workload, fabric)
    plan, cores = run.plan, [[] for _ in fabric.rates]
    for flow, bounds, circuit in zip(reference.priority(reference.wspt()), run.candidates, run.circuits, strict=True):
        expected = [
            reference.bound([*own, flow], rate, reference.delta)
            for own, rate in zip(cores, reference.rates, strict=True)
        ]
        assert bounds.tolist() == pytest.approx([float(bound) for bound in expected])
        cores[plan.core[circuit]].append(flow)

    started = []
    for instant in range(len(run.instants)):
        waiting, outcome = run.scan(instant)
        assert (outcome == 0).tolist() == np.isclose(plan.start[waiting], run.instants[instant], rtol=1e-9).tolist()
        started += waiting[outcome == 0].tolist()
        assert sorted([*started, *run.not_yet_started(instant)]) == list(range(plan.n_circuits))
    assert len(started) == plan.n_circuits
    assert [run.step(at).phase for at in (0, 1, 2, len(run) - 2, len(run) - 1)] == [
        "score",
        "sort",
        "assign",
        "scan",
        "done",
    ]
