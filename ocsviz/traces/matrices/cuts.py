"""Blocks that hold several matrices: one below the other, or one on each line."""

import math

import numpy as np

from ocsviz.model import TraceError
from ocsviz.model.guesses import Guess, Notices, assuming, choosing
from ocsviz.model.limits import check_counts
from ocsviz.traces.matrices.matrix import Matrix
from ocsviz.traces.options import Options
from ocsviz.traces.tables.cells import label_text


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
