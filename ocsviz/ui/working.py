"""The bar that floats over the page during slow work, while the old picture stays, dimmed. See ``page.css``."""

from collections.abc import Iterator
from contextlib import contextmanager
from contextvars import ContextVar
from dataclasses import dataclass
from time import monotonic
from typing import Any

import streamlit as st
from streamlit.runtime.scriptrunner import get_script_run_ctx

from ocsviz.ui.text import md

_SECONDS_BETWEEN_UPDATES = 0.1
# Sent with the bar. As a rule in page.css it would need `:has`, which slows every frame of a drag.
_DIMMING = '<style>.stMain [data-stale="true"] { opacity: 0.35; transition: opacity 0.2s 0.15s; }</style><span></span>'


@dataclass
class _Bar:
    place: Any
    doing: str = ""
    updated: float = 0
    inner: Any = None  # the bar's own place, once it has been shown


_bar: ContextVar[_Bar | None] = ContextVar("bar", default=None)


@contextmanager
def room_for_the_bar() -> Iterator[None]:
    """Give the bar one place for a whole run, so that nothing else on the page moves when it comes and goes."""
    bar = _Bar(st.container(key="working").empty())
    token = _bar.set(bar)
    try:
        yield
        if bar.inner is not None:  # only now, so that it stays up from one piece of work to the next
            bar.place.empty()
    finally:
        _bar.reset(token)


@contextmanager
def shown(doing: str) -> Iterator[None]:
    """Say what we are doing, if there is a page to say it on."""
    if (bar := _bar.get()) is None:
        if get_script_run_ctx(suppress_warning=True) is None:
            yield
        else:
            with st.spinner(md(doing), show_time=True):
                yield
        return
    before, bar.doing, bar.updated = bar.doing, doing, 0
    report(0)
    try:
        yield
    finally:
        bar.doing = before


def report(share: float) -> None:
    """Show how much of the work is done. If the visitor has since chosen another value, this ends the work."""
    if (bar := _bar.get()) and bar.doing and monotonic() - bar.updated >= _SECONDS_BETWEEN_UPDATES:
        bar.updated = monotonic()
        if bar.inner is None:
            room = bar.place.container(gap=None)
            room.html(_DIMMING)
            bar.inner = room.empty()
        bar.inner.progress(min(max(share, 0.0), 1.0), md(bar.doing))  # Streamlit stops an outdated run in any call
