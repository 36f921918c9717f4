"""`reserve`: each flow, in priority order, books the earliest-ending gap that holds it whole.

`reserve-split` may book it in pieces on several cores instead.
"""

from dataclasses import dataclass
from typing import Any

import numpy as np

from ocsviz.model import Floats, Ints, Schedule
from ocsviz.model.arrays import offsets
from ocsviz.model.limits import ROUNDING
from ocsviz.model.problem import Problem, flow_priority
from ocsviz.scheduling.sequencing import close_gaps
from ocsviz.scheduling.stages import ORDERS

_MOST_STAIRS = 24
_PRICES = (0.25, 2)  # factors on the estimated harm of a piece, which is too high where coflows seldom meet
_MOST_EXTRA_PIECES = 2_000_000


@dataclass(frozen=True)
class Reserve:
    """Booking in the order of this name. Calling it solves a problem."""

    order: str = "primal-dual"

    def __call__(self, problem: Problem) -> Schedule:
        return book(problem, ORDERS[self.order](problem))


def book(problem: Problem, order: Ints) -> Schedule:
    """Book the coflows in this order. No flow ever delays one of higher priority."""
    return _Booking(problem, order)()


def reserve_split(problem: Problem) -> Schedule:
    """Return the best of `reserve`, and of booking in the same order with each of a few prices on a piece."""
    order, fabric = ORDERS[Reserve.order](problem), problem.fabric
    booking = _Booking(problem, order)
    best = booking()
    if fabric.n_cores == 1:
        return best
    harm = _harm_of_a_piece(problem, order, booking.flows)
    for done, factor in enumerate(_PRICES if fabric.delta else _PRICES[:1], 1):
        problem.report(done / (len(_PRICES) + 1))
        if (plan := booking(factor * harm)).weighted_cct < best.weighted_cct * (1 - ROUNDING):
            best = plan
    return best


def _harm_of_a_piece(problem: Problem, order: Ints, flows: Ints) -> Floats:
    """Estimate what one more piece of each flow costs, in ms of its own coflow's completion.

    Its set-up takes δ from one of a port's K cores, and so delays by about δ/K every coflow that is still to use that
    port. That includes its own, if it has other flows there.
    """
    workload, table = problem.workload, problem.workload.incidence
    weight, last_first = workload.weight[table.coflow], np.lexsort((-np.argsort(order)[table.coflow], table.port))
    passed, behind = np.append(0, np.cumsum(weight[last_first])), np.empty(len(weight))
    behind[last_first] = passed[:-1] - passed[offsets(np.bincount(table.port))[table.port[last_first]]]
    waiting = behind / weight + (table.add_up() > 1)
    on_either = np.maximum(waiting[table.src_entry[flows]], waiting[table.dst_entry[flows]])
    return on_either * problem.fabric.delta / problem.fabric.n_cores


class _Booking:
    """A problem's flows in priority order, ready to be booked at any price on a piece."""

    def __init__(self, problem: Problem, order: Ints) -> None:
        workload = problem.workload
        self.problem, self.order, self.flows = problem, order, flow_priority(workload, order)
        pair, coflow = workload.pairs.of_flow.take(self.flows), workload.coflow[self.flows]
        size = workload.size[self.flows]
        stairs = offsets(np.minimum(np.bincount(pair) - 1, _MOST_STAIRS))
        least_to_come = np.minimum.accumulate(size[::-1])[::-1].copy()
        demand = (*problem.ports(self.flows), pair, stairs, size, least_to_come, problem.release[coflow])
        self.given: tuple[Any, ...] = (
            *demand,
            problem.n_ports,
            problem.fabric.rate_array,
            problem.fabric.delta,
            coflow,
        )

    def __call__(self, price: Floats | None = None) -> Schedule:
        """Cut a flow only where each extra piece brings its coflow's completion forward by more than its `price`."""
        from ocsviz.scheduling.kernels.reserve import reserve

        problem = self.problem
        extra = 0 if price is None else min((problem.fabric.n_cores - 1) * len(self.flows), _MOST_EXTRA_PIECES)
        arguments: tuple[Any, ...] = (*self.given, np.zeros(len(self.flows)) if price is None else price, extra)
        which, core, start, end, size = reserve(*arguments)
        flows = self.flows[which]
        return problem.result(self.order, flows, core, *close_gaps(problem, flows, core, start, end, size), size)
