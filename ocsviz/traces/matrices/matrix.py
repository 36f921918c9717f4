"""One coflow's demand matrix, as it was found in a file."""

from __future__ import annotations

from collections.abc import Callable, Sequence
from typing import NamedTuple

import numpy as np

from ocsviz.model import TraceError
from ocsviz.traces.files.arrays import Array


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
