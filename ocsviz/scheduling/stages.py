"""The tables of stages, and the solver that chains one of each."""

from collections.abc import Callable, Hashable
from dataclasses import dataclass
from functools import partial
from threading import Lock
from weakref import WeakKeyDictionary

import numpy as np

from ocsviz.model import Ints, Schedule, Workload
from ocsviz.model.problem import Problem, flow_priority
from ocsviz.scheduling import all_stop, assignments, circuits, orders
from ocsviz.scheduling.circuits import CoreCircuits
from ocsviz.scheduling.threads import in_threads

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
CIRCUITS: dict[str, Callable[[Problem, Ints, float], CoreCircuits]] = {
    "greedy": circuits.greedy,
    "guarded": circuits.guarded,
    "serial": circuits.serial,
    "serial-list": circuits.serial_list,
    "reservation-table": circuits.reservation_table,
    "bvn": all_stop.bvn,
    "solstice": all_stop.solstice,
}

_latest: WeakKeyDictionary[Workload, tuple[object, dict[Hashable, Ints]]] = WeakKeyDictionary()
_lock = Lock()


@dataclass(frozen=True)
class Stages:
    """An order, an assignment and a circuit scheduler, by name. Calling it solves a problem."""

    order: str
    assign: str
    circuits: str

    @property
    def draws(self) -> bool:
        """Whether a stage draws random numbers."""
        return ASSIGNMENTS[self.assign] is assignments.random

    def __call__(self, problem: Problem) -> Schedule:
        order_rule, assign_rule = ORDERS[self.order], ASSIGNMENTS[self.assign]
        order = shared(problem, order_rule, lambda: order_rule(problem))
        flows = shared(problem, (order_rule, flow_priority), lambda: flow_priority(problem.workload, order))
        core = shared(problem, (order_rule, assign_rule), lambda: assign_rule(problem, flows).astype(np.int8))
        return start_circuits(problem, order, flows, core, self.circuits)


def start_circuits(problem: Problem, order: Ints, flows: Ints, core: Ints, circuits: str) -> Schedule:
    """Run the circuit stage of this name on each core. `flows` are in priority order, and `core` is per entry of it."""
    stage, rates = CIRCUITS[circuits], problem.fabric.rates
    used = np.flatnonzero(np.bincount(core)).tolist()

    def on_core(k: int, part: Problem) -> CoreCircuits:
        return stage(part, flows.compress(core == k), rates[k])

    parts = in_threads(problem, [partial(on_core, k) for k in used])
    flow, size, start, end = (np.concatenate(column) for column in zip(*parts, strict=True))
    return problem.result(order, flow, np.repeat(used, [len(part.flow) for part in parts]), start, end, size)


def shared(problem: Problem, key: Hashable, compute: Callable[[], Ints]) -> Ints:
    """Return a stage's result, read-only, so that algorithms that have the stage in common compute it once.

    Within one problem, `key` must settle that result. A workload remembers those of its latest problem only.
    """
    setting = problem.options
    with _lock:
        known_for, known = _latest.get(problem.workload, (None, {}))
        if known_for != setting:
            known = {}
            _latest[problem.workload] = setting, known
    if key not in known:
        problem.report(0)  # a chance to stop between two stages
        result = compute()
        result.flags.writeable = False
        known[key] = result
    return known[key]
