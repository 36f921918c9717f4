"""Conflicts: why did this flow wait, is this schedule feasible, and where does a scheduler go wrong?"""

from dataclasses import dataclass
from functools import partial

import numpy as np
import streamlit as st

from ocsviz.model import Schedule
from ocsviz.plots.port_queues import port_queues
from ocsviz.plots.who_delays import MOST_COFLOWS, who_delays_whom
from ocsviz.scheduling import algorithm_label
from ocsviz.ui import state
from ocsviz.ui.context import Context
from ocsviz.ui.screens import bug_finder, checking, waiting
from ocsviz.ui.uploaded import Judged, uploads
from ocsviz.ui.widgets import chart, heading, search_banner, section

_SIDEBARS = "sidebar"


@dataclass
class _Explained:
    """The digest of the upload that the visitor has chosen to have explained."""

    digest: str = _SIDEBARS


def show(context: Context) -> None:
    parts = {"Why did it wait?": _waits, "Check a schedule": checking.show, "Find a bug": bug_finder.show}
    part = section(heading("Conflicts", context), "conflicts_section", list(parts))
    parts[part](context)


def _waits(context: Context) -> None:
    with st.container():
        upload = _chosen_upload(context)
        if not upload:
            search_banner(context)
    if upload:
        plan, violations = upload.plan, upload.verdict.violations
        at_fault = np.isin(upload.verdict.rows, violations.rows(violations.select()))
        waiting.show(context, plan, faulty=np.flatnonzero(at_fault))
    else:
        plan = context.shown_plan()
        waiting.show(context, plan, follow=Context.shown_plan)
    _maps(context, plan)


def _chosen_upload(context: Context) -> Judged | None:
    """Let a visitor who has uploads choose one in place of the sidebar's algorithm, feasible or not."""
    choices = {each.upload.digest: each for each in uploads(context) if each.plan.n_circuits}
    if not choices:
        return None
    explained = state.part(_Explained)
    chosen = explained.digest if explained.digest in choices else _SIDEBARS
    names = {digest: f"{each.name} ({each.status})" for digest, each in choices.items()}
    names = {_SIDEBARS: algorithm_label(context.setting.algorithm), **names}
    binding = state.bound("explained", chosen, partial(setattr, explained, "digest"))
    st.selectbox("Schedule to explain", list(names), format_func=names.__getitem__, width=420, **binding)
    return choices.get(chosen)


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
