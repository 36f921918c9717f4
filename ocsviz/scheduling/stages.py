"""The tables of stages, and the solver that chains one of each."""

from collections.abc import Callable
from dataclasses import dataclass

import numpy as np

from ocsviz.model import Ints, Schedule
from ocsviz.scheduling import all_stop, assignments, circuits, orders
from ocsviz.scheduling.problem import Problem, flow_priority

# Each stage's one-line docstring is its help text.
ORDERS: dict[str, Callable[[Problem], Ints]] = {
    "wspt": orders.wspt,
    "primal-dual": orders.primal_dual,
    "lp": orders.lp,
    "fifo": orders.fifo,
}
ASSIGNMENTS: dict[str, Callable[[Problem, Ints], Ints]] = {
    "tau-aware": assignments.tau_aware,
    "per-flow": assignments.per_flow,
    "rho-only": assignments.rho_only,
    "least-loaded": assignments.least_loaded,
    "random": assignments.random,
}
CIRCUITS: dict[str, Callable[[Problem, Ints, float], circuits.Circuits]] = {
    "greedy": circuits.greedy,
    "guarded": circuits.guarded,
    "serial": circuits.serial,
    "serial-list": circuits.serial_list,
    "reservation-table": circuits.reservation_table,
    "bvn": all_stop.bvn,
    "solstice": all_stop.solstice,
}


@dataclass(frozen=True)
class Stages:
    """An order, an assignment and a circuit scheduler, by name. Calling it solves a problem."""

    order: str
    assign: str
    circuits: str

    def __call__(self, problem: Problem) -> Schedule:
        order = ORDERS[self.order](problem)
        flows = flow_priority(problem.workload, order)
        return start_circuits(problem, order, flows, ASSIGNMENTS[self.assign](problem, flows), self.circuits)


def start_circuits(problem: Problem, order: Ints, flows: Ints, core: Ints, circuits: str) -> Schedule:
    """Run the circuit stage of this name on each core. `flows` are in priority order, and `core` is per entry of it."""
    parts = {}
    for k, rate in enumerate(problem.fabric.rates):
        problem.report((k + 1) / (problem.fabric.n_cores + 1))
        if len(own := flows[core == k]):
            parts[k] = CIRCUITS[circuits](problem, own, rate)
    flow, size, start, end = (np.concatenate(column) for column in zip(*parts.values(), strict=True))
    cores = np.repeat(list(parts), [len(part.flow) for part in parts.values()])
    return problem.result(order, flow, cores, start, end, size)
