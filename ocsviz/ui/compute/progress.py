"""Saying how slow work is getting on, to whoever listens, and making heavy work take turns."""

from collections.abc import Callable, Iterator
from contextlib import ExitStack, contextmanager
from contextvars import ContextVar
from threading import BoundedSemaphore

from ocsviz.model import Progress

HEAVY_FLOWS = 50_000  # work on more flows than this takes its turn
MAX_HEAVY = 2
BYTES_PER_FLOW = 20  # in a file that has not been read yet
WAITING = "waiting for its turn, behind other visitors' work"

# Is told what is being done, and the share of it that is. It ends work that is no longer wanted, by raising.
listener: ContextVar[Callable[[str, float], None]] = ContextVar("listener", default=lambda _doing, _share: None)
_heavy = BoundedSemaphore(MAX_HEAVY)


@contextmanager
def turn(doing: str, flows: float) -> Iterator[Progress]:
    """Say what we are `doing`, and yield a way to say how far it is. Work on many flows first waits for its turn."""
    tell = listener.get()
    with ExitStack() as held:
        if flows > HEAVY_FLOWS:
            while not _heavy.acquire(timeout=0.2):
                tell(f"{doing}: {WAITING}", 0)
            held.callback(_heavy.release)
        tell(doing, 0)
        yield lambda share: tell(doing, share)
