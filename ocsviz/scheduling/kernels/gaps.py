"""The free gaps of one core's ports, for the reservation table: a linked list per port, and an index into it.

Gap p is port p's first, and is empty, so that every real gap has one before it. The index is a sorted array of every
few gaps. A gap that is removed still links to later ones, so the index may keep it.
"""

from typing import Any

import numpy as np
from numpy.typing import NDArray

from ocsviz.model import Ints
from ocsviz.model.limits import TIE
from ocsviz.scheduling.kernels import inlined, kernel

Records = NDArray[Any]

# Each of a gap's two times comes with what rounding left over.
_GAP = np.dtype(
    [(name, np.float64) for name in ("opens", "open_residue", "closes", "close_residue")]
    + [(name, np.int32) for name in ("before", "after")]
)
# A port's index is at low:high, and may grow to `limit`.
_SHELF = np.dtype([(name, np.int64) for name in ("low", "high", "limit", "gaps_opened")])
_INDEXED = 16  # one new gap in this many goes into its port's index
_REMOVED = -1.0  # as a gap's closing time


@inlined
def fits(opens: float, closes: float, delta: float) -> bool:
    """Tell whether a gap is longer than δ."""
    return closes * (1 - TIE) > opens + delta


@kernel
def all_free(flows_at: Ints, room: int) -> tuple[Records, Records, Ints]:
    """Return the gaps, each port's place in the index, and the index, for ports with this many flows each.

    Two gaps per port are in use, and there is room for `room` more.
    """
    n_ports, used = len(flows_at), 0
    gaps, shelves = np.empty(2 * n_ports + room, _GAP), np.empty(n_ports, _SHELF)
    for port in range(n_ports):
        empty, endless, shelf = gaps[port], gaps[n_ports + port], shelves[port]
        empty.opens = empty.closes = endless.opens = endless.open_residue = endless.close_residue = 0.0
        empty.after, endless.before, endless.after, endless.closes = n_ports + port, port, -1, np.inf
        shelf.low, shelf.high, shelf.gaps_opened = used, used + 1, 0
        shelf.limit = used = used + 1 + 2 * flows_at[port] // _INDEXED  # a full index only makes searches slower
    index = np.empty(used, np.int64)
    for port in range(n_ports):
        index[shelves[port].low] = port
    return gaps, shelves, index


@kernel
def first_gap(gaps: Records, shelf: Any, index: Ints, time: float) -> int:
    """Return a port's first gap that closes after `time`."""
    low, high = shelf.low, shelf.high
    while high - low > 1:
        middle = (low + high) >> 1
        low, high = (middle, high) if gaps[index[middle]].opens <= time else (low, middle)
    gap = index[low]
    while gaps[gap].closes <= time:
        gap = gaps[gap].after
    return gap


@inlined
def split_off(gaps: Records, shelf: Any, index: Ints, gap: int, new: int, time: float, residue: float) -> None:
    """Make the part of a gap from `time` on into the gap `new`. The caller then shortens the old one."""
    old, rest = gaps[gap], gaps[new]
    rest.opens, rest.open_residue, rest.closes, rest.close_residue = time, residue, old.closes, old.close_residue
    rest.before, rest.after, old.after = gap, old.after, new
    if rest.after >= 0:
        gaps[rest.after].before = new
    shelf.gaps_opened += 1
    if shelf.gaps_opened % _INDEXED == 0 and shelf.high < shelf.limit:
        at = shelf.high
        while gaps[index[at - 1]].opens > time:
            index[at] = index[at - 1]
            at -= 1
        index[at], shelf.high = new, shelf.high + 1


@inlined
def shorten(gaps: Records, gap: int, time: float, residue: float, delta: float) -> int:
    """Close a gap at `time`, and remove it if that leaves it of no use. Return it, or else the gap before it."""
    own = gaps[gap]
    if fits(own.opens, time, delta):
        own.closes, own.close_residue = time, residue
        return gap
    gaps[own.before].after, gaps[own.after].before, own.closes = own.after, own.before, _REMOVED
    return own.before
