"""Schedule: what does each port of each core do, and how does this algorithm compare?"""

import streamlit as st

from ocsviz.model import OcsvizError, Schedule
from ocsviz.scheduling import ALGORITHMS, algorithm_label, get_algorithm
from ocsviz.traces import LOOKALIKE_NOTICE
from ocsviz.ui import live
from ocsviz.ui.context import Context
from ocsviz.ui.screens import figures
from ocsviz.ui.screens.exporting import export_menu
from ocsviz.ui.sidebar.algorithm import choose_algorithm
from ocsviz.ui.text import md
from ocsviz.ui.timeline import timeline
from ocsviz.ui.widgets import heading, pin_button, search_banner


def show(context: Context) -> None:
    row = heading("Schedule", context)
    search_banner(context)
    plan, pinned = context.shown_plan(), _pinned_plan(context)
    with row:
        pin_button(context)
        export_menu(context, plan)
    live.html(context, "headline", lambda at: figures.headline(at.shown_plan(), pinned))
    left, right = st.columns([3.5, 1], gap="medium")
    with left, st.container(gap="xsmall"):
        timeline(plan, key="schedule", height=580, title=algorithm_label(plan.algorithm))
        live.html(context, "selection", lambda at: figures.selection(at.shown_plan()), later=True)
        trace = context.setting.trace
        for notice in context.workload.notices[len(trace.notices) if trace else 0 :]:
            if notice != LOOKALIKE_NOTICE:
                st.caption(md(notice))
    with right:
        live.html(
            context, "baselines", lambda at: figures.baselines(at, at.shown_plan()), later=True, on_choice=_chosen
        )


def _pinned_plan(context: Context) -> Schedule | None:
    """Return the pinned setting's schedule. One that was searched for is not searched for again."""
    if (pinned := context.pinned()) is None:
        return None
    name = pinned.setting.algorithm
    try:
        return pinned.found(name) if get_algorithm(name).on_request else pinned.plan(name)
    except OcsvizError:
        return None


def _chosen(name: str) -> None:
    if name in ALGORITHMS:
        choose_algorithm(name)
