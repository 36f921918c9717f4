"""The top of a screen: its title, the setting in words, and the buttons that several screens have there."""

from collections.abc import Iterable
from html import escape
from typing import Any

import streamlit as st

from ocsviz.model.arrays import digest
from ocsviz.request.caption import fabric_words
from ocsviz.scheduling import algorithm_label, plugin_names
from ocsviz.ui.compute import circuits
from ocsviz.ui.compute.context import Context
from ocsviz.ui.compute.schedules import run_again, shown_plan
from ocsviz.ui.live import feeds
from ocsviz.ui.session import state
from ocsviz.ui.session.address import PIN, SCHEDULE
from ocsviz.ui.widgets.text import md

_PIN_WIDTH, _GUIDE_WIDTH = 96, 560


def heading(title: str, context: Context | None, about: str = "") -> tuple[Any, Any]:
    """Draw a screen's title, any HTML `about` it, and the setting that applies.

    Returns the title's row and the setting's, for controls at their right ends.
    """
    with st.container(gap=None):
        row = st.container(horizontal=True, vertical_alignment="center", key="title_row")
        row.title(title, anchor=False, width="content")
        row.html(f'<p class="ocsviz-about">{about}</p>')
        with row.container(width="content"):  # always there, so that what follows it is not rebuilt
            if own := state.own_setting():
                help, icon = md(f"{own.title}; {fabric_words(own.fabric)}"), ":material/undo:"
                st.button("Back to my own setting", "way_back", help, state.give_back, type="tertiary", icon=icon)
        below = st.container(horizontal=True, key="caption_row")
        if context:
            with below.container():
                feeds.html(context, "caption", caption)
    return row, below


def caption(context: Context) -> str:
    short = context.setting.short_caption(context.workload)
    return f'<p class="ocsviz-caption" title="{escape(context.caption)}">{escape(short)}</p>'


def how_to_read(place: Any, context: Context, text: str = "") -> Any:
    """Draw the one button behind which a screen keeps what is true but seldom needed. Return where more can go."""
    panel = place.popover("How to read this", type="tertiary").container(width=_GUIDE_WIDTH)
    guide = panel.container()
    if text:
        guide.markdown(text)
    panel.caption(f"The whole setting: {md(context.caption)}.")
    return guide


def run_again_button(names: Iterable[str]) -> None:
    """If some of the algorithms on show are plug-ins, draw the button that loads and runs those again."""
    if own := [name for name in dict.fromkeys(names) if name in plugin_names()]:
        help = "Saving your scheduler's code does this by itself. Press it after a change to its data or to a program."
        st.button("Run again", "run_plugins_again", help, run_again, tuple(own), icon=":material/refresh:")


def pin_button() -> None:
    """Draw the button that pins the schedule on show, to compare later ones with, or lets it go."""
    if circuits.pinned():
        help = "Stop comparing with the pinned schedule. It stays under Your work."
        st.button("Unpin", "unpin", help, state.set_view, (PIN, None), icon=":material/keep_off:", width=_PIN_WIDTH)
    else:
        help = "Keep this schedule. Then change anything, and see each figure's change from it."
        st.button("Pin", "pin", help, state.defer, (_pin,), icon=":material/keep:", width=_PIN_WIDTH)


def _pin() -> None:
    context = Context.of(state.setting())
    plan, pin = shown_plan(context), circuits.shown()
    if not (pin and pin.made_as == "pin" and pin.setting == context.setting):
        label, source = algorithm_label(plan.algorithm), state.view(SCHEDULE, plan.algorithm)
        id = digest(repr((context.key, plan.fingerprint)))[:10]
        pin = circuits.Circuits(f"{label}, pinned", f"Pinned from {label}", context.setting, "pin", source, plan, id=id)
    state.set_view(PIN, state.collection().add(pin).id)
