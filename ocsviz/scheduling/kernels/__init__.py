"""The compiled loops. Importing this package imports Numba, so callers import it only when they run.

Kernels take flows in priority order, and number ports in one range: ingress first, then egress. Numba's cache
notices a change only in a kernel's own file: after editing a shared helper, delete ``__pycache__`` here.
"""

from collections.abc import Callable
from typing import Any, TypeVar, cast

import numba
import numpy as np

_Function = TypeVar("_Function", bound=Callable[..., Any])

# Numba compiles a callee again for each integer type and literal that it is given. Passing wide(x) avoids that.
wide = cast(Callable[[Any], int], np.int64)


def kernel(function: _Function) -> _Function:
    """Compile a function on first use, keep the result on disk, and let other threads run beside it."""
    return cast(_Function, numba.njit(cache=True, nogil=True, error_model="numpy")(function))
