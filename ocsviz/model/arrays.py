"""Array types, and the read-only columns that frozen classes hold."""

import hashlib
from typing import Any

import numpy as np
from numpy.typing import ArrayLike, DTypeLike, NDArray

Floats = NDArray[np.float64]
Ints = NDArray[np.integer[Any]]


def frozen(values: ArrayLike, dtype: DTypeLike) -> NDArray[Any]:
    """Return a read-only contiguous array that shares no memory with a writable one."""
    array = np.asarray(values)
    if array.flags.writeable or not array.flags.owndata or array.dtype != dtype:
        array = np.array(array, dtype=dtype, order="C")
        array.flags.writeable = False
    return array


def digest(text: str, *arrays: NDArray[Any]) -> str:
    """Return a short hash of some text and contiguous arrays."""
    hasher = hashlib.sha256(text.encode(errors="backslashreplace"))
    for array in arrays:
        hasher.update(array.data)
    return hasher.hexdigest()[:32]


def group_ids(keys: Ints, span: int) -> tuple[Ints, Ints]:
    """Return the distinct keys, which lie in ``range(span)``, in order, and each key's index among them."""
    if span > 4 * len(keys) + 4096:
        distinct, index = np.unique(keys, return_inverse=True)
        return distinct, index.astype(np.int32)
    present = np.zeros(span, bool)
    present[keys] = True
    return np.flatnonzero(present), (np.cumsum(present, dtype=np.int32) - 1)[keys]


def sums(groups: Ints, values: Floats, count: int = 0) -> Floats:
    """Return the sum of the values in each group, for at least `count` groups."""
    return np.bincount(groups, values, count).astype(np.float64, copy=False)


def offsets(counts: Ints) -> Ints:
    """Return where each of some consecutive blocks begins, and where the last one ends."""
    return np.concatenate([[0], np.cumsum(counts)]).astype(np.int64)


def ranges(starts: Ints, counts: Ints) -> Ints:
    """Return ``arange(start, start + count)`` for each pair, joined."""
    edges = offsets(counts)
    return np.arange(edges[-1]) + np.repeat(starts - edges[:-1], counts)
