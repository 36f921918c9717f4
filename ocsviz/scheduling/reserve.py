"""`reserve`: each flow, in priority order, books the earliest-ending gap that holds it whole."""

from dataclasses import dataclass

import numpy as np

from ocsviz.model import Ints, Schedule
from ocsviz.model.arrays import offsets
from ocsviz.scheduling.closing import close_gaps
from ocsviz.scheduling.problem import Problem, flow_priority
from ocsviz.scheduling.stages import ORDERS

_MOST_STAIRS = 24


@dataclass(frozen=True)
class Reserve:
    """Booking in the order of this name. Calling it solves a problem."""

    order: str = "primal-dual"

    def __call__(self, problem: Problem) -> Schedule:
        return book(problem, ORDERS[self.order](problem))


def book(problem: Problem, order: Ints) -> Schedule:
    """Book the coflows in this order. No flow ever delays one of higher priority."""
    from ocsviz.scheduling.kernels.reserve import reserve

    workload, fabric = problem.workload, problem.fabric
    flows = flow_priority(workload, order)
    src, dst = problem.ports(flows)
    pair = workload.pairs.of_flow.take(flows)
    stairs = offsets(np.minimum(np.bincount(pair) - 1, _MOST_STAIRS))
    size, release = workload.size[flows], problem.release[workload.coflow[flows]]
    least_to_come = np.minimum.accumulate(size[::-1])[::-1].copy()
    core, start, end = reserve(
        src, dst, pair, stairs, size, least_to_come, release, problem.n_ports, fabric.rate_array, fabric.delta
    )
    return problem.result(order, flows, core, *close_gaps(problem, flows, core, start, end))
