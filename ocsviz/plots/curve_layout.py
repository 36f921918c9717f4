"""What the chart of a `Curve` has on the screen and in print alike: its axes, their ticks, and the real switches."""

import math
from typing import NamedTuple

import numpy as np

from ocsviz.experiments.answers.curves import Curve, round_numbers
from ocsviz.experiments.answers.goals import TARGET_LINE
from ocsviz.model.switches import SWITCHES, Switch
from ocsviz.plots.axes import Scale
from ocsviz.plots.palette import NEUTRAL, algorithm_colour
from ocsviz.scheduling.algorithms import PACKETS

_WIDE_RANGE = 8  # the ratio of the highest value to the lowest from which the vertical axis is logarithmic
_CLOSEST_X, _CLOSEST_Y = 0.11, 0.07  # ticks, as shares of their axis
# Switches that lie too close together to be named one by one, by the range of their δ in ms.
_GROUPS = {"PLZT": (0, 1e-3), "Photonic, rotor, WSS": (1e-3, 1), "MEMS, piezo": (1, math.inf)}


class Layout(NamedTuple):
    x: Scale
    y: Scale
    x_ticks: list[float]
    y_ticks: list[float]
    switches: dict[str, list[Switch]]  # those on the axis, under a name for each group


def layout(curve: Curve) -> Layout:
    lines, values = curve.lines, np.unique(curve.lines.value)
    x = Scale(values[0], values[-1], False) if curve.lever == "cores" else Scale.of(values)
    x_ticks = values.tolist()
    if x.is_log:
        least = values[values > 0][0]
        ticks = round_numbers(least, x.high)
        x_ticks = values[values == 0].tolist() + (_powers(ticks) if x.high > 300 * least else ticks)
    least, most = lines["mean"].min(), lines.high.max()
    if 0 < _WIDE_RANGE * least <= most:
        y = Scale(least / 1.3, most * 1.15, True)
        ticks = round_numbers(y.low, y.high)
        y_ticks = _powers(ticks) if most > 300 * least else ticks
    else:
        y = Scale(0, 1.08 * most or 1, False)
        step = round_numbers(y.high / 6, y.high)[0]
        y_ticks = (step * np.arange(y.high // step + 1)).tolist()
    on_axis = [each for each in SWITCHES if curve.lever == "delta" and values[0] <= each.deltas[0] <= x.high]
    groups = {name: [each for each in on_axis if low <= each.deltas[0] < high] for name, (low, high) in _GROUPS.items()}
    closest = _CLOSEST_X if x.is_log else _CLOSEST_X / 2
    return Layout(
        x,
        y,
        x.apart(x_ticks, closest),
        y.apart(y_ticks, _CLOSEST_Y),
        {name: each for name, each in groups.items() if each},
    )


def _powers(ticks: list[float]) -> list[float]:
    return [tick for tick in ticks if f"{tick:e}".startswith("1")]


def axis_title(curve: Curve) -> str:
    return {"delta": "Delay δ", "cores": "Cores K", "rate": "Total rate (MB/ms)"}[curve.lever]


def line_colour(name: str) -> str:
    return NEUTRAL if name == TARGET_LINE else algorithm_colour(name)


def is_reference(name: str) -> bool:
    """Tell whether a line is no algorithm's, and so is drawn dotted."""
    return name in (PACKETS, TARGET_LINE)
