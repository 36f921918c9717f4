"""The demand matrices among saved arrays: N×N each, or stacked in one array of three dimensions."""

from functools import partial

import numpy as np

from ocsviz.model import Floats, TraceError
from ocsviz.model.limits import check_counts
from ocsviz.traces.files.arrays import Array
from ocsviz.traces.files.text import shown
from ocsviz.traces.matrices.squares import Matrix, NoMatrixError


def array_matrices(arrays: dict[str, Array], notices: list[str], *, from_matlab: bool, insist: bool) -> list[Matrix]:
    """Return the matrices. Only if the user insists may one have more ports on one side than on the other."""
    wide = {name: array for name, array in arrays.items() if array.ndim > 1}
    shapes = {array.shape for array in wide.values()}
    shape: tuple[int, ...] = next(iter(shapes)) if len(shapes) == 1 else ()
    if len(shape) == 2 and (shape[0] == shape[1] or insist):
        if len(wide) > 1:
            notices.append(f"Took each of the arrays {', '.join(map(shown, list(wide)[:12]))} as a coflow.")
        return [Matrix(name, array, partial(_cell, at)) for at, (name, array) in enumerate(wide.items())]
    if len(shape) == 3 and len(wide) == 1 and shape[1] in (shape[0], shape[2]):
        (stack,) = wide.values()
        if _has_coflows_last(stack, from_matlab):
            stack = np.moveaxis(stack, 2, 0)
            notices.append(f"Took the {'×'.join(map(str, shape))} array as N×N×M: the last index is the coflow.")
        elif from_matlab:
            notices.append(f"Took the {'×'.join(map(str, shape))} array as M×N×N: the first index is the coflow.")
        check_counts(coflows=len(stack), place="The array")
        return [Matrix("", array, partial(_cell, at)) for at, array in enumerate(stack)]
    found = ", ".join("×".join(map(str, each)) for each in sorted(shapes)[:5]) or "no matrix"
    raise NoMatrixError(f"The file holds {found}. Save one M×N×N array, or N×N arrays of one size.")


def _cell(coflow: int, src: int, dst: int) -> str:
    return f"Cell [{coflow}, {src}, {dst}]"


def _has_coflows_last(stack: Array, from_matlab: bool) -> bool:
    """Go by the shape. A cube follows its program's custom, unless only the other way leaves the diagonals empty."""
    if len(set(stack.shape)) > 1:
        return bool(stack.shape[1] != stack.shape[2])
    return from_matlab and not (stack.diagonal(0, 0, 1).any() and not stack.diagonal(0, 1, 2).any())


def array_vectors(arrays: dict[str, Array], count: int, notices: list[str]) -> dict[str, Floats]:
    """Return the weights and arrivals of `count` coflows: a vector each, or a field of each coflow's struct."""
    parts: dict[str, list[Array]] = {}
    ignored = []
    for name, array in arrays.items():
        role = name.rpartition(".")[2].lower().removesuffix("s")
        if array.ndim < 2 and role in ("weight", "arrival"):
            parts.setdefault(role, []).append(array.ravel())
        elif array.ndim < 2:
            ignored.append(shown(name))
    if ignored:
        notices.append(f"Ignored the array{'s' * (len(ignored) > 1)} {', '.join(ignored[:12])}.")
    vectors = {role: np.concatenate(each) for role, each in parts.items()}
    for role, vector in vectors.items():
        if len(vector) != count:
            raise TraceError(f"The array {shown(role)} needs {count} values, one per coflow. Correct it.")
    return vectors
