"""The two readers that users call: one for traces, one for schedules."""

from collections.abc import Callable, Iterable
from functools import partial

import numpy as np
import pandas as pd

from ocsviz.model import TraceError, Workload
from ocsviz.model.columns import tidy_columns
from ocsviz.model.labels import label_array
from ocsviz.model.limits import MAX_VALUE
from ocsviz.traces.files.source import ZIP, Source, load, zip_kind
from ocsviz.traces.files.text import NO_TRACE, decode, shown
from ocsviz.traces.formats.coflowlib import read_coflowlib
from ocsviz.traces.formats.detect import detect_line_format
from ocsviz.traces.formats.lines import Coflows, Line, data_lines
from ocsviz.traces.formats.mapreduce import read_benchmark, read_ximulator
from ocsviz.traces.formats.matrices import NPY, read_matrices
from ocsviz.traces.formats.sincronia import read_sincronia
from ocsviz.traces.tables.delimited import find_header, read_delimited
from ocsviz.traces.tables.frames import read_frame
from ocsviz.traces.tables.grid import LABEL_ROLES, Grid, typed_columns
from ocsviz.traces.tables.headers import CIRCUITS, FLOWS, Schema
from ocsviz.traces.tables.parquet import read_parquet
from ocsviz.traces.tables.records import looks_like_json, read_json
from ocsviz.traces.tables.workbook import read_workbook

_LINE_READERS: dict[str, Callable[[Iterable[Line], Coflows], Workload]] = {
    "benchmark": read_benchmark,
    "benchmark-weighted": partial(read_benchmark, weighted=True),
    "ximulator": read_ximulator,
    "sincronia": read_sincronia,
    "coflowlib": read_coflowlib,
}
FORMATS = (*_LINE_READERS, "table", "matrices")
DECIMALS = ("point", "comma")
_CIRCUIT_COLUMNS = ("coflow", "src", "dst", "core", "size", "start", "end", "duration", "setup_start")


def read_trace(
    path: Source | pd.DataFrame, format: str | None = None, *, encoding: str | None = None, decimal: str | None = None
) -> Workload:
    """Read a trace in any of `FORMATS`. What was merged, dropped or assumed is in the result's notices.

    Parameters
    ----------
    path
        A path, an open file, the file's bytes, or a DataFrame. A file may be gzipped or zipped.
    format, encoding, decimal
        Detected from the content unless given. `decimal` is ``point`` or ``comma``.

    Raises
    ------
    TraceError
        With the place, the cause and a remedy. An `AmbiguousTraceError` also names the option to set.
    """
    _check_options(format, decimal)
    notices: list[str] = []
    if isinstance(path, pd.DataFrame):
        workload = _from_grid(read_frame(path), decimal, notices)
        return workload.described("table", (*notices, *workload.notices))
    data = load(path)
    if format == "matrices" or (not format and _holds_arrays(data)):
        format, workload = "matrices", read_matrices(data, notices)
    elif format in (None, "table") and (grid := _binary_grid(data, FLOWS, notices)):
        format, workload = "table", _from_grid(grid, decimal, notices)
    else:
        text = decode(data, encoding, notices)
        format = format or _detect(text)
        if format == "table":
            workload = _from_grid(_text_grid(text, FLOWS, notices), decimal, notices)
        else:
            workload = _LINE_READERS[format](data_lines(text, notices), Coflows(decimal, notices))
    return workload.described(format, (*notices, *workload.notices))


def read_schedule(
    path: Source | pd.DataFrame, *, encoding: str | None = None, decimal: str | None = None
) -> pd.DataFrame:
    """Read a table with the columns of `Schedule.to_frame`, as tolerantly as a trace.

    A table may have ``duration`` in place of ``end``, ``setup_start`` beside ``start``, and no ``size``; the result
    then has the same columns. The reader's notices are in the result's ``attrs["notices"]``. Raises `TraceError`.
    """
    _check_options(None, decimal)
    notices: list[str] = []
    if isinstance(path, pd.DataFrame):
        grid = read_frame(path)
    else:
        data = load(path)
        grid = _binary_grid(data, CIRCUITS, notices) or _text_grid(decode(data, encoding, notices), CIRCUITS, notices)
    columns, place = typed_columns(grid, CIRCUITS, decimal, notices)
    for role, column in columns.items():
        if role in LABEL_ROLES:
            columns[role] = label_array(list(column.categories))[column.codes]
        elif (bad := ~(np.abs(column) <= MAX_VALUE)).any():
            raise TraceError(f"{place(int(bad.argmax()), role)}: the value is missing or not finite. Give a number.")
    frame = pd.DataFrame({role: columns[role] for role in _CIRCUIT_COLUMNS if role in columns})
    frame.attrs["notices"] = tuple(notices)
    return frame


def _check_options(format: str | None, decimal: str | None) -> None:
    for value, what, choices in ((format, "format", FORMATS), (decimal, "decimal mark", DECIMALS)):
        if value is not None and value not in choices:
            raise TraceError(f"There is no {what} {shown(value)}. Choose one of {', '.join(choices)}.")


def _holds_arrays(data: bytes) -> bool:
    return data.startswith(NPY) or (data.startswith(ZIP) and zip_kind(data) == "arrays")


def _binary_grid(data: bytes, schema: Schema, notices: list[str]) -> Grid | None:
    if data.startswith(b"PAR1"):
        return read_parquet(data)
    return read_workbook(data, schema, notices) if data.startswith(ZIP) else None


def _detect(text: str) -> str:
    if looks_like_json(text):
        return "table"
    header = find_header(text, FLOWS)
    # A comment or title in a line-based trace may well name its fields, with spaces between them.
    if header.score == len(FLOWS.required) and header.delimiter != " ":
        return "table"
    return detect_line_format(data_lines(text, [])) or "table"


def _text_grid(text: str, schema: Schema, notices: list[str]) -> Grid:
    if looks_like_json(text):
        return read_json(text)
    header = find_header(text, schema)
    if header.score:
        return read_delimited(text, header, notices)
    if not text.strip():
        raise TraceError("The file is empty, so it has no flows. Choose another file.")
    number, line = next((n, line) for n, line in enumerate(text.split("\n", 10_000), 1) if line.strip())
    wanted = NO_TRACE if schema is FLOWS else f"Expected a table with the columns {', '.join(schema.required)}."
    raise TraceError(f"Line {number}: {shown(line)} is not a header row or a line of a known format. {wanted}")


def _from_grid(grid: Grid, decimal: str | None, notices: list[str]) -> Workload:
    columns, place = typed_columns(grid, FLOWS, decimal, notices)
    return Workload(**tidy_columns(**columns, place=place))
