"""What may be asked of a metric: a limit, a multiple of the packet reference's, or to stay ahead of a rival."""

import math
import re
from collections.abc import Callable
from dataclasses import dataclass, replace
from typing import Any

from ocsviz.analysis import METRICS
from ocsviz.experiments.tasks import Task
from ocsviz.model import Fabric, SettingError
from ocsviz.model.options import real_number
from ocsviz.model.units import time_in_ms
from ocsviz.model.wording import for_a_list, readable
from ocsviz.scheduling import algorithm_label
from ocsviz.scheduling.algorithms import PACKETS

TARGETS = ("at_most", "at_least", "times_packets", "crosses", "crosses_rates")
TARGET_LINE = "Target"
_MOVING_TARGET = "The packet switch always has our total rate, so more capacity can make this target harder."

Figure = Callable[[Task, str], float]  # an algorithm's metric at a task's point
_Side = Callable[[Figure, Task], float]


@dataclass(frozen=True)
class Goal:
    """That one quantity is at most another, on each fabric of a scan.

    Attributes
    ----------
    words
        The goal as a clause.
    names, sides
        The two quantities: their names in a chart, and how to get them.
    is_reversed
        Whether the first is to be at least the second instead.
    other_way
        For a crossing, the clause for the reverse. The goal is then whichever holds first.
    caveat
        What a reader must know beside the answer.
    """

    words: str
    names: tuple[str, str]
    sides: Callable[[Figure, Task], tuple[float, float]]
    is_reversed: bool = False
    other_way: str = ""
    caveat: str = ""

    def ratio(self, sides: tuple[float, float]) -> float:
        """Return the side that is to be smaller over the other, so that up to 1 the goal is met."""
        smaller, larger = sides[::-1] if self.is_reversed else sides
        return smaller / larger if larger else math.inf if smaller else 1


def goal_of(task: Task, metric: str, along: str, kind: str, given: Any) -> Goal:
    """Return the goal of a task's first algorithm, for a target of a `kind` in `TARGETS`. Raises `SettingError`.

    To cross another algorithm, the task must have that one as its second.
    """
    row, name = METRICS[metric], task.algorithms[0]
    label, figure = algorithm_label(name), row.label[0].lower() + row.label[1:]

    def against(other: _Side) -> Callable[[Figure, Task], tuple[float, float]]:
        return lambda measure, at: (measure(at, name), other(measure, at))

    def crossing(first: str, second: str, names: tuple[str, str], other: _Side) -> Goal:
        clause = "The {} of {} is at most that of {}".format
        return Goal(clause(figure, first, second), names, against(other), other_way=clause(figure, second, first))

    if kind == "crosses":
        if (rival := task.algorithms[-1]) == name:
            raise SettingError(f"Name another algorithm than {label} to cross it.")
        return crossing(label, algorithm_label(rival), (name, rival), lambda measure, at: measure(at, rival))
    if kind == "crosses_rates":
        if along != "delta":
            raise SettingError("Two fabrics fix their cores and rates, so they can cross only as δ grows.")
        rates = Fabric(given.strip("[] ").split(",") if isinstance(given, str) else given, 0).rates
        theirs = f"rates [{', '.join(map(for_a_list, rates))}]"
        names = (name, f"On {theirs}")
        return crossing(
            f"{label} on this fabric",
            f"{label} on {theirs}",
            names,
            lambda measure, at: measure(at.on(replace(at.fabric, rates=rates)), name),
        )
    subject = f"The {figure} of {label} is"
    if kind == "times_packets":
        if re.search(r"\d\s*[mµμun]?s$", str(given).strip()):
            raise SettingError(
                f"{given!r:.40} is a time, not a factor. For a limit in time, choose the target at most."
            )
        factor = real_number(str(given).rstrip("x× "), "The factor on the packet switch's figure", positive=True)
        sides = against(lambda measure, at: factor * measure(at, PACKETS))
        words = f"{subject} within {readable(factor)}× of the ideal packet switch's"
        return Goal(words, (name, TARGET_LINE), sides, caveat="" if along == "delta" else _MOVING_TARGET)
    limit = _limit(metric, given)
    words = f"{subject} {kind.replace('_', ' ')} {f'{readable(100 * limit)}%' if row.is_share else row.words(limit, 6)}"
    return Goal(words, (name, TARGET_LINE), against(lambda _measure, _at: limit), is_reversed=kind == "at_least")


def _limit(metric: str, given: Any) -> float:
    if METRICS[metric].unit == "ms":
        return time_in_ms(given, "The target")
    if not METRICS[metric].is_share:
        return real_number(given, "The target")
    if isinstance(given, str) and given.strip().endswith("%"):
        return real_number(given.strip()[:-1], "The target", most=100) / 100
    return real_number(given, "The target, as a share or with a % sign,", most=1)
