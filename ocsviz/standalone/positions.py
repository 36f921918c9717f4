"""The values that a file's sliders can take."""

import math
from typing import Any

import numpy as np

from ocsviz.model.wording import exact

_USUAL_END = 40  # ms, as on the dashboard
_LEAST_USUAL = 0.5


def delta_positions(own: float, count: int) -> list[float]:
    """Return about `count` even values of δ on a scale that suits its `own` value, which is among them."""
    is_usual = own == 0 or _LEAST_USUAL <= own <= _USUAL_END
    end = _USUAL_END * 10.0 ** (0 if is_usual else math.ceil(math.log10(own / _USUAL_END)))
    values = [float(f"{value:.6g}") for value in np.linspace(0, end, count)]
    nearest = min(values, key=lambda value: abs(value - own))
    return (
        sorted({own, *(value for value in values if value != nearest or value in (0, values[-1]))})
        if count > 1
        else [own]
    )


def slider(name: str, values: list[float], own: float) -> dict[str, Any]:
    """Return an ``Axis`` of ``web/controls.js``."""
    return {"name": name, "values": list(map(exact, values)), "at": values.index(own), "isSlider": True}


def choice(name: str, values: list[str], own: str) -> dict[str, Any]:
    return {"name": name, "values": values, "at": values.index(own), "isSlider": False}
