"""`reserve-online`: at each arrival, order the live coflows and give a core to each flow that has not begun.

A flow goes to the core where it would end first, behind the flows ahead of it on its two ports. `order` and
`reserve_plan` have the other rules.
"""

import numpy as np

from ocsviz.model import Floats, Ints
from ocsviz.model.limits import TIE
from ocsviz.model.problem import Problem
from ocsviz.scheduling.kernels import kernel
from ocsviz.scheduling.online.order import in_priority
from ocsviz.scheduling.online.reserve_plan import make_plan
from ocsviz.scheduling.online.simulation import Planner, Simulation
from ocsviz.scheduling.online.state import Records


class ReserveOnline(Simulation):
    """All cores share one order, which holds from one arrival to the next."""

    def __init__(self, problem: Problem) -> None:
        super().__init__(problem)
        self.live: Ints = np.empty(0, np.int64)
        self.stake = np.zeros(problem.workload.n_flows)
        self.cores_of_pair = np.zeros(self.n_pairs, np.int64)

    def admit(self, coflows: Ints, now: float) -> None:
        problem, fabric = self.problem, self.problem.fabric
        live = np.concatenate([self.live[self.parts["unsent"][:, self.live].any(axis=0)], coflows])
        weight, setup = problem.workload.weight[live], fabric.delta / fabric.n_cores
        self.live = in_priority(self.flows, self.first, live, weight, problem.n_ports, fabric.total_rate, setup)
        if fabric.n_cores > 1:
            _assign(
                self.flows,
                self.first,
                self.largest_first,
                self.live,
                self.circuits,
                self.cores_of_pair,
                self.rates,
                fabric.delta,
                fabric.keeps_circuits,
            )
        self.deal(self.live if fabric.n_cores > 1 else coflows)
        for planner in self.planners:
            planner.live, planner.outdated = self.live, True

    def plan(self, planner: Planner, now: float) -> tuple[Floats, Ints]:
        weight = self.problem.workload.weight
        planner.live, starts, booked = make_plan(planner.core, planner.live, weight, self.stake, now)
        return starts, booked


@kernel
def _assign(
    flows: Records,
    first: Ints,
    largest_first: Ints,
    live: Ints,
    circuits: Records,
    cores_of_pair: Ints,
    rates: Floats,
    delta: float,
    keeps_circuits: bool,
) -> None:
    """Give each flow, in priority order, the core where it would end first behind the flows ahead of it on its ports.

    Where circuits are kept, a flow counts no set-up on a core that joins its pair already, or is to do so.
    `cores_of_pair` is room for a bit per such core.
    """
    load = np.zeros(circuits.shape)
    for m in live:
        for flow in flows[first[m] : first[m + 1]]:
            cores_of_pair[flow.pair] = 0
    for m in live:
        for has_begun in (True, False):
            for f in largest_first[first[m] : first[m + 1]]:
                flow, soonest, needs = flows[f], np.inf, 0.0
                if flow.left == 0 or flow.begun != has_begun:
                    continue
                for k in range(flow.core, flow.core + 1) if has_begun else range(0, len(rates)):
                    is_joined = cores_of_pair[flow.pair] >> k & 1 or circuits[k, flow.src].peer == flow.dst
                    time = flow.left / rates[k] + (0.0 if keeps_circuits and is_joined else delta)
                    end = max(load[k, flow.src], load[k, flow.dst]) + time
                    if end < soonest * (1 - TIE):
                        flow.core, soonest, needs = k, end, time
                load[flow.core, flow.src] += needs
                load[flow.core, flow.dst] += needs
                cores_of_pair[flow.pair] |= 1 << flow.core
