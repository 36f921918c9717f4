"""The compiled loops. Importing this package imports Numba, so callers import it only when they run.

Kernels take flows in priority order, and number ports in one range: ingress first, then egress.
"""

from collections.abc import Callable
from contextlib import suppress
from functools import cache
from pathlib import Path
from pickle import UnpicklingError
from typing import Any, TypeVar, cast

import numba
import numpy as np
from numba.core.caching import FunctionCache

from ocsviz.model.arrays import digest

_Function = TypeVar("_Function", bound=Callable[..., Any])
_FILE_FAULTS = (OSError, EOFError, UnpicklingError)
_SOURCES = ("scheduling/kernels/*.py", "scheduling/online/*.py", "model/limits.py")

# Numba compiles a callee again for each integer type and literal that it is given. Passing wide(x) avoids that.
wide = cast(Callable[[Any], int], np.int64)
# Numba checks every signed index for a negative value, which keeps a loop from being vectorised.
unsigned = cast(Callable[[Any], int], np.uint64)


@cache
def _sources_stamp() -> str:
    """Return a hash of every file that a kernel can take code or a constant from."""
    package = Path(__file__).parents[2]
    return digest("".join(file.read_text("utf-8") for each in _SOURCES for file in sorted(package.glob(each))))


class _OptionalCache(FunctionCache):
    """Numba's cache on disk, without which a kernel still runs: a file that fails is passed over.

    Numba itself notices a change only in a kernel's own file, but a kernel holds the helpers and constants of others.
    Neither can be changed through public names, which is why Numba has an upper bound in ``requirements.txt``.
    """

    def __init__(self, function: Any) -> None:
        super().__init__(function)
        self._cache_file._source_stamp = _sources_stamp()

    def load_overload(self, sig: Any, target_context: Any) -> Any:
        with suppress(*_FILE_FAULTS):
            return super().load_overload(sig, target_context)
        return None

    def save_overload(self, sig: Any, data: Any) -> None:
        with suppress(*_FILE_FAULTS):
            super().save_overload(sig, data)


def kernel(function: _Function) -> _Function:
    """Compile a function on first use, keep the result on disk if possible, and let other threads run beside it."""
    compiled = numba.njit(nogil=True, error_model="numpy")(function)
    with suppress(RuntimeError):  # no folder can be written to
        compiled._cache = _OptionalCache(function)  # what cache=True does, with our class
    return cast(_Function, compiled)


def inlined(function: _Function) -> _Function:
    """Compile a small helper into each kernel that calls it, which saves counting references to its arrays."""
    return cast(_Function, numba.njit(inline="always", error_model="numpy")(function))
