"""Streamlit's widgets, showing the visitor's state and reporting changes to it.

A browser sends every widget's value with every request, however old. So we never set a widget's value. We note what
each holds, and only a change from that is the user's. When the state differs from it, a new widget takes its place.
"""

from collections import deque
from collections.abc import Callable, Hashable, Mapping
from dataclasses import dataclass
from functools import partial
from secrets import token_hex
from typing import Any

import streamlit as st

from ocsviz.model import Workload
from ocsviz.model.labels import coflow_name
from ocsviz.ui import streamlit_internals
from ocsviz.ui.session import actions, state

_MOST_REPLACED = 16  # a control's earlier widgets that still count, since a slow network may still be showing one
_MOST_COFLOWS = 2000  # in a select box


@dataclass
class _Widget:
    key: str
    value: Any
    among: Hashable
    on_change: Callable[[Any], object]
    read: Callable[[Any], Any]
    drawn_at: int = 0


def control(
    name: str,
    value: Any,
    on_change: Callable[[Any], object],
    among: Hashable = None,
    read: Callable[[Any], Any] = lambda value: value,
) -> tuple[str, Callable[[], None]]:
    """Return the key and the callback of a widget that opens on a value. Other choices (`among`) need another widget.

    `read` gives the value from the widget's state. A value of None is never reported.
    """
    widgets = st.session_state.setdefault("controls", {}).setdefault(name, deque(maxlen=_MOST_REPLACED))
    now, last = state.visitor().finished_runs, widgets[-1] if widgets else None
    if streamlit_internals.is_inside_a_page():  # the browser drops it when the screen changes
        among = (among, state.visitor().page.id)
    # One that has been off the page is not used again: the browser may since have opened it on an older value.
    if not last or (last.value, last.among) != (value, among) or now > last.drawn_at + 1:
        widgets.append(_Widget(f"{name}--{token_hex(4)}", value, among, on_change, read))
    widgets[-1].on_change, widgets[-1].read, widgets[-1].drawn_at = on_change, read, now
    return widgets[-1].key, partial(_heard, widgets, widgets[-1].key)


def _heard(widgets: deque[_Widget], key: str) -> None:
    widget = next((each for each in widgets if each.key == key), None)
    if widget and key in st.session_state and (value := widget.read(st.session_state[key])) != widget.value:
        widget.value = value
        if value is not None:
            actions.attempt(widget.on_change, value)


def widget_arguments(
    name: str, value: Any, on_change: Callable[[Any], object], *, given_as: str = "value", among: Hashable = None
) -> dict[str, Any]:
    """Return a `control` as the arguments of a widget, which takes its value as ``value`` or as ``default``."""
    key, callback = control(name, value, on_change, among)
    return {"key": key, "on_change": callback, given_as: value}


def select(
    label: str, name: str, choices: Mapping[Any, str], value: Any, on_change: Callable[[Any], object], **options: Any
) -> None:
    """Draw a select box of some values and their labels."""
    key, callback = control(name, value, on_change, among=tuple(choices.items()))
    values = list(choices)
    st.selectbox(label, values, values.index(value), choices.__getitem__, key, on_change=callback, **options)


def named(choices: Any) -> dict[str, str]:
    """Return choices that are their own labels."""
    return {each: each for each in choices}


def coflow_choices(workload: Workload, chosen: int | None) -> dict[int, str]:
    """Return as many coflows as a select box can hold, and the chosen one."""
    indices = [*range(min(workload.n_coflows, _MOST_COFLOWS)), *([] if chosen is None else [chosen])]
    return {at: coflow_name(workload.coflow_labels[at]) for at in indices}


def kept_choice(name: str, choices: Mapping[str, str], usual: str = "") -> tuple[str, Callable[[str], None]]:
    """Return a choice that the address keeps unless it is the `usual` one or else the first, and a way to change it."""
    usual = usual or next(iter(choices))
    chosen = state.view(name) if state.view(name) in choices else usual
    return chosen, lambda new: state.set_view(name, None if new == usual else new)


def tabs(place: Any, labels: Mapping[str, str], name: str = "tab") -> str:
    """Let the user choose one part of a screen, and return its id. The ids are in links, so they must never change."""
    chosen = kept_choice(name, labels)[0]
    binding = widget_arguments(name, chosen, partial(state.set_view, name), given_as="default")
    place.segmented_control(
        "Section", list(labels), format_func=labels.get, required=True, label_visibility="collapsed", **binding
    )
    return chosen


def choice(label: str, key: str, chosen: bool, on_click: Callable[[], None]) -> None:
    """Draw one of a list of buttons, of which the chosen one stands out. The label is Markdown."""
    st.button(label, key, on_click=on_click, type="primary" if chosen else "secondary", width="stretch", wrap=True)
