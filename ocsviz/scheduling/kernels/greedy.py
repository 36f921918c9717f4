"""Algorithm 1, lines 23–31, on one core, and its `guarded` and `serial` variants.

A flow's index is its priority: the lower, the better. Three facts save rescanning all the waiting flows.

- Only the best flow waiting on each pair of ports can start. Each port has a row of slots that hold those flows.
- Only a flow at a port that has just been freed, or reached by an arrival, can start.
- A flow that is the best able to start on *both* its ports is one that a scan in priority order would start. So from
  such a port we follow best flows, each better than the last, until two ports choose each other.

Each port has a `limit`, and only a flow below both its ports' limits can start. A busy port's limit is 0.
"""

import numpy as np

from ocsviz.model import Floats, Ints
from ocsviz.model.limits import TIE
from ocsviz.scheduling.kernels import kernel, wide
from ocsviz.scheduling.kernels.heap import merge, pop, push
from ocsviz.scheduling.kernels.slots import NO_FLOW, best_startable, best_waiting, lay_out
from ocsviz.scheduling.kernels.sums import add

GREEDY, GUARDED, SERIAL = 0, 1, 2


@kernel
def start_by_priority(
    rule: int,
    pair: Ints,
    pair_ports: Ints,
    n_ports: int,
    duration: Floats,
    kept_duration: Floats,
    edges: Ints,
    release: Floats,
    turn: Ints,
) -> tuple[Floats, Floats]:
    """Return each flow's start and end under the rule `GREEDY`, `GUARDED` or `SERIAL`.

    Flows ``edges[c]`` to ``edges[c + 1]`` are coflow c's. The coflows begin to wait in the order of `turn`, each at its
    `release`; under `SERIAL`, only once all before it have ended. A flow that finds its two ports still joined takes
    its `kept_duration`.
    """
    n_flows = len(pair)
    start, end = np.zeros(n_flows), np.zeros(n_flows)
    row, others, slots = lay_out(pair_ports, n_ports)
    best = np.full(len(others), NO_FLOW, np.int32)
    waiting = np.full(len(pair_ports), -1, np.int32)  # per pair, a heap of its waiting flows
    left, right = np.full(n_flows, -1, np.int32), np.full(n_flows, -1, np.int32)
    coflow_end = np.zeros(n_flows, np.int32)  # per flow, the first flow of a later coflow
    limit, partner = np.full(n_ports, NO_FLOW, np.int32), np.full(n_ports, -1, np.int32)
    is_fresh, fresh, chain = np.zeros(n_ports, np.int32), np.zeros(n_ports, np.int64), np.zeros(n_ports, np.int64)
    end_times, ending, end_residue = np.zeros(n_ports), np.zeros(n_ports, np.int64), np.zeros(n_ports)
    n_running, n_waiting, begun = wide(0), 0, 0
    now, residue = 0.0, 0.0

    while n_running > 0 or begun < len(turn):
        instant = end_times[0] if n_running > 0 else np.inf
        if begun < len(turn) and not (rule == SERIAL and n_running > 0):
            instant = min(instant, release[turn[begun]])
        instant = max(instant, now) * (1 + TIE)

        n_fresh = 0
        while n_running > 0 and end_times[0] <= instant:
            ingress = ending[0]
            now, residue = end_times[0], end_residue[ingress]
            n_running = pop(end_times, ending, n_running)
            for port in (ingress, wide(partner[ingress])):
                limit[port], is_fresh[port], fresh[n_fresh] = NO_FLOW, 1, port
                n_fresh += 1

        while begun < len(turn) and release[turn[begun]] <= instant and not (rule == SERIAL and n_running + n_waiting):
            c = turn[begun]
            if release[c] > now:
                now, residue = release[c], 0.0
            for f in range(edges[c + 1] - 1, edges[c] - 1, -1):
                own, coflow_end[f] = pair[f], edges[c + 1]
                waiting[own] = merge(wide(waiting[own]), f, left, right)
                for side in range(2):
                    port, best[slots[own, side]] = pair_ports[own, side], waiting[own]
                    if limit[port] > 0 and not is_fresh[port]:
                        is_fresh[port], fresh[n_fresh] = 1, port
                        n_fresh += 1
            n_waiting += edges[c + 1] - edges[c]
            begun += 1

        for at in range(n_fresh):
            port = fresh[at]
            is_fresh[port] = 0
            if rule == GUARDED:  # an idle port admits only the best coflow that waits for it
                f = best_waiting(best, row[port], row[port + 1])
                limit[port] = NO_FLOW if f == NO_FLOW else coflow_end[f]

        for at in range(n_fresh):
            chain[0], length = fresh[at], 1 if limit[fresh[at]] > 0 else 0
            while length > 0:
                port = chain[length - 1]
                f = best_startable(best, others, limit, row[port], row[port + 1])
                if f >= limit[port]:
                    length -= 1
                    continue
                own = pair[f]
                ingress, egress = wide(pair_ports[own, 0]), wide(pair_ports[own, 1])
                other = egress if port == ingress else ingress
                if length == 1 or chain[length - 2] != other:
                    chain[length] = other
                    length += 1
                    continue
                length -= 2
                kept = partner[ingress] == egress and partner[egress] == ingress
                start[f] = now
                end[f], end_residue[ingress] = add(now, residue, kept_duration[f] if kept else duration[f])
                n_running, n_waiting = push(end_times, ending, n_running, end[f], ingress), n_waiting - 1
                limit[ingress], limit[egress], partner[ingress], partner[egress] = 0, 0, egress, ingress
                waiting[own] = merge(wide(left[f]), wide(right[f]), left, right)
                best[slots[own, 0]] = best[slots[own, 1]] = waiting[own] if waiting[own] >= 0 else NO_FLOW
    return start, end
