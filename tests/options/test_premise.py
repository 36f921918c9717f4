"""The other tests here are worth something only while the loss of any one option shows in the figures."""

import pytest

from tests.options.case import ALL_ON, BASELINES, ELSEWHERE, PACKETS, SHOWN, WITHOUT
from tests.options.results import as_shown, rushed_circuits
from tests.options.schedulers import drawn_cores, rotated_labels

pytestmark = pytest.mark.slow

# The figures that owe nothing to an option. All others must change with it.
UNMOVED = {
    "reading": {"sunflow-prt", "reserve", "bound", PACKETS},
    "kept circuits": {PACKETS},
    "the algorithm's seed": {*BASELINES, "bound", PACKETS} - {"rand-assign", "rand-sunflow"},
    "us": {PACKETS},
    "jitter": {PACKETS},  # it keeps the total of each egress, and moves this figure only in its fourth digit
}


def unmoved(before, after):
    return {name for name in after if after[name] == as_shown(before[name])}


def figures(case):
    flows = drawn_cores(case.workload, case.fabric, case.seed)
    return case.costs() | {
        "bound": case.bound(),
        PACKETS: case.cost(PACKETS),
        "a plug-in's order": case.cost_of_order(rotated_labels(case.workload, case.seed)),
        "a plug-in's circuits": case.cost_in_turn(flows if case.reading == "fitted" else flows[::-1]),
    }


@pytest.mark.parametrize("option", WITHOUT)
def test_losing_an_option_changes_every_figure_that_depends_on_it(option):
    assert unmoved(figures(ALL_ON), figures(WITHOUT[option](ALL_ON))) == UNMOVED.get(option, set())


@pytest.mark.parametrize("option", WITHOUT)
def test_it_does_so_at_the_other_position_of_the_sliders_too(option):
    excused = UNMOVED.get(option, set()) | ({"sunflow-core"} if option == "reading" else set())  # few flows on a core
    assert unmoved(ELSEWHERE.costs(), WITHOUT[option](ELSEWHERE).costs()) <= excused


@pytest.mark.parametrize("option", ["arrivals", "kept circuits", "jitter", "weights", "Gbps", "us"])
def test_it_changes_the_cost_of_a_repair(option):
    circuits = rushed_circuits()
    assert WITHOUT[option](ALL_ON).cost_in_turn(circuits) != as_shown(ALL_ON.cost_in_turn(circuits))


def test_no_other_algorithm_could_pass_for_the_shown_one():
    for case in (ALL_ON, ELSEWHERE):
        assert [name for name, cost in case.costs().items() if cost == as_shown(case.cost())] == [SHOWN]


@pytest.mark.parametrize("option", [each for each in WITHOUT if each != "us"])
def test_it_moves_the_largest_delta_that_costs_at_most_1250_ms_by_more_than_solve_may_miss(option):
    def is_between(case, low, high):
        return case.but(delta=low).cost() <= 1250 < case.but(delta=high).cost()

    assert (is_between(ALL_ON, 0.49, 0.51), is_between(WITHOUT[option](ALL_ON), 0.47, 0.53)) == (True, False)
