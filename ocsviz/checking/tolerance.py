"""How large an error is forgiven: what is negligible, what rounding explains, and what floating point does.

A circuit of exactly 4 ms for 40 MB at 10 MB/ms was not rounded: it has no set-up, however small δ is. Rounding never
swaps two instants, so two circuits that share over half of the shorter one are always reported. The exception is a
table with durations or transfer starts, whose ends are worked out.
"""

from typing import NamedTuple

import numpy as np

from ocsviz.checking.matching import Matched
from ocsviz.checking.table import Bools, off_grid
from ocsviz.model import Fabric, Floats, Workload
from ocsviz.model.limits import ROUNDING
from ocsviz.model.options import real_number

TOLERANCE = 0.001
NEGLIGIBLE = 1 / 20  # of δ, of the shortest circuit, or of the smallest flow


class Tolerance(NamedTuple):
    """The errors forgiven in one table, in ms and MB.

    Attributes
    ----------
    time
        In how long a circuit lasts.
    stretch
        In how long any number of circuits on one port last together.
    overlap
        In two circuits on one port. Rounding keeps two instants in their order, so it excuses no overlap unless one
        of them was worked out from two rounded numbers. `derived` says whether that is so.
    size, piece
        In a flow's size, and in each of its pieces.
    """

    time: float
    stretch: float
    overlap: float
    derived: bool
    size: float
    piece: float


def default_tolerance(workload: Workload, fabric: Fabric) -> float:
    """Return the ms that are negligible: `TOLERANCE`, or a twentieth of δ or of the shortest circuit if less."""
    shortest = fabric.delta or float(workload.size.min()) / max(fabric.rates)
    return min(TOLERANCE, shortest * NEGLIGIBLE)


def default_size_tolerance(workload: Workload) -> float:
    """Return the MB that are negligible: `TOLERANCE`, or a twentieth of the smallest flow if that is less."""
    return min(TOLERANCE, float(workload.size.min()) * NEGLIGIBLE)


def tolerance_for(matched: Matched, chosen: float | None) -> Tolerance:
    """Return what to forgive: the `chosen` error, or else what is negligible or due to keeping three decimals."""
    workload, table, conventions = matched.workload, matched.table, matched.conventions
    size_place = table.size_step(conventions.size_unit)
    if chosen is not None:
        time = overlap = size = real_number(chosen, "The tolerance")
    else:
        time = overlap = default_tolerance(workload, matched.fabric)
        step = min(TOLERANCE, table.time_step(conventions.time_unit))
        if step > time and needs_rounding(matched, step).any():
            time = step
        size, step = default_size_tolerance(workload), min(TOLERANCE, size_place)
        if step > size and (matched.pieces.max() > 1 or off_grid(workload.size, step).any()):
            size = step
    time, size = max(time, conventions.time_step), max(size, conventions.size_step)
    # Each rounded number is off by half a step. A stretch lies between two of them, or three with a duration.
    summed = table.has_duration or conventions.end_is_duration
    derived = summed or conventions.start_is_transfer
    # A size that follows from a circuit's length has that length's error, and again that of the flow's other rows.
    piece = 2 * time * max(matched.fabric.rates) if table.size is None else min(size, size_place) / 2
    return Tolerance(time, time * (1.5 if summed else 1), time if derived else overlap, derived, size, piece)


def needs_rounding(matched: Matched, step: float) -> Bools:
    """Tell which rows show that times were rounded to a step, since their true times cannot be multiples of it.

    Round numbers alone show nothing: 4 ms for 40 MB at 10 MB/ms is exact, and simply has no set-up in it.
    """
    noise = float_error(matched)
    bare = np.abs(matched.length - matched.transfer) <= noise
    odd = off_grid(matched.setup + matched.transfer, step) & ~bare
    in_pieces = matched.serving & (matched.pieces[matched.flow] > 1) & ~bare
    release = matched.release
    on_arrival = off_grid(release, step) & (np.abs(matched.start - release) < step)
    return matched.placed & (odd | in_pieces | on_arrival)


def float_spacing(matched: Matched) -> Floats:
    """Return the gap between neighbouring floats at each row's times. At today's Unix time in ms it is 0.00024."""
    return np.spacing(np.maximum(np.abs(matched.start), np.abs(matched.end)))


def float_drift(matched: Matched) -> Floats:
    """Return how much shorter than it should each row may honestly come out. This does add up along a port.

    Adding a duration to a start rounds, and a scheduler may take instants within a relative tie as equal. A tie is
    measured against the time that the work could take, not against a clock that may have started in 1970.
    """
    workload, fabric = matched.workload, matched.fabric
    one_by_one = workload.n_flows * fabric.delta + workload.total_size / min(fabric.rates)
    return float_spacing(matched) + ROUNDING * np.minimum(np.abs(matched.end), one_by_one)


def float_error(matched: Matched) -> Floats:
    """Return all the error that floating point explains in a row: its drift, and writing down its two times."""
    return float_drift(matched) + 2 * float_spacing(matched)
