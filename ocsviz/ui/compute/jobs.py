"""Work that runs beside the page, so that it never holds up a slider. Each kind has a bounded number of threads."""

from collections.abc import Callable, Hashable, Iterable
from dataclasses import dataclass, field
from queue import SimpleQueue
from threading import Event, Thread
from time import monotonic
from typing import Any

from ocsviz.experiments.runs import describe_error
from ocsviz.ui.compute.progress import WAITING
from ocsviz.ui.session import state

THREADS = {"bound": 1, "search": 2, "answer": 2, "experiment": 1, "plug-in": 6}  # the last only wait for a process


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
        """Ask unfinished work to stop."""
        if self.done.is_set():
            return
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
        if self.stop.is_set():
            return f"{doing}: cancelled, and stopping"
        return f"{doing}: {WAITING}" if self.began is None else f"{doing}: {monotonic() - self.began:.0f} s"


def _serve(queue: SimpleQueue[Job]) -> None:
    while True:
        queue.get().run()


_queues = {kind: SimpleQueue[Job]() for kind in THREADS}
for _kind, _count in THREADS.items():
    for _ in range(_count):  # daemons, so that Ctrl-C need not wait for a sweep
        Thread(target=_serve, args=(_queues[_kind],), name=f"ocsviz-{_kind}", daemon=True).start()


def current(slot: str, key: Hashable = None) -> Job | None:
    """Return the visitor's job in a slot. Given a key, a job for any other is outdated, and is cancelled."""
    job: Job | None = state.visitor().jobs.get(slot)
    if job and key is not None and job.key != key:
        job.cancel()
        return None
    return job


def start(kind: str, slot: str, key: Hashable, work: Callable[[Job], Any], rows: Iterable[Any] = ()) -> Job:
    """Queue a job for one of its kind's threads, in place of the one in its slot. It has some `rows` already."""
    if old := current(slot):
        old.cancel()
    job = state.visitor().jobs[slot] = Job(key, work, rows=list(rows))
    _queues[kind].put(job)
    return job
