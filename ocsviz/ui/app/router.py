"""The table of screens, and what every screen does first and last."""

from contextvars import ContextVar
from functools import partial
from importlib import import_module
from pathlib import Path
from typing import Any, NamedTuple

import streamlit as st

from ocsviz.model import OcsvizError
from ocsviz.ui import streamlit_internals
from ocsviz.ui.app import sockets
from ocsviz.ui.app.cookie import browser_secret
from ocsviz.ui.app.paths import APP_DIR
from ocsviz.ui.compute.context import Context
from ocsviz.ui.compute.schedules import NoScheduleError
from ocsviz.ui.live import feeds
from ocsviz.ui.live.components import component
from ocsviz.ui.screens.schedule import picture_only
from ocsviz.ui.session import actions, state
from ocsviz.ui.sidebar import lesson_sidebar, sidebar
from ocsviz.ui.sidebar.opening import open_context
from ocsviz.ui.widgets import no_schedule, progress
from ocsviz.ui.widgets.text import md
from ocsviz.viewer import scoreboard


class _Screen(NamedTuple):
    title: str
    module: str  # in ocsviz.ui.screens


# Each screen by its id, which is in links and so must never change. No icons: Streamlit would fetch them from Google.
_SCREENS = {
    state.HOME: _Screen("Schedule", "schedule"),
    "workload": _Screen("Workload", "workload"),
    "compare": _Screen("Compare", "compare"),
    "conflicts": _Screen("Conflicts", "conflicts"),
    "sensitivity": _Screen("Sensitivity", "sensitivity"),
    "learn": _Screen("Learn", "learn"),
}
_HERE = Path(__file__).parent
_context: ContextVar[Context | None] = ContextVar("context")  # set while `route` runs a screen


def route(first: str = state.HOME) -> None:
    """Take the visitor's actions, draw what all screens share, and run the address's screen or else the `first`.

    What is drawn here stays in the browser while the screen changes. What `open_screen` draws is removed.
    """
    if streamlit_internals.is_inside_a_page():  # on a fresh server, Streamlit first routes by the pages folder
        st.navigation([_page(screen, state.HOME) for screen in _SCREENS], position="top")
        st.rerun()
    page = st.navigation([_page(screen, first) for screen in _SCREENS], position="top")
    screen, connection = page.url_path or first, sockets.connection()
    wanted = state.begin(screen, browser_secret(), is_reconnected=bool(connection and not connection.page_hash))
    if wanted != screen:
        st.switch_page(_page(wanted, first))
    _set_title_and_styles(screen)
    with progress.floating_bar():
        state.do_what_is_due()
        if connection:
            connection.go_on()
        with st.container(key="phone_menu"):
            feeds.clickable_html("screens", _links(screen), _go_to)
        with st.container():
            context = open_context()
        feeds.begin(context)
        _sidebar(screen, context)
        state.write_link()
        _page_script(context)
        token = _context.set(context)
        try:
            page.run()
        finally:
            _context.reset(token)
    progress.watch_plugin_files()
    feeds.finish()
    state.visitor().finished_runs += 1
    st.session_state["titled"] = screen
    state.write_link()


def open_screen(screen: str) -> None:
    """Draw a screen below what `route` has drawn. Where Streamlit has come here without that, start there."""
    try:
        context = _context.get()
    except LookupError:
        route(screen)
        return
    sockets.mark_screen()
    if context:
        _show(screen, context)


def _sidebar(screen: str, context: Context | None) -> None:
    has_its_own = picture_only.is_asked_for() or (screen == "learn" and _module(screen).is_in_an_exercise())
    if screen == "learn" and _module(screen).is_in_a_lesson():
        lesson_sidebar(context)
    elif not (context and has_its_own):
        sidebar(context)


def _show(screen: str, context: Context) -> None:
    try:
        _module(screen).show(context)
    except NoScheduleError as error:
        no_schedule.show(context, error)
    except OcsvizError as error:
        st.error(md(error))


def _module(screen: str) -> Any:
    return import_module(f"ocsviz.ui.screens.{_SCREENS[screen].module}")


def _page(screen: str, first: str) -> Any:
    source: Any = partial(open_screen, screen) if screen in (state.HOME, first) else APP_DIR / "pages" / f"{screen}.py"
    return st.Page(source, title=_SCREENS[screen].title, url_path=screen, default=screen == first)


def _links(current: str) -> str:
    """Return the menu for a phone, where Streamlit hides its own inside the closed sidebar."""
    links = (
        f'<button role="link" data-choice="{screen}" aria-current="{str(screen == current).lower()}">{title}</button>'
        for screen, (title, _) in _SCREENS.items()
    )
    return f"<nav>{''.join(links)}</nav>"


def _go_to(screen: str) -> None:
    if screen in _SCREENS:
        state.go_to(screen)


def _set_title_and_styles(screen: str) -> None:
    if st.session_state.get("titled") != screen:  # it lasts, and each time the browser redraws the whole page
        st.set_page_config(f"{_SCREENS[screen].title} · ocsviz", str(_HERE / "icon.svg"), "wide", 300)
    st.logo(str(_HERE / "logo.svg"))
    st.html(_HERE / "page.css")
    st.html(scoreboard.STYLE)


def _page_script(context: Context | None) -> None:
    """Mount ``web/page.js``. Charts keep their zoom until the workload changes, or all starts afresh."""
    visitor, key = state.visitor(), f"page_script-{streamlit_internals.session_id()}"

    def received() -> None:
        if isinstance(sent := st.session_state[key].get("sent"), dict):
            actions.take(sent.get("page"), sent.get("actions"))

    data = {"taken": visitor.last_action, "zoom": f"{visitor.epoch} {context and context.workload.fingerprint}"}
    component("page", "ui/app/web/page.js", key, data, on_sent_change=received)
