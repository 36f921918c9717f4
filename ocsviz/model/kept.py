"""Which circuits find their pair of ports still joined, on a fabric that keeps circuits up."""

import numpy as np
from numpy.typing import NDArray

from ocsviz.model.arrays import Floats, Ints


def follows_same_pair(core: Ints, src: Ints, dst: Ints, start: Floats, end: Floats | None = None) -> NDArray[np.bool_]:
    """Tell, per row, whether the row before it on its ingress and the one before it on its egress join its pair.

    Given `end`, a row so short that it ends when it starts counts as before a longer one from the same instant.
    """
    times = (start,) if end is None else (end, start)
    kept = np.ones(len(core), bool)
    for port in (src, dst):
        in_turn = np.lexsort((*times, port, core))
        same = np.zeros(len(core), bool)
        same[1:] = np.logical_and.reduce([np.diff(column[in_turn]) == 0 for column in (core, src, dst)])
        kept[in_turn] &= same
    return kept
