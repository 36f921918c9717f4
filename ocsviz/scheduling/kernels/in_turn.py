"""Timing a list of flows in which no flow overtakes an earlier one on either of its ports."""

import numpy as np

from ocsviz.model import Floats, Ints
from ocsviz.scheduling.kernels import kernel
from ocsviz.scheduling.kernels.sums import add


@kernel
def in_turn(
    src: Ints, dst: Ints, n_ports: int, duration: Floats, kept_duration: Floats, first_flow: Ints, release: Floats
) -> tuple[Floats, Floats]:
    """Return each flow's start and end.

    Flows ``first_flow[b]`` to ``first_flow[b + 1]`` are a batch, which waits for ``release[b]`` and for all earlier
    batches to end. A flow that finds its two ports still joined takes its `kept_duration`.
    """
    start, end = np.zeros(len(src)), np.zeros(len(src))
    free, free_residue, partner = np.zeros(n_ports), np.zeros(n_ports), np.full(n_ports, -1, np.int32)
    latest = (0.0, 0.0)  # each time comes with what rounding left over
    for batch in range(len(release)):
        begins = latest if latest[0] >= release[batch] else (release[batch], 0.0)
        for f in range(first_flow[batch], first_flow[batch + 1]):
            now, residue = begins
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
