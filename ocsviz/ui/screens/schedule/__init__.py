"""Schedule: what does each port of each core do, and how does this algorithm compare?"""

import streamlit as st

from ocsviz.analysis.measures import YARDSTICK
from ocsviz.scheduling import ALGORITHMS, algorithm_label
from ocsviz.traces import LOOKALIKE_NOTICE
from ocsviz.ui.compute import schedules
from ocsviz.ui.compute.context import Context
from ocsviz.ui.live import feeds
from ocsviz.ui.screens.schedule.baselines import baselines
from ocsviz.ui.screens.schedule.export_menu import export_menu
from ocsviz.ui.screens.schedule.footnote import act_on, footnote
from ocsviz.ui.screens.schedule.headline import headline
from ocsviz.ui.session import state
from ocsviz.ui.widgets.heading import heading, pin_button, run_again_button
from ocsviz.ui.widgets.searches import search_banner
from ocsviz.ui.widgets.text import md
from ocsviz.ui.widgets.timeline import timeline
from ocsviz.viewer.drawing import Drawing, Look


def show(context: Context) -> None:
    row = heading("Schedule", context)
    search_banner(context)
    drawing, pinned = _drawing(context), state.visitor().pinned_plan
    with row:
        run_again_button([context.setting.algorithm])
        pin_button()
        export_menu(context, drawing.plan)
    feeds.html(context, "headline", lambda at: headline(at, pinned))
    left, right = st.columns([3.5, 1], gap="medium")
    with left, st.container(gap="xsmall"):
        look = Look(580, "both", by_weight=True, ghost_name="pinned" if pinned else algorithm_label(YARDSTICK))
        timeline("schedule", drawing, look, follow=_drawing)
        feeds.html(context, "selection", footnote, later=True, on_choice=act_on)
        trace = context.setting.trace
        for notice in context.workload.notices[len(trace.notices) if trace else 0 :]:
            if notice != LOOKALIKE_NOTICE:
                st.caption(md(notice))
    with right:
        feeds.html(context, "baselines", baselines, later=True, on_choice=_chosen)


def _drawing(context: Context) -> Drawing:
    """Return the plan over the ghost of the pinned one, or else of Algorithm 1, so that the two share a time axis."""
    plan, pinned = schedules.shown_plan(context), state.visitor().pinned_plan
    ghost = pinned or (None if plan.algorithm == YARDSTICK else schedules.plan(context, YARDSTICK))
    return Drawing(plan, algorithm_label(plan.algorithm), ghost)


def _chosen(name: str) -> None:
    if name in ALGORITHMS:
        state.choose_algorithm(name)
