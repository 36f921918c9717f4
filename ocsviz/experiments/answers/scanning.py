"""Finding where a target is first missed.

The cost is jagged: it often falls a little as δ grows. Bisection would find some crossing, and not the first. So we
scan by factors of 2 from the end at which the target is easiest, then in fine steps from well before the first miss.
"""

from collections.abc import Callable, Sequence
from itertools import pairwise
from typing import NamedTuple

import numpy as np

from ocsviz.model import Fabric
from ocsviz.model.limits import MAX_CORES

FOUND, NEVER, ALWAYS, BETWEEN = "found", "never", "always", "only between"
_FINE_STEPS = 38  # to a factor of 2, so that neighbours are within 2% after rounding to four digits
_DOUBLINGS, _LONGEST_DELTA = 37, 100_000.0  # of δ from 1 ns, and its last value in ms
_CLOSE = 0.75  # a value above this share of its limit may have a jag beside it that misses
_MOST_STEPS_BACK = 3
_MET = 1 + 1e-9

# A value's metric over its limit, so that up to 1 the target is met.
Strain = Callable[[float], float]


class Bracket(NamedTuple):
    """Where a target stops being met.

    Attributes
    ----------
    status
        ``found``; ``always`` or ``never`` met at the values tried; or met ``only between`` the ends of the scan.
    holds_at, fails_at
        The last value that meets it before the first that misses, and that one.
    met_again_at
        The first value beyond `fails_at` that was seen to meet it.
    """

    status: str
    holds_at: float | None = None
    fails_at: float | None = None
    met_again_at: float | None = None


def coarse_values(lever: str, fabric: Fabric) -> list[float]:
    """Return the values of the first scan, from the one at which a schedule is likely to be quickest."""
    if lever == "cores":
        return list(range(MAX_CORES, 0, -1))
    if lever == "delta":
        return [0, *(_typable(1e-6 * 2.0**step) for step in range(_DOUBLINGS)), _LONGEST_DELTA]
    return [_typable(fabric.total_rate * 2.0**step) for step in range(14, -15, -1)]


def first_miss(strain: Strain, coarse: Sequence[float], *, is_whole: bool) -> Bracket:
    """Scan some values, and between them unless the lever `is_whole`. If only the far end meets it, go backwards."""
    met = [strain(value) <= _MET for value in coarse]
    if not any(met):
        return Bracket(NEVER, fails_at=coarse[0])
    if all(met):
        return Bracket(ALWAYS, holds_at=coarse[-1])
    if not met[0] and not met[-1]:
        return Bracket(BETWEEN, fails_at=coarse[0], met_again_at=coarse[met.index(True)])
    if not met[0]:
        coarse, met = coarse[::-1], met[::-1]

    miss = met.index(False)
    since = miss - 1
    while since > max(0, miss - _MOST_STEPS_BACK) and strain(coarse[since]) > _CLOSE:
        since -= 1
    fine = list(coarse[since:]) if is_whole else [*_finer(coarse[since : miss + 2]), *coarse[miss + 2 :]]
    at = next(at for at, value in enumerate(fine) if strain(value) > _MET)
    later = [value for place, value in enumerate(fine) if place > at and (place <= at + _FINE_STEPS or value in coarse)]
    return Bracket(FOUND, fine[at - 1], fine[at], next((value for value in later if strain(value) <= _MET), None))


def _finer(values: Sequence[float]) -> list[float]:
    between = [
        np.geomspace(one, other, _FINE_STEPS, endpoint=False) if one and other else [one]
        for one, other in pairwise(values)
    ]
    return [*(_typable(value) for stretch in between for value in stretch), values[-1]]


def _typable(value: float) -> float:
    return float(f"{value:.4g}")
