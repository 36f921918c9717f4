"""The three things about a fabric that can be asked about: δ, the number of cores, and the total rate."""

import math
from collections.abc import Callable
from typing import NamedTuple

from ocsviz.experiments.parameters import at_point, without_noise
from ocsviz.model import Fabric, SettingError
from ocsviz.model.limits import MAX_CORES
from ocsviz.model.wording import counted, readable, time_words
from ocsviz.traces import Recipe


class Lever(NamedTuple):
    """One of them.

    Attributes
    ----------
    parameter
        Its name in `PARAMETERS`.
    tick, phrase
        A value in words: for an axis, and for a sentence.
    shown
        The values at which its curve is drawn, around a fabric's own.
    """

    parameter: str
    label: str
    of: Callable[[Fabric], float]
    tick: Callable[[float], str]
    phrase: Callable[[float], str]
    shown: Callable[[Fabric], list[float]]

    def set(self, fabric: Fabric, value: float) -> Fabric:
        """Return a fabric with this value. A new core has the last one's rate, and rates keep their proportions."""
        return without_noise(at_point(Recipe(), fabric, {self.parameter: value})[1])


def round_numbers(low: float, high: float) -> list[float]:
    """Return the numbers 1, 2 and 5 times a power of ten from `low` to `high`."""
    powers = range(math.floor(math.log10(low)), math.ceil(math.log10(high)) + 1)
    return [each for power in powers for digit in (1, 2, 5) if low <= (each := float(f"{digit}e{power}")) <= high]


def _deltas(fabric: Fabric) -> list[float]:
    own = fabric.delta or 1
    return [0, *round_numbers(min(0.001, own / 2.5), max(50, 2.5 * own))]


LEVERS = {
    "delta": Lever(
        "delta",
        "Delay δ",
        lambda fabric: fabric.delta,
        lambda value: time_words(value) if value else "0",
        lambda value: f"δ = {time_words(value)}" if value else "δ = 0",
        _deltas,
    ),
    "cores": Lever(
        "K_capacity",
        "Cores K",
        lambda fabric: fabric.n_cores,
        readable,
        lambda value: counted(int(value), "core"),
        lambda fabric: list(range(1, min(max(8, fabric.n_cores + 2), MAX_CORES) + 1)),
    ),
    "rate": Lever(
        "total_rate",
        "Total rate (MB/ms)",
        lambda fabric: fabric.total_rate,
        readable,
        lambda value: f"a total rate of {readable(value)} MB/ms ({readable(8 * value)} Gb/s)",
        lambda fabric: round_numbers(fabric.total_rate / 40, fabric.total_rate * 40),
    ),
}
_SPELLINGS = {"δ": "delta", "k": "cores", "k_capacity": "cores", "rates": "rate", "total_rate": "rate"}


def lever_name(text: str) -> str:
    """Return a name in `LEVERS`, given any spelling of it."""
    name = text.strip().lower().replace("-", "_")
    if (name := _SPELLINGS.get(name, name)) not in LEVERS:
        raise SettingError(f"Cannot ask about '{text[:40]}'. Choose from {', '.join(LEVERS)}.")
    return name
