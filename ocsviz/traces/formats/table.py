"""The ``table`` format: a row per flow, in CSV, a workbook, JSON, Parquet or a DataFrame."""

import math
import re
from collections.abc import Iterable
from dataclasses import replace
from typing import Any

import numpy as np

from ocsviz.model import AmbiguousTraceError, Floats, TraceError, Workload
from ocsviz.model.columns import tidy_columns
from ocsviz.model.guesses import Guess, Notices, assuming, choosing
from ocsviz.model.limits import check_counts
from ocsviz.traces.files.text import shown
from ocsviz.traces.formats.content import Content
from ocsviz.traces.options import Options
from ocsviz.traces.tables.cells import ERROR_VALUE, is_figure, label_text, likely_numbers, spreadsheet_fault
from ocsviz.traces.tables.delimited import Header, named_header
from ocsviz.traces.tables.grid import Grid, Row
from ocsviz.traces.tables.headers import FLOWS, IGNORED_COLUMN, Schema, as_flows, assign_roles
from ocsviz.traces.tables.lists import expand_lists, with_listed_sizes
from ocsviz.traces.tables.named import FLOW_ROLES, PORT_ROLES
from ocsviz.traces.tables.names import role_of
from ocsviz.traces.tables.sheets import best_header
from ocsviz.traces.tables.table import Labels, Table, doubt_names, doubt_unit
from ocsviz.traces.tables.times import from_timestamps, holds_times, read_times, with_dates
from ocsviz.traces.tables.totals import without_totals

_PORTS = Schema(PORT_ROLES)
_SOCKET = re.compile(r"(?:[\w.-]+|\[[0-9a-fA-F:]+\]):[0-9]{1,5}")


def fits(content: Content) -> bool:
    """Tell whether the user or a header says plainly that the file is a table."""
    if content.options.roles:
        return True
    if content.kind != "text":
        return has_header(content)
    # A comment or title in a line-based trace may well name its fields, with spaces between them.
    header = content.once(_text_header)
    if not header or header.delimiter == " " or _heads_matrix(header.cells, header.below):
        return False
    is_aligned = len(header.below) == len(header.cells)
    return header.score == FLOWS.full_score or (is_aligned and _PORTS.is_met(header.cells))


def has_header(content: Content) -> bool:
    """Tell whether some row names a source, a destination and a size."""
    tops: Iterable[tuple[Row, Row]]
    if content.kind == "text":
        tops = [(header.cells, header.below)] if (header := content.once(_text_header)) else []
    elif content.kind in ("archive", "arrays", "market"):
        tops = []
    elif isinstance(content.cells, Grid):
        tops = [(content.cells.header, content.cells.first_cells(0) if content.cells.columns else [])]
    else:
        tops = (best_header(sheet, FLOWS)[2:] for sheet in content.cells)
    return any(FLOWS.is_met(cells) and not _heads_matrix(cells, below) for cells, below in tops)


def _heads_matrix(header: Row, below: Row) -> bool:
    """Tell whether the next row is labelled with one of the header's names, as ports called in, out and data are."""
    is_listed = not below or role_of(str(header[0]), ["coflow"])
    return not is_listed and label_text(below[0]) in filter(None, map(label_text, header[1:]))


def _text_header(content: Content) -> Header | None:
    return named_header(content.text, FLOWS)


def flow_grid(content: Content) -> Grid:
    """Return the cells among which the user may name columns."""
    return with_dates(with_listed_sizes(content.grid(FLOWS)), content.options, content.notices)


def read(content: Content) -> Workload:
    options, notices = content.options, content.notices
    table = _table(content)
    _refuse_error_values(table)
    table = _with_hosts(without_totals(table, options, notices), options, notices)
    if "coflow" not in table.labels:
        table = replace(table, labels=table.labels | {"coflow": _coflows(len(table.rows), options)})
    table, sharers = expand_lists(table, options, notices)
    try:
        return _workload(table, sharers, options, notices)
    except TraceError as error:
        optional = table.numbers.keys() & {"weight", "arrival"}
        if not (role := next((each for each in optional if f"column {shown(table.name(each))}" in str(error)), None)):
            raise
        if table.roles[role].named or not table.roles[role].loose:
            error.alternatives = [*error.alternatives, *assuming(role, "none")]
            raise
        # A column such as "time" was only guessed to hold the arrivals, and is not needed.
        notices[:] = [each for each in notices if shown(table.name(role)) not in str(each)]
        notices.append(f"{IGNORED_COLUMN} {shown(table.name(role))}, which cannot be read as arrivals. {error}")
    return _workload(table.without(role), sharers, options, notices)


def _workload(table: Table, sharers: Floats | None, options: Options, notices: Notices) -> Workload:
    columns: dict[str, Any]
    if "arrival" in table.numbers and holds_times(table):
        columns = table.without("arrival").typed(options.decimal, notices) | {
            "arrival": read_times(table, options, notices)
        }
    else:
        columns = table.typed(options.decimal, notices)
        if "arrival" in columns:
            columns["arrival"] = from_timestamps(table, columns["arrival"], notices)
    if sharers is not None:
        columns["size"] = columns["size"] / sharers
    workload = Workload(**tidy_columns(**columns, place=table.place))
    if not table.roles["size"].has_unit:
        doubt_unit(columns["size"], notices)
    for role in table.labels:
        doubt_names(role, columns[role], table.place, notices)
    return workload


def _table(content: Content) -> Table:
    grid = flow_grid(content)
    try:
        return Table.of(grid, assign_roles(grid, FLOWS, content.options, content.notices), content.notices)
    except AmbiguousTraceError as error:
        if error.option != "columns" or content.options.roles or _names_a_role(grid):
            raise
        cause = str(error)
    filled = [at for at in range(len(grid.columns)) if grid.first_cells(at)]
    others, side = as_flows(len(filled)), math.isqrt(len(filled))
    is_flattened = side > 2 and len(filled) - side**2 < 2  # the first column may hold a time
    # Matrices one below the other have no header, and their last column has a 0 where a list of flows has a size.
    are_stacked = filled and not grid.headed and not likely_numbers(grid.columns[filled[-1]], None, "point").all()
    has_its_shape = is_flattened or are_stacked or abs(len(grid.columns[0]) - len(filled)) < 2
    if has_its_shape and len(filled) > 1 and all(is_figure(cell) for at in filled[1:] for cell in grid.first_cells(at)):
        what, format = ("a matrix per line", "matrix-per-line") if is_flattened else ("a demand matrix", "matrices")
        cause += f" If these {len(grid.columns[0])}×{len(filled)} cells are {what}, choose the format {format}."
        others += choosing("format", dict.fromkeys([format, "matrices"]))
    raise AmbiguousTraceError(cause, "columns", (), others)


def _names_a_role(grid: Grid) -> bool:
    return grid.headed and any(role_of(name, FLOW_ROLES) for name in grid.header[1:])


def _coflows(count: int, options: Options) -> Labels:
    """Return the coflows of rows that name none."""
    if options.assumed.get("coflow") == "one":
        return Labels(np.zeros(count, int), [0])
    check_counts(coflows=count, place="With no coflow column, each row is a coflow")
    return Labels(np.arange(count), list(range(count)))


def _refuse_error_values(table: Table) -> None:
    for role, labels in table.labels.items():
        if faults := [name for name in labels.names if isinstance(name, str) and ERROR_VALUE.fullmatch(name)]:
            row = int(labels.rows_with(*faults).argmax())
            raise spreadsheet_fault(table.place(row, role), labels.of(row))


def _with_hosts(table: Table, options: Options, notices: Notices) -> Table:
    """Take 10.0.0.1:50001 as its host if the user says so, and else offer it."""
    labels = dict(table.labels)
    for role in PORT_ROLES if options.assumed.get("ports") == "hosts" else ():
        hosts = [re.sub(r"^\[?(.+?)\]?:[0-9]+$", r"\1", label_text(name)) for name in labels[role].names]
        labels[role] = labels[role]._replace(names=hosts)
    names = (str(name) for role in PORT_ROLES for name in labels[role].names)
    if example := next(filter(_SOCKET.fullmatch, names), None):
        notices.append(
            Guess(f"Kept names such as {shown(example)} whole, each as one port.", assuming("ports", "hosts"))
        )
    return replace(table, labels=labels)
