"""Finding demand matrices among a sheet's blocks: their numbers, their totals, and whether they are matrices at all."""

import re
from collections.abc import Callable, Sequence
from contextlib import suppress
from dataclasses import dataclass, replace
from fractions import Fraction
from typing import NamedTuple

import numpy as np

from ocsviz.model import Floats, TraceError
from ocsviz.model.limits import MAX_FLOWS, MAX_PORTS, check_counts
from ocsviz.model.wording import counted
from ocsviz.traces.files.arrays import Array
from ocsviz.traces.files.text import shown
from ocsviz.traces.matrices.blocks import NOTHING, Block, Numbered, blocks, is_word, margin
from ocsviz.traces.matrices.layout import Layout, are_alike, count_up, layout_of
from ocsviz.traces.tables.cells import cell_column, is_blank, is_figure, read_numbers
from ocsviz.traces.tables.grid import Sheet
from ocsviz.traces.tables.names import unit_in
from ocsviz.traces.tables.totals import adds_up, is_total_word

_WIDEST_FLOW_LIST = 6  # coflow, src, dst, size, weight, arrival
_LONGEST_COUNT_LINE = 3  # numbers, as in "M N N" above the matrices
_WEIGHT = re.compile(r"(?i)\bweight[ :=]+([0-9]+(?:[.,][0-9]+)?)(?![\w.,]*\w)")
_UNIT = re.compile(r"\b(?:[kKMGT]i?B|[kKMGT]?(?i:bytes|bits?))\b")


class Matrix(NamedTuple):
    """One coflow's demand, with a row per ingress port. Ports without labels count from 0."""

    name: str
    values: Array
    place: Callable[[int, int], str]
    src: Sequence[str] = ()
    dst: Sequence[str] = ()
    unit: Fraction | None = None  # in MB, if a title names one
    weight: float = np.nan  # likewise


class NoMatrixError(TraceError):
    """Cells that cannot be, or may not be, demand matrices."""


def find_matrices(sheet: Sheet, decimal: str | None, notices: list[str], *, insist: bool) -> list[Matrix]:
    """Return a sheet's matrices. Unless the user insists on them, what could as well be a list of flows is none."""
    search = _Search(sheet, decimal, insist, margin(sheet), [])
    try:
        found = search.matrices(blanks_divide=True)
    except NoMatrixError:
        search = replace(search, notices=[])
        found = search.matrices(blanks_divide=False)  # stray blank rows
    notices += search.notices
    return found


@dataclass(frozen=True)
class _Search:
    sheet: Sheet
    decimal: str | None
    insist: bool
    left: int
    notices: list[str]

    def matrices(self, *, blanks_divide: bool) -> list[Matrix]:
        found: list[Matrix] = []
        skipped: list[Numbered] = []
        shapes = set()
        for block in blocks(
            self.sheet, blanks_divide=blanks_divide, most_rows=MAX_FLOWS if self.insist else MAX_PORTS + 2
        ):
            titles = block.above
            if block.rows:
                matrix, titles = self._matrix(block)
                shapes.add(matrix.values.shape)
                if blanks_divide and len(shapes) > 1 and any(height != width for height, width in shapes):
                    raise self._doubt(block.rows[0], "the blocks differ in shape")
                found += self._unstacked(matrix)
                check_counts(coflows=len(found), place=self.sheet.where(block.rows[0].at, -1))
            self._check_titles(titles, block)
            skipped += titles
        if not found:
            raise NoMatrixError("The file holds no block of numbers. Give a row of numbers for each ingress port.")
        if skipped:
            self.notices.append(f"Skipped {counted(len(skipped), 'line')} of text, such as {shown(skipped[0].text)}.")
        return found

    def _doubt(self, row: Numbered, cause: str) -> NoMatrixError:
        return NoMatrixError(f"{self.sheet.where(row.at, -1)}: {cause}. Give N rows of N numbers for each coflow.")

    def _check_titles(self, titles: list[Numbered], block: Block) -> None:
        """Only words, and a short line of counts above a matrix, may be passed over."""
        most = min(_LONGEST_COUNT_LINE, block.rows[-1].width - 1) if block.rows else 0
        for row in titles:
            figures = sum(map(is_figure, row.cells))
            if (is_figure(row.cells[0]) and figures == row.width > most) or figures > _LONGEST_COUNT_LINE + 1:
                raise self._doubt(row, "the row is not as long as those of the matrix, or stands apart")

    def _matrix(self, block: Block) -> tuple[Matrix, list[Numbered]]:
        """Return a block's matrix, and the rows above it that are not its header."""
        layout = layout_of(block)
        rows, first = layout.rows, int(bool(layout.src))
        width = len(layout.dst) or max(
            max(row.width for row in rows) - first, min(len(rows), len(rows[0].cells) - first)
        )
        is_tall = abs(len(rows) - width) > 1 and not (layout.src and layout.dst)
        if not self.insist and (layout.is_doubtful or is_tall):
            raise self._doubt(rows[0], "these rows may be a list of flows")
        if not width or any(row.width > first + width for row in rows):
            raise self._doubt(max(rows, key=lambda row: row.width), "the row is longer than the header")
        if any(
            all(is_word(row.cells[at]) for row in rows) for at in range(first, min(first + width, len(rows[0].cells)))
        ):
            raise self._doubt(rows[0], "a column holds no numbers")

        def place(row: int, column: int) -> str:
            return self.sheet.where(rows[row].at, self.left + first + column)

        cells = [cell for row in rows for cell in [*row.cells[first:], *[""] * width][:width]]
        titles = [row.text for row in layout.titles]
        unit = _UNIT.search(" ".join([*titles, layout.corner, self.sheet.name]))
        values = self._numbers(cells, lambda at, _: place(*divmod(at, width))).reshape(-1, width)
        name = titles[-1] if titles else layout.corner
        matrix = Matrix(name, values, place, layout.src, layout.dst, unit_in(unit[0], "size") if unit else None)
        if weight := _WEIGHT.search("\n".join(titles)):
            matrix = matrix._replace(weight=float(weight[1].replace(",", ".")))
            self.notices.append("Took the weights from the text above the matrices.")
        matrix = self._without_totals(matrix)
        if not self.insist and not _is_plainly_a_matrix(matrix, layout):
            raise self._doubt(rows[0], "these rows may be a list of flows")
        return _labelled_alike(matrix), layout.titles

    def _numbers(self, cells: list[object], place: Callable[[int, str], str]) -> Floats:
        kinds = set(map(type, cells))
        if kinds <= {int, float} or (
            kinds == {str} and self.sheet.usual_decimal == "point" and self.decimal != "comma"
        ):
            with suppress(ValueError, OverflowError):
                if np.isfinite(values := np.array(cells, np.float64)).all():
                    return values
        column = cell_column([None if is_blank(cell) or cell in NOTHING else cell for cell in cells])
        values = read_numbers({"size": column}, place, self.decimal, self.sheet.usual_decimal, self.notices)["size"]
        if np.isnan(values).any():
            self.notices.append("Took the matrix's empty cells as 0.")
        return np.where(np.isnan(values), 0.0, values)

    def _without_totals(self, matrix: Matrix) -> Matrix:
        """Leave out a row and a column of totals, known by their label or else by their sums."""
        values, labels = matrix.values, [matrix.src, matrix.dst]
        worded = [next((at for at in (len(side) - 1, 0) if side and is_total_word(side[at])), None) for side in labels]
        is_open = worded == [None, None] and not all(map(are_alike, labels))
        summed = _last_are_sums(values) if is_open else (False, False)
        drop = [values.shape[axis] - 1 if summed[axis] else worded[axis] for axis in (0, 1)]
        if drop == [None, None]:
            return matrix
        rows, columns = ([at for at in range(values.shape[axis]) if at != drop[axis]] for axis in (0, 1))
        inner = values[np.ix_(rows, columns)]
        for axis, total in enumerate(drop):
            if total is not None and not adds_up(values.take(total, axis)[(columns, rows)[axis]], inner.sum(axis)):
                place = matrix.place(*((total, 0), (0, total))[axis])
                self.notices.append(f"{place}: these totals are not the sums of the matrix. Check that none is lost.")
        what = " and ".join(name for name, total in zip(("a row", "a column"), drop, strict=True) if total is not None)
        self.notices.append(f"Left out {what} of totals.")
        src, dst = (
            [side[at] for at in kept] if side else () for side, kept in zip(labels, (rows, columns), strict=True)
        )
        return matrix._replace(values=inner, src=src, dst=dst, place=lambda i, j: matrix.place(rows[i], columns[j]))

    def _unstacked(self, matrix: Matrix) -> list[Matrix]:
        """Cut a block that is several times as tall as it is wide into squares."""
        height, width = matrix.values.shape
        if height == width or height % width or len(set(matrix.src)) > width:
            return [matrix]
        self.notices.append(f"Cut the {height:,} rows into matrices of {width} rows each.")

        def part(top: int) -> Matrix:
            rows = slice(top, top + width)
            square = matrix._replace(values=matrix.values[rows], src=matrix.src[rows])
            return _labelled_alike(square._replace(place=lambda i, j: matrix.place(top + i, j)))

        return [part(top) for top in range(0, height, width)]


def _last_are_sums(values: Floats) -> tuple[bool, bool]:
    """Tell whether the last row, and the last column, are totals without which a square is left."""
    height, width = values.shape

    def is_sum(part: Floats) -> bool:
        is_telling = len(part) > 2 and np.count_nonzero(part[-1]) > 1
        return bool(is_telling and np.allclose(part[-1], part[:-1].sum(axis=0), rtol=1e-9, atol=0))

    if height == width:
        kept = slice(-1 if height > 3 and values[-1, -1] == 0 else None)  # the grand total may be left blank
        both = is_sum(values[:, kept]) and is_sum(values[kept].T)
        return both, both
    return height == width + 1 and is_sum(values), width == height + 1 and is_sum(values.T)


def _is_plainly_a_matrix(matrix: Matrix, layout: Layout) -> bool:
    """Tell whether a matrix cannot well be a short list of flows: small whole numbers, and then a column of sizes."""
    values = matrix.values
    height, width = values.shape
    if matrix.src and matrix.dst:
        # pandas numbers the rows and columns of any table.
        is_numbered = not layout.corner and count_up(matrix.src) and count_up(matrix.dst)
        if not is_numbered:
            return True
    if height != width:
        return False
    if width > _WIDEST_FLOW_LIST or not values.diagonal().any():
        return True
    leading = (values[:, :at] for at in range(2, width))
    return not any(
        (each == np.floor(each)).all() and values[:, each.shape[1]].min() > 2 * each.max() for each in leading
    )


def _labelled_alike(matrix: Matrix) -> Matrix:
    """Give a square's one side the labels of the other, if it has none."""
    if len(set(matrix.values.shape)) > 1:
        return matrix
    return matrix._replace(src=matrix.src or matrix.dst, dst=matrix.dst or matrix.src)
