"""Sorting in which values that are equal in exact arithmetic tie."""

from itertools import pairwise

import numpy as np

from ocsviz.model.arrays import Floats, Ints, offsets
from ocsviz.model.limits import TIE


def tied_argsort(values: Floats, blocks: Ints | None = None, tolerance: float = TIE) -> Ints:
    """Return a stable rising order, in which values within a relative tolerance keep their input order.

    With `blocks`, consecutive runs of those lengths are each sorted on their own.
    """
    edges = offsets(np.array([len(values)]) if blocks is None else blocks)
    order = np.arange(len(values))
    for low, high in pairwise(edges.tolist()):
        if high - low > 1:
            order[low:high] = values[low:high].argsort(kind="stable") + low
    ranked = values[order]
    step = np.diff(ranked)
    tied = step <= tolerance * np.abs(ranked[1:])
    tied[edges[1:-1] - 1] = False
    if (tied & (step > 0)).any():
        order = order[np.lexsort((order, np.append(0, np.cumsum(~tied))))]
    return order
