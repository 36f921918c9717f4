"""The one sidebar, which is on every screen."""

from dataclasses import replace

import streamlit as st

from ocsviz.export import Setting
from ocsviz.model import OcsvizError
from ocsviz.ui import state
from ocsviz.ui.context import Context
from ocsviz.ui.sidebar.algorithm import algorithm_controls
from ocsviz.ui.sidebar.fabric import fabric_controls
from ocsviz.ui.sidebar.files import read_pending_file, upload_outcome, uploader
from ocsviz.ui.sidebar.workload import recipe_controls, source_controls
from ocsviz.ui.text import md


def open_context() -> Context:
    """Read any file that has just arrived, say what there is to say, and return what the sidebar describes."""
    read_pending_file()
    context = _context()
    upload_outcome()
    for notice in st.session_state.pop("notices", ()):
        st.warning(md(notice))
    return context


def sidebar(context: Context) -> None:
    with st.sidebar, st.container(gap="xsmall"):
        source_controls()
        uploader()
        recipe_controls(context.workload)
        fabric_controls()
        algorithm_controls()
    state.write_link()


def _context() -> Context:
    """Return the setting's context. If it has no workload, say why and go back to the last that had."""
    try:
        context = Context.of(state.setting())
    except OcsvizError as error:
        state.notify(f"{error} The previous workload stays.")
        last, now = st.session_state.get("last_good", Setting()), state.setting()
        state.put(replace(last, fabric=now.fabric, algorithm=now.algorithm, use_arrivals=now.use_arrivals))
        context = Context.of(state.setting())
    st.session_state.last_good = context.setting
    return context
