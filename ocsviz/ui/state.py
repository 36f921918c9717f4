"""The way to this visitor's state. It is the only truth: widgets show it, and their callbacks change it."""

from collections.abc import Callable, Iterator
from contextlib import contextmanager
from contextvars import ContextVar
from dataclasses import replace
from typing import Any, TypeVar, cast

import streamlit as st
from streamlit.runtime.scriptrunner import get_script_run_ctx

from ocsviz.model import OcsvizError, Workload
from ocsviz.request import Setting
from ocsviz.ui import address, visitors
from ocsviz.ui.cookie import browser_secret
from ocsviz.ui.visitor import Page, Visitor

HOME = "schedule"
_TOKEN = "visitor_token"
_Part = TypeVar("_Part")
_acting_for: ContextVar[Visitor | None] = ContextVar("acting_for", default=None)


def visitor() -> Visitor:
    """Return the visitor for whom this thread is working."""
    return _acting_for.get() or visitors.find(st.session_state.get(_TOKEN, "")) or _arrive("")


@contextmanager
def acting_for(someone: Visitor) -> Iterator[None]:
    """Work for a visitor outside any Streamlit run."""
    token = _acting_for.set(someone)
    try:
        yield
    finally:
        _acting_for.reset(token)


def part(kind: type[_Part]) -> _Part:
    """Return this visitor's instance of a screen's own dataclass. It is made on first use, and outlives a reload."""
    parts = visitor().parts
    if kind not in parts:
        parts[kind] = kind()
    return cast(_Part, parts[kind])


def begin(screen: str) -> None:
    """Start a run. On a tab's first, and after Back or Forward, take the setting from the address."""
    run, me = get_script_run_ctx(), visitors.find(st.session_state.get(_TOKEN, ""))
    if me is None or me.address is None or (run and me.session != run.session_id):
        me = _arrive(screen)
    elif run and run.is_history_navigation:
        _go_to_address(me, screen)
    if me.page.screen != screen:
        me.page = Page(screen)
    with me.page.lock:
        me.page.drawn, me.page.is_running = set(), True


def finish() -> None:
    """End a run, noting which widgets and feeds the browser now has."""
    page = visitor().page
    page.shown = page.drawn
    page.feeds = {key: feed for key, feed in page.feeds.items() if key in page.drawn}
    write_link()
    page.is_running = False


def _arrive(screen: str) -> Visitor:
    run = get_script_run_ctx()
    me = visitors.arrive(browser_secret(), run.session_id if run else "", (screen, st.query_params.to_dict()))
    st.session_state[_TOKEN] = me.token
    if screen:
        _go_to_address(me, screen)
    return me


def _go_to_address(me: Visitor, screen: str) -> None:
    query = st.query_params.to_dict()
    me.setting, me.views[screen], notices = address.read(query, me.files, has_view=screen != HOME)
    me.notices += notices
    me.address, me.has_own_address, me.wants_search = (screen, query), False, True


def write_link() -> None:
    """Keep the address in step with the setting and the view, so that it can be sent to others."""
    me = visitor()
    screen, query = me.page.screen, st.query_params.to_dict()
    if me.has_own_address and me.address:  # Streamlit has not seen what the live channel wrote
        query, me.has_own_address = me.address[1], False
        st.query_params.from_dict(query)
    wanted = address.write(me.setting, me.views.get(screen, {}))
    # Each write adds to the browser's history, so an address that says the same in other words is left alone.
    if query != wanted and address.write(*address.read(query, me.files, has_view=screen != HOME)[:2]) != wanted:
        st.query_params.from_dict(query := wanted)
    me.address = (screen, query)


def setting() -> Setting:
    return visitor().setting


def put(new: Setting) -> None:
    """Take another setting. If it has a workload of the visitor's own, that joins their files."""
    me = visitor()
    me.setting = new
    if new.trace:
        me.keep_file(address.file_id(new), new)


def change(**changes: Any) -> None:
    """Change some fields of the setting."""
    put(replace(setting(), **changes))


def change_recipe(**changes: Any) -> None:
    change(recipe=replace(setting().recipe, **changes))


def change_fabric(**changes: Any) -> None:
    change(fabric=replace(setting().fabric, **changes))


def notify(message: str) -> None:
    """Queue a warning for the top of the screen."""
    visitor().notices.append(message)


def view(name: str, default: str = "") -> str:
    """Return a short text that this screen keeps in its address. It may come from anyone's link, so check it."""
    me = visitor()
    return me.views.get(me.page.screen, {}).get(name, default)


def set_view(name: str, text: str | None) -> None:
    """Keep a short text in this screen's address, or with None or "" take it out."""
    me = visitor()
    texts = me.views.setdefault(me.page.screen, {})
    if text:
        texts[name] = text
    else:
        texts.pop(name, None)
    if (run := get_script_run_ctx()) and run.fragment_ids_this_run:  # such a run never reaches `finish`
        write_link()


def selected_coflow(workload: Workload) -> int | None:
    """Return the index of the coflow that is selected on every screen, if this workload has it."""
    me = visitor()
    if me.selected and me.selected[0] == me.setting.name and me.selected[1] in workload.coflow_labels:
        return workload.coflow_labels.index(me.selected[1])
    return None


def select_coflow(workload: Workload, index: int | None) -> None:
    me = visitor()
    me.selected = None if index is None else (me.setting.name, workload.coflow_labels[index])


def view_epoch() -> str:
    """Return a token that changes whenever zooms, filters and the selection start afresh."""
    return str(visitor().epoch)


def start_afresh(new: Setting) -> None:
    """Take a setting that has little to do with the last, so that no zoom or selection carries over."""
    put(new)
    me = visitor()
    me.epoch, me.selected, me.wants_search = me.epoch + 1, None, True


def open_on_schedule_screen(new: Setting) -> None:
    """Take a setting, and go to the Schedule screen to show it."""
    start_afresh(new)
    visitor().next_screen = HOME
    st.rerun()


def bound(key: str, value: Any, on_change: Callable[[Any], None]) -> dict[str, Any]:
    """Return the arguments that make a widget show a value and report changes to it."""
    page = visitor().page
    # A widget new to the browser must be told its value. One that it has must not be, or it would jump mid-edit.
    if key not in page.shown or st.session_state.get(key) != value:
        st.session_state[key] = value
    page.drawn.add(key)

    def changed() -> None:
        try:
            if st.session_state[key] is not None and st.session_state[key] != value:
                on_change(st.session_state[key])
        except OcsvizError as error:
            notify(str(error))

    return {"key": key, "on_change": changed}
