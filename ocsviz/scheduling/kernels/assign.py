"""Choosing each flow's core by the cores' busiest ports."""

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
    """Algorithm 1, lines 5–17: return for each flow the core whose bound stays least.

    The first flows' candidate bounds go into the rows of `record`.
    """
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


@kernel
def least_loaded(src: Ints, dst: Ints, size: Floats, n_ports: int, rates: Floats, record: Floats) -> Ints:
    """Return for each flow the core whose busiest port has the least transfer time before it.

    The times that the first flows compare go into the rows of `record`.
    """
    n_cores = len(rates)
    load, residue = np.zeros((n_ports, n_cores)), np.zeros((n_ports, n_cores))
    busiest = np.zeros(n_cores)
    core = np.zeros(len(size), np.int32)
    for f in range(len(size)):
        best = 0
        for k in range(n_cores):
            if f < len(record):
                record[f, k] = busiest[k]
            if busiest[k] < busiest[best] * (1 - TIE):
                best = k
        for port in (src[f], dst[f]):
            load[port, best], residue[port, best] = add(load[port, best], residue[port, best], size[f] / rates[best])
            busiest[best] = max(busiest[best], load[port, best])
        core[f] = best
    return core
