"""Sharing the server: only so many pieces of work run at once, and the one that has had the least time goes next."""

from collections.abc import Callable
from itertools import count
from threading import Condition
from time import monotonic

WAITING = "waiting for its turn, behind other visitors' work"
POLL_SECONDS = 0.2  # between the chances that waiting work gets to give up

_Place = tuple[bool, int, int]  # whether it can wait, the slices of time that it has had, and when it came


class Queue:
    """Lets some pieces of work run at once. Those that have had equally many slices of time go as they came."""

    def __init__(self, at_once: int, slice_seconds: float = 0.1) -> None:
        self.free, self.slice_seconds = at_once, slice_seconds
        self.waiting: set[_Place] = set()
        self.changed, self.tickets = Condition(), count()


class Turn:
    """The claim of one piece of work on a `Queue`. Only the thread that does the work may use it."""

    def __init__(self, queue: Queue) -> None:
        self._queue, self._seconds = queue, 0.0
        self._held_since: float | None = None

    def is_wanted(self, *, can_wait: bool = False) -> bool:
        """Tell whether waiting work should go before this."""
        with self._queue.changed:
            return bool(self._queue.waiting) and min(self._queue.waiting)[:2] < self._rank(can_wait)

    def take(self, while_waiting: Callable[[], object], *, can_wait: bool = False) -> None:
        """Wait for the turn. If it is held already, first let other work go that `is_wanted` more.

        `while_waiting` is called now and then, and gives up by raising. Work that `can_wait` goes after all other.
        """
        if self._held_since is not None and not self.is_wanted(can_wait=can_wait):
            return
        self.leave()
        queue = self._queue
        with queue.changed:
            queue.waiting.add(place := (*self._rank(can_wait), next(queue.tickets)))
        try:
            while not self._enter(place):
                while_waiting()
        finally:
            with queue.changed:
                queue.waiting.remove(place)
                queue.changed.notify_all()

    def leave(self) -> None:
        """Give the turn up, if it is held."""
        if self._held_since is not None:
            self._seconds, self._held_since = self._seconds_had(), None
            with self._queue.changed:
                self._queue.free += 1
                self._queue.changed.notify_all()

    def _enter(self, place: _Place) -> bool:
        queue = self._queue
        with queue.changed:
            if not queue.changed.wait_for(lambda: queue.free and min(queue.waiting) == place, POLL_SECONDS):
                return False
            queue.free -= 1
        self._held_since = monotonic()
        return True

    def _seconds_had(self) -> float:
        return self._seconds + (0 if self._held_since is None else monotonic() - self._held_since)

    def _rank(self, can_wait: bool) -> tuple[bool, int]:
        return can_wait, int(self._seconds_had() / self._queue.slice_seconds)
