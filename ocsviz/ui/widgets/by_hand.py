"""What several screens offer for changing a schedule: the moves of editing, and the repair of a faulty table."""

from typing import Any

import streamlit as st

from ocsviz.analysis.differences import relative_change, repair_note
from ocsviz.checking import Verdict
from ocsviz.export import schedule_csv
from ocsviz.model import Schedule, TraceError
from ocsviz.model.wording import time_words
from ocsviz.scheduling import algorithm_label
from ocsviz.scheduling.algorithms import EDITED
from ocsviz.scheduling.retiming import check_repairable
from ocsviz.ui.compute import edits, schedules
from ocsviz.ui.compute.context import Context
from ocsviz.ui.session import state
from ocsviz.ui.widgets.downloads import download
from ocsviz.ui.widgets.text import md
from ocsviz.ui.widgets.timeline import after_move, timeline
from ocsviz.viewer.drawing import Drawing, Editing, Look


def can_edit(plan: Schedule) -> bool:
    return plan.n_circuits <= edits.MOST_CIRCUITS


def editing(context: Context, plan: Schedule) -> Editing | None:
    """Return the state of the Schedule screen's mode for editing."""
    edit = edits.shown(context)
    if edit and state.part(edits.Edits).is_on:
        return Editing(True, bool(edit.history.past), bool(edit.history.undone))
    return Editing(False) if can_edit(plan) else None


def take_up(plan: Schedule, *, is_an_upload: bool = False) -> edits.Edit:
    """Make a schedule the one on show, ready for moves. One that is an edit already goes on as it is."""
    edit = edits.named(Context.of(state.setting()), plan.algorithm)
    edit = edit or edits.begin(
        plan, f"{algorithm_label(plan.algorithm)}, edited", "" if is_an_upload else plan.algorithm
    )
    edits.show(edit)
    return edit


def on_edit(command: Any) -> None:
    """Do what the timeline's editor asks, to the schedule on show as it now is."""
    context, mode = Context.of(state.setting()), state.part(edits.Edits)
    if command == "on":
        take_up(schedules.shown_plan(context))
    if command in ("on", "off"):
        mode.is_on = command == "on"
    elif edit := edits.shown(context):
        history = edit.history.after(command)
        if command == "reset" and history.now is not None:
            history = history.then(None)
        elif plan := after_move(schedules.plan(context, edit.name), command):
            history = history.then(plan)
        edits.keep(edit._replace(history=history))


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


def repair_button(verdict: Verdict, label: str, text: str = "Repair") -> str:
    """Draw the button that retimes a checked table under a label of its own. Return why it cannot, if so."""

    def repair() -> None:
        edits.begin(verdict.plan, label)

    try:
        check_repairable(verdict)
        obstacle = ""
    except TraceError as error:
        obstacle = f"New times cannot mend this table. {error}"
    help = "Keep its cores and each port's sequence, and work the times out anew."
    st.button(text, "repair", help, repair, icon=":material/build:", disabled=bool(obstacle))
    return obstacle


def show_repair(context: Context, verdict: Verdict, label: str, made_for: str = "") -> bool:
    """If a table has been repaired, draw that with the cost that it claimed, and tell whether it has."""
    edit = edits.named(context, EDITED + label)
    if not edit or edit.source.start.tobytes() != verdict.plan.start.tobytes():
        return False
    plan = edits.timed(context, edit.source, edit.name)

    def edit_further() -> None:
        edits.show(edit)
        state.part(edits.Edits).is_on = True
        state.go_to(state.HOME)

    st.success(f"**{md(label)}.** {md(repair_note(edit.source, plan, made_for))} It is on the Compare screen.")
    with st.container(horizontal=True, vertical_alignment="center"):
        download("Circuits as CSV", "repaired.csv", lambda: schedule_csv(plan))
        if can_edit(plan):
            st.button("Edit by hand", on_click=edit_further, type="tertiary", icon=":material/edit:")
        st.button(
            "Drop it, and show the original",
            on_click=edits.forget,
            args=(edit,),
            type="tertiary",
            icon=":material/undo:",
        )
    timeline("repaired", Drawing(plan, label, edit.source), Look(380, ghost_name="as written"))
    return True
