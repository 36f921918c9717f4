"""The table of reservations in which a plan is made, for one core.

Each port has a linked list of bookings in time order; a reservation is a booking on each of its two ports. A coflow
sweeps through time from one opening of a gap to the next, since a flow can start only when one of its ports has just
become free.
"""

from heapq import heappop, heappush
from typing import NamedTuple

import numpy as np

from ocsviz.model import Floats, Ints
from ocsviz.model.limits import TIE
from ocsviz.scheduling.kernels import kernel, wide
from ocsviz.scheduling.online.state import NONE, Core, Records
from ocsviz.scheduling.online.switch import is_up

# Booking p is port p's first: empty, at the plan's start. After those come each reservation's two, ingress first.
_BOOKING = np.dtype([("start", "f8"), ("end", "f8"), ("flow", "i8"), ("port", "i8"), ("after", "i8")])
_PORT = np.dtype(
    [
        ("at", "i8"),  # the booking after which the sweep's present gap opens
        ("due", "i8"),  # the booking after which its next gap opens
        ("first", "i8"),  # the coflow's flows at this port are `waiting[first:last]`
        ("last", "i8"),
        ("cursor", "i8"),
        ("load", "f8"),  # the ms for which those flows still need the port
    ]
)
FLOW, OTHER_PORT = 0, 1

Openings = list[tuple[float, int]]  # a heap of (a booking's end, that booking), some of them outdated


class Table(NamedTuple):
    """Bookings, and one coflow's sweep through them. `used` holds the number of bookings.

    `free_until` is when a port's present gap closes. `waiting` has a row of flows and one of their other ports.
    """

    bookings: Records
    used: Ints
    ports: Records
    free_until: Floats
    waiting: Ints


@kernel
def empty_table(core: Core, now: float, n_flows: int) -> Table:
    """Return a table that starts now, with room to book each of `n_flows` once.

    A port's first booking names the flow that its circuit is to serve: where circuits are kept, its pair's owner.
    """
    n_ports = len(core.circuits)
    bookings, ports = np.empty(4 * (n_ports + n_flows), _BOOKING), np.zeros(n_ports, _PORT)
    free_until = np.empty(n_ports)
    for port in range(n_ports):
        booking = bookings[port]
        booking.start, booking.end, booking.flow, booking.port, booking.after = now, now, NONE, port, NONE
        ports[port].at, free_until[port] = port, np.inf
        if core.circuits[port].peer != NONE:
            circuit = core.circuits[min(port, core.circuits[port].peer)]
            booking.flow = core.owner[circuit.pair] if core.keeps_circuits and is_up(circuit, now) else circuit.flow
    waiting = np.empty((2, 2 * n_flows), np.int32)
    return Table(bookings, np.full(1, n_ports), ports, free_until, waiting)


@kernel
def with_room(table: Table) -> Table:
    """Return the table, larger if need be, so that a sweep cannot fill it.

    A sweep books each flow once, and once more for each booking or horizon that cuts it short.
    """
    used = table.used[0]
    needed = 3 * used + table.waiting.shape[1]
    if needed <= len(table.bookings):
        return table
    bookings = np.empty(2 * needed, _BOOKING)
    for at in range(used):
        bookings[at] = table.bookings[at]
    return Table(bookings, table.used, table.ports, table.free_until, table.waiting)


@kernel
def watch(bookings: Records, ports: Records, at: int, delta: float, openings: Openings) -> None:
    """Have the sweep stop at the first gap longer than δ that follows the booking `at`, or a later one."""
    after = bookings[at].after
    while after != NONE and bookings[after].start <= (bookings[at].end + delta) * (1 + TIE):
        at, after = after, bookings[after].after
    ports[bookings[at].port].due = at
    heappush(openings, (bookings[at].end, at))


@kernel
def begin_sweep(table: Table, core: Core, own: Ints) -> Openings:
    """Prepare to book the flows `own`, from the plan's start. Return the first openings."""
    flows, ports, waiting = core.flows, table.ports, table.waiting
    openings, touched = [(np.inf, NONE)], [0 for _ in range(0)]
    for f in own:
        ports[flows[f].src].last = ports[flows[f].dst].last = 0
    for f in own:
        for port in (wide(flows[f].src), wide(flows[f].dst)):
            if ports[port].last == 0:
                touched.append(port)
            ports[port].last += 1
    filled = 0
    for port in touched:
        count = ports[port].last
        ports[port].first, ports[port].last, ports[port].load, table.free_until[port] = filled, filled, 0.0, -np.inf
        filled += count
        watch(table.bookings, ports, port, core.delta, openings)
    for f in own:
        flow = flows[f]
        for end, other in ((flow.src, flow.dst), (flow.dst, flow.src)):
            waiting[FLOW, ports[end].last], waiting[OTHER_PORT, ports[end].last] = f, other
            ports[end].last += 1
            ports[end].load += core.delta + flow.unbooked / core.rate
    return openings


@kernel
def next_instant(openings: Openings, ending: list[int]) -> float:
    """Move the bookings that end at the next instant to the heap `ending`, and return that instant."""
    latest = openings[0][0] * (1 + TIE)
    now = openings[0][0]
    while openings[0][0] <= latest:
        now, at = heappop(openings)
        heappush(ending, at)
    return now


@kernel
def open_gap(bookings: Records, ports: Records, free_until: Floats, at: int, delta: float, openings: Openings) -> bool:
    """Free the port of the booking `at`, which has ended. Return False if that is old news."""
    port, after = bookings[at].port, bookings[at].after
    if ports[port].due != at:
        return False
    ports[port].at, ports[port].due, ports[port].cursor = at, NONE, ports[port].first
    free_until[port] = np.inf if after == NONE else bookings[after].start
    if after != NONE:
        watch(bookings, ports, after, delta, openings)
    return True


@kernel
def book(table: Table, f: int, flow: Records, start: float, end: float) -> None:
    """Reserve flow f's ports, in their present gaps. Each port's `at` becomes its new booking."""
    bookings, ports = table.bookings, table.ports
    for port in (flow.src, flow.dst):
        new, before = table.used[0], bookings[ports[port].at]
        booking = bookings[new]
        booking.start, booking.end, booking.flow, booking.port, booking.after = start, end, f, port, before.after
        before.after = ports[port].at = new
        table.free_until[port] = -np.inf
        table.used[0] += 1


@kernel
def reservations(table: Table) -> tuple[Floats, Ints]:
    """Return the starts and flows of a plan, in booking order. The circuits that exist already come first."""
    n_ports, count = len(table.ports), 0
    starts, booked = np.empty(table.used[0]), np.empty(table.used[0], np.int64)
    for at in range(table.used[0]):
        booking = table.bookings[at]
        if booking.flow != NONE and (at < n_ports or (at - n_ports) % 2 == 0):
            starts[count], booked[count] = booking.start, booking.flow
            count += 1
    return starts[:count], booked[:count]
