"""Timing circuits whose sequence on each port is settled, so that each starts as early as it can."""

import numpy as np

from ocsviz.model import Floats, Ints
from ocsviz.model.problem import Problem


def close_gaps(
    problem: Problem, flow: Ints, core: Ints, start: Floats, end: Floats, size: Floats | None = None
) -> tuple[Floats, Floats]:
    """Return new starts and ends for circuits that were booked as if each paid δ.

    On a fabric that keeps circuits up, some need no set-up. Each port keeps its sequence, and no circuit ends later
    than it did. On the paper's fabric nothing changes. Without `size`, each circuit carries its whole flow.
    """
    if not problem.fabric.keeps_circuits:
        return start, end
    return time_sequence(problem, np.lexsort((end, start)), flow, core, size)


def time_sequence(
    problem: Problem, sequence: Ints, flow: Ints, core: Ints, size: Floats | None = None
) -> tuple[Floats, Floats]:
    """Return each circuit's earliest start and end, if every port serves its circuits in the order of `sequence`."""
    from ocsviz.scheduling.kernels.earliest import earliest_times

    workload, fabric = problem.workload, problem.fabric
    flow, core = flow[sequence], core[sequence].astype(np.int32)
    size = workload.size[flow] if size is None else size[sequence]
    src, dst = (port + core * np.int32(problem.n_ports) for port in problem.ports(flow))  # each core has its own
    durations = fabric.circuit_time(size, core), fabric.circuit_time(size, core, kept=True)
    release, no_barrier = problem.release[workload.coflow[flow]], np.zeros(len(flow), bool)
    start, end = np.empty(len(flow)), np.empty(len(flow))
    start[sequence], end[sequence] = earliest_times(
        src, dst, fabric.n_cores * problem.n_ports, *durations, release, no_barrier
    )
    return start, end
