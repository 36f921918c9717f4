"""Tables in Excel workbooks (xlsx)."""

import io
import re
import zipfile
from collections.abc import Sequence

from ocsviz.model import TraceError
from ocsviz.traces.files.source import damaged_as
from ocsviz.traces.files.text import NO_TRACE, shown
from ocsviz.traces.tables.cells import cell_column
from ocsviz.traces.tables.grid import HEADER_SEARCH_ROWS, Grid, best_header
from ocsviz.traces.tables.headers import Schema

_MOST_CELLS = 30_000_000


def read_workbook(data: bytes, schema: Schema, notices: list[str]) -> Grid:
    """Return the cells of the first sheet that has the schema's columns."""
    from python_calamine import CalamineWorkbook

    with damaged_as("workbook"):
        _check_extent(data)
        book = CalamineWorkbook.from_filelike(io.BytesIO(data))
        sheets = {name: book.get_sheet_by_name(name).to_python(skip_empty_area=False) for name in book.sheet_names}
    found = {name: best_header(rows[:HEADER_SEARCH_ROWS], schema) for name, rows in sheets.items()}
    name = max(found, key=lambda each: found[each][0], default="")
    if not name or not found[name][0]:
        raise TraceError(f"The workbook is not a trace: no sheet has a header row. {NO_TRACE}")
    if len(sheets) > 1:
        notices.append(f"Read the sheet {shown(name)} and ignored the other {len(sheets) - 1}.")
    top = found[name][1]
    header, rows = [str(cell) for cell in sheets[name][top]], sheets[name][top + 1 :]
    numbers = [at for at, row in enumerate(rows) if not _is_comment(row)]
    columns = [cell_column([rows[row][at] for row in numbers]) for at in range(len(header))]

    def where(row: int, column: int) -> str:
        cell = f"row {top + 1}" if row < 0 else f"cell {_letters(column)}{top + 2 + numbers[row]}"
        return f"Sheet {shown(name)}, {cell}"

    return Grid(header, columns, where)


def _is_comment(row: Sequence[object]) -> bool:
    return str(row[0]).startswith("#") and all(cell == "" for cell in row[1:])


def _letters(column: int) -> str:
    return (_letters(column // 26 - 1) if column >= 26 else "") + chr(ord("A") + column % 26)


def _check_extent(data: bytes) -> None:
    """Refuse a sheet with a far-off cell, since the reader allocates the whole rectangle up to it."""
    with zipfile.ZipFile(io.BytesIO(data)) as archive:
        for name in archive.namelist():
            xml = archive.read(name) if name.endswith(".xml") else b""
            if b"sheetData" in xml:
                letters = set(re.findall(rb"""\sr\s*=\s*["']([A-Za-z]+)[0-9]""", xml))
                rows = set(re.findall(rb"""\sr\s*=\s*["'][A-Za-z]*([0-9]+)""", xml))
                width = max((_column_number(each) for each in letters), default=0)
                height = max(map(int, rows), default=0)
                if width * height > _MOST_CELLS:
                    raise TraceError(
                        f"A sheet spans {height:,} rows and {width:,} columns, past the limit of "
                        f"{_MOST_CELLS:,} cells. Delete the stray cells, or save the table as CSV."
                    )


def _column_number(letters: bytes) -> int:
    return sum((code - ord("A") + 1) * 26**place for place, code in enumerate(reversed(letters.upper()[:9])))
