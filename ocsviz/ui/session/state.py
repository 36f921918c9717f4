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

from ocsviz.model import OcsvizError, Workload
from ocsviz.request import Setting
from ocsviz.ui import streamlit_internals
from ocsviz.ui.session import address, visitors
from ocsviz.ui.session.address import BORROWED, SCHEDULE
from ocsviz.ui.session.collection import Collection, Item
from ocsviz.ui.session.visitor import Page, Visitor

HOME, EDITING = address.HOME, "edit"  # the first screen, and its view for editing by hand
_TOKEN = "visitor_token"
_Instance = TypeVar("_Instance")
_Kind = TypeVar("_Kind", bound=Item)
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


def instance(kind: type[_Instance], owner: Visitor | Page | None = None) -> _Instance:
    """Return the visitor's one instance of a class, made on first use. It outlives a reload, unless a page owns it."""
    instances = (owner or visitor()).instances
    if kind not in instances:
        instances[kind] = kind()
    return cast(_Instance, instances[kind])


def begin(screen: str, browser: str, *, is_reconnected: bool) -> str:
    """Start a run on the screen that the browser asks for, and return the one that the visitor is really on.

    The address is read on a tab's first run, and after Back or Forward. At other times it may be out of date.
    """
    me, session = visitor(), streamlit_internals.session_id()
    if me.session != session:
        me = visitors.arrive(browser, session, (screen, st.query_params.to_dict()))
        st.session_state[_TOKEN] = me.token
        _go_to_address(me, screen)
        me.opened_as = (screen, _query(me, screen))
    elif streamlit_internals.is_back_or_forward():
        _go_to_address(me, screen)
    elif is_reconnected:  # the news of another screen may have been lost
        me.next_screen = me.next_screen or me.page.screen
    _take(me, me.setting)  # its workload may have been renamed
    if me.next_screen not in ("", screen):
        return me.next_screen
    me.next_screen = ""
    if me.page.screen != screen:
        me.page = Page(screen)
    return screen


def _go_to_address(me: Visitor, screen: str) -> None:
    query = st.query_params.to_dict()
    place = address.read(query, screen, me.collection.files())
    me.views[screen] = {name: text for name, text in place.view.items() if name not in address.SHARED}
    if not address.is_exercise(screen, place.view):
        if me.address:
            _remember_own(me)
        me.views[""] = {name: text for name, text in place.view.items() if name in address.SHARED}
        _take(me, place.setting)
        me.missing, me.notices = place.missing, me.notices + place.notices
        me.asked.add(me.setting.algorithm)
    me.address, me.opened_as, me.next_screen, me.page = (screen, query), None, "", Page()


def _query(me: Visitor, screen: str) -> dict[str, str]:
    return address.write(me.setting, screen, me.views.get("", {}) | me.views.get(screen, {}))


def write_link() -> None:
    """Put the setting and the view in the address. A link stays in its own words until either changes.

    After that every run writes, since an earlier one's may have been lost. The browser ignores a repeat.
    """
    me = visitor()
    wanted = (me.page.screen, _query(me, me.page.screen))
    if wanted != me.opened_as:
        me.address, me.opened_as = wanted, None
        st.query_params.from_dict(wanted[1])


def defer(work: Callable[..., object], *arguments: Any) -> None:
    """In a callback, leave slow work to the run. It does it under the progress bar, before any later action."""
    visitor().due.append(partial(work, *arguments))


def do_what_is_due() -> None:
    due = visitor().due
    while due:
        try:
            due[0]()  # if this run is ended meanwhile, the next does it
        except OcsvizError as error:
            notify(str(error))
        except Exception:
            due.popleft()
            raise
        due.popleft()


def setting() -> Setting:
    return visitor().setting


def collection() -> Collection:
    return visitor().collection


def named_item(name: str, kind: type[_Kind]) -> _Kind | None:
    """Return the item whose id the address has under a name."""
    return collection().get(view(name), kind)


def _take(me: Visitor, new: Setting) -> None:
    """Take a setting. If it is the visitor's own, and so is its workload, that will open in it again."""
    if item := me.collection.workload_of(new):
        new = new if new.label == item.name else replace(new, label=item.name)
        if not view(BORROWED):
            me.collection.change(item, setting=new)
    me.setting = new


def put(new: Setting) -> None:
    """Take a setting as the visitor's own."""
    set_view(BORROWED, None)
    _take(visitor(), new)


def change(**changes: Any) -> None:
    """Change some fields of the setting. That makes a borrowed one the visitor's own, unless it is an example."""
    me = visitor()
    if me.page.screen != "learn" and (not me.own or me.own[0].title == me.setting.title):
        set_view(BORROWED, None)
    _take(me, replace(me.setting, **changes))


def _remember_own(me: Visitor) -> None:
    if not view(BORROWED):
        me.own = (me.setting, view(SCHEDULE))


def borrow(new: Setting, screen: str = "") -> None:
    """Lend the sidebar to a lesson, a failing case or the like. The visitor's own setting stays underneath."""
    _remember_own(visitor())
    start_afresh(new, screen, is_borrowed=True)


def own_setting() -> Setting | None:
    """Return the setting that lies underneath a borrowed one."""
    own = visitor().own
    return own[0] if own and view(BORROWED) else None


def give_back() -> None:
    if (own := visitor().own) and view(BORROWED):
        start_afresh(own[0])
        show(own[1])


def change_recipe(**changes: Any) -> None:
    change(recipe=replace(setting().recipe, **changes))


def change_fabric(**changes: Any) -> None:
    change(fabric=replace(setting().fabric, **changes))


def show(schedule_id: str, screen: str = "") -> None:
    """Show one of the visitor's own schedules on every screen, or with "" the algorithm's. Perhaps go to a screen."""
    set_view(SCHEDULE, schedule_id)
    if view(address.HOME_VIEW, screen=HOME) == EDITING:
        set_view(address.HOME_VIEW, None, HOME)
    if screen:
        go_to(screen)


def choose_algorithm(name: str, screen: str = "") -> None:
    """Show an algorithm's own result, start it if it runs on request, and perhaps go to another screen."""
    _take(visitor(), replace(setting(), algorithm=name))
    ask(name)
    show("", screen)


def start_afresh(new: Setting, screen: str = "", *, is_borrowed: bool = False) -> None:
    """Take a setting that has little to do with the last, so that no zoom or selection carries over."""
    me = visitor()
    set_view(BORROWED, "1" if is_borrowed else None)
    me.setting, me.epoch, me.selected = new, me.epoch + 1, None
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


def _texts(name: str, screen: str) -> dict[str, str]:
    me = visitor()
    return me.views.setdefault("" if name in address.SHARED else screen or me.page.screen, {})


def view(name: str, default: str = "", screen: str = "") -> str:
    """Return a short text that this screen, or another, keeps in its address. It may be from any link, so check it."""
    return _texts(name, screen).get(name, default)


def set_view(name: str, text: str | None, screen: str = "") -> None:
    """Keep a short text in the address of this screen or another, or with None or "" take it out."""
    texts = _texts(name, screen)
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
