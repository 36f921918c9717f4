"""The list of all that the visitor has made, where each item can be opened, renamed, downloaded or removed."""

import re
from dataclasses import dataclass
from functools import partial

import streamlit as st

from ocsviz.model.wording import time_words
from ocsviz.request import Setting
from ocsviz.request.caption import fabric_words
from ocsviz.ui.compute.circuits import Circuits
from ocsviz.ui.session import state
from ocsviz.ui.session.address import SCHEDULE, with_workload_of
from ocsviz.ui.session.collection import LONGEST_NAME, Item
from ocsviz.ui.widgets.controls import control, widget_arguments
from ocsviz.ui.widgets.downloads import download
from ocsviz.ui.widgets.text import md

_WIDTH, _LIST_HEIGHT = 660, 270
_EMPTY = "What you upload, type, edit, repair, pin or sweep is listed here."
_KEPT = (
    "All of it is kept for this browser until an hour after you leave, unless the server restarts or runs short of "
    "room. The lasting form is a scenario file: download one, and upload it later."
)


@dataclass
class _Chosen:
    """The id of the item that the buttons act on. Until one is chosen, that is the one on show, or the newest."""

    id: str | None = None


def your_work() -> None:
    """Draw the button that opens the list. Its key changes when an item is opened, which closes it."""
    items = state.collection().all(Item)[::-1]
    menu = st.popover("Your work", key=f"your_work_{state.visitor().epoch}", on_change="rerun", width="stretch")
    if not menu.open:
        state.instance(_Chosen).id = None
        return
    with menu, st.container(width=_WIDTH, gap="xsmall"):
        if items or state.collection().removed:
            _buttons(_list(items))
        else:
            st.markdown(_EMPTY)
        st.caption(_KEPT)


def _list(items: list[Item]) -> Item | None:
    chosen, ids = state.instance(_Chosen), [item.id for item in items]
    if chosen.id is None and items:
        chosen.id = (_on_show() or items[0]).id
    item = state.collection().get(chosen.id or "", Item)
    names, captions = {each.id: md(each.name) for each in items}, [md(_describe(each)) for each in items]
    key, callback = control("own_item", item and item.id, partial(setattr, chosen, "id"), (*names.items(), *captions))
    with st.container(height=_LIST_HEIGHT, key="your_work_list"):
        index = ids.index(item.id) if item else None
        st.radio(
            "Item", ids, index, names.get, key, on_change=callback, captions=captions, label_visibility="collapsed"
        )
    return item


def _on_show() -> Item | None:
    return state.named_item(SCHEDULE, Item) or state.collection().workload_of(state.setting())


def _describe(item: Item) -> str:
    kind = f"{item.kind} on show" if item is _on_show() else item.kind
    cost = f"{time_words(item.plan(item.setting).weighted_cct)} on " if isinstance(item, Circuits) else ""
    where = f" {cost}{item.setting.title}; {fabric_words(item.setting.fabric)}." if item.describes_setting else ""
    return f"{kind}. {item.origin}.{where}"


def _buttons(item: Item | None) -> None:
    collection, is_none = state.collection(), item is None
    binding = widget_arguments("own_name", item.name if item else "", partial(_rename, item), among=item and item.id)
    st.text_input("Name", max_chars=LONGEST_NAME, disabled=is_none, **binding)
    # Each key holds the item's id, so that a late click cannot reach another item.
    key = item.id if item else "none"
    with st.container(horizontal=True, vertical_alignment="center"):
        st.button("Open", f"open_{key}", on_click=_open, args=(key,), type="primary", disabled=is_none)
        help, can_compare = "Open it on the Compare screen.", item and item.screen != "sensitivity"
        st.button("Compare", f"compare_{key}", help, _open, (key, "compare"), disabled=not can_compare)
        if item:
            stem = re.sub(r"[^\w-]+", "-", item.name).strip("-")
            help = "As a scenario file." if item.extension == "json" else "As a CSV file."
            download("Download", f"{stem or item.kind}.{item.extension}", item.file_text, help)
        st.space("stretch")
        st.button("Remove", f"remove_{key}", on_click=_remove, args=(item,), type="tertiary", disabled=is_none)
        last = next(reversed(collection.removed.values()), None)
        help = f"Bring back {md(last.name)}." if last else "Nothing has been removed."
        st.button("Undo removal", "undo_removal", help, _undo, type="tertiary", disabled=not last)


def _open(id: str, screen: str = "") -> None:
    if item := state.collection().get(id, Item):
        state.start_afresh(item.setting, screen or item.screen)
        for name, text in item.view().items():
            state.set_view(name, text, item.screen)


def _rename(item: Item | None, name: str) -> None:
    if item:
        state.collection().rename(item, name)


def _remove(item: Item) -> None:
    if (shown := state.collection().workload_of(state.setting())) and shown.id == item.id:
        state.put(with_workload_of(state.setting(), Setting()))
    state.collection().remove(item)


def _undo() -> None:
    if item := state.collection().undo_removal():
        state.instance(_Chosen).id = item.id
