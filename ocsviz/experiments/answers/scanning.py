"""Finding where a target is first missed.

The cost is jagged: it often falls a little as δ grows. Bisection would find some crossing, and not the first. So we
scan by factors of 2 from the end at which the target is easiest, in shorter steps wherever it is close, and in fine
steps from well before the first miss.
"""

import math
from collections.abc import Callable, Sequence
from itertools import pairwise
from typing import NamedTuple

import numpy as np

from ocsviz.model import Fabric
from ocsviz.model.limits import MAX_CORES

FOUND, NEVER, ALWAYS, BETWEEN = "found", "never", "always", "only between"
_SHORT_STEP, _FINE_STEP = 1.13, 1.018  # the second leaves neighbours within 2% after rounding to four digits
_DOUBLINGS, _LONGEST_DELTA = 37, 100_000.0  # of δ from 1 ns, and its last value in ms
_CLOSE = 0.75  # a value within this factor of its limit, on either side, may have a jag beside it that crosses
_FARTHEST_BACK = 8  # the factor before the first miss from which the steps may be fine
_MET = 1 + 1e-9

# A value's metric over its limit, so that up to 1 the target is met.
Ratio = Callable[[float], float]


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


def is_met(ratio: float) -> bool:
    return ratio <= _MET


def coarse_values(along: str, fabric: Fabric) -> list[float]:
    """Return the values of the first scan, from the one at which a schedule is likely to be quickest."""
    if along == "cores":
        return list(range(MAX_CORES, 0, -1))
    if along == "delta":
        return [0, *(_typable(1e-6 * 2.0**step) for step in range(_DOUBLINGS)), _LONGEST_DELTA]
    return [_typable(fabric.total_rate * 2.0**step) for step in range(14, -15, -1)]


def first_miss(ratio: Ratio, coarse: Sequence[float], *, is_whole: bool) -> Bracket:
    """Scan some values, and between them unless only whole ones count. If only the far end meets it, go backwards."""

    def is_close(value: float) -> bool:
        return _CLOSE < ratio(value) < 1 / _CLOSE

    def holds(value: float) -> bool:
        return is_met(ratio(value))

    values = list(coarse) if is_whole else _filled(coarse, _SHORT_STEP, is_close)
    met = list(map(holds, values))
    if not any(met):
        return Bracket(NEVER, fails_at=values[0])
    if all(met):
        return Bracket(ALWAYS, holds_at=values[-1])
    if not met[0] and not met[-1]:
        last = len(met) - 1 - met[::-1].index(True)
        for value in [] if is_whole else _filled(values[last : last + 2], _FINE_STEP, lambda _: True):
            ratio(value)  # so that the far end of the range is known as closely as a first miss
        return Bracket(BETWEEN, fails_at=values[0], met_again_at=values[met.index(True)])
    if not met[0]:
        values, met = values[::-1], met[::-1]

    miss = met.index(False)
    since = miss - 1
    while since and is_close(values[since]) and _factor(values[since], values[miss]) < _FARTHEST_BACK:
        since -= 1
    if not is_whole:
        values = [*_filled(values[since : miss + 2], _FINE_STEP, lambda _: True), *values[miss + 2 :]]
    at = next(at for at, value in enumerate(values) if not holds(value))
    return Bracket(FOUND, values[at - 1], values[at], next(filter(holds, values[at + 1 :]), None))


def _filled(values: Sequence[float], step: float, is_wanted: Callable[[float], bool]) -> list[float]:
    """Return the values with others on both sides of each that `is_wanted`, at most a factor of `step` apart."""
    filled = [values[0]]
    for one, other in pairwise(values):
        if one and other and (is_wanted(one) or is_wanted(other)):
            steps = math.ceil(math.log(_factor(one, other), step))
            filled += map(_typable, np.geomspace(one, other, steps, endpoint=False)[1:])
        filled.append(other)
    return filled


def _factor(one: float, other: float) -> float:
    return max(one / other, other / one) if one and other else math.inf


def _typable(value: float) -> float:
    return float(f"{value:.4g}")
