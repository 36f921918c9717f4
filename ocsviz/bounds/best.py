"""The best of our bounds that time and size allow."""

import time

import numpy as np
from threadpoolctl import threadpool_limits

from ocsviz.bounds.alone import alone_bounds
from ocsviz.bounds.lp import lp_fits, lp_rounds
from ocsviz.bounds.ordering import ordering_bound
from ocsviz.bounds.pooled import charged_setups, pooled_loads, rate_powers
from ocsviz.model import Fabric, Floats, Workload
from ocsviz.model.arrays import offsets, sums
from ocsviz.model.clock import Clock
from ocsviz.model.limits import ROUNDING
from ocsviz.model.options import real_number

_ORDERING_COFLOWS = 1500
_UNTIMED_LOADS = 500_000  # with fewer, the cheap bound is always finished, so that it repeats
_LOG_RANGE = 2048.0  # more than the logarithms of any two floats differ by


def lower_bound(workload: Workload, fabric: Fabric, *, use_arrivals: bool = False, time_limit: float = 5) -> float:
    """Return a weighted CCT that no schedule beats, so long as each flow stays on one core.

    The result is valid however early `time_limit`, in seconds, cuts the search short. A workload too large for the
    linear programmes gets a cheaper bound, whose first few passes over the flows are never cut short. On a fabric that
    keeps circuits up, the bound charges one set-up for each pair of ports, and may lie far below any schedule.
    """
    began, time_limit = time.monotonic(), real_number(time_limit, "The time limit")
    release = Clock.of(workload, fabric, use_arrivals).release
    own = alone_bounds(workload, fabric, release)
    bound = _one_machine_bound(workload, fabric, release, own, began + time_limit / 2)
    waited = float(workload.weight @ release)
    if lp_fits(workload, fabric) and time_limit > 0:
        for each in lp_rounds(workload, fabric, use_arrivals, began + time_limit / 2, own):
            bound, order = max(bound, each.bound), np.argsort(each.times)
        if 1 < workload.n_coflows <= _ORDERING_COFLOWS:
            with threadpool_limits(1, "blas"):  # on a busy machine, its threads mostly wait for each other
                total = ordering_bound(workload, fabric, release + own, order, began + time_limit)
            bound = max(bound, total - waited)
    return max(0.0, float(bound - ROUNDING * (bound + waited)))  # a margin for rounding, here and in the schedules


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
