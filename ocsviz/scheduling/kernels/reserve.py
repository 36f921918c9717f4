"""Book each flow into the earliest-ending gap on any core, or in pieces on several where that is allowed and pays."""

import numpy as np

from ocsviz.model import Floats, Ints
from ocsviz.model.limits import TIE
from ocsviz.scheduling.kernels import kernel
from ocsviz.scheduling.kernels.free_time import CLOSES, OPENS, RESIDUE, gap_at, move, occupy
from ocsviz.scheduling.kernels.pieces import FROM, UNTIL, cut_into_pieces
from ocsviz.scheduling.kernels.sums import add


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
    coflow: Ints,
    price: Floats,
    most_extra: int,
) -> tuple[Ints, Ints, Floats, Floats, Floats]:
    """Return each circuit's flow, core, start, end and size. `least_to_come` is the least size from each flow on.

    Pair p may remember ``stair_first[p + 1] - stair_first[p]`` failed searches per core. A flow that would end
    after the others of its `coflow` is cut into pieces if each extra one saves more ms than the flow's `price`, until
    there are `most_extra` of those.
    """
    n_flows, n_cores, most = len(size), len(rates), len(size) + most_extra
    flow, core, start, end, carried = (
        np.zeros(most, np.int32),
        np.zeros(most, np.int32),
        np.zeros(most),
        np.zeros(most),
        np.zeros(most),
    )
    windows, pieces, count, completion = np.zeros((n_cores, 2)), np.zeros(n_cores), 0, 0.0
    n_lists = n_cores * n_ports
    pool = np.empty((8 * (n_lists + most), 3))  # only the pages in use take memory
    low, high, limit = np.zeros(n_lists, np.int64), np.zeros(n_lists, np.int64), np.zeros(n_lists, np.int64)
    for at in range(n_lists):
        low[at], high[at], limit[at] = 2 * at, 2 * at + 1, 2 * at + 2
        pool[2 * at, OPENS], pool[2 * at, CLOSES], pool[2 * at, RESIDUE] = 0.0, np.inf, 0.0
    used = 2 * n_lists
    # Per pair and core, a rising staircase of (size, time): that size or more was seen not to fit before that time.
    stairs, height = np.zeros((n_cores * stair_first[-1], 2)), np.zeros((len(stair_first), n_cores), np.int32)

    for f in range(n_flows):
        best_core, best_start, best_end, best_residue, best_gaps = 0, 0.0, np.inf, 0.0, (0, 0)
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
            a, b = gap_at(pool, low[one], high[one], time), gap_at(pool, low[two], high[two], time)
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
                    best_core, best_start = k, time
                    break
                if pool[a, CLOSES] == closes:
                    a += 1
                else:
                    b += 1
            if release[f] == 0 and time > known and room > 0:
                height[pair[f], k] = _add_step(stairs, foot, step, top, foot + room, size[f], time) - foot

        if f == 0 or coflow[f] != coflow[f - 1]:
            completion = release[f]
        first = count
        if count - f + n_cores - 1 <= most_extra and best_end > completion + price[f]:
            lists, limits = (src[f], dst[f], n_ports), (release[f], completion, best_end)
            cut_into_pieces(pool, low, high, lists, limits, size[f], rates, delta, price[f], windows, pieces)
            for k in range(n_cores):
                if pieces[k] > 0:
                    core[count], start[count], end[count], carried[count] = (
                        k,
                        windows[k, FROM],
                        windows[k, UNTIL],
                        pieces[k],
                    )
                    count += 1
        is_whole = count == first
        if is_whole:
            core[count], start[count], end[count], carried[count] = best_core, best_start, best_end, size[f]
            count += 1

        for row in range(first, count):
            flow[row], completion = f, max(completion, end[row])
            useful = (delta + least_to_come[f] / rates[core[row]]) * (1 - TIE) - 2 * TIE * end[row]
            times = (start[row], end[row], best_residue if is_whole else 0.0)
            for port, gap in ((src[f], best_gaps[0]), (dst[f], best_gaps[1])):
                at = core[row] * n_ports + port
                own = gap if is_whole else gap_at(pool, low[at], high[at], end[row])
                used = occupy(pool, (low, high, limit), used, at, own, times, useful)
    return flow[:count], core[:count], start[:count], end[:count], carried[:count]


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
    move(stairs, above, step + 1, top - above)
    stairs[step, 0], stairs[step, 1] = size, time
    return step + 1 + top - above
