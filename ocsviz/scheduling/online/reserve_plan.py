"""The plan of `reserve-online` on one core.

Coflows book in priority order, each in the gaps that those ahead of it leave. Inside a coflow, the ports with the most
work left choose first. A flow goes out of turn only to use a circuit that is there already, and only if that pays:
see `_pays`. The plan reaches as far as the first completion, its horizon, when a new one is made.

A gap is worth taking if the flow fits whole, or could send there for at least δ. Unfinished set-ups are kept. For a
coflow that is alone on a core, the longest flow first and plain port order are tried too, and the soonest end wins.
A flow that goes out of turn delays the coflows ahead of it, and saves itself and those behind it a set-up, which
counts at half its length.
"""

from heapq import heappop, heappush

import numpy as np

from ocsviz.model import Floats, Ints
from ocsviz.model.limits import TIE
from ocsviz.scheduling.kernels import kernel, wide
from ocsviz.scheduling.online import bookings
from ocsviz.scheduling.online.bookings import FLOW, OTHER_PORT, Openings, Table
from ocsviz.scheduling.online.state import NONE, Core, queue_by_pair, still_live
from ocsviz.scheduling.online.switch import is_up

# A set-up saved now counts for this much of its length, since the flow might have found its circuit up later anyway.
_WORTH_OF_A_SET_UP = 0.5
# A flow that would be cut short takes a gap only if it can send there for this many times δ.
_SHORTEST_PIECE = 1.0
# How a free port chooses among its flows: by the work left at the other port, by size, or by the other port's number.
_BUSIEST, _LONGEST, _LOWEST = _RULES = 0, 1, 2


@kernel
def make_plan(core: Core, live: Ints, weight: Floats, stake: Floats, now: float) -> tuple[Ints, Floats, Ints]:
    """Return the coflows that are still live, and the starts and flows of the reservations.

    `stake` is room for a number per flow.
    """
    live, best, soonest = still_live(core, live), wide(_BUSIEST), np.inf
    if len(live) == 1:  # its completion is all that counts, so the rules can be compared
        for rule in _RULES:
            _book_all(core, live, weight, stake, now, rule)
            if core.parts[live[0]].booked_until < soonest * (1 - TIE):
                best, soonest = rule, core.parts[live[0]].booked_until
    starts, booked = bookings.reservations(_book_all(core, live, weight, stake, now, best))
    return live, starts, booked


@kernel
def _book_all(core: Core, live: Ints, weight: Floats, stake: Floats, now: float, rule: int) -> Table:
    """Return the table of a whole plan, in which free ports choose by this rule."""
    n_flows = queue_by_pair(core, live)
    table, owned, horizon = bookings.empty_table(core, now, n_flows), np.empty(n_flows, np.int64), np.inf
    _let_finish(table, core, stake, _weigh(core, live, weight, stake), now)
    for coflow in live:
        part, count, unbooked = core.parts[coflow], 0, 0
        for f in core.members[part.first : part.last]:
            if core.flows[f].unbooked > 0:
                # If a flow ahead on the same pair found no room, this one would find none either.
                owned[count] = f
                count += core.owner[core.flows[f].pair] == f
                unbooked += 1
        if count:
            table = bookings.with_room(table)
            unbooked -= _sweep(table, core, owned[:count], stake, horizon, rule)
        if unbooked == 0:
            horizon = min(horizon, part.booked_until)
    return table


@kernel
def _weigh(core: Core, live: Ints, weight: Floats, stake: Floats) -> Floats:
    """Return the weight of the coflows that need each port.

    A flow's `stake` becomes the sum of that over its two ports, counting only its own coflow and those behind it.
    """
    total, counted = np.zeros(len(core.circuits)), np.full(len(core.circuits), NONE)
    for turn in range(len(live) - 1, -1, -1):
        coflow = live[turn]
        part = core.parts[coflow]
        part.booked_until = 0.0
        for f in core.members[part.first : part.last]:
            flow = core.flows[f]
            for port in (flow.src, flow.dst):
                if counted[port] != coflow:
                    counted[port] = coflow
                    total[port] += weight[coflow]
            stake[f] = total[flow.src] + total[flow.dst]
    return total


@kernel
def _pays(takes: float, saves: float, waiting: float, stake: float) -> bool:
    """Tell whether a flow should go out of turn, given the weight `waiting` at its ports and its own stake in that.

    It delays the coflows ahead of it by the time that it takes, and saves itself and those behind it a set-up.
    """
    return takes * (waiting - stake) < _WORTH_OF_A_SET_UP * saves * stake


@kernel
def _let_finish(table: Table, core: Core, stake: Floats, total: Floats, now: float) -> None:
    """Book the flows that have a circuit now, where it pays to let them finish."""
    for port, circuit in enumerate(core.circuits):
        f = table.bookings[port].flow
        if circuit.peer > port and f != NONE:
            waiting, setup = total[port] + total[circuit.peer], max(0.0, circuit.ready - now)
            takes = setup + core.flows[f].unbooked / core.rate
            if _pays(takes, core.delta - setup, waiting, stake[f]):
                _book_to_the_end(table, core, stake, f, waiting, now, now + takes)


@kernel
def _book_to_the_end(table: Table, core: Core, stake: Floats, f: int, waiting: float, start: float, end: float) -> None:
    """Book the rest of flow f. Where circuits are kept, the next flows on its pair follow it as long as that pays."""
    flows, pair = core.flows, core.flows[f].pair
    limit = min(table.free_until[flows[f].src], table.free_until[flows[f].dst])
    while True:
        bookings.book(table, f, flows[f], start, end)
        flows[f].unbooked = 0.0
        part = core.parts[flows[f].coflow]
        part.booked_until = max(part.booked_until, end)
        while core.owner[pair] != NONE and flows[core.owner[pair]].unbooked == 0:
            core.owner[pair] = flows[core.owner[pair]].behind
        f = core.owner[pair]
        if f == NONE or not core.keeps_circuits:
            return
        takes = flows[f].unbooked / core.rate
        if end + takes > limit or not _pays(takes, core.delta, waiting, stake[f]):
            return
        start, end = end, end + takes


@kernel
def _sweep(table: Table, core: Core, own: Ints, stake: Floats, horizon: float, rule: int) -> int:
    """Book those of one coflow's flows that can start before the horizon. Return how many were booked to their end."""
    openings, ending = bookings.begin_sweep(table, core, own), [0 for _ in range(0)]
    coflow, finished, fresh = core.flows[own[0]].coflow, 0, [(0.0, 0) for _ in range(0)]
    while finished < len(own) and openings[0][0] < horizon:
        now = bookings.next_instant(openings, ending)
        while ending:
            at = heappop(ending)
            if bookings.open_gap(table.bookings, table.ports, table.free_until, at, core.delta, openings):
                port = table.bookings[at].port
                heappush(fresh, (0.0 if rule == _LOWEST else -table.ports[port].load, port))
        for _, port in fresh:
            f, setup = _on_standing_circuit(table, core, port, now)
            if f != NONE and core.flows[f].coflow == coflow:
                finished += _take(table, core, stake, f, now, setup, openings)
        while fresh:
            f = _choose(table, core, heappop(fresh)[1], now, rule)
            if f != NONE:
                finished += _take(table, core, stake, f, now, core.delta, openings)
    return finished


@kernel
def _on_standing_circuit(table: Table, core: Core, port: int, now: float) -> tuple[int, float]:
    """Return the flow, or NONE, that can go on with the last circuit at a free ingress, and the set-up that is left."""
    at = table.ports[port].at
    before = table.bookings[at].flow
    if before == NONE or core.flows[before].src != port:
        return NONE, 0.0
    egress, f = core.flows[before].dst, core.owner[core.flows[before].pair]
    is_free = min(table.free_until[port], table.free_until[egress]) > now
    if not is_free or table.bookings[table.ports[egress].at].flow != before:
        return NONE, 0.0
    if at == port and not is_up(core.circuits[port], now):
        return f if f == before else NONE, core.circuits[port].ready - now
    return f if f == before or core.keeps_circuits else NONE, 0.0


@kernel
def _choose(table: Table, core: Core, port: int, now: float, rule: int) -> int:
    """Return the flow, or NONE, that a rule picks among those at a port whose other port is free."""
    ports, free_until, waiting = table.ports, table.free_until, table.waiting
    set_up, best, most = (now + core.delta) * (1 + TIE), NONE, -np.inf
    if free_until[port] <= set_up:
        return NONE
    for at in range(ports[port].first, ports[port].last):
        other = waiting[OTHER_PORT, at]
        if free_until[other] <= set_up or (rule == _BUSIEST and ports[other].load <= most):
            continue
        left = core.flows[waiting[FLOW, at]].unbooked
        merit = ports[other].load if rule == _BUSIEST else left if rule == _LONGEST else 0.0
        room = min(free_until[port], free_until[other]) * (1 + TIE) - now - core.delta
        if left > 0 and merit > most and room >= min(left / core.rate, _SHORTEST_PIECE * core.delta):
            best, most = wide(waiting[FLOW, at]), merit
    return best


@kernel
def _take(table: Table, core: Core, stake: Floats, f: int, now: float, setup: float, openings: Openings) -> bool:
    """Book as much of flow f as its ports' gaps hold. Tell whether that is all of it."""
    flow, ports = core.flows[f], table.ports
    limit, had = min(table.free_until[flow.src], table.free_until[flow.dst]), flow.unbooked
    end = now + setup + had / core.rate
    if end > limit * (1 + TIE):
        flow.unbooked = (end - limit) * core.rate
        bookings.book(table, f, flow, now, limit)
    else:
        _book_to_the_end(table, core, stake, f, stake[f], now, min(end, limit))
    for port in (flow.src, flow.dst):
        ports[port].load -= (had - flow.unbooked) / core.rate + (core.delta if flow.unbooked == 0 else 0.0)
        bookings.watch(table.bookings, ports, ports[port].at, core.delta, openings)
    return flow.unbooked == 0
