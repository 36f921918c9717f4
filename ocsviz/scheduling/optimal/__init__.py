"""`optimal`: the best whole-flow schedule, by CP-SAT.

The solver's sequence is timed again with the true durations, so the schedule is always feasible, and it is
called optimal only if its true cost meets a valid bound.
"""

from dataclasses import replace
from itertools import product

import numpy as np

from ocsviz.bounds import lower_bound
from ocsviz.model import Ints, Proof, Schedule, TooLargeError
from ocsviz.scheduling.problem import Problem
from ocsviz.scheduling.refine import refine
from ocsviz.scheduling.stages import Stages

MAX_FLOWS = 60
_PROVEN = 1e-9
_FIRST_TRIES = tuple(product(("tau-aware", "per-flow", "rho-only", "random"), ("greedy", "serial")))


def optimal(problem: Problem) -> Schedule:
    """Return the best schedule found within the time limit, with its `Proof`."""
    workload, fabric = problem.workload, problem.fabric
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
    bound = lower_bound(workload, fabric, use_arrivals=problem.use_arrivals)
    if best.weighted_cct > bound * (1 + _PROVEN):
        from ocsviz.scheduling.optimal.cp_sat import solve

        if solution := solve(problem, best):
            found = _timed(problem, solution.sequence, solution.core)
            best, bound = min(best, found, key=lambda plan: plan.weighted_cct), max(bound, solution.bound)
    gap = 1 - bound / best.weighted_cct if best.weighted_cct > bound * (1 + _PROVEN) else 0.0
    return replace(best, proof=Proof(min(bound, best.weighted_cct), gap == 0, gap))


def _timed(problem: Problem, sequence: list[int], core: Ints) -> Schedule:
    """Start each flow as early as the sequence allows."""
    workload, fabric = problem.workload, problem.fabric
    flows = np.arange(workload.n_flows)
    ports, free = np.column_stack(problem.ports(flows)), np.zeros((fabric.n_cores, problem.n_ports))
    start, end, done = np.zeros(len(flows)), np.zeros(len(flows)), np.zeros(workload.n_coflows)
    for f in sequence:
        start[f] = max(problem.release[workload.coflow[f]], *free[core[f], ports[f]])
        end[f] = free[core[f], ports[f]] = start[f] + (fabric.delta + workload.size[f] / fabric.rates[core[f]])
    np.maximum.at(done, workload.coflow, end)
    return problem.result(np.argsort(done, kind="stable"), flows, core, start, end)
