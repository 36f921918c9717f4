"""Booking a list of flows on given cores, quickly enough to try a million lists.

A machine is a (core, port), numbered ``core * n_ports + port``.
"""

from typing import NamedTuple

import numpy as np

from ocsviz.model import Floats, Ints
from ocsviz.model.limits import TIE
from ocsviz.scheduling.kernels import kernel

ANY_CORE = -1
ALL_CORES = 0xFFFF


class Demand(NamedTuple):
    """A window's flows. Per flow: its coflow, its two ports, and its duration on each core and then its release."""

    coflow: Ints
    ports: Ints
    times: Floats
    shortest: float  # no flow of the workload fits in a shorter gap


class Machines(NamedTuple):
    """``gaps[m, :counts[m]]`` are machine m's free stretches as (opens, closes), the last of them endless.

    A machine with no room for another gap forgets its shortest.
    """

    gaps: Floats
    counts: Ints


class Discount(NamedTuple):
    """Later flows are taken to fill the share `reuse` of what a gap has beyond `loss`."""

    reuse: float
    loss: float


@kernel
def pack(flows: Ints, cores: int, demand: Demand, machines: Machines, core: Ints, span: Floats) -> int:
    """Book some flows, each in the first gap that holds it, and return how many were booked.

    Flows on cores outside the bit mask `cores` are passed over. One with `ANY_CORE` takes the core where it
    ends first. A flow's start and end go into ``span[f]``.
    """
    (_, ports, times, shortest), (gaps, counts) = demand, machines
    n_cores = times.shape[1] - 1
    n_ports, booked = len(counts) // n_cores, 0
    for at in range(len(flows)):
        f = flows[at]
        low, high = (0, n_cores) if core[f] == ANY_CORE else (core[f], core[f] + 1)
        if not (cores >> low) & 1:
            continue
        start, end, found = 0.0, np.inf, (0, 0)
        for k in range(low, high):
            one, two, a, b = k * n_ports + ports[f, 0], k * n_ports + ports[f, 1], 0, 0
            while True:
                time = max(times[f, n_cores], gaps[one, a, 0], gaps[two, b, 0])
                closes = min(gaps[one, a, 1], gaps[two, b, 1])
                if time + times[f, k] <= closes * (1 + TIE) and time < closes:
                    break
                step = gaps[one, a, 1] == closes
                a, b = a + step, b + 1 - step
            if time + times[f, k] < end:
                start, end, found, core[f] = time, min(time + times[f, k], closes), (a, b), k
        span[f, 0], span[f, 1] = start, end
        booked += 1

        for side in range(2):
            m, g = core[f] * n_ports + ports[f, side], found[side]
            if gaps[m, g, 1] - end < shortest:
                gaps[m, g, 1] = start
                if start - gaps[m, g, 0] >= shortest:
                    continue
            elif start - gaps[m, g, 0] < shortest:
                gaps[m, g, 0] = end
                continue
            else:
                for h in range(counts[m], g, -1):
                    gaps[m, h, 0], gaps[m, h, 1] = gaps[m, h - 1, 0], gaps[m, h - 1, 1]
                gaps[m, g, 1], gaps[m, g + 1, 0] = start, end
                counts[m] += 1
                if counts[m] < gaps.shape[1]:
                    continue
                for h in range(counts[m]):
                    if gaps[m, h, 1] - gaps[m, h, 0] < gaps[m, g, 1] - gaps[m, g, 0]:
                        g = h
            counts[m] -= 1
            for h in range(g, counts[m]):
                gaps[m, h, 0], gaps[m, h, 1] = gaps[m, h + 1, 0], gaps[m, h + 1, 1]
    return booked


@kernel
def copy_gaps(cores: int, n_cores: int, source: Machines, target: Machines) -> None:
    """Copy the machines of the cores in a bit mask."""
    (gaps, counts), (to_gaps, to_counts) = source, target
    n_ports = len(counts) // n_cores
    for k in range(n_cores):
        if (cores >> k) & 1:
            for m in range(k * n_ports, (k + 1) * n_ports):
                to_counts[m] = counts[m]
                for g in range(counts[m]):
                    to_gaps[m, g, 0], to_gaps[m, g, 1] = gaps[m, g, 0], gaps[m, g, 1]


@kernel
def time_used(cores: int, n_cores: int, machines: Machines, discount: Discount, used: Floats) -> None:
    """Write into `used` the time that each machine of some cores has lost to later flows.

    That is all time before its last gap, less a discount for its other gaps.
    """
    (gaps, counts), (reuse, loss) = machines, discount
    n_ports = len(counts) // n_cores
    for k in range(n_cores):
        if (cores >> k) & 1:
            for m in range(k * n_ports, (k + 1) * n_ports):
                free = 0.0
                for g in range(counts[m] - 1):
                    free += gaps[m, g, 1] - gaps[m, g, 0] - loss
                used[m] = gaps[m, counts[m] - 1, 0] - reuse * free
