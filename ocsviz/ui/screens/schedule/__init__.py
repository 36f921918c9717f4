"""Schedule: what does each port of each core do, and how does this algorithm compare?"""

from html import escape

import streamlit as st

from ocsviz.analysis.measures import ALGORITHM_1
from ocsviz.model import Schedule
from ocsviz.scheduling import algorithm_label
from ocsviz.traces import LOOKALIKE_NOTICE
from ocsviz.ui.compute import circuits, schedules
from ocsviz.ui.compute.context import Context
from ocsviz.ui.live import feeds
from ocsviz.ui.screens.schedule import picture_only
from ocsviz.ui.screens.schedule.baselines import baselines, choose
from ocsviz.ui.screens.schedule.export_menu import export_menu
from ocsviz.ui.screens.schedule.footnote import act_on, footnote
from ocsviz.ui.widgets import by_hand
from ocsviz.ui.widgets.heading import heading, how_to_read, pin_button, run_again_button
from ocsviz.ui.widgets.searches import algorithm_banner
from ocsviz.ui.widgets.text import md
from ocsviz.ui.widgets.timeline import timeline
from ocsviz.viewer.drawing import Drawing, Look
from ocsviz.viewer.scoreboard import PIN, headline
from ocsviz.viewer.words import ABOUT, GUIDE

_LOOK = Look(900, by_weight=True, margin=198)


def show(context: Context) -> None:
    if picture_only.is_asked_for():
        picture_only.show(context)
        return
    row, below = heading("Schedule", context, ABOUT)
    how_to_read(below, context, "\n\n".join(GUIDE))
    algorithm_banner(context)
    drawing = _drawing(context)
    editing = by_hand.editing(drawing.plan)
    with row:
        run_again_button([context.setting.algorithm])
        pin_button()
        export_menu(context, drawing.plan)
    left, right = st.columns([3.5, 1], gap="medium")
    with left, st.container(gap=None):
        before, name = _reference(context)
        ghost_name = algorithm_label(ALGORITHM_1) if before is None else "pinned" if name == PIN else name
        look = _LOOK._replace(rows="ports" if editing and editing.is_on else "both", ghost_name=ghost_name)
        timeline("schedule", drawing, look, follow=_drawing, editing=editing, on_edit=by_hand.on_edit)
        feeds.html(context, "selection", footnote, later=True, on_choice=act_on)
        trace = context.setting.trace
        for notice in context.workload.notices[len(trace.notices) if trace else 0 :]:
            if notice != LOOKALIKE_NOTICE:
                st.caption(md(notice))
    with right, st.container(gap="xsmall"):
        feeds.html(context, "headline", _headline)
        feeds.html(context, "baselines", baselines, later=True, on_choice=choose)


def _reference(context: Context) -> tuple[Schedule | None, str]:
    """Return the schedule that the figures are set against, if any, and its name: the pin, or an edit's start."""
    if pin := circuits.pinned():
        return pin.plan(pin.setting), PIN
    if edit := by_hand.shown_edit():
        return circuits.retimed(edit.original, context.setting, edit.name), "unedited"
    return None, ""


def _headline(context: Context) -> str:
    try:
        return headline(by_hand.plan_to_move(context), *_reference(context))
    except schedules.NoScheduleError as error:
        return f'<p class="ocsviz-selection">No score here. {escape(str(error))}</p>'


def _drawing(context: Context) -> Drawing:
    """Return the plan over the ghost of its `_reference`, or else of Algorithm 1, so that the two share a time axis."""
    plan = by_hand.plan_to_move(context)
    ghost = _reference(context)[0] or (None if plan.algorithm == ALGORITHM_1 else schedules.plan(context, ALGORITHM_1))
    return Drawing(plan, algorithm_label(plan.algorithm), ghost)
