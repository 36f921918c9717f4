"""The viewer's timeline as a part of the page."""

from collections.abc import Callable
from dataclasses import dataclass, field
from functools import partial
from html import escape
from typing import Any

import streamlit as st

from ocsviz.analysis import held_up
from ocsviz.model import Schedule
from ocsviz.model.arrays import digest
from ocsviz.model.labels import coflow_name
from ocsviz.model.wording import time_words
from ocsviz.scheduling.retiming import moved
from ocsviz.ui.compute.context import Context
from ocsviz.ui.live import feeds
from ocsviz.ui.live.components import component
from ocsviz.ui.session import actions, state
from ocsviz.viewer import payload
from ocsviz.viewer.drawing import Drawing, Editing, Look, Marks

HOW_TO_EDIT = (
    "Drag a circuit past another, or onto another core. Keys: N picks one, Space lifts and drops it, arrows move it."
)


@dataclass
class _Sent:
    """The hashes of the columns in each timeline's last message from a run, and in its last frame of a drag.

    A run leaves out the columns that those had. If the browser lacks one all the same, it asks for the whole.
    """

    digests: dict[tuple[str, str], set[str]] = field(default_factory=dict)

    def message(
        self, key: str, drawing: Drawing, marks: Marks | None = None, options: dict[str, Any] | None = None
    ) -> bytes:
        """Return a run's message, or without `marks` a frame."""
        columns = payload.columns_of(drawing, marks)
        digests = {name: digest(column.dtype.name, column)[:16] for name, column in columns.items()}
        held = self.digests.get((key, "run"), set()) | self.digests.get((key, "frame"), set()) if marks else set()
        self.digests[key, "run" if marks else "frame"] = set(digests.values())
        header = payload.workload_header(drawing.plan) | payload.schedule_header(drawing)
        lacking = {name: column for name, column in columns.items() if digests[name] not in held}
        return payload.packed(header | {"options": options, "digests": digests}, lacking)


def timeline(
    key: str,
    drawing: Drawing,
    look: Look,
    marks: Marks | None = None,
    *,
    follow: Callable[[Context], Drawing] | None = None,
    on_pick: Callable[[int], None] | None = None,
    editing: Editing | None = None,
    on_edit: Callable[[Any], None] | None = None,
) -> None:
    """Draw a schedule. It shows the visitor's selected coflow, and a click selects another.

    `follow` says what to draw during a drag, outside any Streamlit run. `on_pick` is given a circuit that is clicked.
    With `editing`, `on_edit` is given each ``Edit`` of ``viewer/web/editor.js``, and must check it.
    """
    plan, marks, visitor = drawing.plan, marks or Marks(), state.visitor()
    if plan.n_circuits > payload.MAX_CIRCUITS:
        st.info(f"The timeline draws up to {payload.MAX_CIRCUITS:,} circuits. Take fewer ports or coflows to see it.")
        return
    chosen = state.selected_coflow(plan.workload)
    options = payload.options(plan, look, marks, editing) | {
        "key": key,
        "follows": follow is not None,
        "link": look.link or key,
        "epoch": str(visitor.epoch),
        "taken": visitor.last_action,
        "plan": plan.fingerprint if on_pick else None,
        "selectedCoflow": -1 if chosen is None else int(chosen),
    }
    sent = state.instance(_Sent, visitor.page)
    if follow:
        feeds.follow(key, lambda context: sent.message(key, follow(context)))
    actions.on(f"{key}:lacks", lambda _: sent.digests.clear())
    actions.on(key, partial(_picked, plan, on_pick))
    if on_edit:
        actions.on(f"{key}:edit", partial(_edited, plan, on_edit))
    data = sent.message(key, drawing, marks, options)
    component("timeline", "ui/widgets/web/timeline.js", key, data, css="viewer/web/timeline.css")


def _picked(plan: Schedule, on_pick: Callable[[int], None] | None, pick: Any) -> None:
    """Act on a click, unless it was on a picture that has been replaced since."""
    if not isinstance(pick, dict) or pick.get("workload") != plan.workload.fingerprint:
        return
    coflow, circuit = pick.get("coflow"), pick.get("circuit")
    state.select_coflow(plan.workload, coflow if _is_index(coflow, plan.workload.n_coflows) else None)
    if on_pick and pick.get("plan") == plan.fingerprint and _is_index(circuit, plan.n_circuits):
        on_pick(pick["circuit"])


def _edited(plan: Schedule, on_edit: Callable[[Any], None], sent: Any) -> None:
    if isinstance(sent, dict) and sent.get("workload") == plan.workload.fingerprint:
        on_edit(sent.get("edit"))


def after_move(plan: Schedule, edit: Any) -> Schedule | None:
    """Return a schedule after an edit from the browser, if that is a move and makes sense there."""
    match edit:
        case {"circuit": circuit, "core": core, "before": before}:
            circuits = [circuit] if before is None else [circuit, before]
            if _is_index(core, plan.fabric.n_cores) and all(_is_index(each, plan.n_circuits) for each in circuits):
                return moved(plan, circuit, core, before)
    return None


def _is_index(value: object, count: int) -> bool:
    return isinstance(value, int) and 0 <= value < count


def coflow_sentence(plan: Schedule, coflow: int) -> str:
    """Return, as HTML, when a coflow completes, which circuit is its last, and what held that up."""
    name = escape(coflow_name(plan.workload.coflow_labels[coflow]))
    return f"<b>{name}</b> completes in {time_words(plan.cct[coflow])}. {escape(held_up(plan, coflow))}"
