"""Why did this circuit start when it did?"""

from dataclasses import dataclass

import numpy as np
import pandas as pd

from ocsviz.analysis.rules import rule_of
from ocsviz.model import Floats, Ints, Schedule
from ocsviz.model.limits import TIE
from ocsviz.model.wording import counted, readable

CAUSES = ("both idle", "ingress held", "egress held", "both held")


@dataclass(frozen=True, eq=False)
class Wait:
    """The time from `since` (the coflow's release, or the end of the flow's previous circuit) to a start.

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
        return float(self.edges[-1] - self.edges[0])

    @property
    def causes(self) -> Ints:
        """Each interval's index in `CAUSES`."""
        return (self.ingress >= 0) + 2 * (self.egress >= 0)

    @property
    def blockers(self) -> Ints:
        held = np.union1d(self.ingress, self.egress)
        return held[held >= 0]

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

    def sentence(self) -> str:
        plan, workload, circuit = self.plan, self.plan.workload, self.circuit
        subject = f"The circuit of {workload.flow_name(plan.flow[circuit])} on core {plan.core[circuit]}"
        if not len(self.ingress):
            return f"{subject} did not wait: it started at {readable(plan.start[circuit])} ms, as soon as it could."
        phrases = (
            f"with both ports idle, because {rule_of(plan).why_idle}",
            f"for ingress {workload.src_labels[plan.src[circuit]]}",
            f"for egress {workload.dst_labels[plan.dst[circuit]]}",
            "for both ports",
        )
        spent = np.bincount(self.causes, np.diff(self.edges), len(CAUSES))
        parts = [f"{readable(spent[at])} ms {phrases[at]}" for at in np.argsort(-spent) if spent[at]]
        text = f"{subject} waited {readable(self.total)} ms: {', '.join(parts)}."
        if not len(blockers := self.blockers):
            return text
        held = np.minimum(plan.end[blockers], self.edges[-1]) - np.maximum(plan.start[blockers], self.edges[0])
        worst = blockers[held.argmax()]
        lower = ", which has lower priority" if plan.rank[plan.coflow[worst]] > plan.rank[plan.coflow[circuit]] else ""
        among = (
            "It was blocked by" if len(blockers) == 1 else f"Of {counted(len(blockers), 'blocker')}, the longest was"
        )
        return f"{text} {among} {workload.flow_name(plan.flow[worst])}{lower}, for {readable(held.max())} ms."


def last_circuit(plan: Schedule, coflow: int) -> int:
    """Return the circuit that completes the workload's coflow at this index."""
    own = np.flatnonzero(plan.coflow == coflow)
    return int(own[plan.end[own].argmax()])


def explain_wait(plan: Schedule, circuit: int) -> Wait:
    """Cut a circuit's wait into intervals, each with one cause. They add up to the whole wait."""
    until = plan.start[circuit]
    earlier = (plan.core == plan.core[circuit]) & (plan.start < until)
    pieces = plan.end[earlier & (plan.flow == plan.flow[circuit])]
    since = min(pieces.max(initial=plan.release[plan.coflow[circuit]]), until)
    lanes = [np.flatnonzero(earlier & (port == port[circuit]) & (plan.end > since)) for port in (plan.src, plan.dst)]

    held = np.concatenate(lanes)
    edges = np.unique(np.clip(np.concatenate([[since, until], plan.start[held], plan.end[held]]), since, until))
    edges = edges[np.append(np.diff(edges) > 4 * TIE * np.abs(edges[1:]), True)]  # tied instants are one
    edges[0] = since
    ingress, egress = (_holder(plan, lane, (edges[:-1] + edges[1:]) / 2) for lane in lanes)
    return Wait(plan, circuit, edges, ingress, egress)


def _holder(plan: Schedule, lane: Ints, times: Floats) -> Ints:
    """Return the circuit of a lane that holds it at each time, or -1."""
    lane = lane[np.argsort(plan.start[lane])]
    latest = np.append(lane, -1)[np.searchsorted(plan.start[lane], times, "right") - 1]
    return np.where(plan.end[latest] > times, latest, -1)
