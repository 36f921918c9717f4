"""The sheets of an Excel workbook: xlsx, or the older xls."""

import io
import re
import zipfile
from bisect import bisect_left
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field
from functools import cached_property
from typing import Any
from xml.etree import ElementTree

from ocsviz.model import TraceError
from ocsviz.model.guesses import Guess, Notices, choosing
from ocsviz.model.limits import MAX_CELLS, check_counts
from ocsviz.model.wording import counted
from ocsviz.traces.files.archive import pick
from ocsviz.traces.files.source import damaged_as
from ocsviz.traces.files.text import shown
from ocsviz.traces.tables.cells import UNSAVED
from ocsviz.traces.tables.grid import Row, Sheet

XLS = b"\xd0\xcf\x11\xe0"
_ERROR_OR_FORMULA = re.compile(rb"""\st\s*=\s*["']e["']|<(?:\w+:)?f[\s/>]""")
_REFERENCE = re.compile(rb"""(\sr\s*=\s*["'][A-Za-z]*)([0-9]+)""")
_MERGED = re.compile(rb"""mergeCell\s+ref\s*=\s*["']([A-Z]+)([0-9]+):[A-Z]+([0-9]+)""")
_FEW_CELLS = 10_000


def read_workbook(data: bytes, member: str | None, notices: Notices) -> list[Sheet]:
    """Return the visible sheets that are not empty, or only the one named `member`. An xlsx is not read yet."""
    with damaged_as("workbook"):
        book, names = _opened(data), sheet_names(data)
        if not member and (hidden := [name for name in book.sheet_names if name not in names]):
            notices.append(Guess(f"Ignored {counted(len(hidden), 'hidden sheet')}.", choosing("member", hidden)))
        names = [pick(member, book.sheet_names, "sheet")] if member else names
        if data.startswith(XLS):
            return [_old_sheet(each) for each in map(book.get_sheet_by_name, names) if each.width]
        archive = zipfile.ZipFile(io.BytesIO(data))
        parts, spans = _parts(archive), list[int]()
        filled = [name for name in names if re.search(rb"<(?:\w+:)?(?:v|is|f)[\s>]", archive.read(parts[name]))]
    sheets = [_Rows(data, archive, name, parts[name], spans) for name in filled]
    return [Sheet(each.name, each, each.where, "", [each.name], merged=each.merged) for each in sheets]


def sheet_names(data: bytes) -> list[str]:
    """Return the names of the sheets that a spreadsheet shows."""
    with damaged_as("workbook"):
        return [each.name for each in _opened(data).sheets_metadata if str(each.visible).endswith(".Visible")]


def _opened(data: bytes) -> Any:
    from python_calamine import CalamineWorkbook

    return CalamineWorkbook.from_filelike(io.BytesIO(data))


def _old_sheet(sheet: Any) -> Sheet:
    check_counts(cells=(sheet.total_height + 1) * (sheet.total_width + 1), place=f"Sheet {shown(sheet.name)}")
    merged = [(top, bottom, left) for (top, left), (bottom, _) in sheet.merged_cell_ranges or ()]
    rows = sheet.to_python(skip_empty_area=False)
    return Sheet(sheet.name, rows, lambda row, at: _place(sheet.name, row + 1, at), "", [sheet.name], merged=merged)


def _place(sheet: str, number: int, column: int) -> str:
    return f"Sheet {shown(sheet)}, " + (f"row {number}" if column < 0 else f"cell {_letters(column)}{number}")


@dataclass
class _Rows:
    """A sheet's rows, read when they are first asked for.

    The fast reader allocates the whole rectangle up to the last cell, so it is given a sheet without long gaps.
    """

    data: bytes
    archive: zipfile.ZipFile
    name: str
    part: str
    spans: list[int]  # the cells of the workbook's sheets that were read so far
    numbers: Sequence[int] = range(1, 2**31)  # of each row, in the sheet
    merged: list[tuple[int, int, int]] = field(default_factory=list)

    def __iter__(self) -> Iterator[Row]:
        return iter(self._rows)

    def where(self, row: int, column: int) -> str:
        return _place(self.name, self.numbers[row], column)

    @cached_property
    def _rows(self) -> list[list[Any]]:
        with damaged_as("workbook"):
            data, xml = self._without_gaps()
            rows: list[list[Any]] = _opened(data).get_sheet_by_name(self.name).to_python(skip_empty_area=False)
            _put_back_faults(rows, xml)
            for letters, *ends in _MERGED.findall(xml):
                top, bottom = (bisect_left(self.numbers, int(end)) for end in ends)
                self.merged.append((top, bottom, _column_number(letters) - 1))
        return rows

    def _without_gaps(self) -> tuple[bytes, bytes]:
        """Return the workbook and this sheet's XML, in which many blank rows are one if the sheet is mostly blank."""
        xml = self.archive.read(self.part)
        used = {int(number) for number in set(re.findall(rb"""\sr\s*=\s*["'][A-Za-z]*([0-9]+)""", xml))}
        width = max(map(_column_number, set(re.findall(rb"""\sr\s*=\s*["']([A-Za-z]+)[0-9]""", xml))), default=0)
        height = max(used, default=0)
        if width * height > MAX_CELLS:
            raise TraceError(
                f"Sheet {shown(self.name)} spans {height:,} rows and {width:,} columns, past the limit of "
                f"{MAX_CELLS:,} cells. Delete the stray cells, or save the table as CSV."
            )
        is_scattered = width * height > _FEW_CELLS and 4 * len(used) < height
        if is_scattered:
            self.numbers = sorted(used | {number + 1 for number in used})
        self.spans.append(width * min(height, len(self.numbers)))
        check_counts(cells=sum(self.spans), place=f"The sheets up to {shown(self.name)}")
        if not is_scattered:
            return self.data, xml
        xml = _REFERENCE.sub(lambda found: b"%s%d" % (found[1], bisect_left(self.numbers, int(found[2])) + 1), xml)
        with zipfile.ZipFile(data := io.BytesIO(), "w") as copy:
            for name in self.archive.namelist():
                if name == self.part or not name.startswith("xl/worksheets/"):
                    copy.writestr(name, xml if name == self.part else self.archive.read(name))
        return data.getvalue(), xml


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


def _letters(column: int) -> str:
    return (_letters(column // 26 - 1) if column >= 26 else "") + chr(ord("A") + column % 26)


def _column_number(letters: bytes) -> int:
    return sum((code - ord("A") + 1) * 26**place for place, code in enumerate(reversed(letters.upper()[:9])))
