"""One cache for all visitors, bounded in bytes, and a gate on heavy work.

Keys hold hashes of content, so a visitor can only ever get back what their own input would give.
"""

import sys
import threading
from collections.abc import Callable, Hashable, Iterator
from contextlib import ExitStack, contextmanager, suppress
from typing import Any, TypeVar, cast

import numpy as np
import pandas as pd
import streamlit as st
from cachetools import LRUCache

MAX_BYTES = 600_000_000
MAX_ENTRIES = 1500
HEAVY_FLOWS = 50_000  # work on more flows than this takes its turn
MAX_HEAVY = 2

_Value = TypeVar("_Value")
_MISSING = object()


def _footprint(value: Any, depth: int = 4) -> int:
    """Estimate the bytes that a value holds, taking a list's first item as typical."""
    if isinstance(value, np.ndarray):
        return value.nbytes
    if isinstance(value, pd.DataFrame):
        return int(value.memory_usage().sum())
    if depth and isinstance(value, list | tuple) and len(value) > 8:
        return len(value) * _footprint(value[0], depth - 1)
    parts = value if isinstance(value, list | tuple) else list(getattr(value, "__dict__", {}).values())
    return sys.getsizeof(value) + sum(_footprint(part, depth - 1) for part in (parts if depth else ()))


_cache: LRUCache[Hashable, Any] = LRUCache(MAX_BYTES, lambda value: max(_footprint(value), MAX_BYTES // MAX_ENTRIES))
_lock = threading.Lock()
_heavy = threading.BoundedSemaphore(MAX_HEAVY)


def peek(key: Hashable, default: Any = None) -> Any:
    with _lock:
        return _cache.get(key, default)


def store(key: Hashable, value: _Value) -> _Value:
    with _lock, suppress(ValueError):  # a value larger than the whole cache is not kept
        _cache[key] = value
    return value


def cached(key: Hashable, compute: Callable[[], _Value], doing: str, flows: int = 0) -> _Value:
    """Return the value for a key. While it is computed, show what we are `doing`, if that is given."""
    if (value := peek(key, _MISSING)) is not _MISSING:
        return cast(_Value, value)
    if not doing:
        return store(key, compute())
    with turn(doing, flows):
        value = peek(key, _MISSING)  # another visitor may have computed it meanwhile
        return store(key, compute()) if value is _MISSING else cast(_Value, value)


@contextmanager
def turn(doing: str, flows: int) -> Iterator[None]:
    """Show what we are `doing`, and for work on many flows, first wait until few enough others run."""
    with st.spinner(doing, show_time=True), ExitStack() as held:
        if flows > HEAVY_FLOWS:
            while not _heavy.acquire(timeout=0.2):
                st.session_state.get("setting")  # here Streamlit stops a run that a newer one has replaced
            held.callback(_heavy.release)
        yield
