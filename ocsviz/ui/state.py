"""One visitor's setting. It is the only truth: widgets show it, and their callbacks change it."""

from collections.abc import Callable
from dataclasses import replace
from typing import Any

import streamlit as st

from ocsviz.export import Setting
from ocsviz.export.link import from_query, to_query
from ocsviz.export.setting import PRESETS
from ocsviz.model import Fabric, OcsvizError


def begin(screen: str) -> None:
    """Start a run. On a visitor's first, take the setting from the link."""
    if st.session_state.get("screen") != screen:
        st.session_state.screen, st.session_state.on_screen = screen, set()
    st.session_state.drawn = set()
    if "setting" not in st.session_state:
        st.session_state.setting, notices = from_query(st.query_params.to_dict())
        st.session_state.notices = notices
        st.session_state.wants_search = True


def finish() -> None:
    """End a run, noting which bound widgets the browser now has."""
    st.session_state.on_screen = st.session_state.drawn


def on_screen() -> bool:
    """Tell whether the browser already shows this screen."""
    return bool(st.session_state.on_screen)


def setting() -> Setting:
    current: Setting = st.session_state.setting
    return current


def put(new: Setting) -> None:
    st.session_state.setting = new


def change(**changes: Any) -> None:
    """Change some fields of the setting."""
    put(replace(setting(), **changes))


def change_recipe(**changes: Any) -> None:
    change(recipe=replace(setting().recipe, **changes))


def change_fabric(rates: Any = None, delta: float | None = None) -> None:
    fabric = setting().fabric
    change(fabric=Fabric(fabric.rates if rates is None else rates, fabric.delta if delta is None else delta))


def notify(message: str) -> None:
    """Queue a warning for the top of the screen."""
    st.session_state.setdefault("notices", []).append(message)


def bound(key: str, value: Any, on_change: Callable[[Any], None]) -> dict[str, Any]:
    """Return the arguments that make a widget show a value and report changes to it."""
    # A widget new to the browser must be told its value. One that it has must not be, or it would jump mid-drag.
    if key not in st.session_state.on_screen or st.session_state.get(key) != value:
        st.session_state[key] = value
    st.session_state.drawn.add(key)

    def changed() -> None:
        try:
            if st.session_state[key] is not None and st.session_state[key] != value:
                on_change(st.session_state[key])
        except OcsvizError as error:
            notify(str(error))

    return {"key": key, "on_change": changed}


def write_link() -> None:
    """Keep the address in step with the setting, so that it can be sent to others."""
    current = setting()
    preset = next((name for name, each in PRESETS.items() if each == current), None)
    query = {} if current == Setting() else {"preset": preset} if preset else to_query(current)
    if query != st.query_params.to_dict():
        st.query_params.from_dict(query)


def open_on_schedule_screen(new: Setting) -> None:
    """Take a setting, and go to the Schedule screen to show it."""
    put(new)
    st.session_state.wants_search = st.session_state.trip_home = True
    st.rerun()


def take_trip_home() -> bool:
    return bool(st.session_state.pop("trip_home", False))
