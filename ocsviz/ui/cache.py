"""One cache for all visitors, bounded in bytes, and a gate on heavy work.

Keys hold hashes of content, so a visitor can only ever get back what their own input would give.
"""

import sys
import threading
from collections.abc import Callable, Hashable
from contextlib import ExitStack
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
    if isinstance(value, np.ndarray):
        return value.nbytes
    if isinstance(value, pd.DataFrame):
        return int(value.memory_usage().sum())
    parts = list(value) if isinstance(value, list | tuple) else list(getattr(value, "__dict__", {}).values())
    sample = parts[:24] if depth else []
    return sys.getsizeof(value) + sum(_footprint(part, depth - 1) for part in sample) * len(parts) // (len(sample) or 1)


_cache: LRUCache[Hashable, Any] = LRUCache(MAX_BYTES, lambda value: max(_footprint(value), MAX_BYTES // MAX_ENTRIES))
_lock = threading.Lock()
_heavy = threading.BoundedSemaphore(MAX_HEAVY)


def peek(key: Hashable, default: Any = None) -> Any:
    with _lock:
        return _cache.get(key, default)


def store(key: Hashable, value: _Value) -> _Value:
    with _lock:
        if _cache.getsizeof(value) <= MAX_BYTES:
            _cache[key] = value
    return value


def cached(key: Hashable, compute: Callable[[], _Value], doing: str, flows: int = 0) -> _Value:
    """Return the value for a key. If it must be computed and that takes a while, say what we are `doing`."""
    if (value := peek(key, _MISSING)) is not _MISSING:
        return cast(_Value, value)
    with st.spinner(doing, show_time=True), ExitStack() as turn:
        if flows > HEAVY_FLOWS:
            while not _heavy.acquire(timeout=0.2):
                st.session_state.get("setting")  # here Streamlit stops a run that a newer one has replaced
            turn.callback(_heavy.release)
            if (value := peek(key, _MISSING)) is not _MISSING:
                return cast(_Value, value)
        return store(key, compute())
