"""The paper's bounds: the global one (its equation 2) and the per-core one (its equation 1)."""

import numpy as np

from ocsviz.model import Fabric, Floats, Ints, Workload
from ocsviz.model.arrays import offsets


def rho(workload: Workload) -> Floats:
    """Return each coflow's ρ: the most MB it sends or receives on one port."""
    return workload.incidence.peak(workload.incidence.add_up(workload.size))


def tau(workload: Workload) -> Floats:
    """Return each coflow's τ: the most flows it has on one port."""
    return workload.incidence.peak(workload.incidence.add_up())


def global_bounds(workload: Workload, fabric: Fabric) -> Floats:
    """Return each coflow's δ + ρ/R, below which no schedule completes it unless it inherits circuits that stay up."""
    return fabric.delta + rho(workload) / fabric.total_rate


def prefix_peaks(workload: Workload, flows: Ints, rank: Ints, per_mb: float, per_pair: float) -> Floats:
    """Return the busiest port's cost in the summed matrix of the first 1, 2, … M coflows.

    Only `flows` count, and `rank` is each coflow's place in the order. A port costs `per_mb` for each MB and
    `per_pair` for each distinct (src, dst) pair, so (1, 0) gives ρ and (0, 1) gives τ.
    """
    peaks = np.zeros(workload.n_coflows)
    flows = flows[np.argsort(rank[workload.coflow[flows]], kind="stable")]
    place, src, dst = rank[workload.coflow[flows]], workload.src[flows], workload.dst[flows]
    cost = workload.size[flows] * per_mb
    cost[np.unique(src.astype(np.int64) * workload.n_dst + dst, return_index=True)[1]] += per_pair
    for port in (src, dst):
        by_port = np.argsort(port.astype(np.int16), kind="stable")
        for own in np.split(by_port, offsets(np.bincount(port))[1:-1]):
            np.maximum.at(peaks, place[own], np.cumsum(cost[own]))
    return np.maximum.accumulate(peaks)


def core_bounds(workload: Workload, fabric: Fabric, core_of_flow: Ints, rank: Ints) -> Floats:
    """Return the M×K per-core bounds: row m is for the first m + 1 coflows of the order."""
    return np.column_stack(
        [
            prefix_peaks(workload, np.flatnonzero(core_of_flow == k), rank, 1 / rate, fabric.delta)
            for k, rate in enumerate(fabric.rates)
        ]
    )
