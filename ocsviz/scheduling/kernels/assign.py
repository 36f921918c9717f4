"""Algorithm 1, lines 5–17: give each flow to the core whose bound stays least."""

import numpy as np

from ocsviz.model import Floats, Ints
from ocsviz.model.limits import TIE
from ocsviz.scheduling.kernels import kernel
from ocsviz.scheduling.kernels.sums import add


@kernel
def assign(
    src: Ints,
    dst: Ints,
    pair: Ints,
    size: Floats,
    n_ports: int,
    rates: Floats,
    delta: float,
    per_flow: bool,
    record: Floats,
) -> Ints:
    """Return each flow's core. The first flows' candidate bounds go into the rows of `record`."""
    n_cores = len(rates)
    load = np.zeros((n_ports, n_cores))
    residue = np.zeros((n_ports, n_cores))
    bound = np.zeros(n_cores)
    cores_of_pair = np.zeros(len(size), np.int32)
    core = np.zeros(len(size), np.int32)
    for f in range(len(size)):
        best, least, growth = 0, np.inf, 0.0
        for k in range(n_cores):
            extra = size[f] / rates[k]
            if per_flow or not (cores_of_pair[pair[f]] >> k) & 1:
                extra += delta
            candidate = max(bound[k], max(load[src[f], k], load[dst[f], k]) + extra)
            if f < len(record):
                record[f, k] = candidate
            if candidate < least * (1 - TIE):
                best, least, growth = k, candidate, extra
        for port in (src[f], dst[f]):
            load[port, best], residue[port, best] = add(load[port, best], residue[port, best], growth)
        bound[best] = least
        cores_of_pair[pair[f]] |= 1 << best
        core[f] = best
    return core
