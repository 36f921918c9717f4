"""Sunflow's port reservation table on one core (Huang, Sun and Ng, CoNEXT 2016).

A coflow sweeps through time from gap opening to gap opening, since a flow can start only when one of its ports has
just become free. Each such port offers its best flow whose other port is free, and the best offer is taken first.

Gaps that no flow could use pile up, and a sweep must not pass them all again. So each pair of ports remembers a
stretch of time in which the two have no gap in common, and a port whose flows all lie in such stretches skips ahead.

Each port has a linked list of the coflow's unfinished flows. Link 2f is flow f at its ingress, and 2f + 1 at its
egress, so a link's flow is ``link >> 1`` and the flow's other link is ``link ^ 1``.
"""

import numpy as np

from ocsviz.model import Floats, Ints
from ocsviz.model.limits import TIE
from ocsviz.scheduling.kernels import inlined, kernel, wide
from ocsviz.scheduling.kernels.gaps import all_free, first_gap, fits, shorten, split_off
from ocsviz.scheduling.kernels.heap import pop, push
from ocsviz.scheduling.kernels.sums import add


@inlined
def _note_full(full_from: Floats, full_until: Floats, pair: int, since: float, until: float) -> None:
    """Join a stretch without a common gap to the one that a pair remembers, or keep the longer of the two."""
    if since <= full_until[pair] and until >= full_from[pair]:
        full_from[pair], full_until[pair] = min(since, full_from[pair]), max(until, full_until[pair])
    elif until - since > full_until[pair] - full_from[pair]:
        full_from[pair], full_until[pair] = since, until


@inlined
def _due(link: int, following: Ints, remaining: Floats, not_before: Floats, instant: float) -> float:
    """Return the first time at which an unfinished flow of a list might start, or any such time up to `instant`."""
    due = np.inf
    while link >= 0 and due > instant:
        if remaining[link >> 1] > 0:
            due = min(due, not_before[link >> 1])
        link = following[link]
    return due


@kernel
def reserve_table(
    pair: Ints,
    pair_ports: Ints,
    n_ports: int,
    size: Floats,
    edges: Ints,
    release: Floats,
    rate: float,
    delta: float,
    room: int,
) -> Floats:
    """Return a row (flow, size, start, end) per circuit, or no rows if `room` circuits are too few.

    Flows ``edges[c]`` to ``edges[c + 1]`` are coflow c's, which may start at ``release[c]``.
    """
    circuits, n_circuits = np.empty((room, 4)), 0
    remaining, not_before = size.copy(), np.zeros(len(size))
    full_from, full_until = np.zeros(len(pair_ports)), np.zeros(len(pair_ports))
    head = 2 * len(size)  # port p's list hangs from the link head + p
    port_of, following = np.zeros(head, np.int32), np.full(head + n_ports, -1, np.int32)
    flows_at = np.zeros(n_ports, np.int64)
    for link in range(head):
        port_of[link] = pair_ports[pair[link >> 1], link & 1]
        flows_at[port_of[link]] += 1
    gaps, shelves, index = all_free(flows_at, 2 * room)
    n_gaps = 2 * n_ports
    current, free_until = np.zeros(n_ports, np.int64), np.zeros(n_ports)  # the sweep is in this gap, or has passed it
    fresh, cursor = np.zeros(n_ports, np.int64), np.zeros(n_ports, np.int64)
    event_times, event_ports = np.empty(n_ports + 2 * room), np.empty(n_ports + 2 * room, np.int64)
    offer_flows, offer_ports = np.zeros(n_ports), np.zeros(n_ports, np.int64)

    for c in range(len(release)):
        n_events, n_offers, now, residue = wide(0), wide(0), release[c], 0.0
        for link in range(2 * edges[c], 2 * edges[c + 1]):
            following[head + port_of[link]], own = -1, pair[link >> 1]
            not_before[link >> 1] = full_until[own] if full_from[own] <= now else now
        for link in range(2 * edges[c + 1] - 1, 2 * edges[c] - 1, -1):
            port = wide(port_of[link])
            if following[head + port] < 0:
                gap = first_gap(gaps, shelves[port], index, now)
                current[port], free_until[port] = gaps[gap].before, 0.0
                n_events = push(event_times, event_ports, n_events, gaps[gap].opens, port)
            following[link], following[head + port] = following[head + port], link

        unfinished = edges[c + 1] - edges[c]
        while unfinished > 0:
            instant, n_fresh = max(now, event_times[0]) * (1 + TIE), 0
            while n_events > 0 and event_times[0] <= instant:
                port = event_ports[0]
                n_events = pop(event_times, event_ports, n_events)
                gap = wide(gaps[current[port]].after)
                if gap < 0 or gaps[gap].opens > instant:
                    continue  # a reservation has outdated this event
                due = _due(wide(following[head + port]), following, remaining, not_before, instant)
                if due == np.inf:
                    continue
                if due > instant:
                    gap = first_gap(gaps, shelves[port], index, due)
                    current[port], free_until[port] = gaps[gap].before, 0.0
                    n_events = push(event_times, event_ports, n_events, gaps[gap].opens, port)
                    continue
                while gaps[gap].after >= 0 and gaps[gaps[gap].after].opens <= instant:
                    gap = wide(gaps[gap].after)
                current[port], free_until[port] = gap, gaps[gap].closes
                if gaps[gap].opens > now:
                    now, residue = gaps[gap].opens, gaps[gap].open_residue
                if gaps[gap].after >= 0:
                    n_events = push(event_times, event_ports, n_events, gaps[gaps[gap].after].opens, port)
                cursor[port], fresh[n_fresh] = head + port, port
                n_fresh += 1

            while n_fresh > 0 or n_offers > 0:
                if n_fresh > 0:
                    n_fresh -= 1
                    port = fresh[n_fresh]
                else:
                    f, port = wide(offer_flows[0]), offer_ports[0]
                    n_offers = pop(offer_flows, offer_ports, n_offers)
                    src, dst = wide(port_of[2 * f]), wide(port_of[2 * f + 1])
                    tighter = src if free_until[src] <= free_until[dst] else dst
                    limit, limit_residue = free_until[tighter], gaps[current[tighter]].close_residue
                    if fits(now, limit, delta):
                        if n_circuits == room:
                            return circuits[:0]
                        sent = remaining[f]
                        end, end_residue = add(now, residue, delta + sent / rate)
                        if end > limit * (1 + TIE):
                            sent = (limit - now - delta + (limit_residue - residue)) * rate
                        else:
                            unfinished -= 1
                        if end > limit:
                            end, end_residue = limit, limit_residue
                        remaining[f] -= sent
                        _note_full(full_from, full_until, wide(pair[f]), release[c], end)
                        circuits[n_circuits, 0], circuits[n_circuits, 1] = f, sent
                        circuits[n_circuits, 2], circuits[n_circuits, 3] = now, end
                        n_circuits += 1
                        for p in (src, dst):
                            if fits(end, free_until[p], delta):
                                split_off(gaps, shelves[p], index, current[p], n_gaps, end, end_residue)
                                n_events, n_gaps = push(event_times, event_ports, n_events, end, p), n_gaps + 1
                            current[p], free_until[p] = shorten(gaps, current[p], now, residue, delta), 0.0
                if fits(now, free_until[port], delta):
                    link = cursor[port]
                    while following[link] >= 0:
                        if remaining[following[link] >> 1] == 0:
                            following[link] = following[following[link]]
                            continue
                        link = wide(following[link])
                        if fits(now, free_until[port_of[link ^ 1]], delta):
                            cursor[port] = link
                            n_offers = push(offer_flows, offer_ports, n_offers, float(link >> 1), port)
                            break
    return circuits[:n_circuits]
