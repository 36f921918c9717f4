"""The row and the column of totals that a spreadsheet adds to a matrix."""

import numpy as np

from ocsviz.model import Floats
from ocsviz.model.guesses import Guess, Notices, assuming
from ocsviz.traces.files.text import shown
from ocsviz.traces.matrices.matrix import Matrix
from ocsviz.traces.options import Options
from ocsviz.traces.tables.totals import adds_up, is_total

_MARGINS = ("All", "Sum")  # as pandas and R call them


def without_totals(matrix: Matrix, options: Options, notices: Notices) -> Matrix:
    """Leave out the rows and columns that the user names, or else a last one that plainly holds totals."""
    values, said = matrix.values, options.assumed.get("totals", "")
    sides = [matrix.src or list(map(str, range(values.shape[0]))), matrix.dst or list(map(str, range(values.shape[1])))]
    if said:
        return matrix.part(*([at for at, name in enumerate(side) if name not in said.split("|")] for side in sides))
    if all(is_total(side[-1]) for side in sides) and values[-1, -1] == 0:  # the grand total was left blank
        values = values.copy()
        values[-1, -1] = values[:-1, :-1].sum()
    summed = [_ends_in_sums(values), _ends_in_sums(values.T)]
    is_lone_port = not all(summed) and sides[0][-1] == sides[1][-1]  # a port "All" that only sends, say
    plain = [
        is_total(labels[-1]) or (labels[-1] in _MARGINS and not is_lone_port)
        if labels
        else _is_left_over(values, axis, all(summed))
        for axis, labels in enumerate((matrix.src, matrix.dst))
    ]
    drop = [is_sum and is_plain for is_sum, is_plain in zip(summed, plain, strict=True)]
    if any(drop):
        what = " and ".join(name for name, is_dropped in zip(("row", "column"), drop, strict=True) if is_dropped)
        notices.append(Guess(f"Left out the last {what}, as totals of the others.", assuming("totals", "none")))
        return matrix.part(*(range(len(side) - is_dropped) for side, is_dropped in zip(sides, drop, strict=True)))
    doubted = [name for side in sides for name in side if is_total(name)]
    if all(summed) or values.shape[0] != values.shape[1]:
        doubted += [side[-1] for side, is_sum in zip(sides, summed, strict=True) if is_sum]
    if doubted := list(dict.fromkeys(doubted)):
        cause = "it is the sum of the others" if any(summed) else "it is not the sum of the others, or not last"
        notices.append(Guess(f"Kept {shown(doubted[0])} as a port; {cause}.", assuming("totals", "|".join(doubted))))
    return matrix


def _ends_in_sums(values: Floats) -> bool:
    return bool(len(values) > 2 and values[-1].any() and adds_up(values[-1], values[:-1].sum(axis=0)).all())


def _is_left_over(values: Floats, axis: int, are_both_sums: bool) -> bool:
    """Tell whether sums without a label leave a square. In a gravity model, a large port adds up by chance."""
    if values.shape[0] != values.shape[1]:
        return values.shape[axis] == values.shape[1 - axis] + 1
    return are_both_sums and not np.allclose(values * values[-1, -1], np.outer(values[:, -1], values[-1]), atol=0)
