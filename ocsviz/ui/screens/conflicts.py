"""Conflicts: why did this flow wait, and is this schedule feasible?"""

import streamlit as st

from ocsviz.plots.port_queues import port_queues
from ocsviz.plots.who_delays import MOST_COFLOWS, who_delays_whom
from ocsviz.ui.context import Context
from ocsviz.ui.screens import checking, waiting
from ocsviz.ui.uploaded import feasible_upload
from ocsviz.ui.widgets import chart, heading, search_banner, section


def show(context: Context) -> None:
    part = section(heading("Conflicts", context), "conflicts_section", ["Why did it wait?", "Check a schedule"])
    if part == "Check a schedule":
        checking.show(context)
        return
    search_banner(context)
    with st.container():
        own = feasible_upload(context)
        plan = (
            own
            if own and st.toggle("Explain the uploaded schedule", key="explain_own", persist_state="session")
            else context.shown_plan()
        )
    waiting.show(context, plan)

    left, right = st.columns(2, gap="large")
    with left:
        help = f"Time that a column's coflow takes of a row's critical path, for the {MOST_COFLOWS} costliest coflows."
        st.subheader("Who delays whom", anchor=False, help=help)
        chart(
            context.cached(("delays", plan.fingerprint), lambda: who_delays_whom(plan), "Following the critical paths"),
            "delays",
        )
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
