"""The rows and columns of sums or means that a spreadsheet adds to a matrix. Arithmetic finds them, not their names."""

from collections.abc import Sequence
from itertools import product
from typing import NamedTuple

import numpy as np

from ocsviz.model import Floats
from ocsviz.model.guesses import Guess, Notices, assuming
from ocsviz.traces.files.text import shown
from ocsviz.traces.matrices.layout import are_alike
from ocsviz.traces.matrices.matrix import Matrix
from ocsviz.traces.options import Options
from ocsviz.traces.tables.cells import is_figure
from ocsviz.traces.tables.totals import adds_up, is_total

_FEWEST_OTHERS = 3  # fewer add up by chance, unless a name vouches for it
_NAMES_IN_PANDAS_AND_R = ("All", "Sum")


class _Cut(NamedTuple):
    """The ports of one side, and the labels of what lies beyond them."""

    ports: slice
    margins: list[str]


def without_margins(matrix: Matrix, options: Options, notices: Notices) -> Matrix:
    """Leave out the rows and columns that the user names, or else the labelled ones that are margins."""
    values, said = matrix.values, options.assumed.get("totals", "")
    src, dst = (
        list(side or map(str, range(n))) for side, n in zip((matrix.src, matrix.dst), values.shape, strict=True)
    )
    if said:
        return matrix.part(
            *([at for at, name in enumerate(side) if name not in said.split("|")] for side in (src, dst))
        )
    for rows, columns in product(_cuts(src, matrix.src, matrix.dst), _cuts(dst, matrix.dst, matrix.src)):
        is_a_port = {*rows.margins} & {*dst[columns.ports]} or {*columns.margins} & {*src[rows.ports]}
        if (
            (names := [*dict.fromkeys(rows.margins + columns.margins)])
            and not is_a_port
            and _fit(values, rows, columns)
        ):
            notice = f"Left out {' and '.join(map(shown, names))}, as the totals or means of the other ports."
            notices.append(Guess(notice, assuming("totals", "none")))
            kept = matrix.part(range(len(src))[rows.ports], range(len(dst))[columns.ports])
            return kept._replace(titles=[*matrix.titles, *names])  # which may state the unit
    doubted = [name for name in src + dst if is_total(name)]
    summed = [len(each) > 2 and _sums_up(each[-1], each[:-1], means=False) for each in (values, values.T)]
    if all(summed) or len(src) != len(dst):
        doubted += [side[-1] for side, is_sum in zip((src, dst), summed, strict=True) if is_sum]
    if doubted := list(dict.fromkeys(filter(None, doubted))):
        cause = "it is the sum of the others" if any(summed) else "it is not the sum of the others"
        notices.append(Guess(f"Kept {shown(doubted[0])} as a port; {cause}.", assuming("totals", "|".join(doubted))))
    return matrix


def _cuts(labels: list[str], own: Sequence[str], others: Sequence[str]) -> list[_Cut]:
    """Return where a side's margins may be. A label that continues the others' series is a port."""
    if not own:  # only a row more than the header names can be a margin
        is_one_more = bool(others) and len(labels) == len(others) + 1
        return ([_Cut(slice(-1), [""])] if is_one_more else []) + [_Cut(slice(None), [])]
    cuts = [_Cut(slice(-2), labels[-2:]), _Cut(slice(-1), labels[-1:]), _Cut(slice(1, None), labels[:1])]
    return [
        cut
        for cut in cuts
        if len(ports := labels[cut.ports]) > 1
        and not any(
            is_figure(name) or are_alike([ports[0], name]) or are_alike([ports[-1], name]) for name in cut.margins
        )
    ] + [_Cut(slice(None), [])]


def _fit(values: Floats, rows: _Cut, columns: _Cut) -> bool:
    """Tell whether the margins sum up what lies within them."""
    body, outer_rows = values[rows.ports, columns.ports], np.delete(values, rows.ports, 0)
    outer_columns = np.delete(values[rows.ports], columns.ports, 1)
    for cut, margins, others in ((rows, outer_rows[:, columns.ports], body), (columns, outer_columns.T, body.T)):
        for name, margin in zip(cut.margins, margins, strict=True):
            is_vouched_for = is_total(name) or name in _NAMES_IN_PANDAS_AND_R
            if not (len(others) >= _FEWEST_OTHERS or is_vouched_for) or not _sums_up(margin, others):
                return False
    # A port that is as busy as all the others has 0 in the corner. A margin has the grand total, unless it is left out.
    corner = np.delete(outer_rows, columns.ports, 1)
    is_left_out = not corner.any() and all(is_total(name) or name not in columns.margins for name in rows.margins)
    return is_left_out or _sums_up(corner[-1:, -1], body.reshape(-1, 1))


def _sums_up(margin: Floats, others: Floats, *, means: bool = True) -> bool:
    """Tell whether each cell is the sum of a column, or each its mean, with or without the empty cells."""
    sums, counts = others.sum(axis=0), [1, len(others), np.maximum(np.count_nonzero(others, axis=0), 1)]
    means = means and any(np.ptp(column[column != 0]) for column in others.T if column.any())  # equals prove nothing
    return bool(margin.any()) and any(adds_up(margin, sums / count).all() for count in counts[: 3 if means else 1])
