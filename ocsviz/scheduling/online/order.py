"""The order in which `reserve-online` serves the coflows that are live.

It takes each port as a single machine, on which a coflow's flows need their transfers and set-ups, shared among the
cores. Sincronia's rule gives a first order, and then neighbours change places wherever that lowers the weighted sum
of the completion times on those machines.
"""

from typing import NamedTuple

import numpy as np

from ocsviz.model import Floats, Ints
from ocsviz.scheduling.kernels import kernel
from ocsviz.scheduling.kernels.primal_dual import sincronia_order
from ocsviz.scheduling.online.state import NONE, Records

_MOST_PASSES = 20
_CLEAR_GAIN = 1e-9  # relative; less could be rounding


class _Loads(NamedTuple):
    """The c-th live coflow still needs ``time[e]`` ms of ``port[e]``, for e from ``first[c]`` to ``first[c + 1]``."""

    port: Ints
    time: Floats
    first: Ints
    n_ports: int


@kernel
def in_priority(
    flows: Records, first: Ints, live: Ints, weight: Floats, n_ports: int, rate: float, setup: float
) -> Ints:
    """Return the coflows `live` from first to last. `weight` is per entry of `live`.

    Coflow m has ``flows[first[m]:first[m + 1]]``, each of which needs ``setup + MB / rate`` of its two ports.
    """
    room = 0
    for m in live:
        room += min(2 * (first[m + 1] - first[m]), n_ports)
    loads = _Loads(np.empty(room, np.int64), np.zeros(room), np.zeros(len(live) + 1, np.int64), n_ports)
    entry, count = np.full(n_ports, NONE), 0
    for c, m in enumerate(live):
        for flow in flows[first[m] : first[m + 1]]:
            for port in (flow.src, flow.dst):
                if flow.left > 0:
                    if entry[port] < loads.first[c]:
                        entry[port], loads.port[count] = count, port
                        count += 1
                    loads.time[entry[port]] += setup + flow.left / rate
        loads.first[c + 1] = count

    order = sincronia_order(loads.port[:count], loads.time[:count], loads.first, n_ports, weight, True)
    for _ in range(_MOST_PASSES):
        if not _swap_neighbours(loads, weight, order):
            break
    in_order = np.empty(len(live), np.int64)
    for place, c in enumerate(order):
        in_order[place] = live[c]
    return in_order


@kernel
def _swap_neighbours(loads: _Loads, weight: Floats, order: Ints) -> bool:
    """Go through the order once, and swap each two neighbours that then cost less. Tell whether any did."""
    ahead, swapped = np.zeros(loads.n_ports), False
    for place in range(len(order) - 1):
        a, b = order[place], order[place + 1]
        if _cost(loads, weight, ahead, b, a) < _cost(loads, weight, ahead, a, b) * (1 - _CLEAR_GAIN):
            order[place], order[place + 1], swapped = b, a, True
        _add(loads, ahead, order[place], 1.0)
    return swapped


@kernel
def _cost(loads: _Loads, weight: Floats, ahead: Floats, a: int, b: int) -> float:
    """Return the weighted completion times of a and then b, behind the loads `ahead`."""
    cost = weight[a] * _add(loads, ahead, a, 1.0) + weight[b] * _add(loads, ahead, b, 1.0)
    _add(loads, ahead, a, -1.0)
    _add(loads, ahead, b, -1.0)
    return cost


@kernel
def _add(loads: _Loads, total: Floats, c: int, sign: float) -> float:
    """Add a coflow's loads to a total, or take them away, and return the greatest total on its ports."""
    most = 0.0
    for e in range(loads.first[c], loads.first[c + 1]):
        total[loads.port[e]] += sign * loads.time[e]
        most = max(most, total[loads.port[e]])
    return most
