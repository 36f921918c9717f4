"""How soon a coflow could complete with the whole fabric to itself."""

import numpy as np
from numpy.typing import NDArray

from ocsviz.bounds.paper import global_bounds
from ocsviz.bounds.pooled import pooled_loads, rate_powers
from ocsviz.model import Fabric, Floats, Workload
from ocsviz.model.arrays import ranges


def alone_bounds(workload: Workload, fabric: Fabric, release: Floats, allow_splits: bool = False) -> Floats:
    """Return a bound on each coflow's CCT. `release` is counted from the first arrival."""
    beyond = global_bounds if allow_splits else counting_bounds
    own = np.maximum(simple_bounds(workload, fabric, allow_splits=allow_splits), beyond(workload, fabric))
    if not fabric.keeps_circuits:
        return own
    # A coflow's flows are on different pairs, so each needs a set-up of its own, if only for an earlier coflow. On any
    # port of a core, just one of those can come before the release. And a flow alone on its pair inherits none.
    pair = workload.pairs.of_flow
    inherits = np.bincount(pair)[pair] > 1
    return np.maximum(own - np.minimum(fabric.delta, release), simple_bounds(workload, fabric, inherits, allow_splits))


def simple_bounds(
    workload: Workload, fabric: Fabric, kept: NDArray[np.bool_] | bool = False, allow_splits: bool = False
) -> Floats:
    """Return each coflow's greatest pooled load, or its longest flow's time on the fastest core, or on all at once.

    The flows marked as `kept` are taken to find their circuit up.
    """
    longest, rate = np.zeros(workload.n_coflows), fabric.total_rate if allow_splits else max(fabric.rates)
    np.maximum.at(longest, workload.coflow, fabric.setup_time(kept) + workload.size / rate)
    loads = (pooled_loads(workload, fabric, each, fabric.setup_time(kept)) for each in rate_powers(fabric))
    return np.max([longest, *map(workload.incidence.peak, loads)], axis=0)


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
        duration = fabric.circuit_time(workload.size[by_entry], np.arange(fabric.n_cores)[:, None])
        # Start from the fluid share of each core, rounded down, then add the earliest-ending slots.
        slots = np.floor(needed / (1 / duration).sum(axis=0) / duration * (1 - 1e-9))
        for _ in range(fabric.n_cores):
            short = np.flatnonzero(slots.sum(axis=0) < needed)
            slots[((slots[:, short] + 1) * duration[:, short]).argmin(axis=0), short] += 1
        np.maximum.at(bounds, workload.coflow[by_entry], (slots * duration).max(axis=0))
    return bounds
