"""Cutting a sheet into blocks of numbers, and the titles and settings that stand between them."""

from collections.abc import Iterator
from dataclasses import dataclass, field
from itertools import islice
from typing import NamedTuple

from ocsviz.traces.tables.cells import is_blank, is_figure
from ocsviz.traces.tables.grid import HEADER_SEARCH_ROWS, Row, Sheet
from ocsviz.traces.tables.totals import is_total_word

NOTHING = ("", "-", "–", "—", "x", "X")  # what people write where a port sends nothing

_SAMPLE = 12  # cells that tell what kind of row it is


class Numbered(NamedTuple):
    """A row, and its place in the sheet."""

    at: int
    cells: Row

    @property
    def text(self) -> str:
        return " ".join(label_text(cell) for cell in self.cells[:_SAMPLE] if not is_blank(cell))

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


def label_text(cell: object) -> str:
    """Return a cell as a label: a workbook's 1.0 is 1."""
    if is_blank(cell):
        return ""
    return str(int(cell)) if isinstance(cell, float) and cell.is_integer() else str(cell).strip()


def is_word(cell: object) -> bool:
    """Tell whether a cell can be no amount."""
    return not is_blank(cell) and not is_figure(cell) and cell not in NOTHING


def margin(sheet: Sheet) -> int:
    """Return the number of blank columns on the left."""
    rows = islice(sheet.rows, HEADER_SEARCH_ROWS)
    starts = (next((at for at, cell in enumerate(row) if not is_blank(cell)), None) for row in rows)
    return min((start for start in starts if start is not None), default=0)


def blocks(sheet: Sheet, *, blanks_divide: bool, most_rows: int) -> Iterator[Block]:
    """Yield a sheet's blocks. One that is taller than `most_rows` comes cut short, and ends the search."""
    above: list[Numbered] = []
    pending: Block | None = None
    for run in _runs(sheet, blanks_divide, most_rows):
        is_block = (
            len(run) > 1 and _has_amounts(run[0]) and max(row.width for row in run) - is_word(run[0].cells[0]) > 1
        )
        if pending and not is_block and not above and _is_total(run, pending.rows[-1]):
            pending.rows += run
        elif is_block:
            if pending:
                yield pending
            pending, above = Block(above, run), []
        elif len(above := above + run) > HEADER_SEARCH_ROWS:
            break
    if pending:
        yield pending
    if above:
        yield Block(above)


def _is_total(run: list[Numbered], last: Numbered) -> bool:
    """Tell a row of totals under numbered rows from the header of the next block, whose labels count up."""
    if len(run) > 1 or run[0].at > last.at + 2 or len(run[0].cells) != len(last.cells) or not _has_amounts(run[0]):
        return False
    labels = [label_text(cell) for cell in run[0].cells[1:3]]
    is_wide = run[0].width >= max(last.width - 1, 3) and run[0].at == last.at + 1
    return is_total_word(run[0].cells[0]) or (is_wide and labels not in (["0", "1"], ["1", "2"]))


def _has_amounts(row: Numbered) -> bool:
    """Tell whether a row is mostly numbers after its first cell, so that one bad cell is named rather than missed."""
    cells = list(islice((cell for cell in row.cells[1:] if not is_blank(cell)), _SAMPLE))
    words = sum(map(is_word, cells))
    return 2 * words < len(cells) + (not is_word(row.cells[0])) if cells else not is_word(row.cells[0])


def _runs(sheet: Sheet, blanks_divide: bool, most_rows: int) -> Iterator[list[Numbered]]:
    """Yield the runs of rows that are alike: as wide, and with or without a word in front."""
    run: list[Numbered] = []
    left = margin(sheet)
    for at, cells in enumerate(sheet.rows):
        row = Numbered(at, cells[left:])
        if not row.width:
            continue
        if run and not _continues(run, row, blanks_divide):
            yield run
            run = []
        run.append(row)
        if len(run) > most_rows:
            break
    if run:
        yield run


def _continues(run: list[Numbered], row: Numbered, blanks_divide: bool) -> bool:
    first = run[0]
    if (blanks_divide and row.at > run[-1].at + 1) or len(row.cells) != len(first.cells) or not _has_amounts(first):
        return False
    if is_word(row.cells[0]) != is_word(first.cells[0]):
        return False
    if row.cells == first.cells and not is_figure(row.cells[0]):
        return False  # the header again
    if is_word(row.cells[0]) and row.width > run[-1].width and any(map(is_word, row.cells[1:_SAMPLE])):
        return False  # a line of settings, such as "ports, 3, load, 0.5"
    # A port that sends nothing has only its label, which is much like the one before.
    before, label = label_text(run[-1].cells[0]), label_text(row.cells[0])
    return _has_amounts(row) or (row.width == 1 and abs(len(label) - len(before)) <= 1)
