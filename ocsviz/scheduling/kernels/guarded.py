"""The `guarded` circuit stage on one core: greedy, but a port serves only the best coflow that waits for it.

A claim is one coflow's waiting flows at one port, in a queue sorted by priority, the best last. Each port keeps the
claims of the coflows that have arrived in a heap, and only the flows of its top claim can start there. That claim
changes only when a coflow arrives or a flow starts on the port, so a flow can start only at a port that has just been
freed or claimed. A queue entry is ``flow << 16 | the flow's other port``.
"""

import numpy as np

from ocsviz.model import Floats, Ints
from ocsviz.model.limits import TIE
from ocsviz.scheduling.kernels import kernel, wide
from ocsviz.scheduling.kernels.heap import merge, pop, push
from ocsviz.scheduling.kernels.sums import add

PORT, COFLOW, LOW, HIGH = 0, 1, 2, 3  # a claim's columns; its queue is at LOW:HIGH
NOBODY = -1


@kernel
def _claims(src: Ints, dst: Ints, n_ports: int, first_flow: Ints) -> tuple[Ints, Ints, Ints]:
    """Return the claims in priority order, where each coflow's begin, and their queues."""
    claims, queue = np.empty((2 * len(src), 4), np.int32), np.empty(2 * len(src), np.int64)
    first_claim, latest = np.zeros(len(first_flow), np.int64), np.full(n_ports, -1, np.int64)
    n_claims, used = 0, 0
    for c in range(len(first_flow) - 1):
        for f in range(first_flow[c], first_flow[c + 1]):
            for port in (src[f], dst[f]):
                if latest[port] < first_claim[c]:
                    latest[port] = n_claims
                    claims[n_claims, PORT], claims[n_claims, COFLOW], claims[n_claims, HIGH] = port, c, 0
                    n_claims += 1
                claims[latest[port], HIGH] += 1
        for claim in range(first_claim[c], n_claims):
            count = claims[claim, HIGH]
            claims[claim, LOW] = claims[claim, HIGH] = used
            used += count
        for f in range(first_flow[c + 1] - 1, first_flow[c] - 1, -1):
            for port, other in ((src[f], dst[f]), (dst[f], src[f])):
                queue[claims[latest[port], HIGH]] = f << 16 | other
                claims[latest[port], HIGH] += 1
        first_claim[c + 1] = n_claims
    return claims[:n_claims], first_claim, queue


@kernel
def guarded(
    src: Ints,
    dst: Ints,
    n_ports: int,
    duration: Floats,
    kept_duration: Floats,
    first_flow: Ints,
    release: Floats,
    turn: Ints,
) -> tuple[Floats, Floats]:
    """Return each flow's start and end.

    Flows ``first_flow[c]`` to ``first_flow[c + 1]`` are coflow c's, and begin to wait at ``release[c]``. `turn` lists
    the coflows by release. A flow that finds its two ports still joined takes its `kept_duration`.
    """
    start, end = np.zeros(len(src)), np.zeros(len(src))
    claims, first_claim, queue = _claims(src, dst, n_ports, first_flow)
    top = np.full(n_ports, -1, np.int32)
    left, right = np.full(len(claims), -1, np.int32), np.full(len(claims), -1, np.int32)
    open_to = np.full(n_ports, NOBODY, np.int32)  # the coflow that may use a port now
    busy, is_fresh = np.zeros(n_ports, np.int32), np.zeros(n_ports, np.int32)
    fresh, cursor = np.zeros(n_ports, np.int64), np.zeros(n_ports, np.int64)
    end_residue, partner = np.zeros(n_ports), np.full(n_ports, -1, np.int32)
    end_times, ending = np.zeros(n_ports), np.zeros(n_ports, np.int64)
    offer_flows, offer_ports = np.zeros(n_ports), np.zeros(n_ports, np.int64)
    n_running, n_offers, arrived = wide(0), wide(0), 0
    now, residue = 0.0, 0.0

    while n_running > 0 or arrived < len(turn):
        instant = end_times[0] if n_running > 0 else np.inf
        if arrived < len(turn):
            instant = min(instant, release[turn[arrived]])
        instant = max(instant, now) * (1 + TIE)

        n_fresh = 0
        while n_running > 0 and end_times[0] <= instant:
            f = ending[0]
            n_running = pop(end_times, ending, n_running)
            now, residue = end[f], end_residue[src[f]]
            for port in (src[f], dst[f]):
                busy[port], is_fresh[port], fresh[n_fresh] = 0, 1, port
                n_fresh += 1

        while arrived < len(turn) and release[turn[arrived]] <= instant:
            c = turn[arrived]
            if release[c] > now:
                now, residue = release[c], 0.0
            for claim in range(first_claim[c], first_claim[c + 1]):
                port = claims[claim, PORT]
                top[port] = merge(wide(top[port]), claim, left, right)
                if not busy[port] and not is_fresh[port]:
                    is_fresh[port], fresh[n_fresh] = 1, port
                    n_fresh += 1
            arrived += 1

        for at in range(n_fresh):
            port = fresh[at]
            is_fresh[port] = 0
            if top[port] >= 0:
                open_to[port], cursor[port] = claims[top[port], COFLOW], claims[top[port], HIGH]
        while n_fresh > 0 or n_offers > 0:
            if n_fresh > 0:
                n_fresh -= 1
                port = fresh[n_fresh]
            else:
                f, port = wide(offer_flows[0]), offer_ports[0]
                n_offers = pop(offer_flows, offer_ports, n_offers)
                if not busy[src[f]] and not busy[dst[f]]:
                    kept = partner[src[f]] == dst[f] and partner[dst[f]] == src[f]
                    start[f] = now
                    end[f], end_residue[src[f]] = add(now, residue, kept_duration[f] if kept else duration[f])
                    n_running = push(end_times, ending, n_running, end[f], f)
                    for p, q in ((src[f], dst[f]), (dst[f], src[f])):
                        busy[p], open_to[p], partner[p], claim = 1, NOBODY, q, top[p]
                        claims[claim, HIGH] -= 1
                        at = claims[claim, HIGH]
                        moved = queue[at]
                        while moved >> 16 != f:  # close up the queue over the flow
                            at -= 1
                            moved, queue[at] = queue[at], moved
                        if claims[claim, HIGH] == claims[claim, LOW]:
                            top[p] = merge(wide(left[claim]), wide(right[claim]), left, right)
            if open_to[port] != NOBODY:  # offer the port's best flow whose other port is open to its coflow too
                at, low = cursor[port] - 1, claims[top[port], LOW]
                while at >= low and open_to[queue[at] & 0xFFFF] != open_to[port]:
                    at -= 1
                if at >= low:
                    cursor[port] = at
                    n_offers = push(offer_flows, offer_ports, n_offers, float(queue[at] >> 16), port)
    return start, end
