"""The two questions, as Python's users and the commands ask them."""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import Any

import pandas as pd

from ocsviz.experiments.answers.curves import Curve, curve
from ocsviz.experiments.answers.effects import effects, effects_sentence, surprises, what_changes
from ocsviz.experiments.answers.goals import TARGETS, goal_of
from ocsviz.experiments.answers.levers import lever_name
from ocsviz.experiments.answers.scoring import Scorer, runnable, setting_of
from ocsviz.experiments.answers.solving import Solution, solution
from ocsviz.model import Fabric, Progress, SettingError
from ocsviz.model.readings import PSEUDOCODE
from ocsviz.scheduling import Plugin, Scheduler
from ocsviz.traces import Origin, Recipe


@dataclass(frozen=True, eq=False)
class Sensitivity:
    """What matters most in a setting. `sensitivity` returns one.

    Attributes
    ----------
    effects
        ``factor, change, mean, low, high, seeds``: the metric after each change over the metric before, with its 95%
        interval over the seeds. The factor with the greatest effect comes first.
    sentence, note
        That in plain words, and how to read the changes.
    curve
        The metric along one parameter, for the algorithm, two rivals and the packet reference.
    """

    effects: pd.DataFrame
    sentence: str
    note: str
    curve: Curve


def sensitivity(
    origin: Origin,
    fabric: Fabric,
    algorithm: str | Scheduler = "paper",
    metric: str = "weighted_cct",
    seeds: int = 5,
    *,
    against: str = "delta",
    recipe: Recipe | None = None,
    use_arrivals: bool = False,
    reading: str = PSEUDOCODE,
    progress: Progress | None = None,
) -> Sensitivity:
    """Halve and double δ, the rates and the load, take a core away and add one, and rank the effects.

    Parameters
    ----------
    origin
        A workload or trace, or a generator's name.
    metric
        A name in `analysis.METRICS`.
    seeds
        How many instances, counting up from the recipe's seed.
    against
        What the curve runs along: ``delta``, ``cores`` or ``rate``.
    """
    scorer = Scorer(setting_of(origin, fabric, recipe, use_arrivals, reading), metric)
    return sensitivity_by(scorer, runnable(algorithm), fabric, lever_name(against), seeds, progress)


def sensitivity_by(
    scorer: Scorer, algorithm: str | Plugin, fabric: Fabric, lever: str, count: int, progress: Progress | None
) -> Sensitivity:
    """Do what `sensitivity` does, with a scorer that may have some of the results already."""
    seeds = scorer.seeds(count, [algorithm], fabric, progress)
    lines = curve(scorer, algorithm, fabric, lever, seeds, progress)
    table = effects(scorer, algorithm, fabric, seeds, progress and (lambda _share: progress(1)))
    note = f"{surprises(table, scorer.metric)} {what_changes(scorer, fabric)}".lstrip()
    return Sensitivity(table, effects_sentence(table, scorer.metric, fabric), note, lines)


def solve(
    origin: Origin,
    fabric: Fabric,
    parameter: str = "delta",
    metric: str = "weighted_cct",
    *,
    at_most: float | str | None = None,
    at_least: float | str | None = None,
    times_packets: float | str | None = None,
    crosses: str | Scheduler | None = None,
    crosses_rates: Sequence[float | str] | str | None = None,
    algorithm: str | Scheduler = "paper",
    seeds: int = 5,
    recipe: Recipe | None = None,
    use_arrivals: bool = False,
    reading: str = PSEUDOCODE,
    progress: Progress | None = None,
) -> Solution:
    """Find the largest δ, the fewest cores or the lowest total rate that meets a target. Give exactly one target.

    Parameters
    ----------
    parameter
        ``delta``, ``cores`` or ``rate``. A new core has the last one's rate, and the rates keep their proportions.
    at_most, at_least
        A limit on the metric. A time is in ms, or text with a unit.
    times_packets
        A limit as a multiple of the metric under `ocsviz.packet_reference`.
    crosses, crosses_rates
        Another algorithm, or the rates of another fabric. The target is that whichever is ahead at first stays so.

    The other arguments are those of `sensitivity`.
    """
    given = dict(zip(TARGETS, (at_most, at_least, times_packets, crosses, crosses_rates), strict=True))
    if len(targets := [each for each in given.items() if each[1] is not None]) != 1:
        raise SettingError(f"Give exactly one target: {', '.join(TARGETS)}.")
    scorer = Scorer(setting_of(origin, fabric, recipe, use_arrivals, reading), metric)
    return solve_by(scorer, runnable(algorithm), fabric, lever_name(parameter), targets[0], seeds, progress)


def solve_by(
    scorer: Scorer,
    algorithm: str | Plugin,
    fabric: Fabric,
    lever: str,
    target: tuple[str, Any],
    count: int,
    progress: Progress | None,
) -> Solution:
    """Do what `solve` does, for a kind of target in `TARGETS` and its value."""
    goal = goal_of(scorer.metric, algorithm, lever, *target)
    algorithms = [algorithm, *([runnable(target[1])] if target[0] == "crosses" else [])]
    return solution(scorer, goal, fabric, lever, scorer.seeds(count, algorithms, fabric, progress), progress)
