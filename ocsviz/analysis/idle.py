"""Why a flow waits while both its ports are idle: the algorithm's rule, and the circuit that it applies to."""

from dataclasses import dataclass
from enum import IntEnum
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from ocsviz.analysis.rules import slack
from ocsviz.model import Floats, Ints, Schedule
from ocsviz.model.labels import coflow_name
from ocsviz.scheduling.algorithms import traits_of
from ocsviz.scheduling.traits import IdleRule

NOBODY = -1


class Reason(IntEnum):
    """Why a flow waits with both ports idle. `_WORDINGS` spells each out."""

    UNKNOWN, PRIORITY, TURN, ARRIVAL, LIST, MATCHING, GAP, RESERVATION, OPENED = range(9)


class _Wording(NamedTuple):
    """A reason in full, going on from "both ports idle, ", and in brief for a table."""

    full: str
    brief: str


_WORDINGS = {
    Reason.UNKNOWN: _Wording("because {why_idle}", "the scheduler's choice"),
    Reason.PRIORITY: _Wording("but {coflow} has priority on {port}", "{coflow} has priority on {port}"),
    Reason.TURN: _Wording(
        "because this core serves one coflow at a time, and it is the turn of {coflow}", "the turn of {coflow}"
    ),
    Reason.ARRIVAL: _Wording(
        "because this core is kept for {coflow}, which has higher priority but has yet to arrive",
        "{coflow} has yet to arrive",
    ),
    Reason.LIST: _Wording(
        "because flows keep their order on a port, and {flow} comes first on {port}", "{flow} comes first"
    ),
    Reason.MATCHING: _Wording(
        "because this core changes all its circuits together, and this pair is not among those that are up",
        "other circuits are up",
    ),
    Reason.GAP: _Wording(
        "because the gap before {coflow}'s booking of {port} is too short", "too short a gap before {coflow}"
    ),
    Reason.RESERVATION: _Wording(
        "because {coflow}'s reservation of {port} begins within δ", "{coflow} begins within δ"
    ),
    Reason.OPENED: _Wording(
        "because every circuit was booked as if it paid δ, and kept circuits opened this gap only afterwards",
        "a gap that opened after the booking",
    ),
}


@dataclass(frozen=True, eq=False)
class Idle:
    """The spells in which a circuit waits with both ports idle.

    Each has a `Reason`, and `other` is the circuit that the reason names, or `NOBODY`.
    """

    plan: Schedule
    circuit: int
    start: Floats
    end: Floats
    reason: Ints
    other: Ints

    @property
    def total(self) -> float:
        return float((self.end - self.start).sum())

    def phrase(self, spell: int, *, brief: bool = False) -> str:
        """Return a spell's reason, in words that go on from "both ports idle, ", or in brief."""
        plan, other, words = self.plan, self.other[spell], {"why_idle": traits_of(self.plan).why_idle}
        if other != NOBODY:
            words["coflow"] = coflow_name(plan.workload.coflow_labels[plan.coflow[other]])
            words["flow"] = plan.workload.flow_name(plan.flow[other])
            words["port"] = shared_port(plan, self.circuit, other)
        wording = _WORDINGS[self.reason[spell]]
        return (wording.brief if brief else wording.full).format(**words)

    def main_reason(self) -> tuple[str, float]:
        """Return the phrase that accounts for the most time, and that time."""
        plan, length = self.plan, self.end - self.start
        names_port = np.isin(self.reason, (Reason.PRIORITY, Reason.GAP, Reason.RESERVATION))
        named = np.where(self.reason == Reason.LIST, self.other, plan.coflow[self.other])
        on_ingress = names_port & (plan.src[self.other] == plan.src[self.circuit])
        alike = np.column_stack([self.reason, np.where(self.other == NOBODY, NOBODY, named), on_ingress])
        _, first, group = np.unique(alike, axis=0, return_index=True, return_inverse=True)
        spent = np.bincount(group, length)
        return self.phrase(int(first[spent.argmax()])), float(spent.max())


def port_names(plan: Schedule, circuit: int) -> tuple[str, str]:
    """Name a circuit's two ports: ``ingress 2`` and ``egress 3``."""
    workload = plan.workload
    return f"ingress {workload.src_labels[plan.src[circuit]]}", f"egress {workload.dst_labels[plan.dst[circuit]]}"


def cores_of_flow(plan: Schedule, circuit: int) -> Ints:
    """Return the cores that a circuit's flow uses."""
    return np.unique(plan.core[plan.flow == plan.flow[circuit]])


def shared_port(plan: Schedule, circuit: int, other: int) -> str:
    """Name the port of a circuit that another one uses too."""
    ingress, egress = port_names(plan, circuit)
    return ingress if plan.src[other] == plan.src[circuit] else egress


def explain_idle(plan: Schedule, circuit: int, start: Floats, end: Floats) -> Idle:
    """Find the reasons for the stretches, given in order, in which both ports of a waiting circuit are idle."""
    traits = traits_of(plan)
    reason, other = np.full(len(start), Reason.UNKNOWN), np.full(len(start), NOBODY)
    if len(start) and traits.one_at_a_time:
        start, end, reason, other = _by_turn(plan, circuit, start, end, traits.idle_rule)
    elif len(start) and traits.idle_rule != IdleRule.UNKNOWN:
        found = {IdleRule.GUARD: Reason.PRIORITY, IdleRule.GAP: Reason.GAP, IdleRule.RESERVATION: Reason.RESERVATION}
        other = _next_ahead(plan, circuit, start, traits.idle_rule)
        reason[other != NOBODY] = found[traits.idle_rule]
        is_kept = plan.fabric.keeps_circuits
        if traits.books_in_priority_order and (is_kept or len(cores_of_flow(plan, circuit)) > 1):
            fits = (other == NOBODY) | _would_fit(plan, circuit, start, plan.start[other], traits.idle_rule)
            reason[fits], other[fits] = Reason.OPENED if is_kept else Reason.UNKNOWN, NOBODY
    return Idle(plan, circuit, start, end, reason, other)


def _would_fit(plan: Schedule, circuit: int, opens: Floats, closes: Floats, rule: IdleRule) -> NDArray[np.bool_]:
    """Tell which gaps hold what the rule asks for: more than δ, or the whole circuit, kept up if it would be there."""
    fabric, room = plan.fabric, closes - opens
    if rule == IdleRule.RESERVATION:
        return room > fabric.delta + slack(plan, closes)
    last = []
    for port in (plan.src, plan.dst):
        lane = np.flatnonzero((plan.core == plan.core[circuit]) & (port == port[circuit]))
        lane = lane[np.argsort(plan.end[lane])]
        last.append(np.append(lane, NOBODY)[np.searchsorted(plan.end[lane], opens + slack(plan, opens), "right") - 1])
    kept = (last[0] == last[1]) & (last[0] != NOBODY)
    return room + slack(plan, closes) >= fabric.circuit_time(plan.size[circuit], plan.core[circuit], kept)


def _next_ahead(plan: Schedule, circuit: int, times: Floats, rule: IdleRule) -> Ints:
    """Return the circuit that is next to start on either port after each time, of those that the rule puts first."""
    near = np.flatnonzero(
        (plan.core == plan.core[circuit]) & ((plan.src == plan.src[circuit]) | (plan.dst == plan.dst[circuit]))
    )
    ahead = plan.rank[plan.coflow[near]] < plan.rank[plan.coflow[circuit]]
    if rule in (IdleRule.GAP, IdleRule.LIST):  # these order the flows within a coflow too
        flows, coflow = plan.workload.largest_first, plan.coflow[circuit]
        flows = flows[plan.workload.coflow[flows] == coflow]
        ahead |= np.isin(plan.flow[near], flows[: (flows == plan.flow[circuit]).argmax()])
    near = near[ahead]
    near = near[np.argsort(plan.start[near], kind="stable")]
    now = times + slack(plan, times)
    following = np.searchsorted(plan.start[near], now, "right")
    other = np.append(near, NOBODY)[following]
    if rule == IdleRule.GUARD:  # a coflow that has yet to arrive guards nothing
        release = plan.release[plan.coflow[near]]
        for at in np.flatnonzero((other != NOBODY) & (plan.release[plan.coflow[other]] > now)):
            arrived = near[following[at] :][release[following[at] :] <= now[at]]
            other[at] = arrived[0] if len(arrived) else NOBODY
    return other


def _by_turn(
    plan: Schedule, circuit: int, start: Floats, end: Floats, rule: IdleRule
) -> tuple[Floats, Floats, Ints, Ints]:
    """Cut idle stretches where the core passes to another coflow or that one arrives, and give each a reason."""
    own = np.flatnonzero(plan.core == plan.core[circuit])
    latest_first = own[np.argsort(-plan.end[own], kind="stable")]
    closing = latest_first[np.sort(np.unique(plan.coflow[latest_first], return_index=True)[1])][::-1]
    turn_ends, arrives = plan.end[closing], plan.release[plan.coflow[closing]]  # per coflow, in the order served

    edges = np.unique(np.concatenate([start, end, turn_ends, arrives[arrives > np.append(-np.inf, turn_ends[:-1])]]))
    middle = (edges[:-1] + edges[1:]) / 2
    is_idle = np.searchsorted(start, middle, "right") > np.searchsorted(end, middle, "right")
    kept = is_idle & (np.diff(edges) > slack(plan, middle))
    start, end, middle = edges[:-1][kept], edges[1:][kept], middle[kept]

    turn = np.minimum(np.searchsorted(turn_ends, middle), len(closing) - 1)
    other, reason = closing[turn], np.where(arrives[turn] > middle, Reason.ARRIVAL, Reason.TURN)
    own_turn = plan.coflow[other] == plan.coflow[circuit]
    other[own_turn], reason[own_turn] = NOBODY, Reason.MATCHING if rule == IdleRule.MATCHING else Reason.UNKNOWN
    if rule == IdleRule.LIST:
        other[own_turn] = _next_ahead(plan, circuit, start[own_turn], rule)
        reason[own_turn & (other != NOBODY)] = Reason.LIST
    return start, end, reason, other
