"""A program that turns a mat file on standard input into an npz on standard output.

SciPy's reader can crash the interpreter on a damaged file, so it gets a process of its own. The program imports
nothing of ocsviz, to start quickly. A sparse matrix becomes three arrays; see `arrays.py`.
"""

import io
import sys
from collections.abc import Iterator
from contextlib import suppress
from typing import Any

import numpy as np
from scipy.io import loadmat

_MOST_MEMORY = 4 * 2**30  # bytes; a damaged header may ask for any amount


def _numeric(name: str, value: Any) -> Iterator[tuple[str, Any]]:
    """Yield the numeric arrays in a variable, looking into cells and structs. A vector gets one dimension."""
    if not hasattr(value, "dtype"):
        return
    if value.dtype.names or value.dtype.kind == "O":
        for at, item in enumerate(value.ravel("F"), 1):
            own = name if value.size == 1 else f"{name}({at})"
            for part in value.dtype.names or ():
                yield from _numeric(f"{own}.{part}", item[part])
            if not value.dtype.names:
                yield from _numeric(own, item)
    elif not isinstance(value, np.ndarray):
        value = value.tocsc()
        value.check_format()
        cells = value.tocoo()
        yield from {f"{name}:shape": value.shape, f"{name}:cells": cells.coords, f"{name}:values": cells.data}.items()
    elif value.dtype.kind in "iufbc":
        yield name, value.ravel() if value.ndim == 2 and min(value.shape) <= 1 else value


def _main() -> None:
    with suppress(ImportError, ValueError, OSError):
        import resource

        resource.setrlimit(resource.RLIMIT_AS, (_MOST_MEMORY, _MOST_MEMORY))
    variables = loadmat(io.BytesIO(sys.stdin.buffer.read()), spmatrix=False)
    wanted = {name: value for name, value in variables.items() if not name.startswith("__")}
    # The prefix keeps a variable called "file" from being taken for an argument.
    arrays = {f"_{name}": array for variable in wanted.items() for name, array in _numeric(*variable)}
    np.savez(saved := io.BytesIO(), **arrays)
    sys.stdout.buffer.write(saved.getvalue())


if __name__ == "__main__":
    _main()
