"""CSV and its relatives: any usual delimiter, with titles, comments and blank rows."""

import csv
import io
import re
from collections.abc import Iterator
from itertools import islice
from typing import NamedTuple

import numpy as np
import pandas as pd
import pyarrow as pa
from pyarrow import csv as arrow_csv

from ocsviz.model import TraceError
from ocsviz.model.limits import MAX_FLOWS, check_counts
from ocsviz.model.wording import counted
from ocsviz.traces.files.text import shown
from ocsviz.traces.tables.grid import HEADER_SEARCH_ROWS, Grid
from ocsviz.traces.tables.headers import Schema

_DELIMITERS = (",", ";", "\t", "|", " ")
_COMMENT = ("#", "//")
_LONGEST_HEADER = 100_000


class Header(NamedTuple):
    """The line that best names a schema's columns."""

    score: int
    cells: list[str]
    delimiter: str
    line: int
    end: int  # where in the text the rows begin


def find_header(text: str, schema: Schema) -> Header:
    """Search the first lines. A commented-out header counts only if there is no other as good."""
    best, merit = Header(0, [], ",", 0, 0), (0, False)
    plain_lines = 0
    for match in islice(re.finditer(r"[^\n]+", text), 20 * HEADER_SEARCH_ROWS):
        line = match[0][:_LONGEST_HEADER]
        plain = not line.lstrip().startswith(_COMMENT)
        for delimiter in _DELIMITERS:
            if delimiter in line and re.search("[A-Za-z]", line):
                cells = _header_cells(line, delimiter)
                # Any title can hold two of the words, so with spaces all must be there.
                score = schema.score(cells)
                if (score, plain) > merit and (delimiter != " " or score == len(schema.required)):
                    number = text.count("\n", 0, match.start()) + 1
                    best, merit = Header(score, cells, delimiter, number, match.end() + 1), (score, plain)
        plain_lines += plain
        if plain_lines == HEADER_SEARCH_ROWS or (merit == (len(schema.required), True) and best.delimiter != " "):
            break
    return best


def _header_cells(line: str, delimiter: str) -> list[str]:
    if delimiter == " ":
        return re.split(r"\s+(?![\s(\[])", line.lstrip("#/ \t").strip())
    cells = next(csv.reader([line], delimiter=delimiter, skipinitialspace=True))
    return [cell.strip() for cell in cells]


def read_delimited(text: str, header: Header, notices: list[str]) -> Grid:
    """Return the cells below the header."""
    for number, line in enumerate(text[: header.end].split("\n")[: header.line - 1], 1):
        if line.strip(" \t,;") and not line.lstrip().startswith((*_COMMENT, "sep=")):
            notices.append(f"Skipped line {number} as a title: {shown(line)}.")
    body = text[header.end :]
    _check_row_count(body)
    body = _without_comments(body, header, notices)
    if header.delimiter == " ":
        body = re.sub(r"(?m)^[ \t]+|[ \t]+$", "", body).replace("\t", " ")
    columns = _regular_columns(body, header) or _ragged_columns(body, header)

    def where(row: int, _column: int) -> str:
        return f"Line {header.line if row < 0 else next(islice(_rows(body, header), row, None))[0]}"

    return Grid(header.cells, columns, where, "comma" if header.delimiter == ";" else "point", guarded=True)


def _check_row_count(body: str) -> None:
    if body.count("\n") > MAX_FLOWS:
        ends = np.frombuffer(body.encode(), np.uint8) == ord("\n")
        check_counts(flows=int(np.count_nonzero(ends[1:] > ends[:-1])), place="The table")


def _without_comments(body: str, header: Header, notices: list[str]) -> str:
    """Blank out the comments, keeping every line's number."""
    if "#" not in body and "//" not in body:
        return body
    delimiter, like_rows = header.delimiter, []

    def blank(match: re.Match[str]) -> str:
        if match["quoted"]:
            return match[0]
        if match["line"] and match[0].count(header.delimiter) == len(header.cells) - 1:
            like_rows.append(match[0])
        return ""

    stripped = re.sub(
        rf'(?m)(?P<quoted>(?<![^\n{delimiter}]) *"[^"]*(?:""[^"]*)*")'
        rf"|(?P<line>^[ \t]*(?:#|//).*)|(?<=[0-9])[ \t]+#[^\n{delimiter.strip(' ')}]*$",
        blank,
        body,
    )
    if like_rows and not stripped.strip():
        return body  # every coflow's name begins with #
    if like_rows and header.delimiter != " ":
        notices.append(f"Skipped {counted(len(like_rows), 'commented-out row')}, such as {shown(like_rows[0])}.")
    return stripped


def _regular_columns(body: str, header: Header) -> list[pd.Series] | None:
    """Read rows that all have the header's width, fast. Return None if that does not hold."""
    if header.delimiter == " " or ' "' in body or body.count('"') % 2:
        return None
    names = [str(at) for at in range(len(header.cells))]
    try:
        table = arrow_csv.read_csv(
            pa.py_buffer(body.encode()),
            arrow_csv.ReadOptions(column_names=names, use_threads=False),
            arrow_csv.ParseOptions(delimiter=header.delimiter, newlines_in_values='"' in body),
            arrow_csv.ConvertOptions(column_types=dict.fromkeys(names, pa.large_string())),
        )
    except pa.ArrowInvalid:
        return None
    return [pd.Series(column, dtype="str") for column in table.columns]


def _rows(body: str, header: Header) -> Iterator[tuple[int, list[str]]]:
    """Yield each row that is not an empty line, with the number of the line it begins on."""
    reader = csv.reader(io.StringIO(body + "\n\x00"), delimiter=header.delimiter, skipinitialspace=True)
    line = header.line + 1
    try:
        for cells in reader:
            if cells == ["\x00"]:
                return
            if cells and cells[-1].endswith("\x00"):
                raise csv.Error("a quote is opened and never closed")
            if cells:
                yield line, cells
            line = header.line + reader.line_num + 1
    except csv.Error as error:
        raise TraceError(f"Line {line}: {error}. Check the line's quotes.") from None


def _ragged_columns(body: str, header: Header) -> list[pd.Series]:
    width = max(at for at, cell in enumerate(header.cells) if cell) + 1
    columns: list[list[str]] = [[] for _ in range(width)]
    short, last = [], 0
    for line, cells in _rows(body, header):
        if any(cell.strip() for cell in cells[len(header.cells) :]):
            raise TraceError(
                f"Line {line}: it has {len(cells)} values, but the header has {width}. "
                "Remove the surplus, or quote a value that holds the delimiter."
            )
        if any(cell.strip() for cell in cells):
            last = line
            if len(cells) < width:
                short.append((line, len(cells)))
        for column, cell in zip(columns, [*cells, *[""] * (width - len(cells))], strict=False):
            column.append(cell)
    # Some programs leave out empty cells at a row's end, but a short last row alone was cut off.
    if len(short) == 1 and short[0][0] == last:
        raise TraceError(
            f"Line {last}: it has {short[0][1]} of the header's {width} values, so it is cut off. "
            "Complete it or remove it."
        )
    return [pd.Series(column, dtype="str") for column in columns]
