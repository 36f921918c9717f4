"""What every explanation reads from a schedule: its algorithm's traits, and which of its instants are one."""

import numpy as np

from ocsviz.model import Floats, Schedule, SettingError
from ocsviz.model.limits import ROUNDING
from ocsviz.scheduling import get_algorithm
from ocsviz.scheduling.traits import NO_TRAITS, Traits


def traits_of(plan: Schedule) -> Traits:
    """Return the traits of the algorithm that made a schedule. One that we do not know has none."""
    try:
        return get_algorithm(plan.algorithm, plan.reading).traits
    except SettingError:
        return NO_TRAITS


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
