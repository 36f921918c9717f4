"""What the lessons' schedules show: who waited for whom, and why. The texts choose their words by it."""

from itertools import permutations

import numpy as np

from ocsviz.analysis import theorems
from ocsviz.analysis.guarantees import Theorem
from ocsviz.analysis.idle import Reason
from ocsviz.analysis.rules import slack
from ocsviz.analysis.waits import explain_wait
from ocsviz.bounds import lower_bound
from ocsviz.model import Ints, Schedule


def is_later(plan: Schedule, time: float, other: float) -> bool:
    """Tell whether one time lies after another by more than rounding."""
    return bool(time - other > slack(plan, time))


def n_waiting(plan: Schedule) -> int:
    """Return how many circuits start after their coflow's release."""
    return int(np.count_nonzero(plan.start > plan.release[plan.coflow]))


def last_cores(plan: Schedule) -> list[int]:
    """Return the cores that end last. There are several if they tie."""
    return np.unique(plan.core[plan.makespan - plan.end <= slack(plan, plan.makespan)]).tolist()


def last_sending(plan: Schedule) -> float:
    """Return how long the first of `last_cores` sends for, without its set-ups."""
    core = last_cores(plan)[0]
    return float(plan.fabric.transfer_time(plan.size[plan.core == core], core).sum())


def evening_delta(plan: Schedule) -> float | None:
    """Return the δ past which equal flows from one port are shared out more evenly, or None if they cannot be.

    A flow moves once it would end sooner as one more on another core. With `many` flows here and `few` there, that is
    when ``(few + 1) * (δ + there) < many * (δ + here)``.
    """
    counts = np.bincount(plan.core, minlength=plan.fabric.n_cores).tolist()
    cores = [(count, float(plan.size[0]) / rate) for count, rate in zip(counts, plan.fabric.rates, strict=True)]
    moves = [
        ((few + 1) * there - many * here) / (many - few - 1)
        for (many, here), (few, there) in permutations(cores, 2)
        if many > few + 1
    ]
    if not moves:
        return None
    return min(moves) if is_later(plan, min(moves), plan.fabric.delta) else plan.fabric.delta


def _circuits_named(plan: Schedule, prefix: str) -> Ints:
    is_named = np.array([str(label).startswith(prefix) for label in plan.workload.coflow_labels])
    return np.flatnonzero(is_named[plan.coflow])


def mice(plan: Schedule) -> Ints:
    """Return the mice's circuits."""
    return _circuits_named(plan, "mouse")


def last_mouse(plan: Schedule) -> float:
    """Return when the last mouse is done."""
    return float(plan.end[mice(plan)].max())


def _elephant(plan: Schedule) -> int:
    return int(_circuits_named(plan, "elephant")[0])


def mice_behind_elephant(plan: Schedule) -> list[int]:
    """Return the circuits of the mice that wait while the elephant holds their egress."""
    elephant = _elephant(plan)
    return [mouse for mouse in mice(plan).tolist() if elephant in explain_wait(plan, mouse).blockers]


def elephant_gives_way(plan: Schedule) -> bool:
    """Tell whether the elephant leaves its idle ports alone because a mouse has priority."""
    return Reason.PRIORITY in explain_wait(plan, _elephant(plan)).idle.reason


def long_flows_circuits(plan: Schedule) -> Ints:
    """Return the circuits of the largest flow."""
    return np.flatnonzero(plan.flow == plan.workload.size.argmax())


def theorem_2(plan: Schedule, booked: Schedule) -> Theorem:
    """Return Theorem 2, judged by the cost of another schedule."""
    quick = lower_bound(plan.workload, plan.fabric, time_limit=0, allow_splits=True)  # no bound can refute it
    return theorems(plan, booked.weighted_cct, quick, quick)[1]
