"""A metric along δ, the cores or the rate, for an algorithm, its rivals and the packet reference."""

import math
from typing import NamedTuple

import pandas as pd

from ocsviz.analysis.measures import ALGORITHM_1
from ocsviz.experiments.parameters import value_in, with_value
from ocsviz.experiments.summary import not_below_zero, summarise
from ocsviz.experiments.tasks import Task
from ocsviz.model import Fabric
from ocsviz.model.limits import MAX_CORES
from ocsviz.scheduling.algorithms import PACKETS

_RIVALS, _MOST_RIVALS = (ALGORITHM_1, "reserve", "sunflow-prt"), 2


class Curve(NamedTuple):
    """Some lines along one parameter.

    Attributes
    ----------
    lever
        That parameter: ``delta``, ``cores`` or ``rate``.
    lines
        ``value, algorithm, mean, low, high, seeds``. The line in question comes first.
    mark
        A value to point out, if any.
    """

    lever: str
    metric: str
    lines: pd.DataFrame
    mark: float | None


def round_numbers(low: float, high: float) -> list[float]:
    """Return the numbers 1, 2 and 5 times a power of ten from `low` to `high`."""
    powers = range(math.floor(math.log10(low)), math.ceil(math.log10(high)) + 1)
    return [each for power in powers for digit in (1, 2, 5) if low <= (each := float(f"{digit}e{power}")) <= high]


def curve_points(task: Task, along: str) -> list[tuple[float, str, Task]]:
    """Return what a curve through a task needs: each value and algorithm, and the task to run for it."""
    algorithm, own = task.algorithms[0], value_in(task.fabric, along)
    rivals = [name for name in _RIVALS if name != algorithm][:_MOST_RIVALS]
    tasks = {value: task.on(with_value(task.fabric, along, value)) for value in _values_around(task.fabric, along)}
    tasks[own] = task
    return [(value, name, tasks[value]) for value in sorted(tasks) for name in (algorithm, *rivals, PACKETS)]


def curve_of(figures: list[tuple[float, str, float]], along: str, metric: str, mark: float) -> Curve:
    """Return the curve, given each value, algorithm and figure, once for each seed."""
    lines = not_below_zero(summarise(pd.DataFrame(figures, columns=["at", "algorithm", "figure"]), ["at"], "figure"))
    return Curve(along, metric, lines.rename(columns={"at": "value"}), mark)


def _values_around(fabric: Fabric, along: str) -> list[float]:
    if along == "cores":
        return list(range(1, min(max(8, fabric.n_cores + 2), MAX_CORES) + 1))
    if along == "rate":
        return round_numbers(fabric.total_rate / 40, fabric.total_rate * 40)
    own = fabric.delta or 1
    return [0, *round_numbers(min(0.001, own / 2.5), max(50, 2.5 * own))]
