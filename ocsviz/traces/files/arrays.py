"""Saved arrays: NumPy's npy and npz, SciPy's sparse npz, Matrix Market, and MATLAB's mat. Nothing is ever unpickled."""

import io
import math
import os
import re
import struct
import subprocess
import sys
import zlib
from pathlib import Path
from typing import Any

from numpy.lib import format as npy

from ocsviz.model import TraceError
from ocsviz.model.limits import check_counts
from ocsviz.traces.files.archive import natural_key
from ocsviz.traces.files.source import check_size, damaged_as, unzipped, zip_members
from ocsviz.traces.files.text import shown

# A NumPy array, or a sparse one of SciPy's.
Array = Any

_NPY = b"\x93NUMPY"
_HDF5 = b"\x89HDF\r\n"
_MARKET = re.compile(r"(?i)%%?MatrixMarket(?=\s+matrix\s)")
_MAT_HEADER = 128  # bytes, of which the last two give the byte order
_MAT_COMPRESSED = 15
_MAT_PATIENCE = 120  # seconds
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
        if not data.startswith(_NPY) and {"format.npy", "shape.npy", "data.npy"} <= set(zip_members(data)):
            return {"demand": _read_sparse(data)}
        return {"demand": _read_npy(data)} if data.startswith(_NPY) else _read_npz(data)


def _read_npz(data: bytes) -> dict[str, Array]:
    names = zip_members(data)
    return {name.removesuffix(".npy"): _read_npy(file) for name, file in zip(names, unzipped(data, names), strict=True)}


def _read_sparse(data: bytes) -> Array:
    from scipy.sparse import load_npz

    matrix = load_npz(io.BytesIO(data))
    if matrix.ndim != 2 or matrix.dtype.kind not in "iufb":
        raise TraceError(f"The sparse array has {matrix.ndim} dimensions of {matrix.dtype}. Save a real N×N matrix.")
    if hasattr(matrix, "check_format"):
        matrix.check_format()  # an index that is out of range would crash SciPy later
    return matrix


def is_market(text: str) -> bool:
    return bool(_MARKET.search(text[:1000]))


def read_market(text: str) -> Array:
    """Return the matrix of a Matrix Market file."""
    from scipy.io import mminfo, mmread

    # SciPy would read 4,5 as 4, and so 4.5 among integers.
    before, after = _MARKET.split(text, 1)
    if bad := re.compile(r"\n(?! *%)[-+0-9.eE \t]*([^-+0-9.eE\s])").search(after):
        line = before.count("\n") + after.count("\n", 0, bad.end()) + 1
        raise TraceError(f"Line {line}: {shown(bad[1])} is no part of a number. Give numbers with a decimal point.")
    banner, _, rest = after.partition("\n")
    data = f"%%MatrixMarket{re.sub('(unsigned-)?integer', 'real', banner.lower())}\n{rest}\n".encode()
    with damaged_as("Matrix Market file"):
        height, width, entries, _, kind, _ = mminfo(io.BytesIO(data))
        check_counts(ports=max(height, width), cells=entries, place="The matrix")
        if kind == "complex":
            raise TraceError("The matrix holds complex values, not real numbers. Save a real one.")
        return mmread(io.BytesIO(data), spmatrix=False)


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
    _check_unpacked_size(data)
    child = subprocess.run(
        [sys.executable, "-P", str(Path(__file__).with_name("matlab_child.py"))],
        input=data,
        capture_output=True,
        timeout=_MAT_PATIENCE,
        env=os.environ | {"OPENBLAS_NUM_THREADS": "1"},
    )
    if child.returncode:
        last_line = child.stderr.decode(errors="replace").strip().rpartition("\n")[2]
        raise ValueError(last_line if child.returncode == 1 else "it stops the reader")
    parts = {name[1:]: array for name, array in _read_npz(child.stdout).items()}
    arrays = {name: array for name, array in parts.items() if ":" not in name}
    for name in (name.removesuffix(":shape") for name in parts if name.endswith(":shape")):
        from scipy.sparse import coo_array

        arrays[name] = coo_array((parts[f"{name}:values"], parts[f"{name}:cells"]), tuple(parts[f"{name}:shape"]))
    return {name: arrays[name] for name in sorted(arrays, key=natural_key)}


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
