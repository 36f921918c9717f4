"""Sincronia's primal-dual ordering (Agarwal et al., SIGCOMM 2018). It takes time quadratic in M."""

import numpy as np

from ocsviz.model import Floats, Ints
from ocsviz.model.limits import TIE
from ocsviz.scheduling.kernels import kernel, wide
from ocsviz.scheduling.kernels.sums import add


@kernel
def primal_dual(
    port: Ints, load: Floats, first: Ints, users: Ints, user_load: Floats, port_first: Ints, weight: Floats
) -> Ints:
    """Return the coflows from first to last.

    Coflow m's loads are at ``first[m]:first[m + 1]`` of `port` and `load`. The same loads by port are in `users`
    (coflows, latest first) and `user_load`, which this uses up. Of tied ports the lowest is the bottleneck, and
    of tied coflows the latest in the input goes last.
    """
    n_coflows, n_ports = len(weight), len(port_first) - 1
    left, port_end = weight.copy(), port_first[1:].copy()  # a placed coflow's weight left is negative
    total, residue, count = np.zeros(n_ports), np.zeros(n_ports), np.zeros(n_ports, np.int64)
    for e in range(len(load)):
        total[port[e]], residue[port[e]] = add(total[port[e]], residue[port[e]], load[e])
        count[port[e]] += 1
    order = np.zeros(n_coflows, np.int32)
    for place in range(n_coflows - 1, -1, -1):
        busiest = -1
        for p in range(n_ports):
            if count[p] > 0 and (busiest < 0 or total[p] > total[busiest] * (1 + TIE)):
                busiest = p
        names, loads = (
            users[port_first[busiest] : port_end[busiest]],
            user_load[port_first[busiest] : port_end[busiest]],
        )
        last, ratio, kept = -1, np.inf, 0
        for at in range(len(names)):
            m, own = names[at], loads[at]
            if left[m] >= 0:
                names[kept], loads[kept] = m, own
                kept += 1
                # A weight that has been lowered carries the rounding of its first value.
                if last < 0 or left[m] + TIE * weight[m] < ratio * own:
                    last, ratio = wide(m), left[m] / own
        port_end[busiest] = port_first[busiest] + kept
        for at in range(kept):
            left[names[at]] = max(0.0, left[names[at]] - ratio * loads[at])
        for e in range(first[last], first[last + 1]):
            total[port[e]], residue[port[e]] = add(total[port[e]], residue[port[e]], -load[e])
            count[port[e]] -= 1
        left[last], order[place] = -1.0, last
    return order
