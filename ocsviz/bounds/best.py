"""The best of our bounds that time and size allow."""

import time

import numpy as np
from threadpoolctl import threadpool_limits

from ocsviz.bounds.alone import counting_bounds, simple_bounds
from ocsviz.bounds.lp import lp_fits, lp_rounds
from ocsviz.bounds.ordering import ordering_bound
from ocsviz.bounds.pooled import pooled_loads, rate_powers
from ocsviz.model import Fabric, Floats, Workload
from ocsviz.model.arrays import offsets
from ocsviz.model.limits import ROUNDING
from ocsviz.model.options import real_number

_ORDERING_COFLOWS = 1500


def lower_bound(workload: Workload, fabric: Fabric, *, use_arrivals: bool = False, time_limit: float = 5) -> float:
    """Return a weighted CCT that no schedule beats, so long as each flow stays on one core.

    The result is valid however early `time_limit`, in seconds, cuts the search short. A workload too large for
    the linear programmes gets a cheaper bound, which takes a few passes over its flows and is not timed.
    """
    began, time_limit = time.monotonic(), real_number(time_limit, "The time limit")
    release = workload.release(use_arrivals)
    own = np.maximum(simple_bounds(workload, fabric), counting_bounds(workload, fabric))
    bound, waited = _one_machine_bound(workload, fabric, release, own), float(workload.weight @ release)
    if lp_fits(workload, fabric) and time_limit > 0:
        for each in lp_rounds(workload, fabric, use_arrivals, began + time_limit / 2, own):
            bound, order = max(bound, each.bound), np.argsort(each.times)
        if 1 < workload.n_coflows <= _ORDERING_COFLOWS:
            with threadpool_limits(1, "blas"):  # on a busy machine, its threads mostly wait for each other
                total = ordering_bound(workload, fabric, release + own, order, began + time_limit)
            bound = max(bound, total - waited)
    return max(0.0, bound - ROUNDING * (bound + waited))  # a margin for rounding, here and in the schedules


def _one_machine_bound(workload: Workload, fabric: Fabric, release: Floats, own: Floats) -> float:
    """Return the cost of the worst single port under Smith's rule, with all other coflows as if alone."""
    table, weight = workload.incidence, workload.weight[workload.incidence.coflow]
    edges, extra = offsets(np.bincount(table.port))[1:-1], 0.0
    for multipliers in rate_powers(fabric):
        load = pooled_loads(workload, fabric, multipliers)
        for entries in np.split(np.lexsort((load / weight, table.port)), edges):
            alone = (release + own)[table.coflow[entries]]
            extra = max(extra, float(weight[entries] @ (np.cumsum(load[entries]) - alone)))
    return float(workload.weight @ own) + extra
