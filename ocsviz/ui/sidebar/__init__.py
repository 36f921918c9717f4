"""The one sidebar, which is on every screen."""

import streamlit as st

from ocsviz.ui.compute.context import Context
from ocsviz.ui.sidebar.algorithm import algorithm_controls, reading_control
from ocsviz.ui.sidebar.arrivals import arrival_controls
from ocsviz.ui.sidebar.fabric import dials, kept_circuits_switch
from ocsviz.ui.sidebar.workload import recipe_controls, source_controls
from ocsviz.ui.sidebar.your_work import your_work
from ocsviz.ui.uploads.trace_controls import uploader


def sidebar(context: Context | None) -> None:
    """Draw the sidebar. It has no context while the workload is held back as too large."""
    with st.sidebar, st.container(gap="xsmall"):
        # Each group has its own container, so that one which grows does not make the browser rebuild the next.
        with st.container(gap="xsmall"):
            source_controls()
            with st.container(horizontal=True, gap="xsmall", wrap=False):
                uploader()
                your_work()
            recipe_controls(context.workload if context else None)
        with st.container(gap="xsmall"):
            algorithm_controls(context)
        dials(live=bool(context and context.follows_drags))
        with st.container(gap=None):
            kept_circuits_switch()
            arrival_controls(context)
        with st.container(key="reading_row"):
            reading_control()


def lesson_sidebar(context: Context | None) -> None:
    """Draw only what bears on a lesson, which chooses its own algorithms. Another workload is the way out of it."""
    with st.sidebar, st.container(gap="xsmall"):
        with st.container(gap="xsmall"):
            source_controls()
        with st.container(gap="xsmall"):
            reading_control()
        dials(live=bool(context and context.follows_drags))
        with st.container(gap=None):
            kept_circuits_switch()
