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
