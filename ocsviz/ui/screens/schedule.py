"""Schedule: what does each port of each core do, and how does this algorithm compare?"""

import streamlit as st

from ocsviz.scheduling import ALGORITHMS, algorithm_label
from ocsviz.traces import LOOKALIKE_NOTICE
from ocsviz.ui import live, state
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
    plan, pinned = context.shown_plan(), state.visitor().pinned_plan
    with row:
        pin_button(context)
        export_menu(context, plan)
    live.html(context, "headline", lambda at: figures.headline(at, pinned))
    left, right = st.columns([3.5, 1], gap="medium")
    with left, st.container(gap="xsmall"):
        timeline(
            plan,
            key="schedule",
            height=580,
            title=algorithm_label(plan.algorithm),
            rows="both",
            by_weight=True,
            ghost=pinned,
            follow=Context.shown_plan,
        )
        live.html(context, "selection", figures.selection, later=True)
        trace = context.setting.trace
        for notice in context.workload.notices[len(trace.notices) if trace else 0 :]:
            if notice != LOOKALIKE_NOTICE:
                st.caption(md(notice))
    with right:
        live.html(context, "baselines", figures.baselines, later=True, on_choice=_chosen)


def _chosen(name: str) -> None:
    if name in ALGORITHMS:
        choose_algorithm(name)
