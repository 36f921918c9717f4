"""An ideal packet switch: at every instant, each flow in priority order takes its two ports if both are still free.

A flow's index is its priority, and time is counted in the MB that a port can send, so whole sizes stay exact. The flows
that send are found without a new scan: a port whose flow has gone takes the best flow that outranks the holder of its
other port, and that holder's other port looks again in turn. When no port can do better, they are those of a scan.
"""

from typing import NamedTuple

import numpy as np

from ocsviz.model import Floats, Ints
from ocsviz.model.limits import TIE
from ocsviz.scheduling.kernels import inlined, kernel, wide
from ocsviz.scheduling.kernels.heap import merge
from ocsviz.scheduling.kernels.slots import NO_FLOW, best_startable, lay_out
from ocsviz.scheduling.kernels.sums import add

SIZE, START, END = range(3)  # the columns of the circuits that are written out


class Demand(NamedTuple):
    """Flows ``edges[c]`` to ``edges[c + 1]`` are coflow c's. The coflows arrive in the order of `turn`."""

    pair: Ints
    pair_ports: Ints
    edges: Ints
    release: Floats
    turn: Ints


class Switch(NamedTuple):
    """All that changes as time passes. A time or an amount is a row of two: its value, and what rounding left over."""

    row: Ints  # these three are from `lay_out`
    others: Ints
    slots: Ints
    best: Ints  # per slot, the best unfinished flow
    waiting: Ints  # per pair, a heap of its unfinished flows, linked by `left` and `right`
    left: Ints
    right: Ints
    holder: Ints  # per port, the flow that has it
    sending: Ints  # per ingress, the flow that has been sending `since`
    since: Floats
    remaining: Floats  # per flow, as of when it last started
    ends: Floats  # a tournament tree, whose leaves say when each ingress's flow will end
    now: Floats
    arrived: Ints  # one number: how many coflows have

    @classmethod
    def idle(cls, demand: Demand, size: Floats, n_ports: int) -> "Switch":
        row, others, slots = lay_out(demand.pair_ports, n_ports)
        best, holder, sending = (np.full(count, NO_FLOW, np.int32) for count in (len(others), n_ports, n_ports))
        heaps = (np.full(count, -1, np.int32) for count in (len(demand.pair_ports), len(size), len(size)))
        times = np.zeros((n_ports, 2)), np.column_stack([size, 0 * size]), np.full(2 * n_ports, np.inf), np.zeros(2)
        waiting, left, right = heaps
        return cls(row, others, slots, best, waiting, left, right, holder, sending, *times, np.zeros(1, np.int64))


@inlined
def _plus(one: float, one_residue: float, other: float, other_residue: float) -> tuple[float, float]:
    return add(one, one_residue + other_residue, other)


@inlined
def _set_end(ends: Floats, port: int, time: float) -> None:
    node = len(ends) // 2 + port
    ends[node] = time
    while node > 1:
        node >>= 1
        ends[node] = min(ends[2 * node], ends[2 * node + 1])


@inlined
def _first_to_end(ends: Floats) -> int:
    node = 1
    while node < len(ends) // 2:
        node = 2 * node + (ends[2 * node] > ends[2 * node + 1])
    return node - len(ends) // 2


@inlined
def _note(ports: Ints, is_noted: Ints, count: int, port: int) -> int:
    """Put a port on a list of `count`, unless it is there, and return the new count."""
    if is_noted[port]:
        return count
    ports[count], is_noted[port] = port, 1
    return count + 1


@kernel
def send(demand: Demand, switch: Switch, flow: Ints, circuits: Floats) -> int:
    """Let time pass until `flow` and `circuits` are nearly full, and return how many were written: 0 at the end."""
    pair, pair_ports, edges, release, turn = demand
    row, others, slots, best, waiting, left, right, holder, sending, since, remaining, ends, now, arrived = switch
    n_ports, written = len(holder), 0
    unsettled, is_unsettled, n_unsettled = np.zeros(n_ports, np.int64), np.zeros(n_ports, np.int64), wide(0)
    changed, is_changed = np.zeros(n_ports, np.int64), np.zeros(n_ports, np.int64)

    while (ends[1] < np.inf or arrived[0] < len(turn)) and written + n_ports <= len(flow):
        instant = min(ends[1], release[turn[arrived[0]]] if arrived[0] < len(turn) else np.inf) * (1 + TIE)
        while ends[1] <= instant:
            ingress = _first_to_end(ends)
            f = wide(sending[ingress])
            own = pair[f]
            now[0], now[1] = _plus(since[ingress, 0], since[ingress, 1], remaining[f, 0], remaining[f, 1])
            flow[written], circuits[written] = f, (remaining[f, 0], since[ingress, 0], now[0])
            written, sending[ingress] = written + 1, NO_FLOW
            _set_end(ends, ingress, np.inf)
            waiting[own] = merge(wide(left[f]), wide(right[f]), left, right)
            for side in range(2):
                port = wide(pair_ports[own, side])
                holder[port], best[slots[own, side]] = NO_FLOW, waiting[own] if waiting[own] >= 0 else NO_FLOW
                n_unsettled = _note(unsettled, is_unsettled, n_unsettled, port)

        while arrived[0] < len(turn) and release[turn[arrived[0]]] <= instant:
            c = turn[arrived[0]]
            arrived[0] += 1
            if release[c] > now[0]:
                now[0], now[1] = release[c], 0.0
            for f in range(edges[c + 1] - 1, edges[c] - 1, -1):
                own = pair[f]
                waiting[own] = merge(wide(waiting[own]), f, left, right)
                best[slots[own, 0]] = best[slots[own, 1]] = waiting[own]
                n_unsettled = _note(unsettled, is_unsettled, n_unsettled, wide(pair_ports[own, 0]))

        n_changed = wide(0)
        while n_unsettled > 0:
            n_unsettled -= 1
            port = unsettled[n_unsettled]
            is_unsettled[port] = 0
            f = best_startable(best, others, holder, row[port], row[port + 1])
            if f >= holder[port]:
                continue
            for side in range(2):
                taken = pair_ports[pair[f], side]
                if holder[taken] != NO_FLOW:
                    ports = pair_ports[pair[holder[taken]]]
                    holder[ports[0]] = holder[ports[1]] = NO_FLOW
                    n_unsettled = _note(unsettled, is_unsettled, n_unsettled, wide(ports[1 - side]))
                    n_changed = _note(changed, is_changed, n_changed, wide(ports[0]))
            holder[pair_ports[pair[f], 0]] = holder[pair_ports[pair[f], 1]] = f
            n_changed = _note(changed, is_changed, n_changed, wide(pair_ports[pair[f], 0]))

        for at in range(n_changed):
            ingress = changed[at]
            old, new, is_changed[ingress] = sending[ingress], holder[ingress], 0
            if old == new:
                continue
            if old != NO_FLOW:
                sent, residue = _plus(now[0], now[1], -since[ingress, 0], -since[ingress, 1])
                remaining[old, 0], remaining[old, 1] = _plus(remaining[old, 0], remaining[old, 1], -sent, -residue)
                if sent > 0:
                    flow[written], circuits[written] = old, (sent, since[ingress, 0], now[0])
                    written += 1
            sending[ingress], since[ingress, 0], since[ingress, 1] = new, now[0], now[1]
            end = np.inf if new == NO_FLOW else _plus(now[0], now[1], remaining[new, 0], remaining[new, 1])[0]
            _set_end(ends, ingress, end)
    return written
