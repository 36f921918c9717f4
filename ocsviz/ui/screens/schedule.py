"""Schedule: what does each port of each core do, and how does this algorithm compare?"""

from functools import partial

import streamlit as st

from ocsviz.analysis.measures import YARDSTICK
from ocsviz.model import Schedule
from ocsviz.scheduling import ALGORITHMS, algorithm_label
from ocsviz.traces import LOOKALIKE_NOTICE
from ocsviz.ui import live, state
from ocsviz.ui.context import Context
from ocsviz.ui.screens import figures, remark
from ocsviz.ui.screens.exporting import export_menu
from ocsviz.ui.sidebar.algorithm import choose_algorithm
from ocsviz.ui.text import md
from ocsviz.ui.timeline import Frame, timeline
from ocsviz.ui.widgets import heading, pin_button, search_banner


def show(context: Context) -> None:
    row = heading("Schedule", context)
    search_banner(context)
    plan, pinned = context.shown_plan(), state.visitor().pinned_plan
    with row:
        pin_button()
        export_menu(context, plan)
    live.html(context, "headline", lambda at: figures.headline(at, pinned))
    left, right = st.columns([3.5, 1], gap="medium")
    with left, st.container(gap="xsmall"):
        _timeline(context, plan, pinned)
        live.html(context, "selection", remark.remark, later=True, on_choice=partial(remark.act_on, context))
        trace = context.setting.trace
        for notice in context.workload.notices[len(trace.notices) if trace else 0 :]:
            if notice != LOOKALIKE_NOTICE:
                st.caption(md(notice))
    with right:
        live.html(context, "baselines", figures.baselines, later=True, on_choice=_chosen)


def _timeline(context: Context, plan: Schedule, pinned: Schedule | None) -> None:
    """Draw the plan over the ghost of the pinned one, or else of Algorithm 1, so that the two share a time axis."""

    def frame(at: Context) -> Frame:
        shown = at.shown_plan()
        return Frame(shown, ghost=pinned or (None if shown.algorithm == YARDSTICK else at.plan(YARDSTICK)))

    timeline(
        plan,
        key="schedule",
        height=580,
        title=algorithm_label(plan.algorithm),
        rows="both",
        by_weight=True,
        ghost=frame(context).ghost,
        ghost_name="pinned" if pinned else algorithm_label(YARDSTICK),
        follow=frame,
    )


def _chosen(name: str) -> None:
    if name in ALGORITHMS:
        choose_algorithm(name)
