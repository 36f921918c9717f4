"""Sunflow's port reservation table on one core (Huang, Sun and Ng, CoNEXT 2016).

Each port keeps a linked list of its free gaps. A coflow sweeps through time from gap opening to gap opening,
since a flow can start only when one of its ports has just become free.
"""

import numpy as np

from ocsviz.model import Floats, Ints
from ocsviz.model.limits import TIE
from ocsviz.scheduling.kernels import kernel, wide
from ocsviz.scheduling.kernels.heap import pop, push
from ocsviz.scheduling.kernels.sums import add


@kernel
def _fits(opens: float, closes: float, delta: float) -> bool:
    """Tell whether a gap is longer than δ."""
    return closes * (1 - TIE) > opens + delta


@kernel
def reserve_table(
    src: Ints,
    dst: Ints,
    size: Floats,
    n_ports: int,
    batches: Ints,
    release: Floats,
    rate: float,
    delta: float,
    room: int,
) -> Floats:
    """Return a row (flow, size, start, end) per circuit, or no rows if `room` circuits are too few.

    Flows ``batches[c, 0]`` to ``batches[c, 1]`` are coflow c's, which may start at ``release[c]``.
    """
    circuits, n_circuits = np.zeros((room, 4)), 0
    remaining = size.copy()
    # Gap p is port p's first, and is empty, so that every real gap has one before it.
    n_gaps = 2 * n_ports
    opens, closes = np.zeros(n_gaps + 2 * room), np.zeros(n_gaps + 2 * room)
    open_residue, after = np.zeros(n_gaps + 2 * room), np.zeros(n_gaps + 2 * room, np.int64)
    for port in range(n_ports):
        after[port], after[n_ports + port], closes[n_ports + port] = n_ports + port, -1, np.inf
    # The sweep is in a port's `current` gap or has passed it; `before` is the gap that links to that one.
    current, before = np.zeros(n_ports, np.int64), np.zeros(n_ports, np.int64)
    free_until = np.zeros(n_ports)
    # Per port, a linked list of the coflow's unfinished flows. Link 2f is at f's ingress, 2f + 1 at its egress.
    head = 2 * len(size)
    link, cursor = np.full(head + n_ports, -1, np.int64), np.zeros(n_ports, np.int64)
    fresh = np.zeros(n_ports, np.int64)
    event_times, event_ports = np.zeros(n_ports + 2 * room), np.zeros(n_ports + 2 * room, np.int64)
    offer_flows, offer_ports = np.zeros(n_ports), np.zeros(n_ports, np.int64)

    for c in range(len(release)):
        n_events, n_offers, now, residue = wide(0), wide(0), release[c], 0.0
        for f in range(batches[c, 0], batches[c, 1]):
            link[head + src[f]] = link[head + dst[f]] = -1
        for f in range(batches[c, 1] - 1, batches[c, 0] - 1, -1):
            for at, port in ((2 * f, wide(src[f])), (2 * f + 1, wide(dst[f]))):
                if link[head + port] < 0:
                    current[port], free_until[port] = port, 0.0
                    n_events = push(event_times, event_ports, n_events, opens[after[port]], port)
                link[at], link[head + port] = link[head + port], at

        unfinished = batches[c, 1] - batches[c, 0]
        while unfinished > 0:
            instant, n_fresh = max(now, event_times[0]) * (1 + TIE), 0
            while n_events > 0 and event_times[0] <= instant:
                port = event_ports[0]
                n_events = pop(event_times, event_ports, n_events)
                gap = after[current[port]]
                if link[head + port] < 0 or gap < 0 or opens[gap] > instant:
                    continue  # the port is done, or a reservation has outdated this event
                while after[gap] >= 0 and opens[after[gap]] <= instant:
                    current[port], gap = gap, after[gap]
                before[port], current[port], free_until[port] = current[port], gap, closes[gap]
                if opens[gap] > now:
                    now, residue = opens[gap], open_residue[gap]
                if after[gap] >= 0:
                    n_events = push(event_times, event_ports, n_events, opens[after[gap]], port)
                cursor[port], fresh[n_fresh] = head + port, port
                n_fresh += 1

            while n_fresh > 0 or n_offers > 0:
                if n_fresh > 0:
                    n_fresh -= 1
                    port = fresh[n_fresh]
                else:
                    f, port = wide(offer_flows[0]), offer_ports[0]
                    n_offers = pop(offer_flows, offer_ports, n_offers)
                    limit = min(free_until[src[f]], free_until[dst[f]])
                    if _fits(now, limit, delta):
                        if n_circuits == room:
                            return circuits[:0]
                        sent = remaining[f]
                        end, end_residue = add(now, residue, delta + sent / rate)
                        if end > limit * (1 + TIE):
                            sent = (limit - now - delta) * rate
                        else:
                            unfinished -= 1
                        if end > limit:
                            end, end_residue = limit, 0.0
                        remaining[f] -= sent
                        circuits[n_circuits, 0], circuits[n_circuits, 1] = f, sent
                        circuits[n_circuits, 2], circuits[n_circuits, 3] = now, end
                        n_circuits += 1
                        for p in (wide(src[f]), wide(dst[f])):
                            gap, free_until[p] = current[p], 0.0
                            if _fits(end, closes[gap], delta):
                                opens[n_gaps], open_residue[n_gaps] = end, end_residue
                                closes[n_gaps], after[n_gaps], after[gap] = closes[gap], after[gap], n_gaps
                                n_gaps += 1
                                n_events = push(event_times, event_ports, n_events, end, p)
                            closes[gap] = now
                            if not _fits(opens[gap], now, delta):
                                after[before[p]], current[p] = after[gap], before[p]
                if _fits(now, free_until[port], delta):  # offer the port's best flow whose other port is free
                    at = cursor[port]
                    while link[at] >= 0:
                        f = link[at] >> 1
                        if remaining[f] == 0:
                            link[at] = link[link[at]]
                            continue
                        at = link[at]
                        if _fits(now, free_until[src[f] if at & 1 else dst[f]], delta):
                            cursor[port] = at
                            n_offers = push(offer_flows, offer_ports, n_offers, float(f), port)
                            break
    return circuits[:n_circuits]
