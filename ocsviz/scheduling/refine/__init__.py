"""`refine`: a seeded search that starts from `reserve` and is never worse."""

from ocsviz.model import Schedule
from ocsviz.scheduling.problem import Problem
from ocsviz.scheduling.refine.reorder import reorder
from ocsviz.scheduling.refine.windows import search_windows
from ocsviz.scheduling.reserve import Reserve, book


def refine(problem: Problem) -> Schedule:
    """Improve the coflow order on a fluid model, then anneal the flows' order and cores window by window."""
    start = Reserve()(problem)
    if problem.effort == 0:
        return start
    order = reorder(problem, start.order)
    return min(start, book(problem, order), search_windows(problem, order), key=lambda plan: plan.weighted_cct)
