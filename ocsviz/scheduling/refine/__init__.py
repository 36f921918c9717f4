"""`refine`: a seeded search that starts from `reserve` and is never worse."""

from dataclasses import replace
from functools import partial

import numpy as np

from ocsviz.model import Schedule
from ocsviz.model.problem import Problem
from ocsviz.scheduling.refine.reorder import reorder
from ocsviz.scheduling.refine.windows import search_windows
from ocsviz.scheduling.reserve import Reserve, book

# One step of effort is this many trial bookings of a flow, or fewer on a small workload.
_STEP, _STEP_PER_FLOW = 85_000, 200
# A small workload gains more from several short searches than from one long one.
_MOST_SEARCHES, _FLOWS_SEARCHED = 12, 3_000


def refine(problem: Problem) -> Schedule:
    """Improve the coflow order on a fluid model, then anneal the flows' order and cores window by window."""
    plans = [Reserve()(problem)]
    if problem.effort:
        n_flows, rng = problem.workload.n_flows, np.random.default_rng(problem.seed)
        order = reorder(problem, plans[0].order)
        plans.append(book(problem, order))
        searches = min(_MOST_SEARCHES, 1 + _FLOWS_SEARCHED // n_flows)
        bookings = problem.effort * min(_STEP, _STEP_PER_FLOW * n_flows) // searches
        for turn in range(searches):
            part = replace(problem, progress=partial(_report, problem, turn, searches))
            plans.append(search_windows(part, order, bookings, rng))
            best = min(plans, key=lambda plan: plan.weighted_cct)
            order = best.order[np.argsort(np.arange(len(order)) + rng.normal(0, 0.6, len(order)))]
    return min(plans, key=lambda plan: plan.weighted_cct)


def _report(problem: Problem, turn: int, searches: int, share: float) -> None:
    problem.report((turn + share) / searches)
