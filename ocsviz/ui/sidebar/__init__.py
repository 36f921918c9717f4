"""The one sidebar, which is on every screen."""

from dataclasses import replace
from typing import Any

import streamlit as st

from ocsviz.export import Setting
from ocsviz.model import OcsvizError
from ocsviz.ui import state
from ocsviz.ui.context import Context
from ocsviz.ui.sidebar.algorithm import algorithm_controls
from ocsviz.ui.sidebar.fabric import fabric_controls
from ocsviz.ui.sidebar.files import upload_controls, upload_outcome
from ocsviz.ui.sidebar.workload import recipe_controls, source_controls
from ocsviz.ui.text import md


def sidebar(messages: Any) -> Context:
    """Draw the sidebar, put what it has to say into `messages`, and return what it describes."""
    with st.sidebar, st.container(gap="xsmall"):
        above = st.container(gap="xsmall")  # filled after the upload, which may change what it shows
        upload_controls()
        with messages:
            context = _context()
        with above:
            source_controls()
        recipe_controls(context.workload)
        fabric_controls()
        algorithm_controls()
    with messages:
        upload_outcome()
        for notice in st.session_state.pop("notices", ()):
            st.warning(md(notice))
    state.write_link()
    return context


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
