"""The axis of a parameter, which the screen and print share: logarithmic where its values span a wide range."""

from collections.abc import Iterable
from typing import NamedTuple

import numpy as np
from numpy.typing import ArrayLike

from ocsviz.model import Floats

_WIDE_RANGE = 16  # values that span this factor get a logarithmic axis


def spread(shares: ArrayLike, gap: float) -> Floats:
    """Return places from 0 to 1 for labels that want some shares of an axis: in that order, and a gap apart."""
    wanted = np.asarray(shares, float)
    order, gap = np.argsort(wanted, kind="stable"), min(gap, 1 / max(1, len(wanted) - 1))
    steps = gap * np.arange(len(wanted))
    slack = wanted[order] - steps
    # Pushing labels only up, or only down, would part them. Half of each moves a crowd equally both ways.
    middle = (np.maximum.accumulate(slack) + np.minimum.accumulate(slack[::-1])[::-1]) / 2
    return (np.clip(middle, 0, 1 - steps.max(initial=0)) + steps)[np.argsort(order)]


class Scale(NamedTuple):
    """An axis from `low` to `high`. If it is logarithmic and has a place for 0, that place is `low`."""

    low: float
    high: float
    is_log: bool

    @classmethod
    def of(cls, values: Iterable[float]) -> "Scale":
        numbers = np.unique(np.fromiter(values, float))
        positive = numbers[numbers > 0]
        # Evenly spaced values belong on an even axis, however wide their range.
        is_even = len(numbers) > 2 and np.allclose(np.diff(numbers, 2), 0, atol=1e-6 * numbers[-1])
        if is_even or len(positive) < 2 or positive[-1] < _WIDE_RANGE * positive[0]:
            return cls(numbers[0], numbers[-1], False)
        gap = (positive[-1] / positive[0]) ** max(1 / 8, 1 / (len(positive) - 1)) if numbers[0] == 0 else 1
        return cls(positive[0] / gap, positive[-1], True)

    def placed(self, values: ArrayLike) -> Floats:
        """Return where values are drawn, which for 0 on a logarithmic axis is its low end."""
        return np.maximum(np.asarray(values, float), self.low if self.is_log else -np.inf)

    def shares(self, values: ArrayLike) -> Floats:
        """Return how far along the axis values lie, from 0 to 1."""
        stretch = np.log if self.is_log else np.asarray
        return (stretch(self.placed(values)) - stretch(self.low)) / ((stretch(self.high) - stretch(self.low)) or 1)

    def apart(self, values: Iterable[float], closest: float) -> list[float]:
        """Return those of some rising values that are far enough apart for ticks: by this share of the axis."""
        ticks: list[float] = []
        for value in values:
            if not ticks or self.shares(value) - self.shares(ticks[-1]) >= closest:
                ticks.append(value)
        return ticks
