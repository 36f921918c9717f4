"""Saying how slow work is getting on, to whoever listens, and making heavy work take turns."""

from collections.abc import Callable, Iterator
from contextlib import contextmanager
from contextvars import ContextVar

from ocsviz.model import Progress
from ocsviz.ui.compute.turns import WAITING, Queue, Turn

HEAVY_FLOWS = 50_000  # work on more flows than this takes its turn
MAX_HEAVY = 2
BYTES_PER_FLOW = 20  # in a file that has not been read yet

# Is told what is being done, and the share of it that is. It ends work that is no longer wanted, by raising.
listener: ContextVar[Callable[[str, float], None]] = ContextVar("listener", default=lambda _doing, _share: None)
_heavy = Queue(MAX_HEAVY)


@contextmanager
def working(doing: str, flows: float) -> Iterator[Progress]:
    """Say what we are `doing`, and yield a way to say how far it is. Work on many flows first waits for its turn."""
    tell, turn = listener.get(), Turn(_heavy)
    try:
        if flows > HEAVY_FLOWS:
            turn.take(lambda: tell(f"{doing}: {WAITING}", 0))
        tell(doing, 0)
        yield lambda share: tell(doing, share)
    finally:
        turn.leave()
