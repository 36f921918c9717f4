"""The ``table`` format: a row per flow, in CSV, a workbook, JSON, Parquet or a DataFrame."""

import re
from dataclasses import replace
from typing import Any

import numpy as np

from ocsviz.model import AmbiguousTraceError, Workload
from ocsviz.model.columns import tidy_columns
from ocsviz.model.limits import check_counts
from ocsviz.traces.files.text import shown
from ocsviz.traces.formats.content import Content
from ocsviz.traces.formats.lines import LONE_FLOWS
from ocsviz.traces.tables.cells import ERROR_VALUE, is_figure, spreadsheet_fault
from ocsviz.traces.tables.delimited import Header, named_header
from ocsviz.traces.tables.grid import Grid
from ocsviz.traces.tables.headers import FLOWS, Schema, assign_roles
from ocsviz.traces.tables.lists import expand_lists, with_listed_sizes
from ocsviz.traces.tables.named import PORT_ROLES, size_unit
from ocsviz.traces.tables.plausible import doubt_names, doubt_unit
from ocsviz.traces.tables.sheets import best_header
from ocsviz.traces.tables.table import Labels, Table
from ocsviz.traces.tables.times import from_timestamps, holds_times, read_times
from ocsviz.traces.tables.totals import without_totals

_PORTS = Schema(PORT_ROLES)
_SOCKET = re.compile(r"([0-9]{1,3}(?:\.[0-9]{1,3}){3}|\[[0-9a-fA-F:]+\]):[0-9]{1,5}")


def fits(content: Content) -> bool:
    """Tell whether the user or a header says plainly that the file is a table."""
    if content.options.columns and not size_unit(content.options.columns):
        return True
    if content.kind != "text":
        return has_header(content)
    # A comment or title in a line-based trace may well name its fields, with spaces between them.
    header = content.once(_text_header)
    if not header or header.delimiter == " ":
        return False
    return header.score == FLOWS.full_score or (header.fits and _PORTS.is_met(header.cells))


def has_header(content: Content) -> bool:
    """Tell whether some row names a source, a destination and a size."""
    if content.kind == "text":
        header = content.once(_text_header)
        return header is not None and FLOWS.is_met(header.cells)
    if content.kind in ("archive", "arrays"):
        return False
    if isinstance(content.cells, Grid):
        return FLOWS.is_met(content.cells.header)
    return any(FLOWS.is_met(best_header(sheet, FLOWS)[2]) for sheet in content.cells)


def _text_header(content: Content) -> Header | None:
    return named_header(content.text, FLOWS)


def flow_grid(content: Content) -> Grid:
    """Return the cells among which the user may name columns."""
    return with_listed_sizes(content.grid(FLOWS))


def read(content: Content) -> Workload:
    decimal, notices = content.options.decimal, content.notices
    table = _table(content)
    _refuse_error_values(table)
    table = _without_tcp_ports(without_totals(table, decimal, notices), notices)
    if "coflow" not in table.labels:
        check_counts(coflows=len(table.rows), place="With no coflow column, each row is a coflow")
        notices.append(LONE_FLOWS)
        table = replace(table, labels=table.labels | {"coflow": _each_its_own(len(table.rows))})
    table, sharers = expand_lists(table, notices)

    columns: dict[str, Any]
    if "arrival" in table.numbers and holds_times(table):
        others = {role: cells for role, cells in table.numbers.items() if role != "arrival"}
        columns = replace(table, numbers=others).typed(decimal, notices) | {"arrival": read_times(table, notices)}
    else:
        columns = table.typed(decimal, notices)
        if "arrival" in columns:
            columns["arrival"] = from_timestamps(table, columns["arrival"], notices)
    if sharers is not None:
        columns["size"] /= sharers
    workload = Workload(**tidy_columns(**columns, place=table.place))
    if not table.roles["size"].has_unit:
        doubt_unit(columns["size"], notices)
    for role in table.labels:
        doubt_names(role, columns[role], table.place, notices)
    return workload


def _table(content: Content) -> Table:
    grid = flow_grid(content)
    try:
        return Table.of(grid, assign_roles(grid, FLOWS, content.options.columns, content.notices), content.notices)
    except AmbiguousTraceError as error:
        if content.options.columns or FLOWS.score(grid.header) > 1 or not _is_all_figures(grid):
            raise
        shape = f"{len(grid.columns[0])}×{len(grid.columns)}"
        hint = f"If these {shape} cells are a demand matrix, choose the format matrices."
        raise AmbiguousTraceError(f"{error} {hint}", error.option) from None


def _is_all_figures(grid: Grid) -> bool:
    """Tell whether a table that we cannot place has only numbers after its first column."""
    cells = [cell for at in range(1, len(grid.columns)) for cell in grid.first_cells(at)]
    return bool(cells) and all(map(is_figure, cells)) and not (grid.headed and FLOWS.score(grid.header[1:]))


def _each_its_own(count: int) -> Labels:
    return Labels(np.arange(count), list(range(count)))


def _refuse_error_values(table: Table) -> None:
    for role, labels in table.labels.items():
        if faults := [name for name in labels.names if isinstance(name, str) and ERROR_VALUE.fullmatch(name)]:
            row = int(labels.rows_with(*faults).argmax())
            raise spreadsheet_fault(table.place(row, role), labels.of(row))


def _without_tcp_ports(table: Table, notices: list[str]) -> Table:
    """Take 10.0.0.1:50001 as its host."""
    labels = dict(table.labels)
    for role in PORT_ROLES:
        found = [_SOCKET.fullmatch(str(name)) for name in labels[role].names]
        if table.roles[role].lists is None and (example := next(filter(None, found), None)):
            hosts = [
                each[1].strip("[]") if each else name for each, name in zip(found, labels[role].names, strict=True)
            ]
            labels[role] = labels[role]._replace(names=hosts)
            notices.append(f"Took {shown(example[0])} and its like as hosts, without the TCP port.")
    return replace(table, labels=labels)
