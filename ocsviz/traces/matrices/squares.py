"""Finding demand matrices among a sheet's blocks: their numbers, and whether they are matrices at all."""

from collections.abc import Callable
from contextlib import suppress
from dataclasses import dataclass, replace

import numpy as np

from ocsviz.model import Floats
from ocsviz.model.guesses import Guess, Notices, assuming
from ocsviz.model.limits import MAX_FLOWS, MAX_PORTS, check_counts
from ocsviz.model.wording import counted
from ocsviz.traces.files.text import shown
from ocsviz.traces.matrices.blocks import Block, Numbered, blocks, is_word, left_margin
from ocsviz.traces.matrices.layout import Layout, count_up, layout_of
from ocsviz.traces.matrices.margins import without_margins
from ocsviz.traces.matrices.matrix import Matrix, NoMatrixError, without_gaps
from ocsviz.traces.options import Options
from ocsviz.traces.tables.cells import cell_column, is_figure, is_missing, read_numbers
from ocsviz.traces.tables.grid import HEADER_SEARCH_ROWS, Sheet
from ocsviz.traces.tables.headers import as_flows
from ocsviz.traces.tables.totals import STATISTIC, is_total

_WIDEST_FLOW_LIST = 6  # coflow, src, dst, size, weight, arrival
_LONGEST_COUNT_LINE = 3  # numbers, as in "M N N" above the matrices


def find_matrices(sheet: Sheet, options: Options, notices: Notices) -> list[Matrix]:
    """Return a sheet's matrices. Unless the user insists on them, what could as well be a list of flows is none."""
    search = _Search(sheet, options, bool(options.format or "labels" in options.assumed), left_margin(sheet), [])
    try:
        found = search.matrices(blanks_divide=options.format != "matrix-per-line")
    except NoMatrixError:
        search = replace(search, notices=[])
        found = search.matrices(blanks_divide=False)  # stray blank rows
    notices += search.notices
    return found


def may_be_flows(values: Floats) -> bool:
    """Tell whether a square could well be a short list of flows: small whole numbers, and then a column of sizes."""
    if len(values) > _WIDEST_FLOW_LIST or not values.diagonal().any():
        return False
    leading = (values[:, :at] for at in range(2, len(values)))
    return any((each == np.floor(each)).all() and values[:, each.shape[1]].min() > 2 * each.max() for each in leading)


@dataclass(frozen=True)
class _Search:
    sheet: Sheet
    options: Options
    insist: bool
    left: int
    notices: Notices

    def matrices(self, *, blanks_divide: bool) -> list[Matrix]:
        found: list[Matrix] = []
        skipped: list[Numbered] = []
        shapes, cells, footer = set(), 0, []
        least = 1 if self.options.format == "matrix-per-line" else 2
        most = MAX_FLOWS if self.insist else MAX_PORTS + 2
        for block in blocks(self.sheet, blanks_divide=blanks_divide, least_rows=least, most_rows=most):
            titles = block.above
            if block.rows:
                cells += sum(len(row.cells) for row in block.rows)
                check_counts(cells=cells, place="The matrices")
                matrix, titles = self._matrix(block)
                shapes.add(matrix.values.shape)
                if blanks_divide and len(shapes) > 1 and any(height != width for height, width in shapes):
                    raise self._doubt(block.rows[0], "the blocks differ in shape")
                found.append(matrix)
                check_counts(coflows=len(found), place=self.sheet.where(block.rows[0].at, -1))
            else:
                footer = [row.text for row in titles[:HEADER_SEARCH_ROWS]]
            self._check_titles(titles, block, found[-2:])
            skipped += titles
        if not found:
            raise NoMatrixError("The file holds no block of numbers. Give a row of numbers for each ingress port.")
        if skipped:
            self.notices.append(f"Found {counted(len(skipped), 'line')} of text, such as {shown(skipped[0].text)}.")
        notes = (*self.sheet.notes, *found[0].titles, *footer)
        return [matrix._replace(notes=notes) for matrix in found]

    def _doubt(self, row: Numbered, cause: str) -> NoMatrixError:
        return NoMatrixError(f"{self.sheet.where(row.at, -1)}: {cause}. Give N rows of N numbers for each coflow.")

    def _check_titles(self, titles: list[Numbered], block: Block, nearby: list[Matrix]) -> None:
        """Only words, and a short line of counts above a matrix, may be passed over."""
        most = min(_LONGEST_COUNT_LINE, block.rows[-1].width - 1) if block.rows else 0
        for row in titles:
            figures, allowed = sum(map(is_figure, row.cells)), _LONGEST_COUNT_LINE + 1
            if is_figure(row.cells[0]) and figures == row.width:
                allowed = most
            elif any(row.label in each.dst or (each.src and figures >= len(each.dst) > 0) for each in nearby):
                allowed = allowed if STATISTIC.fullmatch(row.label) else 0  # it may be a port's row
            if figures > allowed and not is_total(row.label):
                raise self._doubt(row, "the row is not as long as those of the matrix, or stands apart")

    def _matrix(self, block: Block) -> tuple[Matrix, list[Numbered]]:
        """Return a block's matrix, and the rows above it that are not its header."""
        layout = layout_of(block, self.options.assumed.get("labels"), spaced=self.sheet.spaced)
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
        diagonal = cells[:: width + 1]
        if len(diagonal) > 2 and is_word(diagonal[0]) and diagonal.count(diagonal[0]) == len(diagonal):
            cells = ["" if cell == diagonal[0] else cell for cell in cells]  # this file's word for no traffic
        titles = [row.text for row in layout.titles]
        values = self._numbers(cells, lambda at, _: place(*divmod(at, width))).reshape(-1, width)
        name = titles[-1] if titles else layout.corner
        matrix = Matrix(name, values, place, layout.src, layout.dst, [*titles, layout.corner], corner=layout.corner)
        if self.options.format != "matrix-per-line":
            matrix = without_margins(matrix.labelled_alike(), self.options, self.notices)
        if "" in (*matrix.src, *matrix.dst) and not self.insist:
            raise self._doubt(rows[-1], "a row or column has no label")
        if not self.insist:
            self._weigh(matrix, layout)
        return matrix, layout.titles

    def _weigh(self, matrix: Matrix, layout: Layout) -> None:
        """Refuse what may as well be a list of flows, and name the other readings of what is taken."""
        values, rows = matrix.values, layout.rows
        height, width = values.shape
        # pandas numbers the rows and columns of any table.
        is_numbered = not layout.corner and count_up(layout.src) and count_up(layout.dst)
        if (is_numbered or not (layout.src and layout.dst)) and (height != width or may_be_flows(values)):
            raise self._doubt(rows[0], "these rows may be a list of flows")
        others = assuming("labels", layout.rival) if layout.rival else []
        if not layout.src and values[:, -1].all() and (values[:, :2] == np.floor(values[:, :2])).all():
            others += as_flows(width)
        if others:
            labels = f"the labels {shown(' '.join(layout.dst[:9]))}" if layout.dst else "no labels"
            self.notices.append(Guess(f"Took the numbers as a {height}×{width} demand matrix with {labels}.", others))

    def _numbers(self, cells: list[object], place: Callable[[int, str], str]) -> Floats:
        kinds, decimal, usual = set(map(type, cells)), self.options.decimal, self.sheet.usual_decimal
        if kinds <= {int, float} or (kinds == {str} and usual == "point" and decimal != "comma"):
            with suppress(ValueError, OverflowError):
                if np.isfinite(values := np.array(cells, np.float64)).all():
                    return values
        column = cell_column([None if is_missing(cell) else cell for cell in cells])
        values = read_numbers({"size": column}, place, decimal, usual, self.notices)["size"]
        return without_gaps(values, self.notices)
