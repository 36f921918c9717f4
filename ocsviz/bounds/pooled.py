"""Pooled port time, which turns a port's K cores into one machine.

Give each core a share of the whole, a_k/Σa, for any multipliers a_k > 0, and count a ms on core k as that share of a
pooled ms. Even with every core busy, a port then gets through only one pooled ms per ms. A flow of size d needs at
least min_k a_k·(δ + d/r_k) / Σa pooled ms on each of its two ports, whichever core it takes. In pieces it needs
no less: on the core among theirs with the least a_k/r_k it would pay one of their set-ups, and no more for its data.

Take rates 10 and 30, δ = 8, and shares ¼ and ¾. A flow of 120 MB takes 20 ms on the slow core, which is 5 pooled ms,
or 12 ms on the fast one, which is 9. So ten such flows on one port cannot all end before 50 ms. A coflow's sum on a
port is its *load*, and a *machine* is one port under one choice of multipliers; we try a_k = r_k^x for `EXPONENTS`.
Where circuits are kept, only one flow of each pair of ports is charged δ.
"""

import numpy as np

from ocsviz.model import Fabric, Floats, Workload

EXPONENTS = (0, 0.25, 0.5, 0.75, 1)


def rate_powers(fabric: Fabric) -> Floats:
    """Return the distinct multipliers a_k = r_k^x for the x in `EXPONENTS`, a row each."""
    scaled = fabric.rate_array / max(fabric.rates)
    return np.unique([scaled**x for x in EXPONENTS], axis=0)


def charged_setups(workload: Workload, fabric: Fabric) -> Floats | float:
    """Return set-up times to charge the flows with, such that every set of flows really needs at least its sum.

    On the paper's fabric that is δ each. Where circuits stay up, one set-up may serve all the flows on a pair, so only
    one of them is charged. Any one is valid; the coflow most likely to go first gives the best bounds.
    """
    if not fabric.keeps_circuits:
        return fabric.delta
    busiest = workload.incidence.peak(pooled_loads(workload, fabric, np.sqrt(fabric.rate_array)))
    likely_turn = np.argsort((busiest / workload.weight)[workload.coflow], kind="stable")
    kept = np.ones(workload.n_flows, bool)
    kept[likely_turn[np.unique(workload.pairs.of_flow[likely_turn], return_index=True)[1]]] = False
    return fabric.setup_time(kept)


def pooled_time(sizes: Floats, fabric: Fabric, multipliers: Floats, setup: Floats | float | None = None) -> Floats:
    """Return the least pooled time of flows of these sizes, each with this set-up time: by default δ."""
    least, setup = np.full(len(sizes), np.inf), fabric.delta if setup is None else setup
    for share, rate in zip(multipliers / multipliers.sum(), fabric.rates, strict=True):
        np.minimum(least, sizes * (share / rate) + share * setup, out=least)
    return least


def pooled_loads(
    workload: Workload, fabric: Fabric, multipliers: Floats, setup: Floats | float | None = None
) -> Floats:
    """Return the pooled time of each entry of ``workload.incidence``."""
    return workload.incidence.add_up(pooled_time(workload.size, fabric, multipliers, setup))


def load_matrix(
    workload: Workload,
    fabric: Fabric,
    multipliers: Floats,
    factor: Floats | float = 1,
    setup: Floats | float | None = None,
) -> Floats:
    """Return a row per coflow and a column per machine: a used port under one row of `multipliers`.

    Each flow's pooled time is multiplied by its `factor`.
    """
    incidence = workload.incidence
    used, column = np.unique(incidence.port, return_inverse=True)
    loads = np.zeros((workload.n_coflows, len(multipliers), len(used)))
    for row, each in enumerate(multipliers):
        per_flow = pooled_time(workload.size, fabric, each, setup) * factor
        loads[incidence.coflow, row, column] = incidence.add_up(per_flow)
    return loads.reshape(workload.n_coflows, -1)
