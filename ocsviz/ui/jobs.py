"""Work that runs beside the page, so that it never holds up a slider. Each kind has a bounded number of threads."""

import weakref
from collections.abc import Callable, Hashable
from dataclasses import dataclass, field
from queue import SimpleQueue
from threading import Event, Thread
from time import monotonic
from typing import Any

import streamlit as st

from ocsviz.experiments.runs import describe_error

THREADS = {"bound": 1, "search": 2, "experiment": 1}


class _CancelledError(Exception):
    pass


@dataclass(eq=False)
class Job:
    """One piece of work. `key` says what it computes, and `rows` holds the results it has so far."""

    key: Hashable
    work: Callable[["Job"], Any]
    share: float = 0
    rows: list[Any] = field(default_factory=list)
    began: float | None = None
    result: Any = None
    error: str = ""
    stop: Event = field(default_factory=Event)
    done: Event = field(default_factory=Event)

    def report(self, share: float) -> None:
        """Note progress, and end the work if it has been cancelled."""
        self.share = share
        if self.stop.is_set():
            raise _CancelledError

    def cancel(self) -> None:
        self.stop.set()
        if self.began is None:
            self.done.set()

    def run(self) -> None:
        try:
            self.began = monotonic()
            self.report(0)
            self.result = self.work(self)
        except _CancelledError:
            pass
        except Exception as error:
            self.error = describe_error(error)
        finally:
            self.done.set()

    def status(self, doing: str) -> str:
        return f"{doing}: waiting for its turn" if self.began is None else f"{doing}: {monotonic() - self.began:.0f} s"


def _serve(queue: SimpleQueue[Job]) -> None:
    while True:
        queue.get().run()


_queues = {kind: SimpleQueue[Job]() for kind in THREADS}
for _kind, _count in THREADS.items():
    for _ in range(_count):  # daemons, so that Ctrl-C need not wait for a sweep
        Thread(target=_serve, args=(_queues[_kind],), name=f"ocsviz-{_kind}", daemon=True).start()


class _Slots:
    """A visitor's jobs, one per slot. They are cancelled when the visitor's session is dropped."""

    def __init__(self) -> None:
        self.jobs: dict[str, Job] = {}
        weakref.finalize(self, _cancel_all, self.jobs)


def _cancel_all(jobs: dict[str, Job]) -> None:
    for job in jobs.values():
        job.cancel()


def _own() -> dict[str, Job]:
    if "jobs" not in st.session_state:
        st.session_state.jobs = _Slots()
    slots: _Slots = st.session_state.jobs
    return slots.jobs


def current(slot: str, key: Hashable = None) -> Job | None:
    """Return the visitor's job in a slot. Given a key, a job for any other is outdated, and is cancelled."""
    job = _own().get(slot)
    if job and key is not None and job.key != key:
        if not job.done.is_set():
            job.cancel()
        return None
    return job


def start(kind: str, slot: str, key: Hashable, work: Callable[[Job], Any]) -> Job:
    """Queue a job, in place of the one in its slot."""
    if old := current(slot):
        old.cancel()
    job = _own()[slot] = Job(key, work)
    _queues[kind].put(job)
    return job


@st.fragment(run_every=0.5)
def watch(job: Job, doing: str) -> None:
    """Show a job's progress, and run the page again when it ends."""
    if job.done.is_set():
        st.rerun()
    st.progress(min(job.share, 1.0), job.status(doing))
