"""Sunflow as its authors' simulator runs it (Huang, Sun and Ng, CoNEXT 2016).

A plan forgets the one before it and every unfinished set-up. The coflow with the least remaining ρ/w books its flows
whole, and its last end is the horizon. The others, in turn, fill the gaps before the horizon, on the pairs that no
coflow ahead of them has data on. Flows are scanned by (src, dst), and each reservation allows for δ.

Three details look arbitrary, but the CCTs change without them. The list of live coflows, new arrivals included, is
reversed before its stable sort. Circuits that end together are freed one at a time, in booking order. A later coflow
takes only gaps longer than δ, and a flow that does not fit is cut short.

The simulator has one core, and takes a flow from a port to itself as free. Here such a flow is like any other. With
several cores, each flow gets its core on arrival, by the `per-flow` rule over the data not yet sent; coflows that
arrive together go by ρ/w. Each core then plans alone, whenever it gets new flows or finishes its part of a coflow.
"""

from heapq import heappop, heappush

import numpy as np

from ocsviz.model import Floats, Ints
from ocsviz.model.limits import TIE
from ocsviz.model.problem import Problem
from ocsviz.model.ties import tied_argsort
from ocsviz.scheduling.kernels import kernel, wide
from ocsviz.scheduling.online import bookings
from ocsviz.scheduling.online.bookings import FLOW, OTHER_PORT, Openings, Table
from ocsviz.scheduling.online.simulation import Planner, Simulation
from ocsviz.scheduling.online.state import NONE, Core, Records, queue_by_pair, still_live
from ocsviz.scheduling.online.switch import disconnect, is_up


class SunflowOnline(Simulation):
    """A flow gets its core when it arrives, by the `per-flow` rule over the data not yet sent. Cores plan alone."""

    def __init__(self, problem: Problem) -> None:
        super().__init__(problem)
        table, weight = problem.workload.incidence, problem.workload.weight
        self.blindly = problem.fabric.keeps_circuits
        self.rho_per_weight = table.peak(table.add_up(problem.workload.size)) / weight

    def admit(self, coflows: Ints, now: float) -> None:
        if len(self.planners) > 1:
            load = np.zeros(self.circuits.shape)
            for k, planner in enumerate(self.planners):
                _add_unsent(planner.core, planner.live, load[k])
            for m in coflows[tied_argsort(self.rho_per_weight[coflows])] if len(coflows) > 1 else coflows:
                own = self.largest_first[self.first[m] : self.first[m + 1]]
                _assign(self.flows, own, load, self.rates, self.problem.fabric.delta, now)
        self.deal(coflows)
        for planner in self.planners:
            if len(new := still_live(planner.core, coflows)):
                planner.live, planner.outdated = np.concatenate([planner.live, new]), True

    def plan(self, planner: Planner, now: float) -> tuple[Floats, Ints]:
        planner.live, starts, booked = _plan(planner.core, planner.live, self.problem.workload.weight, now)
        return starts, booked


@kernel
def _add_unsent(core: Core, live: Ints, load: Floats) -> None:
    """Add to each port's load the ms that a core's unfinished flows need there."""
    for coflow in live:
        for f in core.members[core.parts[coflow].first : core.parts[coflow].last]:
            flow = core.flows[f]
            if flow.left > 0:
                load[flow.src] += core.delta + flow.left / core.rate
                load[flow.dst] += core.delta + flow.left / core.rate


@kernel
def _assign(flows: Records, own: Ints, load: Floats, rates: Floats, delta: float, now: float) -> None:
    """Give each flow the core whose busiest port is then least busy, the lowest of those that tie."""
    busiest = np.zeros(len(rates))
    for k in range(len(rates)):
        for time in load[k]:
            busiest[k] = max(busiest[k], time)
    for f in own:
        flow, least = flows[f], np.inf
        for k in range(len(rates)):
            bound = max(busiest[k], max(load[k, flow.src], load[k, flow.dst]) + delta + flow.left / rates[k])
            if bound + TIE * (now + bound) < least:
                flow.core, least = k, bound
        busiest[flow.core] = least
        for port in (flow.src, flow.dst):
            load[flow.core, port] += delta + flow.left / rates[flow.core]


@kernel
def _in_priority(core: Core, live: Ints, weight: Floats, now: float) -> Ints:
    """Return the live coflows, reversed and then sorted stably by remaining ρ/w."""
    load, scores = np.zeros(len(core.circuits)), [(0.0, 0.0, 0) for _ in range(0)]
    for turn, coflow in enumerate(live):
        own, rho = core.members[core.parts[coflow].first : core.parts[coflow].last], 0.0
        for f in own:
            load[core.flows[f].src] = load[core.flows[f].dst] = 0.0
        for f in own:
            flow = core.flows[f]
            load[flow.src] += flow.left
            load[flow.dst] += flow.left
            rho = max(rho, load[flow.src], load[flow.dst])
        rounding = TIE * (rho + now * core.rate)  # what is left of a flow was worked out from the clock
        heappush(scores, (rho / weight[coflow], rounding / weight[coflow], turn))

    order, tied, count = np.empty(len(live), np.int64), [0 for _ in range(0)], 0
    while scores:
        score, rounding, turn = heappop(scores)
        heappush(tied, -turn)
        if not scores or scores[0][0] - score > max(rounding, scores[0][1]):
            while tied:
                order[count] = live[-heappop(tied)]
                count += 1
    return order


@kernel
def _plan(core: Core, live: Ints, weight: Floats, now: float) -> tuple[Ints, Floats, Ints]:
    """Return the live coflows in priority order, and the starts and flows of the reservations."""
    for port, circuit in enumerate(core.circuits):
        if circuit.peer > port and not is_up(circuit, now):
            disconnect(core.circuits, port)
    live = _in_priority(core, still_live(core, live), weight, now)
    n_flows = queue_by_pair(core, live)
    table, owned, horizon = bookings.empty_table(core, now, n_flows), np.empty(n_flows, np.int64), np.inf
    for coflow in live:
        count = 0
        for f in core.members[core.parts[coflow].first : core.parts[coflow].last]:
            owned[count] = f
            count += core.owner[core.flows[f].pair] == f
        if count:
            table = bookings.with_room(table)
            last_end = _sweep(table, core, owned[:count], horizon)
            horizon = last_end if horizon == np.inf else horizon
    starts, booked = bookings.reservations(table)
    return live, starts, booked


@kernel
def _sweep(table: Table, core: Core, own: Ints, horizon: float) -> float:
    """Book one coflow's flows before the horizon, which the first coflow does not have. Return its last instant."""
    openings, ending = bookings.begin_sweep(table, core, own), [0 for _ in range(0)]
    offers, unbooked, now = [(0, 0) for _ in range(0)], len(own), 0.0
    while (openings[0][0] + core.delta) * (1 + TIE) < horizon and (unbooked > 0 or horizon == np.inf):
        now = bookings.next_instant(openings, ending)
        while ending:
            at = heappop(ending)
            if bookings.open_gap(table.bookings, table.ports, table.free_until, at, core.delta, openings):
                heappush(offers, (NONE, table.bookings[at].port))
            # The first coflow's circuits that end together are freed one at a time, in booking order.
            frees_a_circuit = at >= len(table.ports) and (at - len(table.ports)) % 2 == 1
            if not ending or (horizon == np.inf and frees_a_circuit):
                unbooked -= _scan(table, core, offers, openings, now, horizon)
    return now


@kernel
def _scan(
    table: Table, core: Core, offers: list[tuple[int, int]], openings: Openings, now: float, horizon: float
) -> int:
    """Book, by (src, dst), the flows at the ports just freed. Return how many of them were booked to their end.

    `offers` is a heap of (flow, port): each such port's first flow whose other port was free, or NONE at first.
    """
    flows, ports, free_until, waiting = core.flows, table.ports, table.free_until, table.waiting
    set_up, finished = (now + core.delta) * (1 + TIE), 0
    while offers:
        f, port = heappop(offers)
        limit = now if f == NONE else min(free_until[flows[f].src], free_until[flows[f].dst], horizon)
        if limit > set_up:
            flow = flows[f]
            end = now + core.delta + flow.unbooked / core.rate
            flow.unbooked = (end - limit) * core.rate if end > limit * (1 + TIE) else 0.0
            finished += flow.unbooked == 0
            bookings.book(table, f, flow, now, min(end, limit))
            for taken in (flow.src, flow.dst):
                bookings.watch(table.bookings, ports, ports[taken].at, core.delta, openings)
        elif free_until[port] > set_up:
            for at in range(ports[port].cursor, ports[port].last):
                if free_until[waiting[OTHER_PORT, at]] > set_up and flows[waiting[FLOW, at]].unbooked > 0:
                    ports[port].cursor = at + 1
                    heappush(offers, (wide(waiting[FLOW, at]), port))
                    break
    return finished
