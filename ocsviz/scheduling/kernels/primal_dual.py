"""Sincronia's primal-dual ordering (Agarwal et al., SIGCOMM 2018)."""

import numpy as np

from ocsviz.model import Floats, Ints
from ocsviz.model.limits import TIE
from ocsviz.scheduling.kernels import kernel
from ocsviz.scheduling.kernels.sums import add


@kernel
def primal_dual(
    coflow: Ints, port: Ints, load: Floats, first: Ints, by_port: Ints, port_first: Ints, weight: Floats
) -> Ints:
    """Return the coflows from first to last.

    Entries (coflow, port, load) are sorted by coflow, and `by_port` lists them by port. Of tied ports the
    lowest is the bottleneck; of tied coflows the latest in the input goes last.
    """
    n_coflows, n_ports = len(weight), len(port_first) - 1
    left = weight.copy()
    total, residue, users = np.zeros(n_ports), np.zeros(n_ports), np.zeros(n_ports, np.int64)
    for e in range(len(load)):
        total[port[e]], residue[port[e]] = add(total[port[e]], residue[port[e]], load[e])
        users[port[e]] += 1
    placed, order = np.zeros(n_coflows, np.int32), np.zeros(n_coflows, np.int32)
    for place in range(n_coflows - 1, -1, -1):
        bottleneck = -1
        for p in range(n_ports):
            if users[p] > 0 and (bottleneck < 0 or total[p] > total[bottleneck] * (1 + TIE)):
                bottleneck = p
        last, ratio = -1, np.inf
        for at in range(port_first[bottleneck + 1] - 1, port_first[bottleneck] - 1, -1):
            m, own = coflow[by_port[at]], load[by_port[at]]
            # A weight that has been lowered carries the rounding of its first value.
            if not placed[m] and (last < 0 or (left[m] + TIE * weight[m]) / own < ratio):
                last, ratio = m, left[m] / own
        for at in range(port_first[bottleneck], port_first[bottleneck + 1]):
            m = coflow[by_port[at]]
            left[m] = max(0.0, left[m] - ratio * load[by_port[at]])
        for e in range(first[last], first[last + 1]):
            total[port[e]], residue[port[e]] = add(total[port[e]], residue[port[e]], -load[e])
            users[port[e]] -= 1
        placed[last], order[place] = 1, last
    return order
