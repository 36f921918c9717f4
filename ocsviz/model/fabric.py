"""The network: K circuit switches side by side."""

import re
from collections.abc import Iterable, Iterator
from dataclasses import dataclass

import numpy as np
from numpy.typing import NDArray

from ocsviz.model.arrays import Floats, Ints
from ocsviz.model.errors import SettingError
from ocsviz.model.limits import MAX_CORES
from ocsviz.model.options import whole_number
from ocsviz.model.units import rate_in_mb_per_ms, time_in_ms

SEVERAL_CORES = re.compile(r"\s*(\d{1,9})\s*[xX×*]\s*(.+)")


@dataclass(frozen=True, init=False, repr=False)
class Fabric:
    """K optical circuit switches (cores) that join the same ports.

    Parameters
    ----------
    rates
        Each core's rate per port, in MB/ms (= GB/s), or as text with a unit, such as ``"400 Gb/s"``. An entry such as
        ``"8x400Gbps"`` stands for eight equal cores.
    delta
        The time δ that it takes to set up a circuit, in ms, or as text with a unit, such as ``"20us"``.
    keeps_circuits
        Whether a circuit stays up until another takes one of its ports, so that the next flow on the same pair
        of ports needs no set-up. On the paper's switch it does not, and every flow pays δ.
    """

    rates: tuple[float, ...]
    delta: float
    keeps_circuits: bool = False

    def __init__(self, rates: Iterable[float | str], delta: float | str, keeps_circuits: bool = False) -> None:
        if isinstance(rates, str | bytes) or not isinstance(rates, Iterable):
            raise SettingError(f"The rates must be a list of numbers, one per core, not {rates!r}.")
        checked = tuple(rate_in_mb_per_ms(rate, f"Core {k}'s rate") for k, rate in enumerate(_one_per_core(rates)))
        if not 1 <= len(checked) <= MAX_CORES:
            raise SettingError(f"A fabric has 1 to {MAX_CORES} cores, but {len(checked)} rates were given.")
        object.__setattr__(self, "rates", checked)
        object.__setattr__(self, "delta", time_in_ms(delta, "The delay δ (delta)"))
        object.__setattr__(self, "keeps_circuits", bool(keeps_circuits))

    def __repr__(self) -> str:
        # Saved sweeps recognise their runs by a hash of this text, so the default is left out.
        kept = ", keeps_circuits=True" if self.keeps_circuits else ""
        return f"Fabric(rates={self.rates!r}, delta={self.delta!r}{kept})"

    def transfer_time(self, size: Floats, core: Ints | int) -> Floats:
        """Return the ms that it takes to send some MB on some cores, without set-up."""
        return size / self.rate_array[core]

    def setup_time(self, kept: NDArray[np.bool_] | bool = False) -> Floats:
        """Return the ms of set-up that circuits need. `kept` says which follow a circuit on the same pair of ports."""
        return np.where(np.logical_and(kept, self.keeps_circuits), 0.0, self.delta)

    def circuit_time(self, size: Floats, core: Ints | int, kept: NDArray[np.bool_] | bool = False) -> Floats:
        """Return the ms for which circuits hold their ports: set-up, then transfer."""
        return self.setup_time(kept) + self.transfer_time(size, core)

    def circuit_times(self, size: Floats, kept: NDArray[np.bool_] | bool = False) -> Floats:
        """Return `circuit_time` on every core: a row per size and a column per core."""
        return self.circuit_time(size[:, None], np.arange(self.n_cores), np.asarray(kept)[..., None])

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


def _one_per_core(rates: Iterable[float | str]) -> Iterator[float | str]:
    for rate in rates:
        if isinstance(rate, str) and (several := SEVERAL_CORES.fullmatch(rate)):
            yield from [several[2]] * whole_number(several[1], f"The number of cores in {rate!r:.40}", 1, MAX_CORES)
        else:
            yield rate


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
