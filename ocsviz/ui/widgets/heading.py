"""The top of a screen: its title, the setting in words, and the buttons that several screens have there."""

from collections.abc import Iterable
from contextlib import suppress
from dataclasses import replace
from html import escape
from typing import Any

import streamlit as st

from ocsviz.model import OcsvizError
from ocsviz.model.wording import capitalised
from ocsviz.scheduling import plugin_names
from ocsviz.ui.compute.context import Context
from ocsviz.ui.compute.schedules import run_again, shown_plan
from ocsviz.ui.live import feeds
from ocsviz.ui.session import state


def heading(title: str, context: Context | None, *, is_brief: bool = False) -> Any:
    """Draw a screen's title and any setting that applies, and return the row, for controls at its right end.

    A setting that `is_brief` leaves out how the workload was drawn and cut.
    """
    with st.container(gap=None):
        row = st.container(horizontal=True, vertical_alignment="center")
        row.title(title, anchor=False)
        if context:
            feeds.html(context, "caption", brief_caption if is_brief else _caption)
    return row


def brief_caption(context: Context) -> str:
    line = context.setting.caption_parts(context.workload).line
    return f'<p class="ocsviz-caption">{escape(line)}; {context.setting.reading} reading</p>'


def _caption(context: Context) -> str:
    line, provenance = context.setting.caption_parts(context.workload)
    return f'<p class="ocsviz-caption">{escape(line)}<br>{escape(capitalised(provenance))}</p>'


def run_again_button(names: Iterable[str]) -> None:
    """If some of the algorithms on show are plug-ins, draw the button that loads and runs those again."""
    if own := [name for name in dict.fromkeys(names) if name in plugin_names()]:
        help = "Saving your scheduler's code does this by itself. Press it after a change to its data or to a program."
        st.button("Run again", "run_plugins_again", help, run_again, tuple(own), icon=":material/refresh:")


def pin_button() -> None:
    """Draw the button that pins the current setting, to compare later ones with, or lets it go."""
    if state.visitor().pinned:
        st.button("Unpin", "unpin", "Stop comparing with the pinned setting.", _unpin, icon=":material/keep_off:")
    else:
        help = "Keep this setting. Then change anything, and see each figure's change from it."
        st.button("Pin", "pin", help, state.soon, (_pin,), icon=":material/keep:")


def _pin() -> None:
    setting, plan = state.setting(), None
    with suppress(OcsvizError):
        plan = shown_plan(Context.of(setting))
        setting = replace(setting, algorithm=plan.algorithm)
    state.visitor().pinned, state.visitor().pinned_plan = setting, plan


def _unpin() -> None:
    state.visitor().pinned = state.visitor().pinned_plan = None
