"""What stands in for a schedule that is not there: its progress, its exception, or its faults."""

from html import escape

import streamlit as st

from ocsviz.model.wording import counted
from ocsviz.scheduling import InfeasibleError, PluginError, algorithm_label, plugin_names
from ocsviz.ui.compute import tables
from ocsviz.ui.compute.context import Context
from ocsviz.ui.compute.schedules import NoScheduleError, run_again
from ocsviz.ui.session import state
from ocsviz.ui.session.address import SCHEDULE
from ocsviz.ui.widgets import bug_finder, by_hand
from ocsviz.ui.widgets.progress import watch_or_cancel
from ocsviz.ui.widgets.text import md
from ocsviz.ui.widgets.verdict import show_verdict
from ocsviz.ui.widgets.violations import show_faults


def show(context: Context, error: NoScheduleError) -> None:
    """Fill the rest of a screen whose algorithm gave no schedule, or whose table gets no score."""
    if table := state.named_item(SCHEDULE, tables.Table):
        show_verdict(context, tables.judged(context, table))
        return
    name, cause = error.name, error.cause
    if cause is None:
        status(error)
        if name in plugin_names():
            bug_finder.button(name, "Find where it hangs")
            bug_finder.outcome(context, name)
        return
    label, is_live = algorithm_label(name), name in plugin_names()
    verdict = cause.verdict if isinstance(cause, InfeasibleError) else None
    news = f"<b>{escape(label)} gave no schedule.</b>"
    if isinstance(cause, InfeasibleError) and verdict:
        found = f"{counted(len(verdict.violations), 'violation')}. {cause.hint}"
        news = f"<b>{escape(label)} is not feasible, so it gets no score:</b> {escape(found)}"
    with st.container(horizontal=True, vertical_alignment="center"):
        advice = " Save its file to run it again." if is_live else ""
        st.html(f'<div class="{"ocsviz-verdict" if verdict else ""}">{news}{advice}</div>')
        if verdict and (obstacle := by_hand.repair_button(verdict, name, label)):
            st.caption(md(obstacle))
        if is_live:
            _run_again(name)
            bug_finder.button(name, "Find a small failing case")
    if is_live:
        bug_finder.outcome(context, name)
    if verdict:
        show_faults(verdict, key="plugin_faults", title=label)
    else:
        st.code(str(cause), language=None, wrap_lines=True)


def status(error: NoScheduleError) -> None:
    """Say in one line why an algorithm has no schedule, with a button for what can be done about it."""
    name, job, label = error.name, error.job, md(algorithm_label(error.name))
    with st.container(horizontal=True, vertical_alignment="center"):
        if error.cause:
            st.markdown(f":material/block: **{label}** gets no score. {md(error)}", width="content")
            if isinstance(error.cause, PluginError):
                st.button("Show why", f"why_{name}", None, state.choose_algorithm, (name, state.HOME), type="tertiary")
        elif job and not job.stop.is_set():
            watch_or_cancel(job, f"Running {label}", name)
        else:
            st.markdown(f"**{label}** was cancelled.", width="content")
            _run_again(name)


def _run_again(name: str) -> None:
    st.button("Run again", f"again_{name}", on_click=run_again, args=(name,), icon=":material/refresh:")
