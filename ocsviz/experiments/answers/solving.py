"""Asking backwards: how slow, how few or how narrow may the cores be, and where do two choices cross?"""

import math
from collections.abc import Callable, Sequence
from dataclasses import dataclass, replace
from functools import partial

import pandas as pd

from ocsviz.experiments.answers.curves import Curve
from ocsviz.experiments.answers.goals import Goal
from ocsviz.experiments.answers.scanning import Bracket, coarse_values, first_miss
from ocsviz.experiments.answers.verdicts import Tried, changes, limit_of, limits, values_met, verdict
from ocsviz.experiments.parameters import with_value
from ocsviz.experiments.runner import Runner
from ocsviz.experiments.tasks import Task

_SHOWN_AROUND = 40  # the factor on each side of the answer that its chart shows
_SHOWN_BEYOND = 4  # and beyond the farthest change, where there are several
_TIED = 1e-9
_FIGURES_PER_VALUE = 4  # of the coarse scan, as a first guess at the work

_Sides = Callable[[float], tuple[float, float]]


@dataclass(frozen=True, eq=False)
class Solution:
    """Where a target stops being met. `solve` returns one.

    Attributes
    ----------
    status, holds_at, fails_at, met_again_at
        For the setting's own seed. `holds_at` is the last value that meets the target before the first that misses it,
        which is `fails_at`: within 2% of it, or one core away. They are in ms, cores or MB/ms. `status` is ``found``,
        ``always``, ``never`` or ``only between``, and a value that does not exist is None.
    low, high
        The least and the greatest `holds_at` of the seeds that found one.
    by_seed
        Each seed's `status` and three values. There is one entry if the seed changes nothing.
    curve
        The values tried around the answer, to draw.
    caption
        The whole setting in words, with the weights that were used.
    smallest_holds_at, largest_holds_at
        The least and the greatest of all values tried that meet the target, for the setting's own seed. They give the
        range where the status is ``only between``.
    """

    status: str
    holds_at: float | None
    fails_at: float | None
    met_again_at: float | None
    low: float | None
    high: float | None
    sentence: str
    by_seed: dict[int, Bracket]
    curve: Curve
    caption: str = ""
    smallest_holds_at: float | None = None
    largest_holds_at: float | None = None


def solution(runner: Runner, task: Task, goal: Goal, metric: str, along: str, seeds: Sequence[int]) -> Solution:
    """Scan one parameter for each seed."""
    coarse, brackets, tried = coarse_values(along, task.fabric), {}, Tried()
    per_seed = _FIGURES_PER_VALUE * len(coarse)
    for done, seed in enumerate(seeds):
        runner.expect(per_seed * (len(seeds) - done))
        before = runner.finished
        sides = _sides(runner, task.with_seed(seed), goal, metric, along, {} if done else tried)
        if goal.other_way and not done and _is_behind_at_first(sides, coarse):
            goal = replace(goal, words=goal.other_way, is_reversed=True)
        brackets[seed] = first_miss(partial(_ratio, goal, sides), coarse, is_whole=along == "cores")
        per_seed = runner.finished - before
    own, found = brackets[seeds[0]], limits(brackets)
    sentence, met = verdict(goal, metric, along, task.fabric, tried, brackets), values_met(goal, tried)
    return Solution(
        *own,
        low=min(found, default=None),
        high=max(found, default=None),
        sentence=sentence,
        by_seed=brackets,
        curve=_curve(metric, goal, along, tried, own),
        smallest_holds_at=min(met, default=None),
        largest_holds_at=max(met, default=None),
    )


def _sides(runner: Runner, task: Task, goal: Goal, metric: str, along: str, tried: Tried) -> _Sides:
    """Return a goal's two sides as a function of the value, which notes them in `tried`."""

    def sides(value: float) -> tuple[float, float]:
        if value not in tried:
            there = task.on(with_value(task.fabric, along, value))
            tried[value] = goal.sides(lambda at, name: runner.figure(at, name, metric), there)
        return tried[value]

    return sides


def _ratio(goal: Goal, sides: _Sides, value: float) -> float:
    return goal.ratio(sides(value))


def _is_behind_at_first(sides: _Sides, values: Sequence[float]) -> bool:
    differing = (pair for pair in map(sides, values) if not math.isclose(*pair, rel_tol=_TIED))
    ours, theirs = next(differing, (0, 0))
    return ours > theirs


def _curve(metric: str, goal: Goal, along: str, tried: Tried, bracket: Bracket) -> Curve:
    values, centre = sorted(tried), limit_of(goal, along, tried, bracket)
    if centre:
        edges = [after for _, after in changes(goal, tried, bracket)]
        low = min(centre / _SHOWN_AROUND, min(edges) / _SHOWN_BEYOND)
        high = max(centre * _SHOWN_AROUND, max(edges) * _SHOWN_BEYOND)
        values = [each for each in values if low <= each <= high]
    rows = [(value, name, tried[value][side]) for side, name in enumerate(goal.names) for value in values]
    lines = pd.DataFrame(rows, columns=["value", "algorithm", "mean"])
    return Curve(along, metric, lines.assign(low=lines["mean"], high=lines["mean"], seeds=1), centre)
