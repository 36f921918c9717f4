"""A lesson, a counterexample or a sample schedule borrows the sidebar, and gives the visitor's own setting back."""

from dataclasses import dataclass

import streamlit as st

from ocsviz.request import Setting
from ocsviz.request.caption import fabric_words
from ocsviz.ui.session import state
from ocsviz.ui.widgets.text import md


@dataclass
class _Detour:
    """The visitor's own setting, and the name of the workload that has taken its place."""

    own: Setting | None = None
    borrowed_for: str = ""


def _left_behind() -> Setting | None:
    """Return the setting to go back to, unless the visitor has since chosen another workload."""
    detour = state.part(_Detour)
    return detour.own if detour.borrowed_for == state.setting().name else None


def last_own() -> Setting:
    """Return the last setting that was the visitor's own choice."""
    return _left_behind() or state.setting()


def take(setting: Setting) -> None:
    """Put a setting in the sidebar, and remember the visitor's own."""
    detour = state.part(_Detour)
    if setting != state.setting():
        detour.own, detour.borrowed_for = last_own(), setting.name
    state.start_afresh(setting)


def way_back() -> None:
    """Offer the visitor's own setting back, if one was left behind."""

    def go_back(own: Setting) -> None:
        state.start_afresh(own)
        state.part(_Detour).own = None

    # The button carries the setting, since a widget's callback in the same run may change the workload before it.
    if own := _left_behind():
        help = md(f"{own.title}; {fabric_words(own.fabric)}")
        st.button("Back to my own setting", None, help, go_back, (own,), type="tertiary", icon=":material/undo:")
