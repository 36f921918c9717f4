"""One cache for all visitors, bounded in bytes.

Keys hold hashes of content, so a visitor can only ever get back what their own input would give.
"""

import threading
from collections.abc import Callable, Hashable
from contextlib import suppress
from typing import Any, TypeVar, cast

from cachetools import LRUCache

from ocsviz.model import Progress
from ocsviz.ui.compute.progress import turn
from ocsviz.ui.session.footprint import footprint

MAX_BYTES = 600_000_000
MAX_ENTRIES = 1500
# Results that take a moment have a small store of their own, so that a drag's hundreds push out nothing dear.
QUICK_BYTES = 48_000_000

_Value = TypeVar("_Value")
_MISSING = object()


def _bounded(most_bytes: int) -> LRUCache[Hashable, Any]:
    return LRUCache(most_bytes, lambda value: max(footprint(value), most_bytes // MAX_ENTRIES))


_dear, _quick = _bounded(MAX_BYTES), _bounded(QUICK_BYTES)
_lock = threading.Lock()


def peek(key: Hashable, default: Any = None) -> Any:
    with _lock:
        return _quick[key] if key in _quick else _dear.get(key, default)


def store(key: Hashable, value: _Value, *, quick: bool = False) -> _Value:
    with _lock, suppress(ValueError):  # a value larger than the whole cache is not kept
        (_quick if quick else _dear)[key] = value
    return value


def cached(key: Hashable, compute: Callable[[Progress | None], _Value], doing: str, flows: float = 0) -> _Value:
    """Return the value for a key. While it is computed, say what we are `doing`. Quick work gives no `doing`."""
    if (value := peek(key, _MISSING)) is not _MISSING:
        return cast(_Value, value)
    if not doing:
        return store(key, compute(None), quick=True)
    with turn(doing, flows) as report:
        value = peek(key, _MISSING)  # another visitor may have computed it meanwhile
        return store(key, compute(report)) if value is _MISSING else cast(_Value, value)
