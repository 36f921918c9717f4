"""The clock that schedulers and bounds count on, so that no result depends on where time starts.

Floats near 1.7e12, today in ms since 1970, lie 0.0002 ms apart, and instants 1.7 ms apart would tie there. So this
clock starts at the first arrival. Where arrivals are far apart, it also leaves out most of the idle time between them.
"""

from __future__ import annotations

from dataclasses import dataclass
from decimal import Context, Decimal
from itertools import pairwise

import numpy as np

from ocsviz.model.arrays import Floats, Ints
from ocsviz.model.fabric import Fabric
from ocsviz.model.workload import Workload

# Both are multiples of the time that all flows would take, one after another, on the slowest core.
_LONGEST_GAP = 4  # any scheduler has fallen idle by then, even one that cuts flows and pays δ again
_FAR_APART = 1000  # arrivals within this span lose no precision that matters

_DECIMALS = Context(prec=50)


@dataclass(frozen=True, eq=False)
class Clock:
    """A clock that runs as real time does from each distinct arrival on.

    Attributes
    ----------
    release
        When each coflow may start, on this clock.
    real, own
        The distinct arrivals in rising order: in real time, and on this clock.
    skipped
        The idle time left out between the first arrival and each of those.
    """

    release: Floats
    real: Floats
    own: Floats
    skipped: Floats

    @classmethod
    def of(cls, workload: Workload, fabric: Fabric, release: Floats) -> Clock:
        """Return the clock for a workload on a fabric, given when each coflow may start in real time."""
        if not release.any():
            return cls(release, *np.zeros((3, 1)))
        real, index = np.unique(release, return_inverse=True)
        work = float(fabric.circuit_time(workload.size, int(fabric.rate_array.argmin())).sum())
        far_apart = real[-1] - real[0] > _FAR_APART * work
        if real[0] == 0 and not far_apart:
            return cls(release, real, real, np.zeros(len(real)))
        own, skipped = _count(real, 10 ** np.ceil(np.log10(_LONGEST_GAP * work)) if far_apart else np.inf)
        return cls(own[index], real, own, skipped)

    @property
    def is_real_time(self) -> bool:
        """Whether this clock and real time always agree."""
        return self.real[0] == 0 and not self.skipped[-1]

    def real_time(self, times: Floats) -> Floats:
        """Return instants in real time. Rounding never swaps two of them, or moves one across an arrival."""
        if self.is_real_time:
            return times
        last = self._last_arrival(times)
        return np.minimum(self.real[last] + (times - self.own[last]), np.append(self.real[1:], np.inf)[last])

    def since_release(self, times: Floats) -> Floats:
        """Return the real time from each coflow's release to an instant of its own, without real time's rounding."""
        skipped = self.skipped[self._last_arrival(times)] - self.skipped[self._last_arrival(self.release)]
        return times - self.release + skipped

    def _last_arrival(self, times: Floats) -> Ints:
        return np.maximum(np.searchsorted(self.own, times, "right") - 1, 0)


def _count(arrivals: Floats, longest_gap: float) -> tuple[Floats, Floats]:
    """Return rising arrivals counted from the first, with long gaps shortened, and the time skipped before each.

    This subtracts the decimals as they were written: 1700000000000.3 less 1700000000000 is 0.3, not 0.300049.
    """
    longest, own, skipped = Decimal(repr(float(longest_gap))), [Decimal(0)], [Decimal(0)]
    for earlier, later in pairwise(map(Decimal, map(repr, arrivals.tolist()))):
        gap = _DECIMALS.subtract(later, earlier)
        counted = min(gap, longest)
        own.append(_DECIMALS.add(own[-1], counted))
        skipped.append(_DECIMALS.add(skipped[-1], _DECIMALS.subtract(gap, counted)))
    return np.array(own, float), np.array(skipped, float)
