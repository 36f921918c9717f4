"""One coflow's demand matrix as it was found in a file, and cutting up a block that holds several."""

from __future__ import annotations

import math
from collections.abc import Callable, Sequence
from typing import NamedTuple

import numpy as np

from ocsviz.model import TraceError
from ocsviz.model.guesses import Guess, Notices, assuming, choosing
from ocsviz.model.limits import check_counts
from ocsviz.traces.files.arrays import Array
from ocsviz.traces.options import Options
from ocsviz.traces.tables.cells import label_text


class NoMatrixError(TraceError):
    """Cells that cannot be, or may not be, demand matrices."""


class Matrix(NamedTuple):
    """Ports without labels count from 0. `place` names a cell for a message."""

    name: str
    values: Array
    place: Callable[[int, int], str]
    src: Sequence[str] = ()
    dst: Sequence[str] = ()
    titles: Sequence[str] = ()  # its own, and the corner between its labels
    notes: tuple[str, ...] = ()  # the text that goes with all matrices of its sheet
    corner: str = ""

    def part(self, rows: Sequence[int], columns: Sequence[int]) -> Matrix:
        """Return some of the rows and columns."""
        return self._replace(
            values=self.values[np.ix_(rows, columns)],
            place=lambda row, column: self.place(rows[row], columns[column]),
            src=self.src and [self.src[at] for at in rows],
            dst=self.dst and [self.dst[at] for at in columns],
        ).labelled_alike()

    def transposed(self) -> Matrix:
        return self._replace(values=self.values.T, place=lambda i, j: self.place(j, i), src=self.dst, dst=self.src)

    def labelled_alike(self) -> Matrix:
        """Give a square's one side the labels of the other, if it has none."""
        is_square = self.values.shape[0] == self.values.shape[1]
        return self._replace(src=self.src or self.dst, dst=self.dst or self.src) if is_square else self


def without_gaps(values: Array, notices: Notices) -> Array:
    """Return an array with 0 for each NaN."""
    if not isinstance(values, np.ndarray) or not (gaps := np.isnan(values)).any():
        return values
    notices.append("Took the matrix's empty cells as 0.")
    return np.where(gaps, 0.0, values)


def cut_up(block: Matrix, options: Options, notices: Notices, *, may_be_stacked: bool) -> list[Matrix]:
    """Return the matrices of a block. It is one matrix if it is square, or if nothing else fits."""
    height, width = block.values.shape
    side = math.isqrt(width)
    if options.format == "matrix-per-line":
        return _per_line(block)
    if height == width or "block" in options.assumed or not isinstance(block.values, np.ndarray):
        return [block]
    others = choosing("format", ["matrix-per-line"]) if side > 2 and side**2 == width else []
    if others and not block.dst and not block.values[:, :: side + 1].any():
        notice = f"Took each line as a {side}×{side} matrix, since that leaves the diagonals empty."
        notices.append(Guess(notice, assuming("block", "whole")))
        return _per_line(block)
    if may_be_stacked and height % width == 0 and len(set(block.src)) <= width:
        notice = f"Cut the {height:,} rows into matrices of {width} rows each."
        notices.append(Guess(notice, others + assuming("block", "whole")))
        return [block.part(range(top, top + width), range(width)) for top in range(0, height, width)]
    notices += [Guess(f"Took the block as one {height}×{width} matrix.", others)] if others else []
    return [block]


def _per_line(block: Matrix) -> list[Matrix]:
    """Take each line as a matrix, row after row. One value more, in front, is its time or name."""
    height, width = block.values.shape
    side = math.isqrt(width)
    lead = width - side**2
    if lead > 1 or not isinstance(block.values, np.ndarray):
        raise TraceError(f"{block.place(0, 0)}: the line has {width:,} values. Give N² of them for N ports.")
    check_counts(coflows=height, place="The matrices")
    names = block.src or [label_text(value) if lead else "" for value in block.values[:, 0].tolist()]

    def line(at: int) -> Matrix:
        values = block.values[at, lead:].reshape(side, side)
        return Matrix(names[at], values, lambda i, j: block.place(at, lead + i * side + j), notes=block.notes)

    return [line(at) for at in range(height)]
