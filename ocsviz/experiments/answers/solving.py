"""Asking backwards: how slow, how few or how narrow may the cores be, and where do two choices cross?"""

import math
from collections.abc import Callable, Sequence
from dataclasses import dataclass, replace
from functools import cache
from itertools import pairwise
from typing import Any

import pandas as pd

from ocsviz.analysis import METRICS
from ocsviz.experiments.answers.curves import Curve
from ocsviz.experiments.answers.levers import LEVERS
from ocsviz.experiments.answers.scanning import ALWAYS, BETWEEN, FOUND, NEVER, Bracket, coarse_values, first_miss
from ocsviz.experiments.answers.scoring import Point, Scorer, in_turn, name_of, runnable
from ocsviz.model import Fabric, Progress, SettingError
from ocsviz.model.options import real_number
from ocsviz.model.units import time_in_ms
from ocsviz.model.wording import readable
from ocsviz.scheduling import Plugin, algorithm_label
from ocsviz.scheduling.algorithms import PACKETS

TARGETS = ("at_most", "at_least", "times_packets", "crosses", "crosses_rates")
TARGET_LINE = "Target"
_SHOWN_AROUND = 40  # the factor on each side of the answer that its chart shows
_TIED = 1e-9

Score = Callable[[Point], float]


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
    """

    words: str
    names: tuple[str, str]
    sides: Callable[[Score, Fabric], tuple[float, float]]
    is_reversed: bool = False
    other_way: str = ""


def goal_of(metric: str, algorithm: str | Plugin, lever: str, kind: str, given: Any) -> Goal:
    """Return the goal for a target of a `kind` in `TARGETS`. Raises `SettingError`."""
    row, name = METRICS[metric], name_of(algorithm)
    label, figure = algorithm_label(name), row.label[0].lower() + row.label[1:]

    def against(other: Callable[[Score, Fabric], float]) -> Callable[[Score, Fabric], tuple[float, float]]:
        return lambda score, fabric: (score(Point(algorithm, fabric)), other(score, fabric))

    def crossing(first: str, second: str, names: tuple[str, str], other: Callable[[Score, Fabric], float]) -> Goal:
        clause = "The {} of {} is at most that of {}".format
        return Goal(clause(figure, first, second), names, against(other), other_way=clause(figure, second, first))

    if kind == "crosses":
        if name_of(rival := runnable(given)) == name:
            raise SettingError(f"Name another algorithm than {label} to cross it.")
        return crossing(
            label, algorithm_label(name_of(rival)), (name, name_of(rival)), lambda score, at: score(Point(rival, at))
        )
    if kind == "crosses_rates":
        if lever != "delta":
            raise SettingError("Two fabrics fix their cores and rates, so they can cross only as δ grows.")
        rates = Fabric(given.strip("[] ").split(",") if isinstance(given, str) else given, 0).rates
        theirs = f"rates [{', '.join(map(readable, rates))}]"
        names = (name, f"On {theirs}")
        return crossing(
            f"{label} on this fabric",
            f"{label} on {theirs}",
            names,
            lambda score, at: score(Point(algorithm, replace(at, rates=rates))),
        )
    subject = f"The {figure} of {label} is"
    if kind == "times_packets":
        factor = real_number(str(given).rstrip("x× "), "The factor on the packet switch's figure", positive=True)
        sides = against(lambda score, fabric: factor * score(Point(PACKETS, fabric)))
        return Goal(f"{subject} within {readable(factor)}× of the ideal packet switch's", (name, TARGET_LINE), sides)
    limit = _limit(metric, given)
    words = f"{subject} {kind.replace('_', ' ')} {f'{readable(100 * limit)}%' if row.is_share else row.words(limit, 6)}"
    return Goal(words, (name, TARGET_LINE), against(lambda _score, _fabric: limit), is_reversed=kind == "at_least")


def _limit(metric: str, given: Any) -> float:
    if METRICS[metric].unit == "ms":
        return time_in_ms(given, "The target")
    if not METRICS[metric].is_share:
        return real_number(given, "The target")
    if isinstance(given, str) and given.strip().endswith("%"):
        return real_number(given.strip()[:-1], "The target", most=100) / 100
    return real_number(given, "The target, as a share or with a % sign,", most=1)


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
    tried: dict[float, tuple[float, float]] = {}
    for seed, report in in_turn(seeds, progress):
        sides = _sides(scorer, goal, fabric, lever, seed, report, tried if seed == seeds[0] else {})
        if goal.other_way and seed == seeds[0] and _is_behind_at_first(sides, coarse):
            goal = replace(goal, words=goal.other_way, is_reversed=True)
        brackets[seed] = first_miss(_strain(sides, goal.is_reversed), coarse, is_whole=lever == "cores")
    own = brackets[seeds[0]]
    found = [each.holds_at for each in brackets.values() if each.status == FOUND and each.holds_at is not None]
    more = _nearest(scorer.metric, goal, lever, tried) if own.status == NEVER else _later_crossings(goal, lever, tried)
    sentence = " ".join(filter(None, [_verdict(goal, own, lever, coarse), more, _spread(brackets, found, lever)]))
    chart = _curve(scorer.metric, goal, lever, tried, own)
    return Solution(*own, min(found, default=None), max(found, default=None), sentence, brackets, chart)


def _sides(
    scorer: Scorer,
    goal: Goal,
    fabric: Fabric,
    lever: str,
    seed: int,
    progress: Progress | None,
    tried: dict[float, tuple[float, float]],
) -> Callable[[float], tuple[float, float]]:
    @cache
    def sides(value: float) -> tuple[float, float]:
        tried[value] = goal.sides(lambda point: scorer(point, seed, progress), LEVERS[lever].set(fabric, value))
        return tried[value]

    return sides


def _strain(sides: Callable[[float], tuple[float, float]], is_reversed: bool) -> Callable[[float], float]:
    def strain(value: float) -> float:
        smaller, larger = sides(value)[:: -1 if is_reversed else 1]
        return smaller / larger if larger else math.inf if smaller else 1

    return strain


def _is_tie(one: float, other: float) -> bool:
    return math.isclose(one, other, rel_tol=_TIED)


def _is_behind_at_first(sides: Callable[[float], tuple[float, float]], values: Sequence[float]) -> bool:
    differing = (pair for pair in map(sides, values) if not _is_tie(*pair))
    ours, theirs = next(differing, (0, 0))
    return ours > theirs


def _verdict(goal: Goal, bracket: Bracket, lever: str, coarse: Sequence[float]) -> str:
    status, holds_at, fails_at, again = bracket
    phrase = LEVERS[lever].phrase
    span = f"from {phrase(min(coarse))} to {phrase(max(coarse))}"
    if status == ALWAYS:
        return f"{'No crossing was found. ' * bool(goal.other_way)}{goal.words} at every value tried, {span}."
    if status == NEVER or fails_at is None:
        return f"{goal.words} at no value tried, {span}: the target is never met."
    if status == BETWEEN and again is not None:
        return f"{goal.words} at neither end of the values tried, {span}, but it is at {phrase(again)}."
    assert holds_at is not None
    reach = f"{goal.words} {'up' if fails_at > holds_at else 'down'} to {phrase(holds_at)}"
    if goal.other_way:
        back = "" if again is None else f" At {phrase(again)} they have changed back."
        return f"{reach}. At {phrase(fails_at)} they have changed places.{back}"
    further = "" if again is None else f" Further on, at {phrase(again)}, it is again."
    return f"{reach}, but not at {phrase(fails_at)}.{further}"


def _nearest(metric: str, goal: Goal, lever: str, tried: dict[float, tuple[float, float]]) -> str:
    value = min(tried, key=_strain(tried.__getitem__, goal.is_reversed))
    reached, wanted = map(METRICS[metric].words, tried[value])
    return f"It comes nearest at {LEVERS[lever].phrase(value)}, with {reached} against {wanted}."


def _later_crossings(goal: Goal, lever: str, tried: dict[float, tuple[float, float]]) -> str:
    """Warn if two close rivals change places again and again, so that the first time means little."""
    leads = [(value, one < other) for value, (one, other) in sorted(tried.items()) if not _is_tie(one, other)]
    changes = [value for (_, before), (value, after) in pairwise(leads) if before != after]
    if not goal.other_way or len(changes) <= 2:
        return ""
    last = LEVERS[lever].phrase(changes[-1])
    return f"They change places {len(changes)} times among the values tried, as far as {last}."


def _spread(brackets: dict[int, Bracket], found: Sequence[float], lever: str) -> str:
    if len(brackets) == 1:
        return ""
    phrase, first = LEVERS[lever].phrase, next(iter(brackets))
    if not found and len({each.status for each in brackets.values()}) == 1:
        return f"All {len(brackets)} seeds agree."
    ends = list(dict.fromkeys(map(phrase, (min(found), max(found))))) if found else []
    how_many, where = "all" if len(found) == len(brackets) else len(found), "between" if ends[1:] else "at"
    parts = [f"{how_many} put the limit {where} {' and '.join(ends)}"] if found else []
    for status, words in ((ALWAYS, "always meet it"), (NEVER, "never meet it"), (BETWEEN, "meet it only in between")):
        if count := sum(each.status == status for each in brackets.values()):
            parts.append(f"{count} {words.replace('meet', 'meets') if count == 1 else words}")
    return f"That is for seed {first}. Of {len(brackets)} seeds, {', and '.join(parts)}."


def _curve(metric: str, goal: Goal, lever: str, tried: dict[float, tuple[float, float]], bracket: Bracket) -> Curve:
    centre = bracket.holds_at if bracket.status == FOUND else None
    values = [each for each in sorted(tried) if not centre or 1 / _SHOWN_AROUND <= each / centre <= _SHOWN_AROUND]
    rows = [(value, name, tried[value][side]) for side, name in enumerate(goal.names) for value in values]
    lines = pd.DataFrame(rows, columns=["value", "algorithm", "mean"])
    return Curve(lever, metric, lines.assign(low=lines["mean"], high=lines["mean"], seeds=1), centre)
