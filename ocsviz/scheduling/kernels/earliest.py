"""Timing a list of circuits in which none overtakes an earlier one on either of its ports."""

import numpy as np
from numpy.typing import NDArray

from ocsviz.model import Floats, Ints
from ocsviz.scheduling.kernels import kernel
from ocsviz.scheduling.kernels.sums import add


@kernel
def earliest_times(
    src: Ints,
    dst: Ints,
    n_ports: int,
    duration: Floats,
    kept_duration: Floats,
    release: Floats,
    barrier: NDArray[np.bool_],
) -> tuple[Floats, Floats]:
    """Return each circuit's start and end.

    All circuits before a `barrier` end before any from it on starts. A circuit that finds its two ports still joined
    takes its `kept_duration`.
    """
    start, end = np.zeros(len(src)), np.zeros(len(src))
    free, free_residue, partner = np.zeros(n_ports), np.zeros(n_ports), np.full(n_ports, -1, np.int32)
    latest = passed = (0.0, 0.0)  # the last end so far, and at the last barrier; each with what rounding left over
    for f in range(len(src)):
        if barrier[f]:
            passed = latest
        now, residue = passed if passed[0] >= release[f] else (release[f], 0.0)
        for port in (src[f], dst[f]):
            if free[port] > now:
                now, residue = free[port], free_residue[port]
        kept = partner[src[f]] == dst[f] and partner[dst[f]] == src[f]
        start[f] = now
        end[f], residue = add(now, residue, kept_duration[f] if kept else duration[f])
        for port, other in ((src[f], dst[f]), (dst[f], src[f])):
            free[port], free_residue[port], partner[port] = end[f], residue, other
        if end[f] > latest[0]:
            latest = (end[f], residue)
    return start, end
