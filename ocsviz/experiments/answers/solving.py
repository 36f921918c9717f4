"""Asking backwards: how slow, how few or how narrow may the cores be, and where do two choices cross?"""

import math
from collections.abc import Callable, Sequence
from dataclasses import dataclass, replace
from functools import cache, partial

import pandas as pd

from ocsviz.experiments.answers.curves import Curve
from ocsviz.experiments.answers.goals import Goal
from ocsviz.experiments.answers.levers import LEVERS
from ocsviz.experiments.answers.scanning import FOUND, Bracket, coarse_values, first_miss
from ocsviz.experiments.answers.scoring import Scorer, in_turn
from ocsviz.experiments.answers.verdicts import Tried, changes, limits, verdict
from ocsviz.model import Fabric, Progress

_SHOWN_AROUND = 40  # the factor on each side of the answer that its chart shows
_SHOWN_BEYOND = 4  # and beyond the last change, where there are several
_TIED = 1e-9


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


def solution(
    scorer: Scorer, goal: Goal, fabric: Fabric, lever: str, seeds: Sequence[int], progress: Progress | None = None
) -> Solution:
    """Scan a lever for each seed."""
    coarse, brackets = coarse_values(lever, fabric), {}
    tried: Tried = {}
    for seed, report in in_turn(seeds, progress):
        sides = _sides(scorer, goal, fabric, lever, seed, report, tried if seed == seeds[0] else {})
        if goal.other_way and seed == seeds[0] and _is_behind_at_first(sides, coarse):
            goal = replace(goal, words=goal.other_way, is_reversed=True)
        brackets[seed] = first_miss(partial(_strain, goal, sides), coarse, is_whole=lever == "cores")
    own, found = brackets[seeds[0]], limits(brackets)
    sentence, chart = (
        verdict(goal, scorer.metric, lever, tried, brackets),
        _curve(scorer.metric, goal, lever, tried, own),
    )
    return Solution(*own, min(found, default=None), max(found, default=None), sentence, brackets, chart)


def _sides(
    scorer: Scorer, goal: Goal, fabric: Fabric, lever: str, seed: int, progress: Progress | None, tried: Tried
) -> Callable[[float], tuple[float, float]]:
    @cache
    def sides(value: float) -> tuple[float, float]:
        tried[value] = goal.sides(lambda point: scorer(point, seed, progress), LEVERS[lever].set(fabric, value))
        return tried[value]

    return sides


def _strain(goal: Goal, sides: Callable[[float], tuple[float, float]], value: float) -> float:
    return goal.strain(sides(value))


def _is_behind_at_first(sides: Callable[[float], tuple[float, float]], values: Sequence[float]) -> bool:
    differing = (pair for pair in map(sides, values) if not math.isclose(*pair, rel_tol=_TIED))
    ours, theirs = next(differing, (0, 0))
    return ours > theirs


def _curve(metric: str, goal: Goal, lever: str, tried: Tried, bracket: Bracket) -> Curve:
    values, centre = sorted(tried), bracket.holds_at if bracket.status == FOUND else None
    if centre:
        last = changes(goal, tried, bracket)[-1][1]
        low, high = min(centre / _SHOWN_AROUND, last / _SHOWN_BEYOND), max(centre * _SHOWN_AROUND, last * _SHOWN_BEYOND)
        values = [each for each in values if low <= each <= high]
    rows = [(value, name, tried[value][side]) for side, name in enumerate(goal.names) for value in values]
    lines = pd.DataFrame(rows, columns=["value", "algorithm", "mean"])
    return Curve(lever, metric, lines.assign(low=lines["mean"], high=lines["mean"], seeds=1), centre)
