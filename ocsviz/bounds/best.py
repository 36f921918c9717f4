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


def lower_bound(workload: Workload, fabric: Fabric, *, use_arrivals: bool = False, time_limit: float = 5) -> float:
    """Return a weighted CCT that no schedule beats, so long as each flow stays on one core.

    The result is valid however early `time_limit`, in seconds, cuts the search short. A workload too large for
    the linear programmes gets a cheaper bound, which takes a few passes over its flows and is not timed. On a
    fabric that keeps circuits up, the bound charges one set-up for each pair of ports, and is further from the optimum.
    """
    began, time_limit = time.monotonic(), real_number(time_limit, "The time limit")
    release = Clock.of(workload, fabric, use_arrivals).release
    own = alone_bounds(workload, fabric, release)
    bound, waited = _one_machine_bound(workload, fabric, release, own), float(workload.weight @ release)
    if lp_fits(workload, fabric) and time_limit > 0:
        for each in lp_rounds(workload, fabric, use_arrivals, began + time_limit / 2, own):
            bound, order = max(bound, each.bound), np.argsort(each.times)
        if 1 < workload.n_coflows <= _ORDERING_COFLOWS:
            with threadpool_limits(1, "blas"):  # on a busy machine, its threads mostly wait for each other
                total = ordering_bound(workload, fabric, release + own, order, began + time_limit)
            bound = max(bound, total - waited)
    return max(0.0, float(bound - ROUNDING * (bound + waited)))  # a margin for rounding, here and in the schedules


def _one_machine_bound(workload: Workload, fabric: Fabric, release: Floats, own: Floats) -> float:
    """Return the cost of the worst single port under Smith's rule, with all other coflows as if alone."""
    table, setup, extra = workload.incidence, charged_setups(workload, fabric), 0.0
    weight, alone = workload.weight[table.coflow], (release + own)[table.coflow]
    counts = np.bincount(table.port)
    edges, port = offsets(counts), np.repeat(np.arange(len(counts)), counts)
    narrow_port = table.port.astype(np.int16)  # which NumPy sorts in linear time
    for multipliers in rate_powers(fabric):
        load = pooled_loads(workload, fabric, multipliers, setup)
        turn = np.argsort(load / weight)
        turn = turn[np.argsort(narrow_port[turn], kind="stable")]
        # One running sum over all ports is exact enough to find the worst, which is then summed on its own.
        served = np.append(0, np.cumsum(load[turn]))
        worst = sums(port, weight[turn] * (served[1:] - served[edges[port]] - alone[turn])).argmax()
        entries = turn[edges[worst] : edges[worst + 1]]
        extra = max(extra, float(weight[entries] @ (np.cumsum(load[entries]) - alone[entries])))
    return float(workload.weight @ own) + extra
