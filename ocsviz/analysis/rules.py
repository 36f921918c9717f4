"""What every explanation reads from a schedule: what its order stands for, and which of its instants are one."""

import numpy as np

from ocsviz.model import Floats, Schedule
from ocsviz.model.limits import ROUNDING
from ocsviz.scheduling.algorithms import traits_of


def order_words(plan: Schedule) -> str:
    """Say what the coflows' order stands for. A scheduler that states no priorities has them as they complete."""
    as_they_complete = not traits_of(plan).has_priorities and (np.diff(plan.completion[plan.order]) >= 0).all()
    return "order of completion" if as_they_complete else "priority"


def slack(plan: Schedule, times: Floats | float) -> Floats:
    """Return how far from each of some times an instant may lie and still be the same one.

    Rounding grows with the time for which circuits have run, not with the clock, which may count from 1970.
    """
    elapsed = np.minimum(np.abs(times - plan.release.min()), np.abs(plan.end - plan.start).sum())
    return ROUNDING * elapsed + 2 * np.spacing(np.abs(times))
