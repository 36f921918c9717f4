"""Algorithm 1, lines 23–31, on one core, without rescanning the waiting flows.

Only a flow at a port just freed can start, and only the first flow waiting on each pair. So each port keeps
those first flows in a queue sorted by priority, the best last, and an instant merges the freed ports' queues.
A queue entry is ``flow << 16 | the flow's other port``.
"""

import numpy as np

from ocsviz.model import Floats, Ints
from ocsviz.model.limits import TIE
from ocsviz.scheduling.kernels import kernel, wide
from ocsviz.scheduling.kernels.heap import merge, pop, push
from ocsviz.scheduling.kernels.sums import add


@kernel
def _replace(queue: Ints, low: int, high: int, old: int, new: int, other: int) -> int:
    """Put flow `new` in place of `old` (-1 for none) in the queue at low:high, and return its new end."""
    if old >= 0:
        at = high - 1
        while queue[at] >> 16 != old:
            at -= 1
    else:
        at = high
        high += 1
    entry = new << 16 | other
    while at + 1 < high and (new < 0 or queue[at + 1] > entry):
        queue[at] = queue[at + 1]
        at += 1
    if new < 0:
        return high - 1
    while at > low and queue[at - 1] < entry:
        queue[at] = queue[at - 1]
        at -= 1
    queue[at] = entry
    return high


@kernel
def greedy(
    src: Ints,
    dst: Ints,
    pair: Ints,
    duration: Floats,
    kept_duration: Floats,
    queue_start: Ints,
    batches: Ints,
    release: Floats,
    serial: bool,
) -> tuple[Floats, Floats]:
    """Return each flow's start and end.

    Flows ``batches[b, 0]`` to ``batches[b, 1]`` begin to wait at ``release[b]``, and with `serial` only once
    all before them have ended. Port p's queue has room for its pairs, from ``queue_start[p]``. A flow that
    finds its two ports still joined takes its `kept_duration`.
    """
    n_flows, n_ports = len(src), len(queue_start) - 1
    start, end = np.zeros(n_flows), np.zeros(n_flows)
    queue, queue_end = np.zeros(queue_start[n_ports], np.int64), queue_start.copy()
    waiting = np.full(queue_start[n_ports], -1, np.int32)  # per pair, a heap of its waiting flows
    left, right = np.full(n_flows, -1, np.int32), np.full(n_flows, -1, np.int32)
    busy, is_fresh = np.zeros(n_ports, np.int32), np.zeros(n_ports, np.int32)
    fresh, cursor = np.zeros(n_ports, np.int64), np.zeros(n_ports, np.int64)
    end_residue, partner = np.zeros(n_ports), np.full(n_ports, -1, np.int32)
    end_times, ending = np.zeros(n_ports), np.zeros(n_ports, np.int64)
    offer_flows, offer_ports = np.zeros(n_ports), np.zeros(n_ports, np.int64)
    n_running, n_offers, batch = wide(0), wide(0), 0
    now, residue = 0.0, 0.0

    while n_running > 0 or batch < len(release):
        instant = end_times[0] if n_running > 0 else np.inf
        if batch < len(release) and not (serial and n_running > 0):
            instant = min(instant, release[batch])
        instant = max(instant, now) * (1 + TIE)

        n_fresh = 0
        while n_running > 0 and end_times[0] <= instant:
            f = ending[0]
            n_running = pop(end_times, ending, n_running)
            now, residue = end[f], end_residue[src[f]]
            for port in (src[f], dst[f]):
                busy[port], is_fresh[port], fresh[n_fresh] = 0, 1, port
                n_fresh += 1

        while batch < len(release) and release[batch] <= instant:
            if serial and (n_running > 0 or _any_waiting(fresh, n_fresh, queue_start, queue_end)):
                break
            if release[batch] > now:
                now, residue = release[batch], 0.0
            for f in range(batches[batch, 1] - 1, batches[batch, 0] - 1, -1):
                old = wide(waiting[pair[f]])
                waiting[pair[f]] = merge(old, f, left, right)
                for p, q in ((src[f], dst[f]), (dst[f], src[f])):
                    if old < 0 or f < old:
                        queue_end[p] = _replace(queue, queue_start[p], queue_end[p], old, f, q)
                    if not busy[p] and not is_fresh[p]:
                        is_fresh[p], fresh[n_fresh] = 1, p
                        n_fresh += 1
            batch += 1

        for at in range(n_fresh):
            is_fresh[fresh[at]], cursor[fresh[at]] = 0, queue_end[fresh[at]]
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
                    new = merge(wide(left[f]), wide(right[f]), left, right)
                    waiting[pair[f]] = new
                    for p, q in ((src[f], dst[f]), (dst[f], src[f])):
                        busy[p], partner[p] = 1, q
                        queue_end[p] = _replace(queue, queue_start[p], queue_end[p], f, new, q)
            if not busy[port]:  # offer the port's best flow whose other port is idle
                at = cursor[port] - 1
                while at >= queue_start[port] and busy[queue[at] & 0xFFFF]:
                    at -= 1
                if at >= queue_start[port]:
                    cursor[port] = at
                    n_offers = push(offer_flows, offer_ports, n_offers, float(queue[at] >> 16), port)
    return start, end


@kernel
def _any_waiting(ports: Ints, count: int, queue_start: Ints, queue_end: Ints) -> bool:
    """Tell whether a flow waits at one of the first `count` ports."""
    at = 0
    while at < count and queue_end[ports[at]] == queue_start[ports[at]]:
        at += 1
    return at < count
