"""What the text around matrices says of them: their unit, their weights, and which way they point."""

import re
from fractions import Fraction

import numpy as np

from ocsviz.model import Floats
from ocsviz.model.guesses import Guess, Notices, assuming
from ocsviz.traces.matrices.matrix import Matrix
from ocsviz.traces.options import Options
from ocsviz.traces.tables.names import match
from ocsviz.traces.tables.units import title_unit

_WEIGHT = re.compile(r"(?i)\bweight[ :=]+([0-9]+(?:[.,][0-9]+)?)(?![\w.,]*\w| ?[kMGT]i?B| (?!and |arriv)[^\W\d])")
_ARE = r"s? ?(?:are|is|=|:) ?(?:the )?"
_ROWS_OF_DST = re.compile(
    rf"(?i)\brow{_ARE}(?:dst|dest|receiver|egress)|\bcol(?:umn)?{_ARE}(?:src|source|sender|ingress)"
)


def units_of(matrices: list[Matrix], options: Options, notices: Notices) -> list[Fraction | None]:
    """Return each matrix's unit: the user's, that of its own title, or that of its sheet."""
    if unit := options.unit("size"):
        notices += [f"Converted the sizes to MB (× {float(unit):g})."] if unit != 1 else []
        return [unit] * len(matrices)
    names = {matrix.name for matrix in matrices if matrix.name.isalpha()}
    names = names if len(names) > 1 else set()  # beside "US", a title "GB" is a name
    own = [title_unit((each for each in matrix.titles if each not in names), notices) for matrix in matrices]
    sheets = dict.fromkeys(matrix.notes for matrix, unit in zip(matrices, own, strict=True) if not unit)
    shared = {notes: title_unit((each for each in notes if each not in names), notices) for notes in sheets}
    return [unit or shared[matrix.notes] for matrix, unit in zip(matrices, own, strict=True)]


def weights_of(matrices: list[Matrix], notices: Notices) -> Floats | None:
    """Return the weights that titles such as "Job a, weight 2" give, if any does."""
    found = [_WEIGHT.search("\n".join(matrix.titles)) for matrix in matrices]
    if not any(found):
        return None
    notices.append(Guess("Took the weights from the text above the matrices.", assuming("weight", "none")))
    return np.array([float(each[1].replace(",", ".")) if each else np.nan for each in found])


def has_rows_of_dst(matrix: Matrix) -> bool:
    """Tell whether a title says so, or the corner does, as in a pivot table whose index is the destination."""
    parts = re.split(r"[\\/]|(?<=↓)", matrix.corner)
    of_rows = next((part for part in parts if not re.search(r"(?i)[→>]|\bcol", part)), "")  # those are the header's
    in_corner = match(re.sub(r"(?i)\brows?\b", "", of_rows), "dst")
    return bool(in_corner or _ROWS_OF_DST.search("\n".join((*matrix.titles, *matrix.notes))))
