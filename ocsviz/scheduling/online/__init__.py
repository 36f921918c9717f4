"""Schedulers that learn of a coflow only when it arrives. The modules here import Numba, so they load on first use.

`simulation` lets time pass. Whenever a coflow arrives or completes, it asks a policy (`sunflow` or `reserve`) for a
new plan, which the policy writes into the table of `bookings`. `switch` then carries the plan out.
"""

from ocsviz.model import Schedule
from ocsviz.model.problem import Problem


def sunflow_online(problem: Problem) -> Schedule:
    """Sunflow as its authors' simulator runs it."""
    from ocsviz.scheduling.online.sunflow import SunflowOnline

    return SunflowOnline(problem).run()


def reserve_online(problem: Problem) -> Schedule:
    """Reserve, for the coflows that have arrived."""
    from ocsviz.scheduling.online.reserve import ReserveOnline

    return ReserveOnline(problem).run()
