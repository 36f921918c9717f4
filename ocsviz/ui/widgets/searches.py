"""The algorithms whose result may not be what is on show: searches, which run on request, and plug-ins."""

from contextlib import suppress

import streamlit as st

from ocsviz.model.wording import time_words
from ocsviz.scheduling import ON_REQUEST, algorithm_label, get_algorithm, plugin_names
from ocsviz.scheduling.optimal import MAX_FLOWS
from ocsviz.ui.compute import circuits, plugins, schedules
from ocsviz.ui.compute.context import Context
from ocsviz.ui.session import state
from ocsviz.ui.session.address import SCHEDULE
from ocsviz.ui.widgets import no_schedule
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


def algorithm_banner(context: Context) -> None:
    """Say what is shown until a search has run, or what has become of a plug-in whose schedule was edited."""
    name, label, own = context.setting.algorithm, md(algorithm_label(context.setting.algorithm)), circuits.shown()
    with st.container(horizontal=True, vertical_alignment="center"):
        if name in ON_REQUEST and not state.view(SCHEDULE):
            start_if_asked(context, name)
            search_control(context, name, f"Showing **{algorithm_label(schedules.STAND_IN)}** until {label} has run.")
        elif own and name == own.setting.algorithm in plugin_names() and plugins.version(name) != own.plugin_version:
            try:
                cost = time_words(schedules.plan(context, name).weighted_cct)
                st.markdown(
                    f"**{label}** has changed since you made this schedule. It now gives {cost}.", width="content"
                )
                st.button("Show it", "show_plugin", None, state.choose_algorithm, (name,), type="tertiary")
            except schedules.NoScheduleError as error:
                no_schedule.status(error)
