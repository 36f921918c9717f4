"""Cells as containers yield them: under a header, or as plain rows in which a header is still to be found."""

from collections import Counter
from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass
from typing import NamedTuple

import pandas as pd

from ocsviz.traces.tables.cells import is_blank, is_figure

HEADER_SEARCH_ROWS = 60

Row = Sequence[object]


@dataclass(frozen=True)
class Grid:
    """Raw cells under a header.

    Attributes
    ----------
    where
        Names a row (from 0; -1 is the header) and a column for an error message.
    usual_decimal
        The decimal mark that such a file usually has, or the empty string if either is as likely.
    guarded
        Whether text may carry the apostrophe that keeps spreadsheets from running it.
    headed
        False if the file has no header, and the columns are only numbered.
    notes, above
        The titles and comments around the table, and the cells of the rows above its header.
    """

    header: Sequence[str]
    columns: Sequence[pd.Series]
    where: Callable[[int, int], str]
    usual_decimal: str = "point"
    guarded: bool = False
    headed: bool = True
    notes: Sequence[str] = ()
    above: Sequence[Row] = ()

    def first_cells(self, at: int) -> list[object]:
        """Return those of a column's first cells that are not blank."""
        return [cell for cell in self.columns[at].iloc[:HEADER_SEARCH_ROWS].tolist() if not is_blank(cell)]


class Sheet(NamedTuple):
    """Raw rows, which may hold a table or matrices. `where`, `usual_decimal` and `notes` are as for a `Grid`."""

    name: str
    rows: Iterable[Row]
    where: Callable[[int, int], str]
    usual_decimal: str = "point"
    notes: Sequence[str] = ()
    spaced: bool = False  # whether spaces divide the cells, so that each word of a title is one
    merged: Sequence[tuple[int, int, int]] = ()  # each merged cell's first row, last row and column, once rows are read


def numbered(width: int) -> list[str]:
    """Return the header of a table that has none."""
    return [str(at + 1) for at in range(width)]


def table_top(rows: Sequence[Row]) -> tuple[int, bool] | None:
    """Judge by shape alone: return the row where a table begins, and whether that row is a header."""
    filled = [sum(not is_blank(cell) for cell in row) for row in rows]
    data = [at for at, row in enumerate(rows) if filled[at] > 1 and any(map(is_figure, row))]
    if not data:
        return None
    typical = [at for at in data if 2 * sum(map(is_figure, rows[at])) > filled[at]] or data  # prose has numbers too
    width = Counter(len(rows[at]) for at in reversed(typical)).most_common(1)[0][0]
    usual = Counter(filled[at] for at in reversed(typical)).most_common(1)[0][0]
    top = next((at for at in data if len(rows[at]) == width and 2 * filled[at] > usual), data[0])
    above = next((at for at in reversed(range(top)) if filled[at]), None)
    if above is None or len(rows[above]) != width or 2 * filled[above] <= usual or any(map(is_figure, rows[above])):
        return top, False
    return above, True


def record_place(row: int, _column: int) -> str:
    """Name a row of a container that has no lines."""
    return f"Row {row + 1}" if row >= 0 else "The header"
