"""Showing work that is under way: in this run, in a bar that floats over the dimmed page, or in a job beside it."""

from collections.abc import Iterator
from contextlib import contextmanager
from time import monotonic
from typing import Any

import streamlit as st

from ocsviz.ui.compute import plugins
from ocsviz.ui.compute.jobs import Job
from ocsviz.ui.compute.progress import listener
from ocsviz.ui.session import state
from ocsviz.ui.widgets.text import md

_SECONDS_BETWEEN_UPDATES = 0.1
# Sent with the bar. As a rule in page.css it would need `:has`, which slows every frame of a drag.
_DIMMING = '<style>.stMain [data-stale="true"] { opacity: 0.35; transition: opacity 0.2s 0.15s; }</style><span></span>'


@contextmanager
def floating_bar() -> Iterator[None]:
    """Give the bar one place for a whole run, so that nothing else on the page moves when it comes and goes."""
    place, shown, updated = st.container(key="working").empty(), "", 0.0
    bar: Any = None

    def show(doing: str, share: float) -> None:
        nonlocal bar, shown, updated
        if bar is None:
            room = place.container(gap=None)
            room.html(_DIMMING)
            bar = room.empty()
        if doing != shown or monotonic() - updated >= _SECONDS_BETWEEN_UPDATES:
            shown, updated = doing, monotonic()
            bar.progress(min(max(share, 0.0), 1.0), md(doing))  # Streamlit ends a run here if it is no longer wanted

    token = listener.set(show)
    try:
        yield
        if bar is not None:  # only now, so that it stays up from one piece of work to the next
            place.empty()
    finally:
        listener.reset(token)


@st.fragment(run_every=0.5)
def watch(job: Job, doing: str) -> None:
    """Show a job's progress, and run the page again when it ends."""
    if job.done.is_set():
        st.rerun()
    st.progress(min(job.share, 1.0), job.status(doing))


def watch_or_cancel(job: Job, doing: str, name: str) -> None:
    with st.container(width=300):
        watch(job, doing)
    st.button("Cancel", f"cancel_{name}", on_click=job.cancel)


def watch_bound() -> None:
    """Where `best_bound` gave None, show its progress."""
    if (job := state.visitor().jobs["bound"]).error:
        st.warning("The lower bound could not be computed.")
    else:
        watch(job, "Computing the lower bound")


def watch_plugin_files() -> None:
    """End a run: if it used any plug-in, run the page again when that one's file is saved."""
    used = state.instance(plugins.Used, state.visitor().page)
    if versions := used.versions:
        used.versions = {}
        _rerun_when_saved(versions)


@st.fragment(run_every=1)
def _rerun_when_saved(versions: dict[str, str]) -> None:
    if any(plugins.saved_version(name) != seen for name, seen in versions.items()):
        st.rerun()
