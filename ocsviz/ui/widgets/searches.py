"""The algorithms that take seconds, and so run on request."""

from contextlib import suppress

import streamlit as st

from ocsviz.scheduling import algorithm_label, get_algorithm, is_saved
from ocsviz.scheduling.optimal import MAX_FLOWS
from ocsviz.ui.compute import schedules
from ocsviz.ui.compute.context import Context
from ocsviz.ui.session import state
from ocsviz.ui.widgets.progress import watch_or_cancel
from ocsviz.ui.widgets.text import md


def start_if_asked(context: Context, name: str) -> None:
    """Start a search that the visitor has just chosen or asked for. A later slider move starts none."""
    if state.was_asked(name):
        with suppress(schedules.NoScheduleError):
            schedules.plan(context, name)


def search_control(context: Context, name: str, meanwhile: str = "") -> None:
    """Draw what a search proved; or else what is shown `meanwhile`, with its progress or the button that runs it."""
    label = algorithm_label(name)
    try:
        proof = schedules.plan(context, name, start=False).proof
        st.caption(f"{label}: {proof or 'done.'}", width="content")
    except schedules.NoScheduleError as error:
        if meanwhile:
            st.markdown(meanwhile, width="content")
        if error.job and not (error.cause or error.job.stop.is_set()):
            watch_or_cancel(error.job, label, name)
            return
        too_large = name == "optimal" and context.workload.n_flows > MAX_FLOWS
        help = f"It takes at most {MAX_FLOWS} flows." if too_large else get_algorithm(name).summary
        icon = ":material/play_arrow:"
        st.button(f"Run {label}", f"run_{name}", help, schedules.run_again, (name,), icon=icon, disabled=too_large)
        if error.cause:
            st.warning(md(error))


def search_banner(context: Context) -> None:
    """If the chosen algorithm is a search, say what is shown meanwhile, and offer to run it."""
    name, showing = context.setting.algorithm, f"Showing **{algorithm_label(schedules.STAND_IN)}**"
    with st.container(horizontal=True, vertical_alignment="center"):
        if is_saved(name) and schedules.is_search(context, name):
            st.markdown(f"{showing} instead: the scenario holds a plug-in's circuits for its own setting only.")
        elif schedules.is_search(context, name):
            start_if_asked(context, name)
            search_control(context, name, f"{showing} until {md(algorithm_label(name))} has run.")
