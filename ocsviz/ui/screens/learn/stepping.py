"""Stepping through Algorithm 1 on the current workload."""

from dataclasses import dataclass
from typing import Literal

import numpy as np
import pandas as pd
import streamlit as st

from ocsviz.analysis.idle import shared_port
from ocsviz.analysis.steps import GIVES_WAY, OUTCOMES, STARTS, Step, Walkthrough, walkthrough_of
from ocsviz.model import Ints
from ocsviz.model.labels import coflow_name
from ocsviz.model.readings import FITTED, PSEUDOCODE
from ocsviz.model.wording import counted, readable
from ocsviz.plots.candidate_bounds import candidate_bounds
from ocsviz.ui.compute.context import Context
from ocsviz.ui.session import actions, state
from ocsviz.ui.widgets.charts import chart
from ocsviz.ui.widgets.controls import widget_arguments
from ocsviz.ui.widgets.text import md
from ocsviz.ui.widgets.timeline import timeline
from ocsviz.viewer.drawing import Drawing, Look, Marks

# (phase, indent, text)
_PSEUDOCODE = (
    ("score", 0, "score each coflow: weight ÷ (δ + ρ/R)"),
    ("sort", 0, "sort the coflows by falling score"),
    ("assign", 0, "for each flow, by coflow, largest first:"),
    ("assign", 1, "find each core's bound with it added"),
    ("assign", 1, "give it to the core with the least"),
    ("scan", 0, "on each core, at {first} and when a circuit ends:"),
    ("scan", 1, "for each waiting flow, in that order:"),
    ("scan", 2, "{start_rule}"),
    ("done", 0, "a coflow completes with its last circuit"),
)
_START_RULES = {
    PSEUDOCODE: "if both its ports are idle, start it",
    FITTED: "if both its ports are idle, and no higher priority waits for either, start it",
}
_JUMPS = {"score": "Order", "assign": "Assign", "scan": "Circuits", "done": "End"}
_SCORE_COLUMNS = {
    "coflow": "Coflow",
    "weight": "Weight",
    "rho": "ρ (MB)",
    "bound": "δ + ρ/R",
    "score": "Score",
}
_VIEW = "step"
_LISTED = 200
_MOST_LANES = 16  # more are too thin to read from a projector, so the egress lanes are left out


@dataclass
class _Place:
    """The workload for which the address names a step."""

    workload: str = ""


def show(context: Context) -> None:
    run = context.cached("walkthrough", lambda: walkthrough_of(context.problem), "Recording Algorithm 1")
    number = _controls(run, context.workload.fingerprint)
    step, plan = run.step(number), run.plan
    left, right = st.columns([2, 3], gap="medium")
    with left:
        lines = "".join(
            f'<div class="{"active" if phase == step.phase else ""}" '
            f'style="padding-left: {0.4 + indent}rem">{text}</div>'
            for phase, indent, text in _PSEUDOCODE
        )
        words = {"start_rule": _START_RULES[plan.reading], "first": "each arrival" if plan.release.any() else "0"}
        st.html(f'<div class="ocsviz-code" data-clicker>{lines.format(**words)}</div>')
        started = {"assign": _assignment, "scan": _scan, "done": _done}.get(step.phase, _order)(run, step)
    with right:
        if step.phase in ("score", "sort"):
            table = run.score_table().astype({"coflow": "str"})
            table = table.iloc[plan.order] if step.phase == "sort" else table
            st.dataframe(table.rename(columns=_SCORE_COLUMNS), hide_index=True)
        elif step.phase == "assign":
            _assigned_so_far(run, step)
        else:
            now = float(run.instants[step.at]) if step.phase == "scan" else None
            hidden = run.not_yet_started(step.at) if step.phase == "scan" else ()
            has_room = 2 * plan.fabric.n_cores * plan.workload.n_ports <= _MOST_LANES
            side: Literal["ingress"] | None = None if has_room else "ingress"
            timeline("steps", Drawing(plan), Look(440, side=side, now=now), Marks(selected=started, hidden=hidden))


def _controls(run: Walkthrough, workload: str) -> int:
    place = state.instance(_Place)

    def reached() -> int:
        text = state.view(_VIEW)
        return (
            int(np.clip(int(text) - 1, 0, len(run) - 1)) if text.isascii() and text.isdigit() and len(text) < 10 else 0
        )

    def go(number: int) -> None:
        state.set_view(_VIEW, str(number + 1) if number else None)

    def move(by: object) -> None:
        if by in (1, -1):
            go(int(np.clip(reached() + (1 if by == 1 else -1), 0, len(run) - 1)))

    if place.workload not in ("", workload) and not state.visitor().opened_as:
        go(0)
    place.workload, number = workload, reached()
    actions.on("clicker", move)
    with st.container(horizontal=True, vertical_alignment="center"):
        st.button("Back", on_click=move, args=(-1,), icon=":material/chevron_left:", disabled=number == 0)
        icon, is_last = ":material/chevron_right:", number == len(run) - 1
        st.button("Next", on_click=move, args=(1,), icon=icon, disabled=is_last, type="primary")
        binding = widget_arguments("step", number + 1, lambda new: go(new - 1), among=len(run))
        st.slider("Step", 1, len(run), label_visibility="collapsed", **binding)
        for phase, label in _JUMPS.items():
            st.button(label, None, f"Jump to: {label.lower()}", go, (run.first_step(phase),), type="tertiary")
    return int(number)


def _order(run: Walkthrough, step: Step) -> Ints:
    if step.phase == "score":
        st.markdown(
            "ρ is the most MB that a coflow has on one port, and R is the cores' total rate, so no schedule can "
            "complete it before δ + ρ/R. A high score means important and quick."
        )
    else:
        names = [str(run.plan.workload.coflow_labels[m]) for m in run.plan.order[:8]]
        more = "…" if len(run.plan.order) > len(names) else "."
        st.markdown(f"The priority order is {md(', '.join(names))}{more} Ties keep the input's order.")
    return run.circuits[:0]


def _assignment(run: Walkthrough, step: Step) -> Ints:
    plan, flow = run.plan, run.flows[step.at]
    core, bounds = int(plan.core[run.circuits[step.at]]), run.candidates[step.at]
    tie = " On a tie, the lowest core wins." if np.isclose(bounds, bounds[core], rtol=1e-9, atol=0).sum() > 1 else ""
    st.markdown(
        f"**{md(plan.workload.flow_name(flow))}**, {readable(plan.workload.size[flow])} MB, "
        f"goes to **core {core}**.{tie}"
    )
    st.caption("A core's bound is what its busiest port needs: MB ÷ rate, plus δ for each of its partners.")
    chart(candidate_bounds(bounds, core), "candidates")
    return run.circuits[:0]


def _flow_table(run: Walkthrough, circuits: Ints) -> pd.DataFrame:
    plan = run.plan
    return pd.DataFrame(
        {"Flow": [plan.workload.flow_name(flow) for flow in plan.flow[circuits]], "MB": plan.size[circuits]}
    )


def _assigned_so_far(run: Walkthrough, step: Step) -> None:
    places = np.arange(step.at, max(-1, step.at - _LISTED), -1)
    bounds = {f"Bound on core {k}": column for k, column in enumerate(run.candidates[places].T)}
    st.markdown(f"**Assigned so far**, latest first: {step.at + 1:,} of {counted(len(run.flows), 'flow')}")
    circuits = run.circuits[places]
    st.dataframe(_flow_table(run, circuits).assign(Core=run.plan.core[circuits], **bounds).round(2), hide_index=True)


def _scan(run: Walkthrough, step: Step) -> Ints:
    waiting, outcome = run.scan(step.at)
    st.markdown(
        f"At **{readable(run.instants[step.at], 6)} ms**, core {run.instant_cores[step.at]} goes through "
        f"{counted(len(waiting), 'waiting flow')} and starts {np.count_nonzero(outcome == STARTS) or 'none'}."
    )
    listed = np.flatnonzero((np.arange(len(waiting)) < _LISTED) | (outcome == STARTS))
    outcomes = [
        _giving_way(run, waiting, at) if outcome[at] == GIVES_WAY else OUTCOMES[outcome[at]] for at in listed.tolist()
    ]
    table = _flow_table(run, waiting[listed]).drop(columns="MB").assign(Outcome=outcomes)
    st.dataframe(table, hide_index=True, row_height=28, height=min(330, 38 + 28 * len(table)))
    if len(listed) < len(waiting):
        st.caption(f"Listed: the first {_LISTED}, and all that start.")
    return waiting[outcome == STARTS]


def _giving_way(run: Walkthrough, waiting: Ints, at: int) -> str:
    plan, other = run.plan, run.gives_way_to(waiting, waiting[at])
    name = coflow_name(plan.workload.coflow_labels[plan.coflow[other]])
    return f"waits: {name} has priority on {shared_port(plan, waiting[at], other)}"


def _done(run: Walkthrough, _step: Step) -> Ints:
    st.markdown(f"Every flow has had its circuit. The weighted CCT is **{readable(run.plan.weighted_cct, 6)} ms**.")
    return run.circuits[:0]
