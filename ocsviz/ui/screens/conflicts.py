"""Conflicts: why did this flow wait, is this schedule feasible, and where does a scheduler go wrong?"""

from functools import partial

import streamlit as st

from ocsviz.plots.port_queues import port_queues
from ocsviz.plots.who_delays import MOST_COFLOWS, who_delays_whom
from ocsviz.ui import state
from ocsviz.ui.context import Context
from ocsviz.ui.screens import bug_finder, checking, waiting
from ocsviz.ui.uploaded import feasible_upload
from ocsviz.ui.widgets import chart, heading, search_banner, section


def show(context: Context) -> None:
    parts = {"Why did it wait?": _waits, "Check a schedule": checking.show, "Find a bug": bug_finder.show}
    part = section(heading("Conflicts", context), "conflicts_section", list(parts))
    parts[part](context)


def _waits(context: Context) -> None:
    search_banner(context)
    with st.container():
        own = feasible_upload(context)
        plan = (
            own
            if own and st.toggle("Explain the uploaded schedule", key="explain_own", persist_state="session")
            else context.shown_plan()
        )
    waiting.show(context, plan, follow=None if plan is own else Context.shown_plan)

    left, right = st.columns(2, gap="large")
    with left:
        help = (
            f"The time that a column's coflow takes of a row's critical path, for the {MOST_COFLOWS} costliest "
            "coflows. Click a cell to pick its row's coflow."
        )
        st.subheader("Who delays whom", anchor=False, help=help)
        selected = state.selected_coflow(plan.workload)
        delays = context.cached(
            ("delays", plan.fingerprint, selected),
            lambda: who_delays_whom(plan, selected),
            "Following the critical paths",
        )
        waiting.clickable_chart(delays, f"delays_{selected}", partial(waiting.pick_coflow, plan))
    with right:
        st.subheader(
            "Port contention",
            anchor=False,
            help="Flows waiting at each of the busiest ports, on all cores together.",
        )
        chart(
            context.cached(("queues", plan.fingerprint), lambda: port_queues(plan), "Counting the queues"),
            "queues",
        )
