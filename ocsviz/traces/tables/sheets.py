"""Between plain rows and a grid."""

from collections.abc import Sequence
from itertools import islice

from ocsviz.traces.files.text import shown
from ocsviz.traces.tables.cells import ERROR_VALUE, cell_column, is_blank
from ocsviz.traces.tables.grid import HEADER_SEARCH_ROWS, Grid, Row, Sheet, numbered, table_top
from ocsviz.traces.tables.headers import Schema


def best_header(sheet: Sheet, schema: Schema) -> tuple[int, int, Row]:
    """Return the best score among a sheet's first rows, and the number and cells of the first row that has it."""
    rows = enumerate(islice(sheet.rows, HEADER_SEARCH_ROWS))
    return max(((schema.score(row), at, row) for at, row in rows), key=lambda each: each[0], default=(0, 0, ()))


def sheet_grid(sheets: Sequence[Sheet], schema: Schema, notices: list[str]) -> Grid | None:
    """Return the table on the first sheet that best names the schema's columns, if any sheet holds a table."""
    for sheet in sorted(sheets, key=lambda each: -best_header(each, schema)[0]):
        score, top, _ = best_header(sheet, schema)
        if start := (top, True) if score > 1 else table_top(list(islice(sheet.rows, HEADER_SEARCH_ROWS))):
            if len(sheets) > 1:
                notices.append(f"Read the sheet {shown(sheet.name)} and ignored the other {len(sheets) - 1}.")
            return _grid(sheet, *start)
    return None


def _grid(sheet: Sheet, top: int, headed: bool) -> Grid:
    rows = list(sheet.rows)
    numbers = [at for at in range(top + headed, len(rows)) if not _is_comment(rows[at])]
    width = max(map(len, rows[top:]))
    columns = [cell_column([rows[row][at] if at < len(rows[row]) else None for row in numbers]) for at in range(width)]
    header = [*map(str, rows[top]), *[""] * width][:width] if headed else numbered(width)

    def where(row: int, column: int) -> str:
        return sheet.where(top, -1) if row < 0 else sheet.where(numbers[row], column)

    return Grid(header, columns, where, sheet.usual_decimal, headed=headed)


def _is_comment(row: Row) -> bool:
    first = str(row[0]) if row else "#"
    return first.startswith("#") and not ERROR_VALUE.fullmatch(first) and all(map(is_blank, row[1:]))


def grid_sheet(grid: Grid) -> Sheet:
    """Return a grid's cells as rows, the header first if it has one."""
    rows: list[Row] = list(zip(*(column.tolist() for column in grid.columns), strict=True))
    if grid.headed:
        rows.insert(0, grid.header)
    return Sheet("", rows, lambda row, column: grid.where(row - grid.headed, column), grid.usual_decimal)
