"""CSV and its relatives: any usual delimiter, with titles, comments and blank rows."""

import csv
import io
import re
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from itertools import islice
from typing import NamedTuple

import numpy as np
import pandas as pd
import pyarrow as pa
from pyarrow import csv as arrow_csv

from ocsviz.model import TraceError
from ocsviz.model.guesses import Guess, Notices, assuming
from ocsviz.model.limits import MAX_FLOWS, check_counts
from ocsviz.model.wording import counted
from ocsviz.traces.files.text import shown
from ocsviz.traces.options import Options
from ocsviz.traces.tables.cells import ERROR_VALUE, is_figure
from ocsviz.traces.tables.grid import HEADER_SEARCH_ROWS, Grid, Row, Sheet, numbered, table_top
from ocsviz.traces.tables.headers import Schema

_DELIMITERS = (",", ";", "\t", "|", " ")
_PROSE = re.compile(r"[^\W\d]{2}[,.]? [^\W\d]{2,30}[,.]? \w|[^\W\d]: [^\W\d]")
_NUMBERS = re.compile(r"\s*(?:[0-9.]++[\s,;|]*+){3,}")
_COMMENT = ("#", "//")
# A line, which runs on where a cell in quotes has a line break. A quote that closes no cell opens none.
_RECORD = re.compile(
    r"""(?m)^(?:[ \t]*(?:#|//).*|(?:[^\n"]+|(?<![^\n,;\t| ])"(?:[^"]|""){0,2000}+"(?![^\n,;\t| ])|")*+)"""
)
_COMMENT_LINE = re.compile(r"(?m)^[ \t]*(?:#|//|%).*")
_FOOTER = re.compile(r"[(\[]?[0-9]+ [^\W\d]{3}[^,;|\t]*")  # as a database counts its rows
_LONGEST_HEADER = 100_000
_WIDEST_TABLE = 100  # cells; a file of longer rows is counted before it is split
_DELIMITER_SAMPLE = 400  # characters of a line


class Header(NamedTuple):
    """Where a table begins."""

    cells: list[str]
    delimiter: str
    line: int  # the header's; without one, the line before the first row
    end: int  # where in the text the rows begin
    score: int = 0
    below: Sequence[str] = ()  # the next line's cells
    headed: bool = True


def named_header(text: str, schema: Schema) -> Header | None:
    """Return the early line that best names a schema's columns. A commented-out one counts if no other is as good."""
    best, merit = None, (0, False, False)
    lines = _first_lines(text)
    for at, found in enumerate(lines):
        line = found[0][:_LONGEST_HEADER]
        for delimiter in _DELIMITERS:
            if delimiter not in line or not re.search("[A-Za-z]", line):
                continue
            cells = _header_cells(line, delimiter)
            new = (schema.score(cells), not _is_comment(line), delimiter != " ")
            if not new[0] or new <= merit:
                continue
            after = next((each[0] for each in lines[at + 1 :] if not _is_comment(each[0])), line)
            below = _header_cells(after[:_LONGEST_HEADER], delimiter)
            is_last = after is line or len(below) != len(cells) or not any(map(is_figure, below))
            if is_last and any(_NUMBERS.fullmatch(each[0][:_DELIMITER_SAMPLE]) for each in lines[:at]):
                continue  # a legend below rows of numbers
            # Any title can hold some of the words, so with spaces all must be there, or the rows must agree.
            if delimiter != " " or new[0] == schema.full_score or (len(below) == len(cells) and schema.is_met(cells)):
                best, merit = Header(cells, delimiter, _number(text, found), found.end() + 1, new[0], below), new
        if merit == (schema.full_score, True, True):
            break
    return best


def header_by_shape(text: str) -> Header | None:
    """Return where a table begins whose columns have names that we do not know, or none."""
    lines = [found for found in _first_lines(text) if not _is_comment(found[0])]
    delimiter = _delimiter([found[0] for found in lines])
    rows = [_header_cells(found[0][:_LONGEST_HEADER], delimiter) for found in lines]
    if not (start := table_top(rows)):
        return None
    top, headed = start
    if headed:
        return Header(rows[top], delimiter, _number(text, lines[top]), lines[top].end() + 1)
    return Header(
        numbered(len(rows[top])), delimiter, text.count("\n", 0, lines[top].start()), lines[top].start(), headed=False
    )


def without_alignment(text: str, options: Options) -> str:
    """Return a table that is lined up with runs of tabs, with one tab for each. Empty cells stay, if they may be so."""
    first = [found[0] for found in _first_lines(text) if "\t" in found[0] and not _is_comment(found[0])]
    if len({tuple(not cell.strip() for cell in line.split("\t")) for line in first}) < 2:
        return text
    plain = re.sub(r"(?m)^[\t ]+|(?<![\t ])[\t ]+$", "", re.sub(r"\t[\t ]+", "\t", text))
    tabs = {line.count("\t") for line in plain.split("\n") if not _is_comment(line)}
    named = options.roles.split(",") if isinstance(options.roles, str) else options.roles or ()
    is_aligned = len({line.count("\t") for line in first}) > 1 or len(named) - 1 in tabs - {0}
    return plain if len(tabs - {0}) == 1 and is_aligned else text


def text_sheet(text: str) -> Sheet:
    """Return a row of cells for each line."""
    if re.match(r"\s*(\w+\s*=\s*)?(array\()?\[", text):  # as NumPy or MATLAB prints a matrix
        text = re.sub(r"(?m)[,;]? *$", "", re.sub(r"\w+\s*=|array|[\[\]()]", "", text))
    delimiter = _delimiter([found[0] for found in _first_lines(text) if not _is_comment(found[0])])
    lines = _first_lines(text)
    if lines and (width := len(_cells(lines[-1][0], delimiter))) > _WIDEST_TABLE:
        check_counts(cells=width * sum(1 for _ in re.finditer(r"[^\n]{100,}", text)), place="The matrices")

    def where(row: int, column: int) -> str:
        line = _number(text, next(islice(_RECORD.finditer(text), row, None)))
        return f"Line {line}" if column < 0 else f"Line {line}, column {column + 1}"

    return Sheet("", _TextRows(text, delimiter), where, _usual_decimal(delimiter), _comments(text), delimiter == " ")


def _comments(text: str) -> list[str]:
    return [found[0] for found in islice(_COMMENT_LINE.finditer(text), HEADER_SEARCH_ROWS)]


@dataclass(frozen=True)
class _TextRows:
    """Splits lines only as they are asked for, since a long list of flows is soon seen to be no matrix."""

    text: str
    delimiter: str

    def __iter__(self) -> Iterator[Row]:
        for found in _RECORD.finditer(self.text):
            line = "" if _is_comment(found[0]) or found[0].startswith("%") else found[0]
            if "#" in line:
                line = re.sub(r"(?<=[0-9])[ \t]+#\s.*", "", line)
            yield _cells(line, self.delimiter)


def _first_lines(text: str) -> list[re.Match[str]]:
    """Return the first lines that are not blank. Comments do not count toward their number, within reason."""
    lines, plain = [], 0
    for found in islice(filter(lambda each: each[0], _RECORD.finditer(text)), 20 * HEADER_SEARCH_ROWS):
        if not found[0].isspace():
            lines.append(found)
            plain += not _is_comment(found[0])
        if plain == HEADER_SEARCH_ROWS:
            break
    return lines


def _number(text: str, line: re.Match[str]) -> int:
    """Return the number of the line on which a record ends."""
    return text.count("\n", 0, line.end()) + 1


def _is_comment(line: str) -> bool:
    return line.lstrip().startswith((*_COMMENT, "sep=")) and not ERROR_VALUE.match(line.lstrip())


def _delimiter(lines: list[str]) -> str:
    """Return the delimiter that most lines with numbers have. Numbers with spaces between may hold commas."""
    lines = [line[:_DELIMITER_SAMPLE].strip(" ") for line in lines if re.search("[0-9]", line)]
    lines = [line for line in lines if not _PROSE.search(line)] or lines
    spaced = [line for line in lines if " " in line and all(map(is_figure, line.split()[:-1]))]
    if 2 * len(spaced) > len(lines) and not any(
        re.search(r"\t.*[0-9] [0-9]{3}\b|[0-9] +[,;|]", each) for each in spaced
    ):
        return " "
    return next((each for each in "\t;|," if 2 * sum(each in line for line in lines) >= max(len(lines), 1)), " ")


def _usual_decimal(delimiter: str) -> str:
    return "comma" if delimiter == ";" else "point"


def _cells(line: str, delimiter: str) -> list[str]:
    if '"' not in line:
        return line.split() if delimiter == " " else [cell.strip() for cell in line.split(delimiter)]
    try:
        cells = next(csv.reader([line], delimiter=delimiter, skipinitialspace=True))
        return [cell.strip().replace("\n", " ") for cell in cells]
    except csv.Error:
        return [line]


def _header_cells(line: str, delimiter: str) -> list[str]:
    if delimiter == " " and '"' not in line:
        return re.split(r"\s+(?![\s(\[])", line.lstrip("#/ \t").strip())
    return _cells(line, delimiter)


def read_delimited(text: str, header: Header, options: Options, notices: Notices) -> Grid:
    """Return the cells below the header."""
    above = list(_RECORD.finditer(text[: header.end].removesuffix("\n")))[: -1 if header.headed else None]
    if skipped := [found for found in above if found[0].strip(" \t,;") and not _is_comment(found[0])]:
        place = (
            f"line {_number(text, skipped[0])} as a title"
            if len(skipped) == 1
            else f"{len(skipped)} lines above the table"
        )
        notices.append(f"Skipped {place}: {shown(skipped[0][0])}{' and on' if skipped[1:] else ''}.")
    body = text[header.end :]
    _check_row_count(body)
    comments = _comments(body) if "#" in body or "//" in body else []
    body, prose = _without_prose(_without_comments(body, header, options, notices), header)
    header = _with_row_names(header, body)
    if prose:
        notices.append(f"Skipped the text below the table, from {shown(prose[0])} on.")
    if header.delimiter == " ":
        body = re.sub(r"(?m)^[ \t]+|[ \t]+$", "", body).replace("\t", " ")
    columns = _regular_columns(body, header) or _ragged_columns(body, header)

    def where(row: int, _column: int) -> str:
        return f"Line {header.line if row < 0 else next(islice(_rows(body, header), row, None))[0]}"

    notes = [line.strip(" \t,;") for line in (*(found[0] for found in above), *comments, *prose)]
    rows = [_cells(found[0], header.delimiter) for found in above]
    return Grid(header.cells, columns, where, _usual_decimal(header.delimiter), True, header.headed, notes, rows)


def _with_row_names(header: Header, body: str) -> Header:
    """Give the header a first cell, if it has none for the rows' names. R and pandas print a table so."""
    lines = [found[0].strip() for found in _first_lines(body)]
    rows = [_cells(line, header.delimiter) for line in lines]
    if not (header.headed and rows) or any(len(row) != len(header.cells) + 1 or not row[-1] for row in rows):
        return header
    # Decimal commas could also make each row one cell too long.
    are_names = header.delimiter != "," or all(line.startswith('"') for line in lines)
    return (
        header._replace(cells=["", *header.cells])
        if are_names and len({row[0] for row in rows}) == len(rows)
        else header
    )


def _without_prose(body: str, header: Header) -> tuple[str, list[str]]:
    """Return the rows, and the lines of prose after them. A faulty row stays, so that it is refused by its line."""
    first = _cells(body.lstrip()[:_LONGEST_HEADER].partition("\n")[0], header.delimiter)
    numeric = [at for at, cell in enumerate(first) if is_figure(cell)]
    tail = body.rfind("\n", 0, max(len(body) - _LONGEST_HEADER, 0)) + 1
    records = list(_RECORD.finditer(body.rstrip(), tail))[-HEADER_SEARCH_ROWS - 1 :]
    lines = [found[0] for found in records]
    end = len(lines)
    for at in range(len(lines) - 1, 0, -1) if numeric else ():
        cells = _cells(lines[at], header.delimiter)
        figures = [is_figure(cells[column]) for column in numeric if column < len(cells)]
        if header.delimiter == " ":
            is_faulty = len(cells) == len(first) and 2 * sum(figures) >= len(figures) - 1
            is_row = bool(cells) and (all(figures) or is_faulty)
        else:  # in prose, a space follows each comma
            is_row = any(figures) or bool(re.search(f"[{header.delimiter}][^ ]", lines[at]))
        is_footer = _FOOTER.fullmatch(lines[at]) and (header.delimiter != " " or lines[at][0] in "([")
        if is_row and not is_footer:
            break
        is_heading = end < len(lines) and len(cells) == 1 and cells[0]
        end = at if is_heading or is_footer or _PROSE.search(lines[at]) else end
    return (body[: records[end].start()], lines[end:]) if end < len(lines) else (body, [])


def _check_row_count(body: str) -> None:
    if body.count("\n") > MAX_FLOWS:
        ends = np.frombuffer(body.encode(), np.uint8) == ord("\n")
        check_counts(flows=int(np.count_nonzero(ends[1:] > ends[:-1])), place="The table")


def _without_comments(body: str, header: Header, options: Options, notices: Notices) -> str:
    """Blank out the comments, keeping every line's number."""
    if "#" not in body and "//" not in body:
        return body
    delimiter, like_rows = header.delimiter, []

    def blank(match: re.Match[str]) -> str:
        if match["quoted"] or ERROR_VALUE.match(match[0].lstrip()):
            return match[0]
        if match["line"] and match[0].count(header.delimiter) == len(header.cells) - 1:
            like_rows.append(match[0])
            return match[0] if "comments" in options.assumed else ""
        return ""

    stripped = re.sub(
        rf'(?m)(?P<quoted>(?<![^\n{delimiter}]) *"[^"]*(?:""[^"]*)*")'
        rf"|(?P<line>^[ \t]*(?:#|//).*)|(?<=[0-9])[ \t]+#[^\n{delimiter.strip(' ')}]*$",
        blank,
        body,
    )
    if like_rows and not stripped.strip():
        return body  # every coflow's name begins with #
    like_rows = [row for row in like_rows if delimiter != " " or any(map(is_figure, row.split()))]
    if like_rows and "comments" not in options.assumed:
        notice = f"Skipped {counted(len(like_rows), 'commented-out row')}, such as {shown(like_rows[0])}."
        notices.append(Guess(notice, assuming("comments", "rows")))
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
    width = max((at for at, cell in enumerate(header.cells) if cell), default=0) + 1
    columns: list[list[str]] = [[] for _ in header.cells]
    short, last, first = [], 0, "header" if header.headed else "first row"
    for line, cells in _rows(body, header):
        if any(cell.strip() for cell in cells[len(header.cells) :]):
            raise TraceError(
                f"Line {line}: it has {len(cells)} values, but the {first} has {width}. "
                "Remove the surplus, or quote a value that holds the delimiter."
            )
        if any(cell.strip() for cell in cells):
            last = line
            if len(cells) < width:
                short.append((line, len(cells)))
        for column, cell in zip(columns, [*cells, *[""] * (len(columns) - len(cells))], strict=False):
            column.append(cell)
    # Some programs leave out empty cells at a row's end, but a short last row alone was cut off.
    if len(short) == 1 and short[0][0] == last:
        raise TraceError(
            f"Line {last}: it has {short[0][1]} of the {first}'s {width} values, so it is cut off. "
            "Complete it or remove it."
        )
    return [pd.Series(column, dtype="str") for column in columns]
