"""Cutting one flow into pieces, at most one on each core, that end together as soon as is of use."""

import numpy as np

from ocsviz.model import Floats, Ints
from ocsviz.scheduling.kernels import inlined, kernel
from ocsviz.scheduling.kernels.free_time import CLOSES, OPENS, gap_at

FROM, UNTIL = 0, 1  # the columns of `windows`
_LOOK_BACK = 12  # gaps on a core; earlier ones are seldom long, and a port can have thousands
_LEAST_GAIN = 1e-3  # of the time that the flow needs at the total rate, so that δ = 0 makes no slivers


@kernel
def cut_into_pieces(
    pool: Floats,
    low: Ints,
    high: Ints,
    lists: tuple[int, int, int],
    limits: tuple[float, float, float],
    size: float,
    rates: Floats,
    delta: float,
    price: float,
    windows: Floats,
    pieces: Floats,
) -> None:
    """Write each core's MB to `pieces` and its times to `windows`. All MB are 0 if the flow is better left whole.

    `lists` has its two ports and the number of ports. `limits` has its release, the end of its coflow so far, and its
    own end if it stays whole.
    """
    (src, dst, n_ports), (release, completion, whole_end) = lists, limits
    end, price = whole_end, max(price, _LEAST_GAIN * size / rates.sum())
    pieces[:] = 0
    for _ in range(2):  # the longest gaps before the first result may be others than those before the whole flow's end
        for k in range(len(rates)):
            one, two = k * n_ports + src, k * n_ports + dst
            windows[k, FROM], windows[k, UNTIL] = _longest_gap(pool, low, high, one, two, release, end)
        end = _joint_end(windows, size, rates, delta)
        if end >= whole_end - price:
            return

    n_pieces = _share_out(windows, end, rates, delta, pieces)
    while n_pieces > 2:  # give up the smallest piece for as long as it is not worth its price
        least = np.where(pieces > 0, pieces, np.inf).argmin()
        until, windows[least, UNTIL] = windows[least, UNTIL], 0.0
        without = _joint_end(windows, size, rates, delta)
        if without > max(end, completion) + price:
            windows[least, UNTIL] = until
            break
        end = without
        n_pieces = _share_out(windows, end, rates, delta, pieces)
    if n_pieces < 2 or whole_end - max(end, completion) <= (n_pieces - 1) * price:
        pieces[:] = 0
        return
    pieces *= size / pieces.sum()
    for k in range(len(rates)):
        windows[k, UNTIL] = min(windows[k, UNTIL], end)


@inlined
def _longest_gap(
    pool: Floats, low: Ints, high: Ints, one: int, two: int, after: float, before: float
) -> tuple[float, float]:
    """Return the gap common to two lists that has the most time between two instants."""
    a, b = gap_at(pool, low[one], high[one], before), gap_at(pool, low[two], high[two], before)
    best, longest = (0.0, 0.0), 0.0
    for _ in range(_LOOK_BACK):
        opens, closes = max(pool[a, OPENS], pool[b, OPENS], after), min(pool[a, CLOSES], pool[b, CLOSES])
        if min(closes, before) - opens > longest:
            best, longest = (opens, closes), min(closes, before) - opens
        if pool[a, OPENS] > pool[b, OPENS]:
            a -= 1
        else:
            b -= 1
        if a < low[one] or b < low[two] or opens == after:
            break
    return best


@kernel
def _joint_end(windows: Floats, size: float, rates: Floats, delta: float) -> float:
    """Return when the cores, each sending in its window after a set-up, have sent a size. Infinite if they never do."""
    time = -np.inf
    while True:
        rate, change = 0.0, np.inf
        for k in range(len(rates)):
            sends, stops = windows[k, FROM] + delta, windows[k, UNTIL]
            if sends < stops and time < stops:
                rate += rates[k] if sends <= time else 0.0
                change = min(change, stops if sends <= time else sends)
        if rate > 0:
            if rate * (change - time) >= size:
                return time + size / rate
            size -= rate * (change - time)
        elif change == np.inf:
            return np.inf
        time = change


@kernel
def _share_out(windows: Floats, end: float, rates: Floats, delta: float, pieces: Floats) -> int:
    """Write the MB that each core sends by some time, and return how many cores send any."""
    count = 0
    for k in range(len(rates)):
        pieces[k] = max(0.0, min(windows[k, UNTIL], end) - (windows[k, FROM] + delta)) * rates[k]
        count += pieces[k] > 0
    return count
