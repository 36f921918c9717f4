"""The table of screens, and what every screen does first."""

from collections.abc import Callable
from contextvars import ContextVar
from pathlib import Path
from typing import Any

import streamlit as st

from ocsviz.model import OcsvizError
from ocsviz.model.paths import APP_DIR
from ocsviz.ui import state
from ocsviz.ui.context import Context
from ocsviz.ui.screens import schedule
from ocsviz.ui.sidebar import sidebar
from ocsviz.ui.text import md

# No icons: Streamlit would fetch a page's icon from Google for the browser tab.
_PAGES = ("workload", "compare", "conflicts", "sensitivity", "learn")
_routed = ContextVar("routed", default=False)


def route() -> None:
    """Run the screen that the address names."""
    page = _navigation()
    token = _routed.set(True)
    try:
        page.run()
    finally:
        _routed.reset(token)


def open_screen(show: Callable[[Context], None]) -> None:
    """Draw the sidebar, then a screen."""
    if not _routed.get():  # on a fresh server, Streamlit runs a deep link's page without dashboard.py
        _navigation()
        if not st.session_state.get("rerouted"):  # widgets drawn now would be lost at the first click
            st.session_state.rerouted = True
            st.rerun()
    state.begin(show.__module__)
    if state.take_trip_home():
        st.switch_page(_home())
    messages = st.container()
    context = sidebar(messages)
    try:
        show(context)
    except OcsvizError as error:
        st.error(md(error))
    state.finish()


def _home() -> Any:
    return st.Page(lambda: open_screen(schedule.show), title="Schedule", default=True)


def _navigation() -> Any:
    st.logo(str(Path(__file__).with_name("logo.svg")))
    st.html(Path(__file__).with_name("page.css"))
    others = [st.Page(APP_DIR / "pages" / f"{name}.py", title=name.title()) for name in _PAGES]
    page = st.navigation([_home(), *others], position="top")
    icon = str(Path(__file__).with_name("icon.svg"))
    st.set_page_config(f"{page.title} · ocsviz", icon, layout="wide", initial_sidebar_state=300)
    return page
