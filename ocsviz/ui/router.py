"""The table of screens, and what every screen does first."""

from collections.abc import Callable
from contextvars import ContextVar
from pathlib import Path
from typing import Any

import streamlit as st

from ocsviz.model import OcsvizError
from ocsviz.ui import live, plugins, state, working
from ocsviz.ui.context import Context
from ocsviz.ui.paths import APP_DIR
from ocsviz.ui.screens import schedule, trouble
from ocsviz.ui.sidebar import open_context, sidebar
from ocsviz.ui.text import md
from ocsviz.ui.zoom import keep_zoom

# No icons: Streamlit would fetch a page's icon from Google for the browser tab.
_SCREENS = (state.HOME, "workload", "compare", "conflicts", "sensitivity", "learn")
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
    rerouted = st.session_state.pop("rerouted", False)
    if not _routed.get():  # on a fresh server, Streamlit runs a deep link's page without dashboard.py
        _navigation()
        if not rerouted:  # widgets drawn now would be lost at the first click
            st.session_state.rerouted = True
            st.rerun()
    screen = show.__module__.rpartition(".")[2]
    state.begin(screen)
    visitor = state.visitor()
    if wanted := visitor.next_screen:
        visitor.next_screen = ""
        st.switch_page(_page(wanted))
    _dress(screen)
    with working.room_for_the_bar():
        menu, messages = st.container(key="phone_menu"), st.container()
        with messages:
            context = open_context()
        with menu:
            live.html(context, "screens", lambda _: _links(screen), on_choice=_go_to)
        sidebar(context)
        keep_zoom(f"{state.view_epoch()} {context.workload.fingerprint}")
        try:
            show(context)
        except plugins.NoScheduleError as error:
            trouble.show(context, error)
        except OcsvizError as error:
            st.error(md(error))
    plugins.watch_files()
    state.finish()


def _page(name: str) -> Any:
    if name == state.HOME:
        return st.Page(lambda: open_screen(schedule.show), title=name.title(), default=True)
    return st.Page(APP_DIR / "pages" / f"{name}.py", title=name.title())


def _navigation() -> Any:
    return st.navigation([_page(name) for name in _SCREENS], position="top")


def _links(screen: str) -> str:
    """Return the menu for a phone, where Streamlit hides its own inside the closed sidebar."""
    links = (
        f'<button role="link" data-choice="{name}" aria-current="{str(name == screen).lower()}">{name.title()}</button>'
        for name in _SCREENS
    )
    return f"<nav>{''.join(links)}</nav>"


def _go_to(screen: str) -> None:
    if screen in _SCREENS:
        state.visitor().next_screen = screen


def _dress(screen: str) -> None:
    here = Path(__file__).parent
    if not state.visitor().page.shown:  # it lasts, and each time costs the browser a redrawing of the whole page
        title, icon = f"{screen.title()} · ocsviz", str(here / "icon.svg")
        st.set_page_config(title, icon, layout="wide", initial_sidebar_state=300)
    st.logo(str(here / "logo.svg"))
    st.html(here / "page.css")
