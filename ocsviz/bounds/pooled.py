"""Pooled port time, which turns a port's K cores into one machine.

With any multipliers a_k > 0, a flow of size d uses at least min_k a_k·(δ + d/r_k) / Σa of the pooled time of
each of its two ports, and a port has t of pooled time before the instant t.
"""

import numpy as np

from ocsviz.model import Fabric, Floats, Workload

EXPONENTS = (0, 0.25, 0.5, 0.75, 1)


def rate_powers(fabric: Fabric) -> Floats:
    """Return the distinct multipliers a_k = r_k^x for the x in `EXPONENTS`, a row each."""
    scaled = fabric.rate_array / max(fabric.rates)
    return np.unique([scaled**x for x in EXPONENTS], axis=0)


def pooled_time(sizes: Floats, fabric: Fabric, multipliers: Floats) -> Floats:
    """Return the least pooled time of flows of these sizes."""
    least = np.full(len(sizes), np.inf)
    for share, rate in zip(multipliers / multipliers.sum(), fabric.rates, strict=True):
        np.minimum(least, sizes * (share / rate) + share * fabric.delta, out=least)
    return least


def pooled_loads(workload: Workload, fabric: Fabric, multipliers: Floats) -> Floats:
    """Return the pooled time of each entry of ``workload.incidence``."""
    return workload.incidence.add_up(pooled_time(workload.size, fabric, multipliers))


def load_matrix(workload: Workload, fabric: Fabric, multipliers: Floats, factor: Floats | float = 1) -> Floats:
    """Return a row per coflow and a column per machine: a used port under one row of `multipliers`.

    Each flow's pooled time is multiplied by its `factor`.
    """
    incidence = workload.incidence
    used, column = np.unique(incidence.port, return_inverse=True)
    loads = np.zeros((workload.n_coflows, len(multipliers), len(used)))
    for row, each in enumerate(multipliers):
        loads[incidence.coflow, row, column] = incidence.add_up(pooled_time(workload.size, fabric, each) * factor)
    return loads.reshape(workload.n_coflows, -1)
