"""A visitor's background jobs, one per named slot."""

from collections.abc import Callable, Hashable
from typing import Any

import streamlit as st

from ocsviz.ui import state
from ocsviz.ui.background import Job, enqueue

__all__ = ["Job", "current", "start", "watch"]


def current(slot: str, key: Hashable = None) -> Job | None:
    """Return the visitor's job in a slot. Given a key, a job for any other is outdated, and is cancelled."""
    job = state.visitor().jobs.get(slot)
    if job and key is not None and job.key != key:
        job.cancel()
        return None
    return job


def start(kind: str, slot: str, key: Hashable, work: Callable[[Job], Any]) -> Job:
    """Queue a job, in place of the one in its slot."""
    if old := current(slot):
        old.cancel()
    job = state.visitor().jobs[slot] = Job(key, work)
    enqueue(kind, job)
    return job


@st.fragment(run_every=0.5)
def watch(job: Job, doing: str) -> None:
    """Show a job's progress, and run the page again when it ends."""
    if job.done.is_set():
        st.rerun()
    st.progress(min(job.share, 1.0), job.status(doing))
