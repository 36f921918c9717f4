"""The free gaps of every (core, port), for booking flows.

Each keeps its gaps sorted in a stretch of one pool, which moves when it is outgrown. Gaps too short for any flow still
to come are forgotten.
"""

import numpy as np

from ocsviz.model import Floats, Ints
from ocsviz.scheduling.kernels import inlined, kernel

OPENS, CLOSES, RESIDUE = 0, 1, 2  # the pool's columns


@kernel
def gap_at(pool: Floats, low: int, high: int, time: float) -> int:
    """Return the first gap in low:high that closes at `time` or later. The last never closes."""
    high -= 1
    while low < high:
        middle = (low + high) >> 1
        if pool[middle, CLOSES] < time:
            low = middle + 1
        else:
            high = middle
    return low


@inlined
def occupy(
    pool: Floats,
    stretches: tuple[Ints, Ints, Ints],
    used: int,
    at: int,
    gap: int,
    times: tuple[float, float, float],
    useful: float,
) -> int:
    """Take a start, an end and its residue out of a gap of list `at`, and return how much of the pool is now `used`.

    `stretches` says where each list begins and ends, and how far it may grow.
    """
    (low, high, limit), (start, end, residue) = stretches, times
    keep_before, keep_after = start - pool[gap, OPENS] > max(useful, 0.0), pool[gap, CLOSES] - end > useful
    if keep_before and keep_after:
        if high[at] == limit[at]:
            count = high[at] - low[at]
            move(pool, low[at], used, count)
            gap += used - low[at]
            low[at], high[at], limit[at] = used, used + count, used + 2 * count
            used += 2 * count
        move(pool, gap, gap + 1, high[at] - gap)
        high[at] += 1
        pool[gap, CLOSES] = start
        gap += 1
    if keep_after:
        pool[gap, OPENS], pool[gap, RESIDUE] = end, residue
    elif keep_before:
        pool[gap, CLOSES] = start
    else:
        move(pool, gap + 1, gap, high[at] - gap - 1)
        high[at] -= 1
    return used


@kernel
def move(rows: Floats, source: int, target: int, count: int) -> None:
    """Copy rows within an array; the two stretches may overlap."""
    first, step = (0, 1) if target < source else (count - 1, -1)
    for turn in range(count):
        # Unsigned, so that Numba adds no check for a negative index.
        old, new = np.uint64(source + first + turn * step), np.uint64(target + first + turn * step)
        rows[new, 0], rows[new, 1] = rows[old, 0], rows[old, 1]
        if rows.shape[1] > 2:
            rows[new, 2] = rows[old, 2]
