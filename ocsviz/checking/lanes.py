"""The circuits of each port of each core, in the order of time. One such port is a lane."""

from typing import NamedTuple

import numpy as np

from ocsviz.checking.table import Bools
from ocsviz.model import Floats, Ints

SIDES = ("ingress", "egress")


class Lanes(NamedTuple):
    """One side's rows, lane after lane, by start and then end. `lane` numbers the lane of each of them."""

    side: str
    rows: Ints
    lane: Ints

    @property
    def opens(self) -> Bools:
        """Which of the rows are the first of their lane."""
        return np.diff(self.lane, prepend=-1) != 0

    def previous(self, n_rows: int) -> Ints:
        """Return, for every row of the table, the row before it in its lane, or -1."""
        previous = np.full(n_rows, -1)
        previous[self.rows] = np.where(self.opens, -1, np.roll(self.rows, 1))
        return previous

    def only(self, wanted: Bools) -> "Lanes":
        """Return the same lanes with only the wanted rows of the table."""
        keep = wanted[self.rows]
        return Lanes(self.side, self.rows[keep], self.lane[keep])


def sort_into_lanes(core: Ints, src: Ints, dst: Ints, start: Floats, end: Floats) -> tuple[Lanes, Lanes]:
    """Return the ingress and the egress lanes. A row with an unknown core, port or time is in none."""
    rows = np.flatnonzero((core >= 0) & np.isfinite(start) & np.isfinite(end))
    in_time = rows[np.lexsort((end[rows], start[rows]))]

    def lanes(side: str, port: Ints) -> Lanes:
        own = in_time[port[in_time] >= 0]
        lane = core[own].astype(np.int64) * (int(port.max(initial=0)) + 1) + port[own]
        # NumPy sorts 16-bit numbers in linear time, so use the smallest type that holds them.
        order = lane.astype(np.min_scalar_type(lane.max(initial=0))).argsort(kind="stable")
        return Lanes(side, own[order], lane[order])

    return lanes(SIDES[0], src), lanes(SIDES[1], dst)


def still_joined(lanes: tuple[Lanes, Lanes], n_rows: int) -> Bools:
    """Tell which rows follow one and the same row on both their ports, so that its circuit could still be up.

    The schedulers have their own statement of this rule, so that a mistake in it cannot pass its own check.
    """
    on_ingress, on_egress = (side.previous(n_rows) for side in lanes)
    return (on_ingress == on_egress) & (on_ingress >= 0)
