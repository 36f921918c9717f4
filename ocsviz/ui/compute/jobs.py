"""Work that runs beside the page, so that it never holds up a slider. Each kind takes turns in a queue of its own."""

from collections.abc import Callable, Hashable, Iterable
from dataclasses import dataclass, field
from threading import Event, Thread
from time import monotonic
from typing import Any

from ocsviz.experiments.runner import describe_error
from ocsviz.ui.compute.progress import listener
from ocsviz.ui.compute.turns import WAITING, Queue, Turn
from ocsviz.ui.session import state

QUEUES = {
    "bound": Queue(1),
    "search": Queue(2),
    "answer": Queue(2),
    "experiment": Queue(1, slice_seconds=10),  # its worker processes take seconds to start again
    "plug-in": Queue(6, slice_seconds=10),  # these only wait for a process
}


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
    turn: Turn = field(default_factory=lambda: Turn(QUEUES["search"]))

    def report(self, share: float) -> None:
        """Note progress, and end the work if it has been cancelled."""
        self.share = share
        if self.stop.is_set():
            raise _CancelledError

    def take_turn(self, *, can_wait: bool = False) -> None:
        """Between two steps of the work, let those go first who have had less time. See `Turn.take`."""
        self.turn.take(lambda: self.report(self.share), can_wait=can_wait)

    def cancel(self) -> None:
        """Ask unfinished work to stop."""
        if self.done.is_set():
            return
        self.stop.set()
        if self.began is None:
            self.done.set()

    def run(self) -> None:
        token = listener.set(lambda _doing, _share: self.report(self.share))
        try:
            self.take_turn()
            self.began = monotonic()
            self.report(0)
            self.result = self.work(self)
        except _CancelledError:
            pass
        except Exception as error:
            self.error = describe_error(error)
        finally:
            listener.reset(token)
            self.turn.leave()
            self.done.set()

    def status(self, doing: str) -> str:
        if self.stop.is_set():
            return f"{doing}: cancelled, and stopping"
        return f"{doing}: {WAITING}" if self.began is None else f"{doing}: {monotonic() - self.began:.0f} s"


def current(slot: str, key: Hashable = None) -> Job | None:
    """Return the visitor's job in a slot. Given a key, a job for any other is outdated, and is cancelled."""
    job: Job | None = state.visitor().jobs.get(slot)
    if job and key is not None and job.key != key:
        job.cancel()
        return None
    return job


def start(kind: str, slot: str, key: Hashable, work: Callable[[Job], Any], rows: Iterable[Any] = ()) -> Job:
    """Queue a job among those of its kind, in place of the one in its slot. It has some `rows` already."""
    if old := current(slot):
        old.cancel()
    job = state.visitor().jobs[slot] = Job(key, work, rows=list(rows), turn=Turn(QUEUES[kind]))
    Thread(target=job.run, name=f"ocsviz-{kind}", daemon=True).start()  # a daemon, so that Ctrl-C need not wait
    return job
