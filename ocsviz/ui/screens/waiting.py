"""The timeline beside an explanation: of one wait, of a coflow's critical path, or of the worst inversions."""

from dataclasses import dataclass, field
from functools import partial
from uuid import uuid4

import numpy as np
import streamlit as st

from ocsviz.analysis import critical_path, explain_wait, inversions, last_circuit
from ocsviz.analysis.priority import Inversion, rules_out_inversions
from ocsviz.model import Ints, Schedule
from ocsviz.model.labels import coflow_name
from ocsviz.model.wording import counted, readable
from ocsviz.plots.cct_split import cct_split
from ocsviz.scheduling import algorithm_label
from ocsviz.ui import state
from ocsviz.ui.context import Context
from ocsviz.ui.text import md
from ocsviz.ui.timeline import Focus, timeline
from ocsviz.ui.widgets import chart, choice, coflow_choices, section

_WAIT, _PATH, _INVERSIONS = "Wait", "Critical path", "Inversions"
_INTERVAL_COLUMNS = {
    "start": "From",
    "duration": "ms",
    "cause": "Cause",
    "ingress_held_by": "On ingress",
    "egress_held_by": "On egress",
}


@dataclass(frozen=True)
class _Pick:
    """What the user is asking about. The flow outlives a slider move; the rest is for one schedule."""

    workload: str
    plan: str
    flow: int
    circuit: int
    inversion: int = 0
    zoom: tuple[float, float] | None = None
    token: str = field(default_factory=lambda: uuid4().hex)


def _pick(plan: Schedule, circuit: int, inversion: int = 0, zoom: tuple[float, float] | None = None) -> _Pick:
    pick = _Pick(plan.workload.fingerprint, plan.fingerprint, int(plan.flow[circuit]), circuit, inversion, zoom)
    st.session_state.pick = pick
    return pick


def _current_pick(plan: Schedule) -> _Pick:
    pick: _Pick | None = st.session_state.get("pick")
    if pick is None or pick.workload != plan.workload.fingerprint:
        return _pick(plan, last_circuit(plan, int((plan.workload.weight * plan.cct).argmax())))
    if pick.plan != plan.fingerprint:
        own = np.flatnonzero(plan.flow == pick.flow)
        return _pick(plan, int(own[plan.end[own].argmax()]))
    return pick


def _pick_coflow(plan: Schedule, coflow: int) -> None:
    _pick(plan, last_circuit(plan, coflow), zoom=(plan.release[coflow], plan.completion[coflow]))


def _clicked(plan: Schedule, circuit: int) -> None:
    _pick(plan, circuit)
    if st.session_state.get("explanation") == _INVERSIONS:
        st.session_state.explanation = _WAIT


def show(context: Context, plan: Schedule) -> None:
    pick = _current_pick(plan)
    left, right = st.columns([5, 3], gap="medium")
    with right:
        part = section(st, "explanation", [_WAIT, _PATH, _INVERSIONS])
        if part == _INVERSIONS:
            lit, selected = _inversions(context, plan, pick)
        else:
            coflow = int(plan.coflow[pick.circuit])
            indices, name = coflow_choices(context, [coflow])
            binding = state.bound("asked_coflow", coflow, partial(_pick_coflow, plan))
            st.selectbox("Click a circuit, or pick a coflow", indices, format_func=name, **binding)
            lit, selected = _wait(plan, pick.circuit) if part == _WAIT else _path(plan, coflow)
    with left:
        timeline(
            plan,
            key="waits",
            height=430,
            title=algorithm_label(plan.algorithm),
            lit=np.append(lit, selected),
            selected=selected,
            focus=Focus(pick.token, *pick.zoom, pick.circuit) if pick.zoom else None,
            player=True,
            on_pick=partial(_clicked, plan),
        )


def _wait(plan: Schedule, circuit: int) -> tuple[Ints, list[int]]:
    wait = explain_wait(plan, circuit)
    st.markdown(md(wait.sentence()))
    if len(wait.ingress):
        st.caption("It is outlined in the timeline, and its blockers are lit. Click one to follow the chain back.")
        table = wait.to_frame()[list(_INTERVAL_COLUMNS)].rename(columns=_INTERVAL_COLUMNS)
        table = table.replace(r"^coflow (?=\d+ \()", "", regex=True)  # the column is narrow
        st.dataframe(table, hide_index=True, row_height=28, height=min(400, 38 + 28 * len(table)))
    return wait.blockers, [circuit]


def _path(plan: Schedule, coflow: int) -> tuple[Ints, list[int]]:
    path = critical_path(plan, coflow)
    others = counted(int(np.count_nonzero(path.waiting)), "other coflow")
    idle = f", and {readable(path.idle)} ms with the ports idle" if path.idle else ""
    st.markdown(
        f"{md(coflow_name(plan.workload.coflow_labels[coflow]))} takes {readable(plan.cct[coflow])} ms: "
        f"{readable(path.own_transfer)} ms of its own transfer, {readable(path.own_setup)} ms of its own set-up, "
        f"{readable(path.waiting.sum())} ms behind {others}{idle}."
    )
    st.caption(f"The path is lit: {counted(len(path.circuits), 'circuit')} on core {plan.core[path.circuits[-1]]}.")
    chart(cct_split(plan.workload, path), "split")
    return path.circuits, [int(path.circuits[-1])]


def _inversions(context: Context, plan: Schedule, pick: _Pick) -> tuple[Ints, list[int]]:
    found = context.cached(("inversions", plan.fingerprint), lambda: inversions(plan), "Looking for inversions")
    if not found:
        why = " It books in priority order, so none can." if rules_out_inversions(plan) else ""
        st.markdown(f"No lower-priority circuit holds up a higher one in this schedule.{why}")
        return np.zeros(0, np.int64), []
    st.caption("Lower-priority circuits that hold up higher ones, worst first by weight × time. Click one to go there.")
    with st.container(key="choices_inversions", height=560, border=False, gap="xsmall"):
        for at, each in enumerate(found):
            zoom = (plan.start[each.blocker], float(np.quantile(plan.end[each.victims], 0.1)))
            go = partial(_pick, plan, each.blocker, at, zoom)
            choice(md(_describe(plan, each)), f"inversion_{at}", at == pick.inversion, go)
    return found[pick.inversion].victims, [found[pick.inversion].blocker]


def _describe(plan: Schedule, inversion: Inversion) -> str:
    workload, blocker = plan.workload, inversion.blocker
    port = (
        workload.src_labels[plan.src[blocker]]
        if inversion.side == "ingress"
        else workload.dst_labels[plan.dst[blocker]]
    )
    names = ", ".join(str(workload.coflow_labels[m]) for m in inversion.coflows[:3]) + (
        "…" if len(inversion.coflows) > 3 else ""
    )
    return (
        f"{workload.flow_name(plan.flow[blocker])} holds {inversion.side} {port} of core {plan.core[blocker]} "
        f"and blocks {counted(len(inversion.coflows), 'coflow')} ({names}): {readable(inversion.harm)} weighted ms"
    )
