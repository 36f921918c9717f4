from itertools import permutations, product

import pytest

from ocsviz import SettingError
from ocsviz.teaching.exercises import EXERCISES, answer_of, exercise
from tests.ui.reading import edit, press, text

# The opening schedule, Algorithm 1 and the optimum. Students have handed in links, so these must never change.
COSTS = {
    "order": (79, 53, 53),
    "weights": (181, 137, 137),
    "coflows": (28, 23, 23),
    "idle": (118, 118, 74),
    "cores": (56, 17, 17),
    "set-ups": (180, 132, 203 / 3),
    "1": (250, 82, 65),
    "2": (394, 105, 91),
    "3": (424, 196, 158),
}


def cost(chosen, sequence, cores):
    free, ends = {}, {}
    for at in sequence:
        (coflow, src, dst, size, weight), core = chosen.flows[at], cores[at]
        lanes = (("in", core, src), ("out", core, dst))
        end = max(free.get(lane, 0) for lane in lanes) + chosen.fabric.delta + size / chosen.fabric.rates[core]
        free |= dict.fromkeys(lanes, end)
        ends[coflow] = max(ends.get(coflow, 0), weight * end)
    return sum(ends.values())


@pytest.mark.parametrize("name", COSTS)
def test_an_exercise_keeps_its_scores_and_its_solution_is_an_answer(name):
    chosen = exercise(name)
    plans = (chosen.scheduled(chosen.first_answer), chosen.algorithm_1, chosen.scheduled(answer_of(chosen.optimum)))
    assert [plan.weighted_cct for plan in plans] == pytest.approx(COSTS[name])
    assert cost(chosen, range(len(chosen.flows)), [0] * len(chosen.flows)) == pytest.approx(COSTS[name][0])


@pytest.mark.parametrize("name", EXERCISES)
def test_no_answer_beats_the_optimum(name):
    chosen, count = EXERCISES[name], len(EXERCISES[name].flows)
    answers = product(permutations(range(count)), product(range(chosen.fabric.n_cores), repeat=count))
    assert min(cost(chosen, *answer) for answer in answers) == pytest.approx(COSTS[name][2])


@pytest.mark.parametrize(
    ("answer", "message"),
    [
        ("2.0-1.0", "each of the 3 flows once"),
        ("2.0-2.0-0.0", "each of the 3 flows once"),
        ("2.0-1.0-0.", "flows and their cores"),
        ("2.0-1.1-0.0", "names core 1"),
        ("1.0-" * 5000, "too long"),
    ],
)
def test_a_damaged_answer_is_refused(answer, message):
    with pytest.raises(SettingError, match=message):
        EXERCISES["order"].scheduled(answer)


@pytest.mark.slow
def test_an_answer_goes_into_the_address_and_is_scored_afresh_from_there(app):
    test = app("learn", {"tab": "exercises"})
    assert "The start is 49.1% above the optimum" in text(test)
    edit(test, "exercise", {"circuit": 2, "core": 0, "before": 0})
    assert "You 61 ms" in text(test)  # 5, 23 and 33
    edit(test, "exercise", {"circuit": 0, "core": 0, "before": None})
    assert ("That is the optimum" in text(test), test.query_params["answer"]) == (True, "2.0-1.0-0.0")
    assert "You 61 ms" in text(edit(test, "exercise", "undo"))
    assert "Whoever goes first" in text(press(test, "Hint"))
