"""The demand matrices among saved arrays: N×N each, or stacked in one array of three dimensions."""

from functools import partial

import numpy as np

from ocsviz.model import Floats, TraceError
from ocsviz.model.guesses import Guess, Notices, assuming
from ocsviz.model.limits import check_counts
from ocsviz.traces.files.archive import as_coflows
from ocsviz.traces.files.arrays import Array
from ocsviz.traces.files.text import shown
from ocsviz.traces.matrices.matrix import Matrix, NoMatrixError, without_gaps
from ocsviz.traces.options import Options


def array_matrices(arrays: dict[str, Array], options: Options, notices: Notices, *, from_matlab: bool) -> list[Matrix]:
    """Return the matrices. Only if the user insists may one have more ports on one side than on the other."""
    wide = {name: without_gaps(array, notices) for name, array in arrays.items() if array.ndim > 1}
    shapes = {array.shape for array in wide.values()}
    shape: tuple[int, ...] = next(iter(shapes)) if len(shapes) == 1 else ()
    if len(shape) == 2 and (shape[0] == shape[1] or options.format):
        as_coflows(list(wide), "array", options, notices)
        return [Matrix(name, each, partial(_cell, at), titles=[name]) for at, (name, each) in enumerate(wide.items())]
    if len(shape) == 3 and len(wide) == 1 and shape[1] in (shape[0], shape[2]):
        (stack,) = wide.values()
        index = options.assumed.get("coflow-index") or _coflow_index(stack, from_matlab)
        is_cube = len(set(shape)) == 1
        if index == "last" or from_matlab or (is_cube and stack.diagonal(0, 1, 2).any() > stack.diagonal().any()):
            others = assuming("coflow-index", "first" if index == "last" else "last") if is_cube else []
            notices.append(
                Guess(f"Took the {index} index of the {'×'.join(map(str, shape))} array as the coflow.", others)
            )
        stack = np.moveaxis(stack, 2, 0) if index == "last" else stack
        check_counts(coflows=len(stack), place="The array")
        return [Matrix("", array, partial(_cell, at), notes=tuple(wide)) for at, array in enumerate(stack)]
    found = ", ".join("×".join(map(str, each)) for each in sorted(shapes)[:5]) or "no matrix"
    raise NoMatrixError(f"The file holds {found}. Save one M×N×N array, or N×N arrays of one size.")


def _cell(coflow: int, src: int, dst: int) -> str:
    return f"Cell [{coflow}, {src}, {dst}]"


def _coflow_index(stack: Array, from_matlab: bool) -> str:
    """Go by the shape. A cube follows its program's custom, unless only the other way leaves the diagonals empty."""
    if len(set(stack.shape)) > 1:
        return "first" if stack.shape[1] == stack.shape[2] else "last"
    return "last" if from_matlab and stack.diagonal().any() <= stack.diagonal(0, 1, 2).any() else "first"


def array_vectors(arrays: dict[str, Array], count: int, notices: Notices) -> dict[str, Floats]:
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
        notices.append(f"Ignored the array{'s' if len(ignored) > 1 else ''} {', '.join(ignored[:12])}.")
    vectors = {role: np.concatenate(each) for role, each in parts.items()}
    for role, vector in vectors.items():
        if len(vector) != count:
            raise TraceError(f"The array {shown(role)} needs {count} values, one per coflow. Correct it.")
    return vectors
