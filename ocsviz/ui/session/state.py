"""The way to this visitor's state. It is the only truth: controls show it, and their callbacks change it.

A callback builds on what is here now. What its own run saw may be several actions old.
"""

from collections.abc import Callable, Iterator
from contextlib import contextmanager
from contextvars import ContextVar
from dataclasses import replace
from functools import partial
from typing import Any, TypeVar, cast

import streamlit as st

from ocsviz.model import Workload
from ocsviz.request import Setting
from ocsviz.ui import streamlit_internals
from ocsviz.ui.session import address, visitors
from ocsviz.ui.session.visitor import Page, Visitor

HOME = "schedule"
_TOKEN = "visitor_token"
_Part = TypeVar("_Part")
_acting_for: ContextVar[Visitor | None] = ContextVar("acting_for", default=None)


def visitor() -> Visitor:
    """Return the visitor for whom this thread is working. Streamlit ends an outdated run here."""
    return _acting_for.get() or visitors.find(st.session_state.get(_TOKEN, "")) or Visitor("")


@contextmanager
def acting_for(someone: Visitor) -> Iterator[None]:
    """Work for a visitor outside any Streamlit run."""
    token = _acting_for.set(someone)
    try:
        yield
    finally:
        _acting_for.reset(token)


def part(kind: type[_Part], owner: Visitor | Page | None = None) -> _Part:
    """Return an instance of a class, made on first use. The visitor's outlives a reload, and a page's does not."""
    parts = (owner or visitor()).parts
    if kind not in parts:
        parts[kind] = kind()
    return cast(_Part, parts[kind])


def begin(screen: str, browser: str, *, is_reconnected: bool) -> str:
    """Start a run on the screen that the browser asks for, and return the one that the visitor is really on.

    The address is read on a tab's first run, and after Back or Forward. At other times it may be out of date.
    """
    me, session = visitor(), streamlit_internals.session_id()
    if me.session != session:
        me = visitors.arrive(browser, session, (screen, st.query_params.to_dict()))
        _go_to_address(me, screen)
        me.opened_as = (screen, _query(me, screen))
        st.session_state[_TOKEN] = me.token
    elif streamlit_internals.is_back_or_forward():
        _go_to_address(me, screen)
    elif is_reconnected:  # the news of another screen may have been lost
        me.next_screen = me.next_screen or me.page.screen
    if me.next_screen not in ("", screen):
        return me.next_screen
    me.next_screen = ""
    if me.page.screen != screen:
        me.page = Page(screen)
    return screen


def _go_to_address(me: Visitor, screen: str) -> None:
    query = st.query_params.to_dict()
    me.setting, me.views[screen], notices, me.missing = address.read(query, me.files, has_view=screen != HOME)
    me.notices += notices
    if me.setting.is_public:
        me.keep_file(address.file_id(me.setting), me.setting)
    me.address, me.opened_as, me.next_screen, me.page = (screen, query), None, "", Page()
    me.asked.add(me.setting.algorithm)


def _query(me: Visitor, screen: str) -> dict[str, str]:
    return address.write(me.setting, me.views.get(screen, {}))


def write_link() -> None:
    """Put the setting and the view in the address. A link stays in its own words until either changes.

    After that every run writes, since an earlier one's may have been lost. The browser ignores a repeat.
    """
    me = visitor()
    wanted = (me.page.screen, _query(me, me.page.screen))
    if wanted != me.opened_as:
        me.address, me.opened_as = wanted, None
        st.query_params.from_dict(wanted[1])


def soon(work: Callable[..., object], *arguments: Any) -> None:
    """In a callback, leave slow work to the run. It does it under the progress bar, before any later action."""
    visitor().due.append(partial(work, *arguments))


def do_what_is_due() -> None:
    due = visitor().due
    while due:
        try:
            due[0]()  # if this run is ended meanwhile, the next does it
        except Exception:
            due.popleft()
            raise
        due.popleft()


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


def choose_algorithm(name: str, screen: str = "") -> None:
    """Take an algorithm, start it if it runs on request, and perhaps go to another screen."""
    change(algorithm=name)
    ask(name)
    go_to(screen)


def start_afresh(new: Setting, screen: str = "") -> None:
    """Take a setting that has little to do with the last, so that no zoom or selection carries over."""
    put(new)
    visitor().epoch, visitor().selected = visitor().epoch + 1, None
    choose_algorithm(new.algorithm, screen)


def ask(slot: str) -> None:
    """Have the run start a job for the setting as it then is."""
    visitor().asked.add(slot)


def was_asked(slot: str) -> bool:
    """Tell, once, whether a job has been asked for."""
    asked = visitor().asked
    was = slot in asked
    asked.discard(slot)
    return was


def go_to(screen: str) -> None:
    visitor().next_screen = screen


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
    if streamlit_internals.is_fragment_run():  # the router has no part in such a run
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
