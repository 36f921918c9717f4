"""`sensitivity` and `solve`: sweeps that choose their own points."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from typing import Any

import pandas as pd

from ocsviz.analysis import METRICS
from ocsviz.experiments.answers.curves import Curve, curve_of, curve_points
from ocsviz.experiments.answers.effects import changes, effects_of, effects_sentence, surprises, what_changes
from ocsviz.experiments.answers.goals import TARGETS, goal_of
from ocsviz.experiments.answers.solving import Solution, solution
from ocsviz.experiments.parameters import scanned_name, value_in
from ocsviz.experiments.runner import Runner
from ocsviz.experiments.tasks import Task
from ocsviz.model import Fabric, Progress, SettingError
from ocsviz.model.options import MAX_SEED, one_of, whole_number
from ocsviz.model.readings import PSEUDOCODE
from ocsviz.request import Setting
from ocsviz.scheduling import Scheduler, get_algorithm
from ocsviz.traces import Origin, Recipe

MOST_SEEDS = 1000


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
    caption
        The whole setting in words, with the weights that were used.
    """

    effects: pd.DataFrame
    sentence: str
    note: str
    curve: Curve
    caption: str = ""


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
    recipe
        How the workload is made. Without one, a generator's weights are all 1, whereas the commands and the dashboard
        draw them. ``recipe=ocsviz.traces.generator_recipe(name)`` gives what they do.
    """
    setting = Setting.of_arguments(origin, fabric, recipe, use_arrivals, reading)
    task = Task.of(setting, [algorithm])
    return sensitivity_at(Runner(setting, progress), task, metric, scanned_name(against), seeds)


def sensitivity_at(runner: Runner, task: Task, metric: str, along: str, count: int) -> Sensitivity:
    """Do what `sensitivity` does, for a task's algorithm and up to `count` seeds."""
    seeds, algorithm, fabric = _seeds(runner, task, metric, count), task.algorithms[0], task.fabric
    has_arrivals = task.applied_to(runner.source).problem(runner.workload(task.recipe)).has_arrivals
    figures, ratios = [], []
    for done, seed in enumerate(seeds):
        base = task.with_seed(seed)
        points, changed = curve_points(base, along), changes(base, has_arrivals=has_arrivals)
        runner.expect((len(points) + 1 + len(changed)) * (len(seeds) - done))
        figures += [(value, name, runner.figure(at, name, metric)) for value, name, at in points]
        if before := runner.figure(base, algorithm, metric):
            ratios += [(factor, name, runner.figure(at, algorithm, metric) / before) for factor, name, at in changed]
    table, curve = effects_of(ratios), curve_of(figures, along, metric, value_in(fabric, along))
    note = f"{surprises(table, metric)} {what_changes(fabric, has_arrivals=has_arrivals)}".lstrip()
    return Sensitivity(table, effects_sentence(table, metric, fabric), note, curve, _caption(runner, task))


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
    setting, (kind, value) = Setting.of_arguments(origin, fabric, recipe, use_arrivals, reading), targets[0]
    task = Task.of(setting, [algorithm] if crosses is None else [algorithm, crosses])
    return solve_at(Runner(setting, progress), task, metric, scanned_name(parameter), (kind, value), seeds)


def solve_at(runner: Runner, task: Task, metric: str, along: str, target: tuple[str, Any], count: int) -> Solution:
    """Do what `solve` does, for a task's first algorithm, and a kind of target in `TARGETS` with its value."""
    goal = goal_of(task, one_of(metric, "The metric", METRICS), along, *target)
    found = solution(runner, task, goal, metric, along, _seeds(runner, task, metric, count))
    return replace(found, caption=_caption(runner, task))


def _seeds(runner: Runner, task: Task, metric: str, count: int) -> range:
    """Return `count` seeds from the task's on, or that one alone if the next changes nothing."""
    one_of(metric, "The metric", METRICS)
    first, count = task.recipe.seed, whole_number(count, "The number of seeds", 1, MOST_SEEDS)
    seeds = range(first, min(first + count, MAX_SEED + 1))
    if len(seeds) == 1 or any(get_algorithm(name).draws for name in task.algorithms if name not in task.plugins):
        return seeds
    second = task.with_seed(first + 1)
    if runner.workload(task.recipe).fingerprint != runner.workload(second.recipe).fingerprint:
        return seeds
    agree = (runner.figure(task, name, metric) == runner.figure(second, name, metric) for name in task.algorithms)
    return seeds[:1] if all(agree) else seeds


def _caption(runner: Runner, task: Task) -> str:
    return task.applied_to(runner.source).caption(runner.workload(task.recipe))
