"""What an online scheduler knows at one instant, as arrays of records that compiled code can change."""

from typing import Any, NamedTuple

import numpy as np

from ocsviz.model import Ints
from ocsviz.scheduling.kernels import kernel

Records = Any  # a structured array, or one of its elements; compiled code reads the fields as attributes
NONE = -1

# Flows are numbered by (coflow, src, dst), and ports in one range: ingress first, then egress.
FLOW = np.dtype(
    [
        ("left", "f8"),  # MB not yet sent
        ("unbooked", "f8"),  # MB that the plan being made has yet to place
        ("src", "i4"),
        ("dst", "i4"),
        ("pair", "i4"),
        ("coflow", "i4"),
        ("behind", "i4"),  # the next flow in priority on the same pair and core
        ("core", "i2"),
        ("begun", "i2"),  # whether it has had a circuit, so that it must stay on its core
    ]
)
# A coflow's part on one core.
PART = np.dtype(
    [
        ("first", "i8"),  # its flows are `members[first:last]`
        ("last", "i8"),
        ("unsent", "i8"),  # how many of them have data left
        ("arrived", "f8"),
        ("booked_until", "f8"),  # the last end of its flows in the plan being made
    ]
)
# One per port. An egress has only `peer`; the rest is kept at the ingress.
CIRCUIT = np.dtype(
    [
        ("peer", "i8"),  # the port at the other end, or NONE
        ("pair", "i8"),
        ("flow", "i8"),  # the flow that it serves, or NONE while it is up with nothing to carry
        ("start", "f8"),  # when it began to serve that flow
        ("ready", "f8"),  # when it began, or will begin, to send
        ("had", "f8"),  # the MB that the flow had left then
    ]
)


class Core(NamedTuple):
    """One core. `flows`, `members` and `owner` are shared by all; `owner` is room for a flow per pair."""

    rate: float
    delta: float
    keeps_circuits: bool
    flows: Records
    members: Ints
    owner: Ints
    parts: Records
    circuits: Records


@kernel
def deal(flows: Records, first: Ints, members: Ints, parts: Records, coflows: Ints) -> None:
    """List each of some coflows' unfinished flows in its parts on the cores that they were given."""
    for m in coflows:
        own, at = parts[:, m], first[m]
        for part in own:
            part.unsent = 0
        for flow in flows[first[m] : first[m + 1]]:
            own[flow.core].unsent += flow.left > 0
        for part in own:
            part.first = part.last = at
            at += part.unsent
        for f in range(first[m], first[m + 1]):
            if flows[f].left > 0:
                part = own[flows[f].core]
                members[part.last] = f
                part.last += 1


@kernel
def still_live(core: Core, coflows: Ints) -> Ints:
    """Return those of some coflows that have data left on a core, and drop the finished flows from their parts."""
    live, count = np.empty(len(coflows), np.int64), 0
    flows, members = core.flows, core.members
    for coflow in coflows:
        part = core.parts[coflow]
        if part.last - part.first > part.unsent:
            last, part.last = part.last, part.first
            for f in members[part.first : last]:
                members[part.last] = f
                part.last += flows[f].left > 0
        live[count] = coflow
        count += part.unsent > 0
    return live[:count]


@kernel
def queue_by_pair(core: Core, live: Ints) -> int:
    """Make each pair's first flow in the order `live` its owner, with the others behind it. Return their number."""
    flows, owner, count = core.flows, core.owner, 0
    for circuit in core.circuits:
        owner[circuit.pair] = NONE
    for coflow in live:
        for f in core.members[core.parts[coflow].first : core.parts[coflow].last]:
            owner[flows[f].pair] = NONE
    for turn in range(len(live) - 1, -1, -1):
        part = core.parts[live[turn]]
        for f in core.members[part.first : part.last]:
            flow = flows[f]
            flow.behind, flow.unbooked, owner[flow.pair] = owner[flow.pair], flow.left, f
        count += part.unsent
    return count
