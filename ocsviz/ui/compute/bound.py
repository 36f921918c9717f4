"""The lower bounds, which take seconds and so are computed beside the page."""

from collections.abc import Sequence

from ocsviz.analysis.optimality import SPLITTING, Bounds
from ocsviz.bounds.best import bound_of
from ocsviz.model import Schedule
from ocsviz.ui.compute import cache, jobs
from ocsviz.ui.compute.context import Context
from ocsviz.ui.compute.schedules import ready_plan


def best_bound(context: Context, *, allow_splits: bool = False) -> float | None:
    """Return the best lower bound known, or None while a job computes it. Ask for one at a time."""
    problem = context.problem
    key = ("bound", problem.constraints, allow_splits)

    def work(_job: jobs.Job) -> float:
        return cache.once(key, lambda: bound_of(problem, allow_splits=allow_splits))

    if (value := cache.peek(key)) is None:
        job = jobs.current("bound", key)
        value = (job if job and not job.stop.is_set() else jobs.start("bound", "bound", key, work)).result
    return None if value is None else float(value)


def bounds_of(context: Context, plans: Sequence[Schedule]) -> Bounds | None:
    """Return the bounds that some schedules need, or None while a job computes one."""
    if (one_core := best_bound(context)) is None:
        return None
    if not any(plan.spreads_flows for plan in plans):
        return Bounds(one_core, split=ready_plan(context, SPLITTING))
    any_cores = best_bound(context, allow_splits=True)
    return None if any_cores is None else Bounds(one_core, any_cores)
