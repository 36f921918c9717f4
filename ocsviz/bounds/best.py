"""The best of our bounds that time and size allow.

Where the linear programme does not fit, the worst single machine is served in its best order, and all other coflows
are taken as if alone. Part of the gap that remains to good schedules is the bound's: it lets each port, and each
prefix of the coflows, choose its own cores for the same flows.
"""

import math
import time
from itertools import islice
from typing import NamedTuple

import numpy as np
from threadpoolctl import threadpool_limits

from ocsviz.bounds.alone import alone_bounds
from ocsviz.bounds.lp import lp_fits, lp_rounds
from ocsviz.bounds.ordering import ordering_bound
from ocsviz.bounds.pooled import EXPONENTS, charged_setups, pooled_loads, rate_powers
from ocsviz.model import Fabric, Floats, Workload
from ocsviz.model.arrays import offsets, sums
from ocsviz.model.limits import ROUNDING
from ocsviz.model.options import real_number
from ocsviz.model.problem import Problem

_SMALL_COFLOWS, _SMALL_LOADS = 120, 25_000  # up to here, the work is limited and the clock is not read
_USUAL_SECONDS = 5
_STEPS_PER_SECOND, _MOST_STEPS = 100, 100_000
_ORDERING_COFLOWS = 1500
_UNTIMED_LOADS = 500_000  # with fewer, the cheap bound is always finished, so that it repeats
_LOG_RANGE = 2048.0  # more than the logarithms of any two floats differ by


def lower_bound(
    workload: Workload,
    fabric: Fabric,
    *,
    use_arrivals: bool = False,
    time_limit: float = _USUAL_SECONDS,
    allow_splits: bool = False,
) -> float:
    """Return a weighted CCT that no schedule beats, so long as each flow stays on one core.

    On a fabric that keeps circuits up, the bound charges one set-up for each pair of ports, and may lie far below any
    schedule.

    Parameters
    ----------
    time_limit
        About how many seconds to search for. The result is valid however early the search ends. Up to the paper's
        size the limit counts steps, not the clock, so the result repeats on a busy computer. A workload too large for
        the linear programmes gets a cheaper bound, whose first few passes over the flows are never cut short.
    allow_splits
        Return a bound that also holds for schedules that spread a flow over several cores.
    """
    problem = Problem(workload, fabric, use_arrivals=use_arrivals)
    return bound_of(problem, real_number(time_limit, "The time limit"), allow_splits=allow_splits)


def bound_of(problem: Problem, seconds: float = _USUAL_SECONDS, *, allow_splits: bool = False) -> float:
    """Return a problem's `lower_bound`."""
    workload, fabric, release = problem.workload, problem.fabric, problem.release
    limits, allow_splits = _limits(workload, seconds), allow_splits and fabric.n_cores > 1
    own = alone_bounds(workload, fabric, release, allow_splits)
    bound = _one_machine_bound(workload, fabric, release, own, limits.half_time)
    waited = float(workload.weight @ release)
    if lp_fits(workload, fabric) and limits.steps:
        rounds = lp_rounds(problem, limits.half_time, own, allow_splits)
        for each in islice(rounds, limits.steps):
            bound, order = max(bound, each.bound), np.argsort(each.times)
        if 1 < workload.n_coflows <= _ORDERING_COFLOWS:
            with threadpool_limits(1, "blas"):  # on a busy machine, its threads mostly wait for each other
                total = ordering_bound(workload, fabric, release + own, order, limits.deadline, limits.steps)
            bound = max(bound, total - waited)
    return max(0.0, float(bound - ROUNDING * (bound + waited)))  # a margin for rounding, here and in the schedules


class _Limits(NamedTuple):
    """When the first search and the second must end, by `time.monotonic`, and how many steps each may take."""

    half_time: float
    deadline: float
    steps: int


def _limits(workload: Workload, seconds: float) -> _Limits:
    loads = workload.n_coflows * (workload.n_src + workload.n_dst) * len(EXPONENTS)
    if workload.n_coflows <= _SMALL_COFLOWS and loads <= _SMALL_LOADS:
        return _Limits(math.inf, math.inf, math.ceil(min(seconds * _STEPS_PER_SECOND, _MOST_STEPS)))
    now = time.monotonic()
    return _Limits(now + seconds / 2, now + seconds, _MOST_STEPS if seconds else 0)


def _one_machine_bound(workload: Workload, fabric: Fabric, release: Floats, own: Floats, deadline: float) -> float:
    """Return the cost of the worst single port under Smith's rule, with all other coflows as if alone."""
    table, setup, extra = workload.incidence, charged_setups(workload, fabric), 0.0
    by_port = np.argsort(table.port.astype(np.int16), kind="stable")  # NumPy sorts short integers in linear time
    port, coflow, edges = table.port[by_port], table.coflow[by_port], offsets(np.bincount(table.port))
    weight, alone = workload.weight[coflow], (release + own)[coflow]
    for multipliers in rate_powers(fabric):
        load = pooled_loads(workload, fabric, multipliers, setup)[by_port]
        # One sort and one running sum for all ports are exact enough to find the worst, which is then done on its own.
        turn = np.argsort(port * _LOG_RANGE + np.log(np.maximum(load / weight, np.finfo(float).tiny)))
        served = np.append(0, np.cumsum(load[turn]))
        worst = sums(port, weight[turn] * (served[1:] - served[edges[port]] - alone[turn])).argmax()
        entries = np.arange(edges[worst], edges[worst + 1])
        entries = entries[np.argsort(load[entries] / weight[entries], kind="stable")]
        extra = max(extra, float(weight[entries] @ (np.cumsum(load[entries]) - alone[entries])))
        if len(port) > _UNTIMED_LOADS and time.monotonic() > deadline:
            break
    return float(workload.weight @ own) + extra
