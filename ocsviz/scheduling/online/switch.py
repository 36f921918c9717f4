"""Carry out a plan on one core: set circuits up, send data, and tear them down.

A reservation tears down the other circuits on its ports when it begins. Its own is up δ later, or stays up if it is
up already. A circuit outlasts its reservation until it is torn down. Where circuits are kept, it goes on to the next
flow on its pair when one finishes; elsewhere it serves one flow and comes down.
"""

from heapq import heappop, heappush

import numpy as np

from ocsviz.model import Floats, Ints
from ocsviz.model.limits import TIE
from ocsviz.scheduling.kernels import kernel, wide
from ocsviz.scheduling.online.state import NONE, Core, Records

Rows = list[tuple[int, float, float, float]]  # flow, MB, start, end
Finishes = list[tuple[float, int]]  # a heap of (time, ingress), some of them outdated


@kernel
def is_up(circuit: Records, now: float) -> bool:
    """Tell whether a circuit exists and its set-up is over."""
    return circuit.peer != NONE and circuit.ready <= now * (1 + TIE)


@kernel
def _finish_time(circuit: Records, rate: float) -> float:
    return np.inf if circuit.flow == NONE else circuit.ready + circuit.had / rate


@kernel
def _sent(circuit: Records, rate: float, now: float) -> float:
    return (now - circuit.ready) * rate if circuit.flow != NONE and now > circuit.ready * (1 + TIE) else 0.0


@kernel
def _first_unfinished(flows: Records, f: int) -> int:
    while f != NONE and flows[f].left == 0:
        f = wide(flows[f].behind)
    return f


@kernel
def _interrupt(circuit: Records, flows: Records, rate: float, now: float, rows: Rows) -> bool:
    """End a circuit's row early. Tell whether it had sent anything."""
    sent = _sent(circuit, rate, now)
    if sent > 0:
        rows.append((circuit.flow, sent, circuit.start, now))
        flows[circuit.flow].left = circuit.had - sent
    return sent > 0


@kernel
def disconnect(circuits: Records, ingress: int) -> None:
    """Take down the circuit at an ingress."""
    circuits[circuits[ingress].peer].peer = NONE
    circuits[ingress].peer = circuits[ingress].flow = NONE


@kernel
def _serve(flows: Records, circuits: Records, rate: float, f: int, finishes: Finishes) -> None:
    """Give flow f the circuit at its ingress."""
    circuit = circuits[flows[f].src]
    circuit.flow, circuit.had, flows[f].begun = f, flows[f].left, True
    heappush(finishes, (_finish_time(circuit, rate), wide(flows[f].src)))


@kernel
def _begin(core: Core, booked: int, now: float, blindly: bool, rows: Rows, finishes: Finishes) -> None:
    """Begin a reservation for the flow `booked`. If that has finished early, do so only `blindly`."""
    flows, circuits = core.flows, core.circuits
    src, dst = wide(flows[booked].src), wide(flows[booked].dst)
    if flows[booked].left == 0 and not blindly:
        return
    circuit, f = circuits[src], _first_unfinished(flows, booked)
    if f != NONE and circuit.flow == f:
        return
    if core.keeps_circuits and circuit.peer == dst and is_up(circuit, now):
        if f == NONE:
            return
        just_set_up = circuit.flow != NONE and circuit.start < circuit.ready
        if _interrupt(circuit, flows, core.rate, now, rows) or not just_set_up:
            circuit.start = circuit.ready = now
        elif core.parts[flows[f].coflow].arrived > circuit.start:  # f's row cannot include this set-up
            rows.append((circuit.flow, 0.0, circuit.start, now))
            circuit.start = circuit.ready = now
    else:
        for ingress in (src, circuits[dst].peer):
            if ingress != NONE and circuits[ingress].peer != NONE:
                _interrupt(circuits[ingress], flows, core.rate, now, rows)
                disconnect(circuits, ingress)
        circuit.peer, circuits[dst].peer, circuit.pair = dst, src, flows[booked].pair
        circuit.start, circuit.ready = now, now + core.delta
    _serve(flows, circuits, core.rate, booked if f == NONE else f, finishes)


@kernel
def _finish(core: Core, ingress: int, now: float, rows: Rows, finishes: Finishes) -> bool:
    """End the row of a circuit that has sent all of its flow. Tell whether that completes a coflow's part."""
    flows, circuit = core.flows, core.circuits[ingress]
    flow, carried = flows[circuit.flow], circuit.had > 0
    if carried or circuit.start < circuit.ready:  # a set-up with no data has a row too, as later flows may rely on it
        rows.append((circuit.flow, circuit.had, circuit.start, now))
    flow.left = 0.0
    core.parts[flow.coflow].unsent -= carried
    circuit.flow, circuit.start, circuit.ready = NONE, now, now
    if not core.keeps_circuits:
        disconnect(core.circuits, ingress)
    else:
        f = _first_unfinished(flows, wide(flow.behind))
        if f != NONE:
            _serve(flows, core.circuits, core.rate, f, finishes)
    return carried and core.parts[flow.coflow].unsent == 0


@kernel
def carry_out(
    core: Core, starts: Floats, booked: Ints, now: float, until: float, blindly: bool
) -> tuple[Floats, int, float, bool]:
    """Follow a plan, reservations by start, from `now` until a coflow's part completes or the time `until`.

    Returns the rows (flow, MB, start, end) that ended, how many reservations began, the time, and whether the plan
    has had its day.
    """
    circuits = core.circuits
    rows, finishes = [(0, 0.0, 0.0, 0.0) for _ in range(0)], [(np.inf, 0)]
    for port in range(len(circuits)):
        if circuits[port].flow != NONE:
            heappush(finishes, (_finish_time(circuits[port], core.rate), port))

    begun, outdated = 0, False
    while not outdated and now < until:
        while finishes[0][0] < np.inf and finishes[0][0] != _finish_time(circuits[finishes[0][1]], core.rate):
            heappop(finishes)
        next_start = max(now, starts[begun]) if begun < len(starts) else np.inf
        instant = max(now, min(next_start, finishes[0][0]))
        if instant == np.inf:
            outdated = True
            break
        # Of instants that tie, an arrival's counts first, then a reservation's.
        now = until if until <= instant * (1 + TIE) else next_start if next_start <= instant * (1 + TIE) else instant
        while finishes[0][0] <= now * (1 + TIE):
            time, ingress = heappop(finishes)
            if time == _finish_time(circuits[ingress], core.rate):
                outdated |= _finish(core, ingress, now, rows, finishes)
        if now == next_start and now < until and not outdated:
            _begin(core, booked[begun], now, blindly, rows, finishes)
            begun += 1

    for circuit in circuits:
        if circuit.flow != NONE:
            core.flows[circuit.flow].left = circuit.had - _sent(circuit, core.rate, now)
    table = np.empty((len(rows), 4))
    for at, (f, size, start, end) in enumerate(rows):
        table[at, 0], table[at, 1], table[at, 2], table[at, 3] = f, size, start, end
    return table, begun, now, outdated
