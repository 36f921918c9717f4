"""Per port, a row of slots that hold the best flow waiting on each of its pairs. The lower a flow, the better."""

import numpy as np

from ocsviz.model import Ints
from ocsviz.scheduling.kernels import inlined, kernel, unsigned, wide

NO_FLOW = 2**31 - 1
_DENSE = 8  # a row spans all ports from its first partner to its last if that takes at most this many slots for each


@kernel
def lay_out(pair_ports: Ints, n_ports: int) -> tuple[Ints, Ints, Ints]:
    """Return where each port's row begins, each slot's other port, and each pair's slot at its two ports.

    `pair_ports` has a sorted (ingress, egress) row per pair, so the other ports rise along each row.
    """
    count, low, high = np.zeros(n_ports, np.int64), np.zeros(n_ports, np.int64), np.zeros(n_ports, np.int64)
    for pair in range(len(pair_ports)):
        for side in range(2):
            port, other = pair_ports[pair, side], pair_ports[pair, 1 - side]
            if count[port] == 0:
                low[port] = other
            count[port], high[port] = count[port] + 1, other + 1
    row, dense = np.zeros(n_ports + 1, np.int64), np.zeros(n_ports, np.int64)
    for port in range(n_ports):
        dense[port] = high[port] - low[port] <= _DENSE * count[port]
        row[port + 1] = row[port] + (high[port] - low[port] if dense[port] else count[port])
        count[port] = 0
    others, slots = np.zeros(row[n_ports], np.int32), np.zeros((len(pair_ports), 2), np.int32)
    for pair in range(len(pair_ports)):
        for side in range(2):
            port, other = pair_ports[pair, side], pair_ports[pair, 1 - side]
            slots[pair, side] = row[port] + (other - low[port] if dense[port] else count[port])
            others[slots[pair, side]] = other
            count[port] += 1
    return row, others, slots


@inlined
def best_startable(best: Ints, others: Ints, limit: Ints, low: int, high: int) -> int:
    """Return the best flow in the slots low:high that its other port admits, or `NO_FLOW`."""
    found, none, first = np.int32(NO_FLOW), np.int32(NO_FLOW), others[low]
    if others[high - 1] - first == high - 1 - low:  # consecutive ports, which the processor compares many at a time
        for step in range(high - low):
            flow = best[unsigned(low + step)]
            found = min(found, flow if flow < limit[unsigned(first + step)] else none)
    else:
        for slot in range(low, high):
            flow = best[unsigned(slot)]
            found = min(found, flow if flow < limit[unsigned(others[unsigned(slot)])] else none)
    return wide(found)


@inlined
def best_waiting(best: Ints, low: int, high: int) -> int:
    """Return the best flow in the slots low:high, or `NO_FLOW`."""
    found = np.int32(NO_FLOW)
    for step in range(high - low):
        found = min(found, best[unsigned(low + step)])
    return wide(found)
