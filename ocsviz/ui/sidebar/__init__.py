"""The one sidebar, which is on every screen."""

import streamlit as st

from ocsviz.model import OcsvizError
from ocsviz.ui import state
from ocsviz.ui.context import Context
from ocsviz.ui.sidebar.algorithm import algorithm_controls
from ocsviz.ui.sidebar.arrivals import arrival_controls
from ocsviz.ui.sidebar.fabric import dials, kept_circuits_switch
from ocsviz.ui.sidebar.files import upload_outcome, uploader
from ocsviz.ui.sidebar.upload import read_pending_file
from ocsviz.ui.sidebar.workload import recipe_controls, source_controls, with_workload_of
from ocsviz.ui.text import md


def open_context() -> Context:
    """Read any file that has just arrived, say what there is to say, and return what the sidebar describes."""
    read_pending_file()
    context = _context()
    upload_outcome()
    visitor, page = state.visitor(), state.visitor().page
    if visitor.notices or (page.context and page.context.setting != context.setting):
        page.warnings, visitor.notices = visitor.notices, []
    for warning in page.warnings:
        st.warning(md(warning))
    page.context = context
    return context


def sidebar(context: Context) -> None:
    with st.sidebar, st.container(gap="xsmall"):
        # Each group has its own container, so that one which grows does not make the browser rebuild the next.
        with st.container(gap="xsmall"):
            source_controls()
            uploader()
            recipe_controls(context.workload)
        with st.container(gap="xsmall"):
            algorithm_controls()
        dials(context)
        with st.container(gap=None):
            kept_circuits_switch()
            arrival_controls(context)
    state.write_link()


def _context() -> Context:
    """Return the setting's context. If it has no workload, say why and go back to the last that had."""
    visitor = state.visitor()
    try:
        context = Context.of(visitor.setting)
    except OcsvizError as error:
        state.notify(f"{error} The previous workload stays.")
        state.put(with_workload_of(visitor.setting, visitor.last_good))
        context = Context.of(visitor.setting)
    visitor.last_good = context.setting
    return context
