"""Conflicts: why did this flow wait, is this schedule feasible, and where does a scheduler go wrong?"""

from collections.abc import Callable
from functools import partial
from typing import Any

import numpy as np
import streamlit as st

from ocsviz.model import Schedule
from ocsviz.plots.port_queues import port_queues
from ocsviz.plots.who_delays import MOST_COFLOWS, who_delays_whom
from ocsviz.ui.compute import tables
from ocsviz.ui.compute.context import Context
from ocsviz.ui.compute.schedules import shown_plan
from ocsviz.ui.screens.conflicts import checking, waits
from ocsviz.ui.session import state
from ocsviz.ui.session.address import SCHEDULE
from ocsviz.ui.widgets import bug_finder
from ocsviz.ui.widgets.charts import chart
from ocsviz.ui.widgets.controls import tabs
from ocsviz.ui.widgets.heading import heading, run_again_button
from ocsviz.ui.widgets.searches import algorithm_banner

_TABS = {"why-did-it-wait": "Why did it wait?", tables.CHECK_TAB: "Check a schedule", "find-a-bug": "Find a bug"}


def show(context: Context) -> None:
    row, _ = heading("Conflicts", context)
    parts: list[Callable[[Context], None]] = [partial(_waits, row), checking.show, bug_finder.show]
    parts[list(_TABS).index(tabs(row, _TABS))](context)


def _waits(row: Any, context: Context) -> None:
    """Explain the schedule on show. A table is explained even if it is faulty."""
    algorithm_banner(context)
    table = state.named_item(SCHEDULE, tables.Table)
    if table and (judged := tables.judged(context, table)).plan.n_circuits:
        plan, violations = judged.plan, judged.verdict.violations
        at_fault = np.isin(judged.verdict.rows, violations.rows(violations.select()))
        waits.show(context, plan, faulty=np.flatnonzero(at_fault))
    else:
        plan = shown_plan(context)
        with row:
            run_again_button([context.setting.algorithm])
        waits.show(context, plan, follows_drags=True)
    _maps(context, plan)


def _maps(context: Context, plan: Schedule) -> None:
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
        chart(delays, "delays", partial(waits.pick_coflow, plan))
    with right:
        help = "Flows waiting at each of the busiest ports, on all cores together."
        st.subheader("Port contention", anchor=False, help=help)
        chart(context.cached(("queues", plan.fingerprint), lambda: port_queues(plan), "Counting the queues"), "queues")
