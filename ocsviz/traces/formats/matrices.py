"""The ``matrices`` format: an M×N×N or N×N array in npy or npz. Nothing is ever unpickled."""

import io
import math
import zipfile
from typing import Any

import numpy as np
import pandas as pd
from numpy.lib import format as npy
from numpy.typing import NDArray

from ocsviz.model import TraceError, Workload
from ocsviz.model.columns import tidy_columns
from ocsviz.model.limits import check_counts
from ocsviz.traces.files.source import ZIP, check_size, damaged_as
from ocsviz.traces.files.text import shown

NPY = b"\x93NUMPY"


def read_matrices(data: bytes, notices: list[str]) -> Workload:
    """Read demand matrices. An npz may hold an N×N array per coflow, and vectors ``weight`` and ``arrival``."""
    with damaged_as("NumPy file"):
        if data.startswith(ZIP):
            with zipfile.ZipFile(io.BytesIO(data)) as archive:
                arrays = {name.removesuffix(".npy"): _array(archive.read(name)) for name in archive.namelist()}
        else:
            arrays = {"demand": _array(data)}
    matrices = {name: array for name, array in arrays.items() if array.ndim > 1}
    demand = _demand(matrices)
    check_counts(coflows=len(demand), ports=demand.shape[1], flows=int(np.count_nonzero(demand)), place="The array")
    coflow, src, dst = np.nonzero(demand)
    names = pd.Index(list(matrices) if len(matrices) > 1 else range(len(demand)))
    if empty := len(demand) - len(np.unique(coflow)):
        notices.append(f"Dropped {empty:,} of the matrices for being all zero.")

    vectors = {}
    for name in sorted(arrays.keys() - matrices.keys()):
        role = name.lower().removesuffix("s")
        if role not in ("weight", "arrival"):
            notices.append(f"Ignored the array {shown(name)}.")
        elif arrays[name].shape != (len(demand),):
            raise TraceError(f"The array {shown(name)} needs {len(demand)} values, one per coflow. Correct it.")
        else:
            vectors[role] = arrays[name][coflow]

    def place(row: int, role: str) -> str:
        return f"Cell [{coflow[row]}, {src[row]}, {dst[row]}]" if role == "size" else f"{role}[{coflow[row]}]"

    columns = (pd.Categorical.from_codes(coflow, names), src, dst, demand[coflow, src, dst])
    return Workload(**tidy_columns(*columns, **vectors, place=place, ports=range(demand.shape[1])))


def _array(data: bytes) -> NDArray[Any]:
    file = io.BytesIO(data)
    read_header = npy.read_array_header_1_0 if npy.read_magic(file) == (1, 0) else npy.read_array_header_2_0
    shape, _, dtype = read_header(file)
    if dtype.kind not in "iufb":
        raise TraceError(f"The array holds {dtype} values, not real numbers. Save a numeric array.")
    check_size(math.prod(shape) * dtype.itemsize, f"The array of shape {shape}")
    return npy.read_array(io.BytesIO(data), allow_pickle=False).astype(dtype.newbyteorder("="), copy=False)


def _demand(matrices: dict[str, NDArray[Any]]) -> NDArray[Any]:
    shapes = {array.shape for array in matrices.values()}
    if len(shapes) == 1:
        (shape,) = shapes
        if shape[-1] == shape[-2] and len(shape) == 2:
            return np.stack(list(matrices.values()))
        if shape[-1] == shape[-2] and len(shape) == 3 and len(matrices) == 1:
            return next(iter(matrices.values()))
    found = ", ".join("×".join(map(str, shape)) for shape in sorted(shapes)[:5]) or "no matrix"
    raise TraceError(f"The file holds {found}. Save one M×N×N array, or N×N arrays of one size.")
