"""One cache for all visitors, bounded in bytes. What several of them want at once is computed once.

Keys hold hashes of content, so a visitor can only ever get back what their own input would give.
"""

import threading
from collections.abc import Callable, Hashable
from concurrent.futures import Future, wait
from contextlib import suppress
from typing import Any, TypeVar, cast

from cachetools import LRUCache

from ocsviz.model import Progress
from ocsviz.ui.compute.progress import listener, working
from ocsviz.ui.compute.turns import POLL_SECONDS
from ocsviz.ui.session.footprint import footprint

MAX_BYTES = 600_000_000
MAX_ENTRIES = 1500
QUICK_BYTES = 48_000_000
MAX_FIGURES = 50_000

_Value = TypeVar("_Value")
_Store = LRUCache[Hashable, Any]
_MISSING = object()


def _bounded(most_bytes: int) -> _Store:
    return LRUCache(most_bytes, lambda value: max(footprint(value), most_bytes // MAX_ENTRIES))


# A drag makes hundreds of quick results, and a scan thousands of figures. Neither may push out what took long.
SLOW, QUICK, FIGURES = _bounded(MAX_BYTES), _bounded(QUICK_BYTES), _Store(MAX_FIGURES)
_under_way: dict[Hashable, Future[Any]] = {}
_lock = threading.RLock()


def peek(key: Hashable, default: Any = None) -> Any:
    with _lock:
        return next((each[key] for each in (QUICK, FIGURES, SLOW) if key in each), default)


def store(key: Hashable, value: _Value, into: _Store = SLOW) -> _Value:
    with _lock, suppress(ValueError):  # a value larger than the whole cache is not kept
        into[key] = value
    return value


def once(key: Hashable, compute: Callable[[], _Value], into: _Store | None = SLOW, doing: str = "") -> _Value:
    """Return the value for a key: from the cache, from whoever is computing it now, or else by computing it.

    If that other visitor gives up or fails, one of those who wait starts again. With no store, the value is not kept.
    """
    own = Future[Any]()
    while True:
        with _lock:
            if (value := peek(key, _MISSING)) is not _MISSING:
                return cast(_Value, value)
            result = _under_way.setdefault(key, own)
        if result is own:
            break
        while not wait([result], POLL_SECONDS).done:
            listener.get()(doing or "Working", 0)
        if (value := result.result()) is not _MISSING:
            return cast(_Value, value)
    try:
        value = compute()
        return value if into is None else store(key, value, into)
    finally:
        with _lock:
            del _under_way[key]
        own.set_result(value)


def cached(key: Hashable, compute: Callable[[Progress | None], _Value], doing: str, flows: float = 0) -> _Value:
    """Return the value for a key. While it is computed, say what we are `doing`. Quick work gives no `doing`."""
    if not doing:
        return once(key, lambda: compute(None), QUICK)

    def in_its_turn() -> _Value:
        with working(doing, flows) as report:
            return compute(report)

    return once(key, in_its_turn, doing=doing)
