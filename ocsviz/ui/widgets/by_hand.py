"""What several screens offer for changing a schedule: moves by hand, and the repair of a faulty table."""

import re
from dataclasses import replace
from typing import Any

import streamlit as st

from ocsviz.analysis.differences import relative_change
from ocsviz.checking import Verdict
from ocsviz.model import Schedule, TraceError
from ocsviz.model.arrays import digest
from ocsviz.model.wording import time_words
from ocsviz.scheduling import algorithm_label
from ocsviz.scheduling.retiming import check_repairable
from ocsviz.ui.compute import circuits, schedules
from ocsviz.ui.compute.circuits import Circuits
from ocsviz.ui.compute.context import Context
from ocsviz.ui.session import state
from ocsviz.ui.session.address import HOME_VIEW, SCHEDULE
from ocsviz.ui.session.history import History
from ocsviz.ui.widgets.timeline import after_move
from ocsviz.viewer.drawing import Editing

MOST_CIRCUITS = 60_000  # which every algorithm's schedule at the paper's size is within


def can_edit(plan: Schedule) -> bool:
    return plan.n_circuits <= MOST_CIRCUITS


def is_on() -> bool:
    return state.view(HOME_VIEW, screen=state.HOME) == state.EDITING


def switch_on() -> None:
    state.set_view(HOME_VIEW, state.EDITING, state.HOME)
    state.go_to(state.HOME)


def shown_edit() -> Circuits | None:
    """Return the schedule on show if moves change it. A move in any other makes a new edit."""
    item = circuits.shown()
    return item if item and item.made_as == "edit" else None


def plan_to_move(context: Context) -> Schedule:
    """Return the schedule on show. While editing, that is retimed even before the first move."""
    plan = schedules.shown_plan(context)
    if is_on() and can_edit(plan) and not shown_edit():
        return circuits.retimed(plan, context.setting, "No move yet")
    return plan


def editing(plan: Schedule) -> Editing | None:
    """Return the state of the Schedule screen's buttons for editing."""
    if not can_edit(plan):
        return None
    if not (edit := shown_edit()):
        return Editing(is_on())
    history = edit.history
    return Editing(is_on(), bool(history.past), bool(history.undone), can_reset=bool(history.now))


def on_edit(command: Any) -> None:
    """Do what the timeline's editor asks, to the schedule on show as it now is."""
    if command in ("on", "off"):
        state.set_view(HOME_VIEW, state.EDITING if command == "on" else None, state.HOME)
        return
    context = Context.of(state.setting())
    moved = after_move(plan_to_move(context), command)
    if edit := shown_edit():
        history = edit.history.then(moved) if moved else edit.history.after(command, None)
        version = history.now or edit.original  # the item opens in the setting that this was made in
        state.collection().change(edit, history=history, setting=edit.setting.moved_to(version))
    elif moved:
        state.set_view(SCHEDULE, keep_edit(schedules.shown_plan(context), moved).id)


def edited_name(name: str) -> str:
    return re.sub(r", edited( \(\d+\))?$", "", name) + ", edited"


def keep_edit(original: Schedule, moved: Schedule) -> Circuits:
    """Keep the schedule on show, after a move, as a new item."""
    label, source = algorithm_label(original.algorithm), state.view(SCHEDULE, original.algorithm)
    edit = Circuits(edited_name(label), f"Edited by hand from {label}", state.setting(), "edit", source, original)
    return state.collection().add(replace(edit, history=History(moved, (None,))))


def retiming_note(original: Schedule, retimed: Schedule) -> str:
    """Say so if retiming alone has changed a schedule."""
    if (
        original.n_circuits == retimed.n_circuits
        and abs(original.start - retimed.start).max() <= 1e-9 * retimed.cct.max()
    ):
        return ""
    before, after = original.weighted_cct, retimed.weighted_cct
    change = f"from {time_words(before)} to {time_words(after)}"
    cost = "stays the same" if relative_change(before, after) == "same" else f"goes {change}"
    return f"Before any move, retiming has started every circuit as soon as its ports allow. The weighted CCT {cost}."


def repair_button(verdict: Verdict, source: str, label: str, *, is_replay: bool = False) -> str:
    """Draw the button that makes an item of a checked table at new times. Return why it cannot, if so."""
    text, done = ("Replay it here", "replayed") if is_replay else ("Repair", "repaired")

    def repair() -> None:
        origin = f"{done.capitalize()} from {label}"
        item = Circuits(f"{label}, {done}", origin, state.setting(), "repair", source, verdict.plan)
        state.show(state.collection().add(replace(item, id=digest(source + verdict.plan.fingerprint)[:10])).id)

    try:
        check_repairable(verdict)
        obstacle = ""
    except TraceError as error:
        obstacle = f"New times cannot mend this table. {error}"
    help = "Keep its cores and each port's sequence, and work the times out anew."
    st.button(text, "repair", help, state.defer, (repair,), icon=":material/build:", disabled=bool(obstacle))
    return obstacle
