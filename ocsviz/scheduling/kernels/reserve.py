"""Book each flow, whole, into the earliest-ending gap on any core.

Each (core, port) keeps its free gaps sorted in a stretch of one pool, which moves when it is outgrown. Gaps too
short for any flow still to come are forgotten.
"""

import numpy as np

from ocsviz.model import Floats, Ints
from ocsviz.model.limits import TIE
from ocsviz.scheduling.kernels import kernel
from ocsviz.scheduling.kernels.sums import add

OPENS, CLOSES, RESIDUE = 0, 1, 2


@kernel
def _gap_at(pool: Floats, low: int, high: int, time: float) -> int:
    """Return the first gap in low:high that closes at `time` or later. The last never closes."""
    high -= 1
    while low < high:
        middle = (low + high) >> 1
        if pool[middle, CLOSES] < time:
            low = middle + 1
        else:
            high = middle
    return low


@kernel
def reserve(
    src: Ints,
    dst: Ints,
    pair: Ints,
    stair_first: Ints,
    size: Floats,
    least_to_come: Floats,
    release: Floats,
    n_ports: int,
    rates: Floats,
    delta: float,
) -> tuple[Ints, Floats, Floats]:
    """Return each flow's core, start and end. `least_to_come` is the least size from each flow on.

    Pair p may remember ``stair_first[p + 1] - stair_first[p]`` failed searches per core.
    """
    n_flows, n_cores = len(size), len(rates)
    core, start, end = np.zeros(n_flows, np.int32), np.zeros(n_flows), np.zeros(n_flows)
    n_lists = n_cores * n_ports
    pool = np.empty((8 * (n_lists + n_flows), 3))  # only the pages in use take memory
    low, high, limit = np.zeros(n_lists, np.int64), np.zeros(n_lists, np.int64), np.zeros(n_lists, np.int64)
    for at in range(n_lists):
        low[at], high[at], limit[at] = 2 * at, 2 * at + 1, 2 * at + 2
        pool[2 * at, OPENS], pool[2 * at, CLOSES], pool[2 * at, RESIDUE] = 0.0, np.inf, 0.0
    used = 2 * n_lists
    # Per pair and core, a rising staircase of (size, time): that size or more was seen not to fit before that time.
    stairs, height = np.zeros((n_cores * stair_first[-1], 2)), np.zeros((len(stair_first), n_cores), np.int32)

    for f in range(n_flows):
        best_end, best_residue, best_gaps = np.inf, 0.0, (0, 0)
        for k in range(n_cores):
            duration = delta + size[f] / rates[k]
            time, residue = release[f], 0.0
            room = stair_first[pair[f] + 1] - stair_first[pair[f]]
            foot = n_cores * stair_first[pair[f]] + k * room
            step = top = foot + height[pair[f], k]
            while step > foot and stairs[step - 1, 0] > size[f]:
                step -= 1
            known = stairs[step - 1, 1] if step > foot else 0.0
            time = max(time, known)
            if time + duration >= best_end * (1 - TIE):
                continue
            one, two = k * n_ports + src[f], k * n_ports + dst[f]
            a, b = _gap_at(pool, low[one], high[one], time), _gap_at(pool, low[two], high[two], time)
            while True:
                later = a if pool[a, OPENS] > pool[b, OPENS] else b
                if pool[later, OPENS] >= time:
                    time, residue = pool[later, OPENS], pool[later, RESIDUE]
                if time + duration >= best_end * (1 - TIE):
                    break
                closes = min(pool[a, CLOSES], pool[b, CLOSES])
                if time + duration <= closes * (1 + TIE) and time < closes:
                    best_end, best_residue = add(time, residue, duration)
                    best_end, best_gaps = min(best_end, closes), (a, b)
                    core[f], start[f] = k, time
                    break
                if pool[a, CLOSES] == closes:
                    a += 1
                else:
                    b += 1
            if release[f] == 0 and time > known and room > 0:
                height[pair[f], k] = _add_step(stairs, foot, step, top, foot + room, size[f], time) - foot
        end[f] = best_end

        useful = (delta + least_to_come[f] / rates[core[f]]) * (1 - TIE) - 2 * TIE * best_end
        for port, gap in ((src[f], best_gaps[0]), (dst[f], best_gaps[1])):
            at = core[f] * n_ports + port
            closes = pool[gap, CLOSES]
            keep_before, keep_after = (
                start[f] - pool[gap, OPENS] > max(useful, 0.0),
                closes - best_end > useful,
            )
            if keep_before and keep_after:
                if high[at] == limit[at]:
                    count = high[at] - low[at]
                    _move(pool, low[at], used, count)
                    gap += used - low[at]
                    low[at], high[at], limit[at] = used, used + count, used + 2 * count
                    used += 2 * count
                _move(pool, gap, gap + 1, high[at] - gap)
                high[at] += 1
                pool[gap, CLOSES] = start[f]
                gap += 1
            if keep_after:
                pool[gap, OPENS], pool[gap, RESIDUE] = best_end, best_residue
            elif keep_before:
                pool[gap, CLOSES] = start[f]
            else:
                _move(pool, gap + 1, gap, high[at] - gap - 1)
                high[at] -= 1
    return core, start, end


@kernel
def _add_step(stairs: Floats, foot: int, step: int, top: int, limit: int, size: float, time: float) -> int:
    """Put (size, time) at `step` in the staircase foot:top, over the steps it outdates. Return the new top."""
    above = step
    while above < top and stairs[above, 1] <= time:
        above += 1
    if step > foot and (stairs[step - 1, 0] == size or (above == step and top == limit)):
        step -= 1
    elif above == step and top == limit:
        above += 1
    _move(stairs, above, step + 1, top - above)
    stairs[step, 0], stairs[step, 1] = size, time
    return step + 1 + top - above


@kernel
def _move(rows: Floats, source: int, target: int, count: int) -> None:
    """Copy rows within an array; the two stretches may overlap."""
    first, step = (0, 1) if target < source else (count - 1, -1)
    for turn in range(count):
        # Unsigned, so that Numba adds no check for a negative index.
        old, new = np.uint64(source + first + turn * step), np.uint64(target + first + turn * step)
        rows[new, 0], rows[new, 1] = rows[old, 0], rows[old, 1]
        if rows.shape[1] > 2:
            rows[new, 2] = rows[old, 2]
