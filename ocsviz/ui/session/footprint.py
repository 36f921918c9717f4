"""An estimate of the memory that a value holds, for the stores that are bounded in bytes."""

import sys
from typing import Any

import numpy as np
import pandas as pd

_DEPTH = 8
_FEW = 32  # in a longer list, the first item is taken as typical


def footprint(value: Any, counted: set[int] | None = None, depth: int = _DEPTH) -> int:
    """Return roughly the bytes in a value and all that it holds, but for the objects whose ids are in `counted`."""
    if isinstance(value, int | float | str | None):
        return sys.getsizeof(value)
    counted = set() if counted is None else counted
    if id(value) in counted or callable(value):
        return 0
    counted.add(id(value))
    if isinstance(value, np.ndarray):
        return value.nbytes
    if isinstance(value, pd.DataFrame):
        return int(value.memory_usage().sum())
    if not depth:
        return sys.getsizeof(value)
    if isinstance(value, list | tuple):
        if len(value) > _FEW:
            return len(value) * footprint(value[0], counted, depth - 1)
        parts = list(value)
    else:
        parts = list((value if isinstance(value, dict) else getattr(value, "__dict__", {})).values())
    return sys.getsizeof(value) + sum(footprint(part, counted, depth - 1) for part in parts)
