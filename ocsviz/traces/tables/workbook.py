"""The sheets of an Excel workbook (xlsx)."""

import io
import re
import zipfile
from collections.abc import Iterator
from functools import partial
from typing import Any
from xml.etree import ElementTree

from ocsviz.model import TraceError
from ocsviz.model.wording import counted
from ocsviz.traces.files.archive import pick
from ocsviz.traces.files.source import damaged_as
from ocsviz.traces.files.text import shown
from ocsviz.traces.tables.cells import UNSAVED
from ocsviz.traces.tables.grid import Sheet

MOST_CELLS = 30_000_000
_ERROR_OR_FORMULA = re.compile(rb"""\st\s*=\s*["']e["']|<(?:\w+:)?f[\s/>]""")


def read_workbook(data: bytes, member: str | None, notices: list[str]) -> list[Sheet]:
    """Return the visible sheets that are not empty, or only the one named `member`."""
    from python_calamine import CalamineWorkbook

    with damaged_as("workbook"), zipfile.ZipFile(io.BytesIO(data)) as archive:
        _check_extent(archive)
        book = CalamineWorkbook.from_filelike(io.BytesIO(data))
        parts = _parts(archive)
        names = [pick(member, list(parts), "sheet")] if member else sheet_names(data)
        if not member and len(names) < len(parts):
            notices.append(f"Ignored {counted(len(parts) - len(names), 'hidden sheet')}.")
        sheets = []
        for name in names:
            rows: list[list[Any]] = book.get_sheet_by_name(name).to_python(skip_empty_area=False)
            _put_back_faults(rows, archive.read(parts[name]))
            if rows:
                sheets.append(Sheet(name, rows, partial(_where, name), usual_decimal=""))
    return sheets


def sheet_names(data: bytes) -> list[str]:
    """Return the names of the sheets that a spreadsheet shows."""
    with damaged_as("workbook"), zipfile.ZipFile(io.BytesIO(data)) as archive:
        listed = ElementTree.fromstring(archive.read("xl/workbook.xml")).iterfind(".//{*}sheet")
        return [sheet.attrib["name"] for sheet in listed if sheet.get("state", "visible") == "visible"]


def _parts(archive: zipfile.ZipFile) -> dict[str, str]:
    """Return the file that holds each sheet."""
    relations = ElementTree.fromstring(archive.read("xl/_rels/workbook.xml.rels"))
    targets = {each.get("Id"): each.get("Target", "").lstrip("/").removeprefix("xl/") for each in relations}
    return {
        sheet.attrib["name"]: f"xl/{targets[value]}"
        for sheet in ElementTree.fromstring(archive.read("xl/workbook.xml")).iterfind(".//{*}sheet")
        for key, value in sheet.attrib.items()
        if key.endswith("}id")
    }


def _put_back_faults(rows: list[list[object]], xml: bytes) -> None:
    """Write error values and formulas without a value into their cells, which the fast reader leaves blank."""
    faults = list(_faults(xml)) if _ERROR_OR_FORMULA.search(xml) else []
    if faults:
        width = max(len(rows[0]) if rows else 0, *(column + 1 for _, column, _ in faults))
        rows += [[] for _ in range(len(rows), max(row for row, _, _ in faults) + 1)]
        for cells in rows:
            cells += [""] * (width - len(cells))
        for row, column, text in faults:
            rows[row][column] = text


def _faults(xml: bytes) -> Iterator[tuple[int, int, str]]:
    row = -1
    for _, element in ElementTree.iterparse(io.BytesIO(xml)):
        if element.tag.rpartition("}")[2] != "row":
            continue
        row, column = int(element.get("r", row + 2)) - 1, -1
        for cell in element:
            letters = cell.get("r", "").rstrip("0123456789")
            column = _column_number(letters.encode()) - 1 if letters else column + 1
            inside = {child.tag.rpartition("}")[2]: child.text for child in cell}
            if cell.get("t") == "e":
                yield row, column, inside.get("v") or "#N/A"
            elif "f" in inside and not inside.get("v") and not ("v" in inside and cell.get("t") == "str"):
                yield row, column, UNSAVED
        element.clear()


def _where(name: str, row: int, column: int) -> str:
    return f"Sheet {shown(name)}, " + (f"row {row + 1}" if column < 0 else f"cell {_letters(column)}{row + 1}")


def _letters(column: int) -> str:
    return (_letters(column // 26 - 1) if column >= 26 else "") + chr(ord("A") + column % 26)


def _check_extent(archive: zipfile.ZipFile) -> None:
    """Refuse a sheet with a far-off cell, since the reader allocates the whole rectangle up to it."""
    for name in archive.namelist():
        xml = archive.read(name) if name.endswith(".xml") else b""
        if b"sheetData" in xml:
            letters = set(re.findall(rb"""\sr\s*=\s*["']([A-Za-z]+)[0-9]""", xml))
            rows = set(re.findall(rb"""\sr\s*=\s*["'][A-Za-z]*([0-9]+)""", xml))
            width = max((_column_number(each) for each in letters), default=0)
            height = max(map(int, rows), default=0)
            if width * height > MOST_CELLS:
                raise TraceError(
                    f"A sheet spans {height:,} rows and {width:,} columns, past the limit of "
                    f"{MOST_CELLS:,} cells. Delete the stray cells, or save the table as CSV."
                )


def _column_number(letters: bytes) -> int:
    return sum((code - ord("A") + 1) * 26**place for place, code in enumerate(reversed(letters.upper()[:9])))
