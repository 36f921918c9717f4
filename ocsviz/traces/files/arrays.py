"""Saved arrays: NumPy's npy and npz, and MATLAB's mat. Nothing is ever unpickled."""

import io
import math
import struct
import warnings
import zlib
from collections.abc import Iterator
from typing import Any

import numpy as np
from numpy.lib import format as npy

from ocsviz.model import TraceError
from ocsviz.traces.files.archive import natural_key
from ocsviz.traces.files.source import check_size, damaged_as, unzipped, zip_members

# A NumPy array, or a sparse one of SciPy's.
Array = Any

_NPY = b"\x93NUMPY"
_HDF5 = b"\x89HDF\r\n"
_MAT_HEADER = 128  # bytes, of which the last two give the byte order
_MAT_COMPRESSED = 15
_CHUNK = 1 << 20


def is_array_file(data: bytes) -> bool:
    """Tell whether a file is npy or mat."""
    return data.startswith((_NPY, _HDF5)) or is_mat(data)


def read_arrays(data: bytes) -> dict[str, Array]:
    """Return the numeric arrays of an npy, npz or mat file, by name."""
    if data.startswith((_HDF5, b"MATLAB 7.3")):
        raise TraceError(
            "The file is HDF5, as MATLAB's version 7.3 is, which is not read. "
            "Save it again with save('demand.mat', 'D', '-v7'), or as npy or CSV."
        )
    if is_mat(data):
        with damaged_as("MATLAB file"):
            return _read_mat(data)
    with damaged_as("NumPy file"):
        if data.startswith(_NPY):
            return {"demand": _read_npy(data)}
        names = zip_members(data)
        files = zip(names, unzipped(data, names), strict=True)
        return {name.removesuffix(".npy"): _read_npy(file) for name, file in files}


def _read_npy(data: bytes) -> Array:
    file = io.BytesIO(data)
    read_header = npy.read_array_header_1_0 if npy.read_magic(file) == (1, 0) else npy.read_array_header_2_0
    shape, _, dtype = read_header(file)
    if dtype.kind not in "iufb":
        raise TraceError(f"The array holds {dtype} values, not real numbers. Save a numeric array.")
    check_size(math.prod(shape) * dtype.itemsize, f"The array of shape {shape}")
    return npy.read_array(io.BytesIO(data), allow_pickle=False).astype(dtype.newbyteorder("="), copy=False)


def is_mat(data: bytes) -> bool:
    return data.startswith((b"MATLAB 5.0 MAT", b"MATLAB 7.3 MAT"))


def _read_mat(data: bytes) -> dict[str, Array]:
    from scipy.io import loadmat

    _check_unpacked_size(data)
    with warnings.catch_warnings(action="ignore"):
        variables = loadmat(io.BytesIO(data), spmatrix=False)
    names = sorted((name for name in variables if not name.startswith("__")), key=natural_key)
    return {name: array for variable in names for name, array in _numeric(variable, variables[variable])}


def _numeric(name: str, value: Any) -> Iterator[tuple[str, Array]]:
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
    elif value.dtype.kind == "c":
        raise TraceError(f"The array {name} holds complex values, not real numbers. Save a real array.")
    elif value.dtype.kind in "iufb":
        is_vector = isinstance(value, np.ndarray) and value.ndim == 2 and min(value.shape) <= 1
        yield name, value.ravel() if is_vector else value


def _check_unpacked_size(data: bytes) -> None:
    """Measure the compressed variables, holding no more than a chunk."""
    order = "<" if data[_MAT_HEADER - 2 : _MAT_HEADER] == b"IM" else ">"
    position, size = _MAT_HEADER, 0
    while position < len(data):
        kind, length = struct.unpack_from(f"{order}II", data, position)
        position += 8 + length
        if kind == _MAT_COMPRESSED:
            stream, rest = zlib.decompressobj(), data[position - length : position]
            while chunk := stream.decompress(rest, _CHUNK):
                size, rest = size + len(chunk), stream.unconsumed_tail
                check_size(size, "The file, once unpacked,")
