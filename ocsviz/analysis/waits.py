"""Why did this circuit start when it did?"""

from dataclasses import dataclass
from functools import cached_property

import numpy as np
import pandas as pd

from ocsviz.analysis.idle import NOBODY, Idle, cores_of_flow, explain_idle, port_names, shared_port
from ocsviz.analysis.priority import rules_out_inversions
from ocsviz.analysis.rules import slack
from ocsviz.model import Floats, Ints, OcsvizError, Schedule
from ocsviz.model.arrays import sums
from ocsviz.model.labels import coflow_name
from ocsviz.model.wording import counted, readable
from ocsviz.scheduling.algorithms import traits_of

CAUSES = ("both idle", "ingress held", "egress held", "both held")


@dataclass(frozen=True, eq=False)
class Wait:
    """The time from the coflow's release, or from the end of the flow's previous circuit, to a circuit's start.

    Interval i is ``edges[i]`` to ``edges[i + 1]``. `ingress` and `egress` are the circuits that hold each port
    in it, or -1.
    """

    plan: Schedule
    circuit: int
    edges: Floats
    ingress: Ints
    egress: Ints

    @property
    def total(self) -> float:
        """The whole wait, in ms."""
        return float(self.edges[-1] - self.edges[0])

    @property
    def causes(self) -> Ints:
        """Each interval's index in `CAUSES`."""
        return (self.ingress >= 0) + 2 * (self.egress >= 0)

    @property
    def blockers(self) -> Ints:
        """The circuits that hold one of the two ports during the wait."""
        held = np.union1d(self.ingress, self.egress)
        return held[held >= 0]

    @cached_property
    def idle(self) -> Idle:
        """The time in which both ports are idle, with the algorithm's reasons."""
        free = self.causes == 0
        return explain_idle(self.plan, self.circuit, self.edges[:-1][free], self.edges[1:][free])

    def to_frame(self) -> pd.DataFrame:
        """Return a row per interval: ``start, end, duration, cause, ingress_held_by, egress_held_by``."""
        names = {c: self.plan.workload.flow_name(self.plan.flow[c]) for c in self.blockers.tolist()}
        return pd.DataFrame(
            {
                "start": self.edges[:-1],
                "end": self.edges[1:],
                "duration": np.diff(self.edges),
                "cause": np.array(CAUSES)[self.causes],
                "ingress_held_by": [names.get(c, "") for c in self.ingress.tolist()],
                "egress_held_by": [names.get(c, "") for c in self.egress.tolist()],
            }
        )

    def spells(self, most: int) -> pd.DataFrame:
        """Return the wait in order of time, with the reasons for idle ports: ``start, duration, cause, circuit``.

        `circuit` is the one that the cause names, or -1. Where both ports are held, it names the one held until later.
        Of more than `most` rows, the longest are kept.
        """
        plan, idle, held = self.plan, self.idle, np.flatnonzero(self.causes)
        ends = [np.where(side[held] == NOBODY, -np.inf, plan.end[side[held]]) for side in (self.ingress, self.egress)]
        holder = np.where(ends[0] >= ends[1], self.ingress[held], self.egress[held])
        rows = pd.DataFrame(
            {
                "start": np.append(self.edges[held], idle.start),
                "duration": np.append(np.diff(self.edges)[held], idle.end - idle.start),
                "circuit": np.append(holder, idle.other),
                "spell": np.append(np.full(len(held), NOBODY), np.arange(len(idle.start))),
            }
        ).sort_values("start")
        is_new = (rows.circuit.diff() != 0) | (rows.spell != NOBODY) | (rows.spell.shift() != NOBODY)
        joined = {"start": "first", "duration": "sum", "circuit": "first", "spell": "first"}
        rows = rows.groupby(is_new.cumsum()).agg(joined).nlargest(most, "duration").sort_values("start")
        causes = [
            f"{plan.workload.flow_name(plan.flow[other])} on {shared_port(plan, self.circuit, other)}"
            if spell == NOBODY
            else f"idle: {idle.phrase(spell, brief=True)}"
            for other, spell in zip(rows.circuit, rows.spell, strict=True)
        ]
        return rows.assign(cause=causes)[["start", "duration", "cause", "circuit"]].reset_index(drop=True)

    def sentence(self) -> str:
        """Say how long the circuit waited, for what, and which other circuit was in its way the longest."""
        plan, workload, circuit = self.plan, self.plan.workload, self.circuit
        subject = f"The circuit of {workload.flow_name(plan.flow[circuit])} on core {plan.core[circuit]}"
        if share := _share(plan, circuit):
            subject += f", {share},"
        if not len(self.ingress):
            return f"{subject} did not wait: it started at {readable(plan.start[circuit])} ms, as soon as it could."
        phrases = ("with both ports idle", *(f"for {port}" for port in port_names(plan, circuit)), "for both ports")
        spent = np.bincount(self.causes, np.diff(self.edges), len(CAUSES))
        held_longest_first = 1 + np.argsort(-spent[1:], kind="stable")
        parts = [f"{readable(spent[at])} ms {phrases[at]}" for at in (*held_longest_first, 0) if spent[at]]
        return f"{subject} waited {readable(self.total)} ms: {'; '.join(parts)}{self.why_idle()}.{self._worst()}"

    def why_idle(self) -> str:
        """Return the main reason for the idle time, in words that go on from "with both ports idle"."""
        if not self.idle.total:
            return ""
        phrase, time = self.idle.main_reason()
        if np.isclose(time, self.idle.total):
            return f", {phrase}"
        return f". For {readable(time)} ms of that, {phrase.partition(' ')[2]}"  # without its "but" or "because"

    def _worst(self) -> str:
        plan, blockers = self.plan, self.blockers
        if not len(blockers):
            return ""
        held = np.minimum(plan.end[blockers], self.edges[-1]) - np.maximum(plan.start[blockers], self.edges[0])
        worst = blockers[held.argmax()]
        among = (
            "It was blocked by" if len(blockers) == 1 else f"Of {counted(len(blockers), 'blocker')}, the longest was"
        )
        aside = _priority_aside(plan, plan.coflow[self.circuit], plan.coflow[worst])
        name = plan.workload.flow_name(plan.flow[worst])
        return f" {among} {name}{aside}{',' if aside else ''} for {readable(held.max())} ms."


def _share(plan: Schedule, circuit: int) -> str:
    """Return a remark on a circuit whose flow uses other cores too, or nothing."""
    if (count := len(cores_of_flow(plan, circuit))) < 2:
        return ""
    sizes = readable(plan.size[circuit]), readable(plan.workload.size[plan.flow[circuit]])
    return f"which carries {sizes[0]} of the {sizes[1]} MB that this flow sends over {count} cores"


def _priority_aside(plan: Schedule, waiting: int, holding: int) -> str:
    """Return a remark on a coflow that holds a port, if it ranks below the one that waits."""
    if not traits_of(plan).has_priorities or plan.rank[holding] <= plan.rank[waiting]:
        return ""
    only_filled = " and only filled a gap that this flow could not use" if rules_out_inversions(plan) else ""
    return f", which has lower priority{only_filled}"


def last_circuit(plan: Schedule, coflow: int) -> int:
    """Return the circuit that completes the workload's coflow at this index.

    Raises `OcsvizError` if the schedule is faulty and leaves that coflow out.
    """
    own = np.flatnonzero(plan.coflow == coflow)
    if not len(own):
        raise OcsvizError(f"This schedule has no circuit for {coflow_name(plan.workload.coflow_labels[coflow])}.")
    latest_first = np.lexsort((plan.dst[own], plan.src[own], plan.core[own], -plan.end[own]))  # as the timeline does
    return int(own[latest_first[0]])


def explain_wait(plan: Schedule, circuit: int) -> Wait:
    """Cut a circuit's wait into intervals, each with one cause. They add up to the whole wait."""
    until = plan.start[circuit]
    earlier = (plan.core == plan.core[circuit]) & (plan.start < until)
    pieces = plan.end[earlier & (plan.flow == plan.flow[circuit])]
    since = min(pieces.max(initial=plan.release[plan.coflow[circuit]]), until)
    lanes = [np.flatnonzero(earlier & (port == port[circuit]) & (plan.end > since)) for port in (plan.src, plan.dst)]

    held = np.concatenate(lanes)
    edges = np.unique(np.clip(np.concatenate([[since, until], plan.start[held], plan.end[held]]), since, until))
    edges = edges[np.append(np.diff(edges) > slack(plan, edges[1:]), True)]  # tied instants are one
    edges[0] = since
    ingress, egress = (_holder(plan, lane, (edges[:-1] + edges[1:]) / 2) for lane in lanes)
    return Wait(plan, circuit, edges, ingress, egress)


def _holder(plan: Schedule, lane: Ints, times: Floats) -> Ints:
    """Return the circuit of a lane that holds it at each time, or -1. Of overlapping ones, the last to end."""
    lane = lane[np.argsort(plan.start[lane])]
    lane = lane[plan.end[lane] == np.maximum.accumulate(plan.end[lane])]
    latest = np.append(lane, NOBODY)[np.searchsorted(plan.start[lane], times, "right") - 1]
    return np.where(plan.end[latest] > times, latest, NOBODY)


def held_up(plan: Schedule, coflow: int) -> str:
    """Name a coflow's last circuit and what held it up most, in up to three sentences of plain text.

    `coflow` is an index into the workload's coflows. The schedule may be faulty.
    """
    try:
        last = last_circuit(plan, coflow)
    except OcsvizError as error:
        return str(error)
    workload, wait = plan.workload, explain_wait(plan, last)
    ports = f"{workload.src_labels[plan.src[last]]}→{workload.dst_labels[plan.dst[last]]}"
    subject = f"The last circuit of {coflow_name(workload.coflow_labels[coflow])} is {ports} on core {plan.core[last]}"
    subject += f", {share}." if (share := _share(plan, last)) else "."
    if not len(wait.ingress):
        return f"{subject} It did not wait."
    cause, time = _main_holder(wait)
    if wait.idle.total and wait.idle.main_reason()[1] > time:
        cause, time = f"with both ports idle{wait.why_idle()}", wait.idle.total
    share = "" if np.isclose(time, wait.total) else f", {readable(time)} ms of it"
    return f"{subject} It waited {readable(wait.total)} ms{share} {cause}."


def _main_holder(wait: Wait) -> tuple[str, float]:
    """Return the coflow that holds one of the two ports the longest, in words, and for how long."""
    plan, length = wait.plan, np.diff(wait.edges)
    if not len(wait.blockers):
        return "", 0.0
    coflow, sides = plan.coflow[wait.circuit], np.array([wait.ingress, wait.egress])
    blamed = sides != NOBODY
    if traits_of(plan).has_priorities:  # a lower priority is not to blame while the other port has a rightful holder
        rightful = blamed & (plan.rank[plan.coflow[sides]] <= plan.rank[coflow])
        blamed &= rightful | ~rightful[::-1]
    held = np.array([sums(plan.coflow[sides[at]], length * blamed[at], plan.workload.n_coflows) for at in (0, 1)])
    side, holder = (int(index) for index in np.unravel_index(held.argmax(), held.shape))
    port = port_names(plan, wait.circuit)[side]
    if holder == coflow:
        return f"behind other flows of its own coflow (on {port})", float(held.max())
    name = coflow_name(plan.workload.coflow_labels[holder])
    return f"behind {name} (on {port}){_priority_aside(plan, coflow, holder)}", float(held.max())
