import numpy as np

from ocsviz import Fabric, schedule
from ocsviz.analysis import lemmas, theorems
from ocsviz.analysis.lessons import LESSONS
from ocsviz.traces.samples import read_sample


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
