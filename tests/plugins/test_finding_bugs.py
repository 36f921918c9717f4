"""The failures that show only in several runs, and sound schedulers that must not be blamed for them."""

import pytest

from ocsviz import find_bug, load_algorithm, schedule
from tests.plugins.schedulers import AS_LISTED, FABRIC, FORGETS_EGRESS, IN_TURN, SHORTEST_FIRST, WORKLOAD
from tests.support import ROOT

pytestmark = pytest.mark.slow


def shuffled(how):
    return IN_TURN.replace("to_frame()", f"to_frame().sample(frac=1, random_state={how})")


@pytest.mark.parametrize(
    "code",
    [
        shuffled("None"),
        "import numpy as np; RNG = np.random.default_rng(0)\n" + shuffled("RNG"),  # the same in each new process
        "import os\n" + shuffled("os.getpid()"),  # the same within a process, as the order of a set is
    ],
)
def test_two_answers_to_one_question_are_a_bug(write, code):
    write("mine.py", code)
    bug = find_bug("mine.py:mine", 40)  # the first twelve have at most five flows, whose shuffles can agree by chance
    assert (bug.error.kind, "two answers" in str(bug.error), bug.workload.n_flows > 1) == ("two answers", True, True)


def test_drawing_from_the_seed_and_listing_rows_in_any_order_is_none(write):
    write("mine.py", shuffled("seed").replace("fabric):", "fabric, seed):").replace("=end)", "=end).sample(frac=1)"))
    assert find_bug("mine.py:mine", 12) is None


def test_an_infeasible_schedule_is_told_before_two_answers(write):
    write("mine.py", FORGETS_EGRESS.replace("in flows.itertuples", "in flows.sample(frac=1).itertuples"))
    assert find_bug("mine.py:mine", 30).error.kind == "egress-overlap"


def test_only_a_scheduler_that_declares_itself_online_may_not_look_ahead(write):
    clairvoyant = SHORTEST_FIRST.replace('["arrival", "priority",', '["priority", "arrival",')
    write("mine.py", clairvoyant)
    assert find_bug("mine.py:shortest_first", 15, use_arrivals=True) is None
    write("mine.py", clairvoyant + "shortest_first.online = True")
    bug = find_bug("mine.py:shortest_first", 15)
    assert (bug.error.kind, bug.use_arrivals, bug.workload.n_flows <= 4) == ("looks ahead", True, True)
    assert f"before {bug.workload.arrival.max():g} ms" in str(bug.error)


@pytest.mark.parametrize("keep", [False, True])
@pytest.mark.parametrize("name", ["sunflow-online", "reserve-online"])
def test_an_online_scheduler_may_interrupt_its_circuits_at_an_arrival(name, keep):
    def ours(workload, fabric):
        return schedule(workload, fabric, name, use_arrivals=True)

    assert find_bug(ours, 25, keeps_circuits=keep, patience=120, online=True) is None


def test_the_example_in_another_language_is_sound_and_online():
    spec = f"{ROOT / 'examples' / 'other_language.py'}:first_fit"
    assert schedule(WORKLOAD, FABRIC, load_algorithm(spec)).weighted_cct == AS_LISTED
    assert find_bug(spec, 12) is None
