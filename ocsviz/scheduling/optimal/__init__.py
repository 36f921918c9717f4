"""`optimal`: the best whole-flow schedule, by CP-SAT.

The solver's sequence is timed again with the true durations, so the schedule is always feasible, and it is
called optimal only if its true cost meets a valid bound.
"""

from dataclasses import replace
from importlib.util import find_spec
from itertools import product

import numpy as np

from ocsviz.bounds.best import bound_of
from ocsviz.model import Ints, OcsvizError, Proof, Schedule, TooLargeError
from ocsviz.model.problem import Problem
from ocsviz.scheduling.refine import refine
from ocsviz.scheduling.sequencing import time_sequence
from ocsviz.scheduling.stages import Stages

MAX_FLOWS = 60
_PROVEN = 1e-9
_FIRST_TRIES = tuple(product(("tau-aware", "per-flow", "rho-only", "random"), ("greedy", "serial")))


def optimal(problem: Problem) -> Schedule:
    """Return the best schedule found within the time limit, with its `Proof`."""
    workload = problem.workload
    if workload.n_flows > MAX_FLOWS:
        raise TooLargeError(
            f"optimal takes at most {MAX_FLOWS} flows, and this workload has {workload.n_flows:,}. "
            "Use refine, or fewer coflows or ports."
        )
    quiet = replace(problem, progress=None)
    plans = [
        refine(quiet),
        *(Stages("wspt", *rest)(quiet) for rest in _FIRST_TRIES),
    ]
    best = min(plans, key=lambda plan: plan.weighted_cct)
    bound = bound_of(problem)
    if best.weighted_cct <= bound * (1 + _PROVEN):
        return _with_proof(best, bound)

    if not find_spec("ortools"):
        raise OcsvizError(
            "optimal needs OR-Tools, which ocsviz installs only up to Python 3.14. Use refine or an older Python, "
            "or try: pip install ortools"
        )
    from ocsviz.scheduling.optimal.cp_sat import solve

    solution, cause = solve(problem, best)
    if solution:
        found = _timed(problem, solution.sequence, solution.core)
        best, bound = min(best, found, key=lambda plan: plan.weighted_cct), max(bound, solution.bound)
    return _with_proof(best, bound, cause)


def _with_proof(plan: Schedule, bound: float, cause: str = "") -> Schedule:
    """Attach what a bound proves. `cause` explains a gap, if there is one."""
    cost = plan.weighted_cct
    if cost <= bound * (1 + _PROVEN):
        return replace(plan, proof=Proof(min(bound, cost), True, 0.0))
    return replace(plan, proof=Proof(bound, False, 1 - bound / cost, cause))


def _timed(problem: Problem, sequence: Ints, core: Ints) -> Schedule:
    """Start each flow as early as the sequence allows."""
    workload = problem.workload
    flows, done = np.arange(workload.n_flows), np.zeros(workload.n_coflows)
    start, end = time_sequence(problem, sequence, flows, core)
    np.maximum.at(done, workload.coflow, end)
    return problem.result(np.argsort(done, kind="stable"), flows, core, start, end)
