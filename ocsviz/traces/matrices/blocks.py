"""Cutting a sheet into blocks of numbers, and the titles and settings that stand between them."""

from collections.abc import Iterator
from dataclasses import dataclass, field
from itertools import islice
from typing import NamedTuple

from ocsviz.traces.tables.cells import is_blank, is_figure, is_missing, label_text
from ocsviz.traces.tables.grid import HEADER_SEARCH_ROWS, Row, Sheet
from ocsviz.traces.tables.totals import STATISTIC

_SAMPLE = 12  # cells that tell what kind of row it is
_TITLE_CELLS = 40


class Numbered(NamedTuple):
    """A row, and its place in the sheet."""

    at: int
    cells: Row

    @property
    def label(self) -> str:
        return label_text(self.cells[0])

    @property
    def text(self) -> str:
        return " ".join(label_text(cell) for cell in self.cells[:_TITLE_CELLS] if not is_blank(cell))

    @property
    def width(self) -> int:
        """The number of cells, without the blank ones at the end."""
        return next((at for at in range(len(self.cells), 0, -1) if not is_blank(self.cells[at - 1])), 0)


@dataclass
class Block:
    """Rows of numbers, each perhaps behind a label, and the other rows since the last block.

    The last block of a sheet may have no rows.
    """

    above: list[Numbered] = field(default_factory=list)
    rows: list[Numbered] = field(default_factory=list)


def is_word(cell: object) -> bool:
    """Tell whether a cell can be no amount."""
    return not is_figure(cell) and not is_missing(cell)


def left_margin(sheet: Sheet) -> int:
    """Return the number of blank columns on the left."""
    rows = islice(sheet.rows, HEADER_SEARCH_ROWS)
    starts = (next((at for at, cell in enumerate(row) if not is_blank(cell)), None) for row in rows)
    return min((start for start in starts if start is not None), default=0)


def blocks(sheet: Sheet, *, blanks_divide: bool, least_rows: int, most_rows: int) -> Iterator[Block]:
    """Yield a sheet's blocks. One that is taller than `most_rows` comes cut short, and ends the search."""
    above: list[Numbered] = []
    pending: Block | None = None
    for run, is_named in _runs(sheet, blanks_divide, most_rows):
        width = max(row.width for row in run)
        is_wide = _has_amounts(run[0]) and width - is_word(run[0].cells[0]) > 1
        if len(run) >= least_rows and (is_wide or is_named):
            if pending and _is_preamble(pending.rows, run):
                above = pending.above + pending.rows + above
            elif pending:
                yield pending
            pending, above = Block(above, run), []
        else:
            above += run
            if len(above) > HEADER_SEARCH_ROWS and not pending:
                break
    if pending:
        yield pending
    if above:
        yield Block(above)


def _is_preamble(rows: list[Numbered], below: list[Numbered]) -> bool:
    """Tell pairs of numbers above a wider matrix, such as a histogram, from a matrix of two ports."""
    is_narrow = all(row.width == 2 and is_figure(row.cells[0]) for row in rows) and max(row.width for row in below) > 2
    is_square = len(rows) in (2, len(rows[0].cells))
    return is_narrow and (not is_square or below[0].at == rows[-1].at + 1)


def _has_amounts(row: Numbered) -> bool:
    """Tell whether a row is mostly numbers after its first cell, so that one bad cell is named rather than missed."""
    cells = list(islice((cell for cell in row.cells[1:] if not is_blank(cell)), _SAMPLE))
    words = sum(map(is_word, cells))
    return 2 * words < len(cells) + (not is_word(row.cells[0])) if cells else not is_word(row.cells[0])


def _runs(sheet: Sheet, blanks_divide: bool, most_rows: int) -> Iterator[tuple[list[Numbered], bool]]:
    """Yield each run of rows that are alike, or that the header above them names, and whether it does."""
    run: list[Numbered] = []
    header: Row = ()
    ports: set[str] = set()  # those that the header names, and that have had no row yet
    left = left_margin(sheet)
    rows = (Numbered(at, cells[left:]) for at, cells in enumerate(sheet.rows))
    for row in _with_one_header(row for row in rows if row.width):
        if len(run) == 1 and not header and (ports := _ports_named(run[0], row)):
            yield run, False
            run, header = [], run[0].cells
        elif run and (row.cells == header or not _continues(run, row, ports, blanks_divide)):
            yield run, bool(header)
            run, header, ports = [], (), set()
        ports.discard(row.label)
        run.append(row)
        if len(run) > most_rows:
            break
    if run:
        yield run, bool(header)


def _with_one_header(rows: Iterator[Numbered]) -> Iterator[Numbered]:
    """Yield the rows, with a header put next to its matrix if a line stands between. pandas names the rows there."""
    window: list[Numbered] = []
    for row in rows:
        window.append(row)
        if len(window) == 3:
            header, between, _ = window
            if not any(map(is_figure, (header.cells[0], *between.cells[:_SAMPLE]))) and row.label:
                labels, own = (set(map(label_text, each.cells[1:])) for each in (header, between))
                if row.label in labels - own and between.label not in labels:
                    yield from [between._replace(at=header.at)] if between.width > 1 else []
                    corner = header.label if between.width > 1 else between.label
                    window[:2] = [Numbered(between.at, [corner, *header.cells[1:]])]
                    continue
            yield window.pop(0)
    yield from window


def _ports_named(header: Numbered, row: Numbered) -> set[str]:
    """Return the labels of a header that has words among them, if a row has one of them in front."""
    if is_figure(header.cells[0]) and len(header.cells) == len(row.cells):
        return set()
    labels = [label_text(cell) for cell in header.cells[max(len(header.cells) - len(row.cells) + 1, 0) : header.width]]
    has_words = not all(is_figure(each) or is_missing(each) for each in labels)
    return set(labels) if has_words and all(labels) and row.label in labels else set()


def _is_margin(row: Numbered, run: list[Numbered]) -> bool:
    """Tell whether a row whose label is of another kind than the first may yet be the matrix's, as its total is."""
    is_a_header = any(map(is_word, row.cells[1:])) or {each.label for each in run} <= {*map(label_text, row.cells[1:])}
    return not is_a_header and not STATISTIC.fullmatch(row.label)


def _continues(run: list[Numbered], row: Numbered, ports: set[str], blanks_divide: bool) -> bool:
    first = run[0]
    if len(row.cells) != len(first.cells):
        return False
    if row.label in ports:
        return True
    if (blanks_divide and row.at > run[-1].at + 1) or not _has_amounts(first):
        return False
    if is_word(row.cells[0]) != is_word(first.cells[0]):
        return len(run) > 1 and row.width == max(each.width for each in run) and _is_margin(row, run)
    if row.cells == first.cells and not is_figure(row.cells[0]):
        return False  # the header again
    if is_word(row.cells[0]) and row.width > run[-1].width and any(map(is_word, row.cells[1:_SAMPLE])):
        return False  # a line of settings, such as "ports, 3, load, 0.5"
    # A port that sends nothing has only its label, which is much like the one before.
    return _has_amounts(row) or (row.width == 1 and abs(len(row.label) - len(run[-1].label)) <= 1)
