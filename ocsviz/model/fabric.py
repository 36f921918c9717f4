"""The network: K circuit switches side by side."""

from collections.abc import Iterable
from dataclasses import dataclass

import numpy as np

from ocsviz.model.arrays import Floats
from ocsviz.model.errors import SettingError
from ocsviz.model.limits import MAX_CORES
from ocsviz.model.options import real_number


@dataclass(frozen=True, init=False)
class Fabric:
    """K optical circuit switches (cores) that join the same ports.

    Parameters
    ----------
    rates
        Each core's rate per port, in MB/ms (= GB/s).
    delta
        The set-up time δ that every circuit pays, in ms.
    """

    rates: tuple[float, ...]
    delta: float

    def __init__(self, rates: Iterable[float | str], delta: float | str) -> None:
        if isinstance(rates, str | bytes) or not isinstance(rates, Iterable):
            raise SettingError(f"The rates must be a list of numbers, one per core, not {rates!r}.")
        checked = tuple(real_number(rate, f"Core {k}'s rate", positive=True) for k, rate in enumerate(rates))
        if not 1 <= len(checked) <= MAX_CORES:
            raise SettingError(f"A fabric has 1 to {MAX_CORES} cores, but {len(checked)} rates were given.")
        object.__setattr__(self, "rates", checked)
        object.__setattr__(self, "delta", real_number(delta, "The delay δ (delta)"))

    @property
    def n_cores(self) -> int:
        """K."""
        return len(self.rates)

    @property
    def total_rate(self) -> float:
        """R, the sum of the rates."""
        return sum(self.rates)

    @property
    def rate_array(self) -> Floats:
        """The rates as a new array."""
        return np.array(self.rates)


# The paper names only the imbalanced vectors for K = 3 and 5. The others are our assumption.
PAPER_RATES: dict[tuple[int, str], tuple[float, ...]] = {
    (3, "imbalanced"): (10, 20, 30),
    (3, "balanced"): (20,) * 3,
    (4, "imbalanced"): (5, 10, 20, 25),
    (4, "balanced"): (15,) * 4,
    (5, "imbalanced"): (5, 5, 10, 15, 25),
    (5, "balanced"): (12,) * 5,
}
PAPER_FABRIC = Fabric(PAPER_RATES[3, "imbalanced"], 8)
