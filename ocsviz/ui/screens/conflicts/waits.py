"""The timeline beside an explanation: of one wait, of a coflow's critical path, or of the worst inversions."""

from dataclasses import dataclass
from functools import partial
from typing import Any
from uuid import uuid4

import numpy as np
import streamlit as st

from ocsviz.analysis import critical_path, explain_wait, held_up, inversions, last_circuit
from ocsviz.analysis.idle import NOBODY, port_names
from ocsviz.analysis.priority import Inversion, rules_out_inversions
from ocsviz.model import Ints, Schedule
from ocsviz.model.labels import coflow_name
from ocsviz.model.wording import counted, readable
from ocsviz.plots.cct_split import cct_split
from ocsviz.scheduling import algorithm_label
from ocsviz.scheduling.algorithms import traits_of
from ocsviz.ui.compute.context import Context
from ocsviz.ui.compute.schedules import shown_plan
from ocsviz.ui.screens.conflicts import going_first
from ocsviz.ui.session import state
from ocsviz.ui.widgets.charts import chart
from ocsviz.ui.widgets.controls import choice, coflow_choices, control, select, tabs
from ocsviz.ui.widgets.text import md
from ocsviz.ui.widgets.timeline import timeline
from ocsviz.viewer.drawing import Drawing, Focus, Look, Marks

_SECTION, _WAIT, _PATH, _INVERSIONS = "explanation", "wait", "critical-path", "inversions"
_TABS = {_WAIT: "Wait", _PATH: "Critical path", _INVERSIONS: "Inversions"}
_HEIGHT = 430
_MOST_ROWS = 500
_NONE = np.zeros(0, np.int64)


@dataclass
class _Pick:
    """What the user is asking about within the selected coflow.

    The flow outlives a slider move. The rest is for the one schedule with the fingerprint `plan`.
    """

    workload: str = ""
    flow: int = NOBODY
    plan: str = ""
    circuit: int = NOBODY
    inversion: int = 0
    focus: Focus | None = None


@dataclass
class _Tried:
    """The schedule in which a circuit goes first."""

    plan: Schedule
    circuit: int


def pick_circuit(plan: Schedule, circuit: int, zoom: tuple[float, float] | None = None) -> None:
    """Ask about a circuit, and select its coflow on every screen."""
    pick = state.instance(_Pick)
    pick.workload, pick.flow = plan.workload.fingerprint, int(plan.flow[circuit])
    pick.plan, pick.circuit, pick.inversion = plan.fingerprint, int(circuit), 0
    pick.focus = Focus(uuid4().hex, float(zoom[0]), float(zoom[1]), int(circuit)) if zoom else None
    state.select_coflow(plan.workload, int(plan.coflow[circuit]))


def pick_coflow(plan: Schedule, coflow: int) -> None:
    """Select a coflow on every screen, and zoom to it."""
    state.select_coflow(plan.workload, coflow)
    if coflow in plan.coflow:
        pick_circuit(plan, last_circuit(plan, coflow), (plan.release[coflow], plan.completion[coflow]))


def _asked(plan: Schedule) -> tuple[int, int]:
    """Return the coflow to explain and one of its circuits, or `NOBODY` if it has none. By default, the costliest."""
    pick, coflow = state.instance(_Pick), state.selected_coflow(plan.workload)
    if coflow is None:
        coflow = int((plan.workload.weight * plan.cct).argmax())
    own = np.flatnonzero(plan.coflow == coflow)
    if pick.plan == plan.fingerprint and pick.circuit in own:
        return coflow, pick.circuit
    if pick.workload == plan.workload.fingerprint and pick.flow in plan.flow[own]:
        own = own[plan.flow[own] == pick.flow]
        return coflow, int(own[plan.end[own].argmax()])
    return coflow, last_circuit(plan, coflow) if len(own) else NOBODY


def _clicked(plan: Schedule, part: str, circuit: int) -> None:
    pick_circuit(plan, circuit)
    if part == _INVERSIONS:
        state.set_view(_SECTION, None)


def show(context: Context, plan: Schedule, faulty: Ints = _NONE, *, follows_drags: bool = False) -> None:
    """Explain a schedule. `faulty` are the circuits to draw in red."""
    left, right = st.columns([5, 3], gap="medium")
    with right:
        part = tabs(st, _TABS, _SECTION)
        found = _inversions(context, plan) if part == _INVERSIONS else _one_coflow(plan, part)
    pick, look = state.instance(_Pick), Look(640, player="crossbars", margin=215)
    with left:
        if isinstance(found, _Tried):
            drawing = Drawing(found.plan, "If it goes first", plan)
            timeline("waits", drawing, look._replace(ghost_name="before"), Marks(selected=[found.circuit]))
            return
        lit, outlined = found
        marks = Marks(
            np.append(lit, outlined), faulty, outlined, focus=pick.focus if pick.plan == plan.fingerprint else None
        )
        follow = (lambda at: _drawing(shown_plan(at))) if follows_drags else None
        timeline("waits", _drawing(plan), look, marks, follow=follow, on_pick=partial(_clicked, plan, part))


def _drawing(plan: Schedule) -> Drawing:
    return Drawing(plan, algorithm_label(plan.algorithm))


def _one_coflow(plan: Schedule, part: str) -> tuple[Ints, Ints] | _Tried:
    coflow, circuit = _asked(plan)
    choices = coflow_choices(plan.workload, coflow)
    select("Click a circuit, or pick a coflow", "asked_coflow", choices, coflow, partial(pick_coflow, plan))
    if circuit == NOBODY:
        st.markdown(md(held_up(plan, coflow)))
        return _NONE, _NONE
    return _wait(plan, circuit) if part == _WAIT else _path(plan, coflow)


def _wait(plan: Schedule, circuit: int) -> tuple[Ints, Ints] | _Tried:
    wait = explain_wait(plan, circuit)
    st.markdown(md(wait.sentence()))
    if tried := going_first.offer(wait, pick_circuit):
        return _Tried(tried, circuit)
    spells = wait.spells(_MOST_ROWS)
    if len(spells):
        st.caption("It is outlined, and what held it up is lit. Click a bar or a row to follow the chain back.")

        def blocker(event: Any) -> int | None:
            circuits = [spells.circuit[row] for row, _ in event.selection.cells]
            return next((int(each) for each in circuits if each != NOBODY), None)

        key, followed = control("spells", None, partial(pick_circuit, plan), (plan.fingerprint, circuit), blocker)
        st.dataframe(
            spells[["duration", "cause"]],
            key=key,
            on_select=followed,
            selection_mode="single-cell",
            hide_index=True,
            row_height=28,
            height=min(250, 38 + 28 * len(spells)),
            column_config={
                "duration": st.column_config.NumberColumn("ms", width=60, format="localized"),
                "cause": "Held up by, in turn",
            },
        )
        if len(spells) == _MOST_ROWS:
            st.caption(f"Listed: the {_MOST_ROWS} longest.")
        elif len(np.setdiff1d(wait.blockers, spells.circuit)):
            st.caption("Where both ports were held at once, only the blocker that ends later is listed.")
    return np.union1d(wait.blockers, wait.idle.other[wait.idle.other != NOBODY]), np.array([circuit])


def _path(plan: Schedule, coflow: int) -> tuple[Ints, Ints]:
    path = critical_path(plan, coflow)
    parts = {
        "of its own transfer": path.own_transfer,
        "of its own set-up": path.own_setup,
        f"behind {counted(int(np.count_nonzero(path.waiting)), 'other coflow')}": path.waiting.sum(),
        "before a coflow ahead of it arrives": path.before_arrival,
        "with the path's ports idle": path.idle - path.before_arrival,
    }
    split = ", ".join(f"{readable(time)} ms {words}" for words, time in parts.items() if time > 0) or "no time at all"
    name = md(coflow_name(plan.workload.coflow_labels[coflow]))
    st.markdown(f"The CCT of {name} is {readable(plan.cct[coflow])} ms: {split}.")
    st.caption(f"The path is lit: {counted(len(path.circuits), 'circuit')} on core {plan.core[path.circuits[-1]]}.")
    chart(cct_split(plan, path), "split", partial(pick_coflow, plan))
    return path.circuits, path.circuits[-1:]


def _inversions(context: Context, plan: Schedule) -> tuple[Ints, Ints]:
    found = context.cached(("inversions", plan.fingerprint), lambda: inversions(plan), "Looking for inversions")
    if not found:
        why = " It books in priority order, so none can." if rules_out_inversions(plan) else ""
        st.markdown(f"No lower-priority circuit holds up a higher one in this schedule.{why}")
        return _NONE, _NONE
    pick = state.instance(_Pick)
    chosen = pick.inversion if pick.plan == plan.fingerprint else 0

    def go(at: int) -> None:
        blocker = found[at].blocker
        pick_circuit(plan, blocker, (plan.start[blocker], float(np.quantile(plan.end[found[at].victims], 0.1))))
        pick.inversion = at

    ranks = (
        "" if traits_of(plan).has_priorities else " This scheduler states no fixed priorities, so read these as hints."
    )
    st.caption(f"Lower-priority circuits that hold up higher ones, worst first by weight × time.{ranks}")
    with st.container(key="choices_inversions", height=_HEIGHT, border=False, gap="xsmall"):
        for at, each in enumerate(found):
            choice(md(_describe(plan, each)), f"inversion_{at}", at == chosen, partial(go, at))
    return found[chosen].victims, np.array([found[chosen].blocker])


def _describe(plan: Schedule, inversion: Inversion) -> str:
    workload, blocker = plan.workload, inversion.blocker
    port = port_names(plan, blocker)[inversion.side == "egress"]
    names = ", ".join(str(workload.coflow_labels[m]) for m in inversion.coflows[:3])
    more = "…" if len(inversion.coflows) > 3 else ""
    return (
        f"{workload.flow_name(plan.flow[blocker])} holds {port} of core {plan.core[blocker]} and blocks "
        f"{counted(len(inversion.coflows), 'coflow')} ({names}{more}): {readable(inversion.harm)} weighted ms"
    )
