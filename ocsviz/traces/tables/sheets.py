"""Between plain rows and a grid."""

from collections.abc import Iterator, Sequence
from itertools import islice

from ocsviz.model.guesses import Guess, Notices, choosing
from ocsviz.model.wording import counted
from ocsviz.traces.files.archive import NETWORK
from ocsviz.traces.files.text import shown
from ocsviz.traces.tables.cells import ERROR_VALUE, cell_column, is_blank, label_text
from ocsviz.traces.tables.grid import HEADER_SEARCH_ROWS, Grid, Row, Sheet, numbered, table_top
from ocsviz.traces.tables.headers import FLOWS, Schema
from ocsviz.traces.tables.names import match


def best_header(sheet: Sheet, schema: Schema) -> tuple[int, int, Row, Row]:
    """Return the best score among a sheet's first rows, the first row with it, its cells, and the next row's."""
    rows = [*islice(sheet.rows, HEADER_SEARCH_ROWS), ()]
    at = max(range(len(rows)), key=lambda at: schema.score(rows[at]))
    return schema.score(rows[at]), at, rows[at], rows[at + 1] if at + 1 < len(rows) else ()


def tables_in(sheets: Sequence[Sheet], schema: Schema) -> Iterator[tuple[Sheet, tuple[int, bool]]]:
    """Yield the sheets that hold a table, each with its `table_top`. First is that which best names the columns."""
    sheets = sorted(sheets, key=lambda each: schema is FLOWS and bool(NETWORK.fullmatch(each.name)))
    complete = next(([each] for each in sheets if best_header(each, schema)[0] == schema.full_score), None)
    for sheet in complete or sorted(sheets, key=lambda each: -best_header(each, schema)[0]):
        score, top, *_ = best_header(sheet, schema)
        if start := (top, True) if score > 1 else table_top(list(islice(sheet.rows, HEADER_SEARCH_ROWS))):
            yield sheet, start


def sheet_grid(sheets: Sequence[Sheet], schema: Schema, notices: Notices) -> Grid | None:
    """Return the first of the `tables_in` some sheets, if there is one."""
    for sheet, start in tables_in(sheets, schema):
        if others := [each.name for each in sheets if each is not sheet]:
            notice = f"Read the sheet {shown(sheet.name)} and ignored {counted(len(others), 'other sheet')}."
            notices.append(Guess(notice, choosing("member", others)))
        return _grid(sheet, *start)
    return None


def _grid(sheet: Sheet, top: int, headed: bool) -> Grid:
    rows = list(sheet.rows)
    # pandas merges the cells of a group's name. A merged size is no flow's own, so it stays missing.
    for first, last, at in sheet.merged:
        if top < first < len(rows) and at < len(rows[top]) and not match(str(rows[top][at]), "size"):
            rows[first + 1 : last + 1] = [
                [*row[:at], rows[first][at], *row[at + 1 :]] for row in rows[first + 1 : last + 1]
            ]
    numbers = [at for at in range(top + headed, len(rows)) if not _is_comment(rows[at])]
    width = max(map(len, rows[top:]))
    columns = [cell_column([rows[row][at] if at < len(rows[row]) else None for row in numbers]) for at in range(width)]
    header = (
        [*(str(cell).replace("\n", " ") for cell in rows[top]), *[""] * width][:width] if headed else numbered(width)
    )

    def where(row: int, column: int) -> str:
        return sheet.where(top, -1) if row < 0 else sheet.where(numbers[row], column)

    texts = [" ".join(map(label_text, row)).strip() for at, row in enumerate(rows) if at < top or _is_comment(row)]
    return Grid(header, columns, where, sheet.usual_decimal, False, headed, [*sheet.notes, *texts], rows[:top])


def _is_comment(row: Row) -> bool:
    first = str(row[0]) if row else "#"
    return first.startswith("#") and not ERROR_VALUE.fullmatch(first) and all(map(is_blank, row[1:]))


def grid_sheet(grid: Grid, most: int | None = None) -> Sheet:
    """Return a grid's rows, or so many of them, the header first if it has one."""
    rows: list[Row] = list(zip(*(column.iloc[:most].tolist() for column in grid.columns), strict=True))
    if grid.headed:
        rows.insert(0, grid.header)
    return Sheet("", rows, lambda row, column: grid.where(row - grid.headed, column), grid.usual_decimal)
