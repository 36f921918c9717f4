"""How soon a coflow could complete with the whole fabric to itself."""

import numpy as np

from ocsviz.bounds.pooled import pooled_loads, rate_powers
from ocsviz.model import Fabric, Floats, Workload
from ocsviz.model.arrays import ranges


def simple_bounds(workload: Workload, fabric: Fabric) -> Floats:
    """Return each coflow's greatest pooled load, or its largest flow's time on the fastest core."""
    largest = np.zeros(workload.n_coflows)
    np.maximum.at(largest, workload.coflow, workload.size)
    loads = [workload.incidence.peak(pooled_loads(workload, fabric, each)) for each in rate_powers(fabric)]
    return np.max([fabric.delta + largest / max(fabric.rates), *loads], axis=0)


def counting_bounds(workload: Workload, fabric: Fabric) -> Floats:
    """Return a bound per coflow from the fact that flows are whole.

    A port's n largest flows are each at least as large as the n-th. By the time T, core k has room for
    ⌊T/(δ + d/r_k)⌋ flows of that size d, and the cores together need room for n.
    """
    table, flows = workload.incidence, workload.largest_first
    bounds = np.zeros(workload.n_coflows)
    for side in (table.src_entry, table.dst_entry):
        by_entry = flows[np.argsort(side[flows], kind="stable")]
        counts = np.bincount(side)
        needed = ranges(np.ones(len(counts), np.int64), counts)
        duration = fabric.delta + workload.size[by_entry] / fabric.rate_array[:, None]
        # Start from the fluid share of each core, rounded down, then add the earliest-ending slots.
        slots = np.floor(needed / (1 / duration).sum(axis=0) / duration * (1 - 1e-9))
        for _ in range(fabric.n_cores):
            short = np.flatnonzero(slots.sum(axis=0) < needed)
            slots[((slots[:, short] + 1) * duration[:, short]).argmin(axis=0), short] += 1
        np.maximum.at(bounds, workload.coflow[by_entry], (slots * duration).max(axis=0))
    return bounds
