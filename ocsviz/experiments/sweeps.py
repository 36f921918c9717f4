"""Sensitivity sweeps: one or two parameters, some algorithms, several seeds."""

import math
from collections.abc import Mapping, Sequence
from dataclasses import replace
from itertools import product

from ocsviz.experiments.experiment import Experiment
from ocsviz.experiments.parameters import at_point, parameter_name
from ocsviz.experiments.runs import Task
from ocsviz.model import Fabric, SettingError
from ocsviz.model.options import real_number, whole_number
from ocsviz.scheduling import PAPER_ALGORITHMS, get_algorithm
from ocsviz.traces import Origin, Recipe

MAX_RUNS = 1_000_000


def sweep(
    origin: Origin,
    fabric: Fabric,
    vary: Mapping[str, Sequence[float | str]],
    algorithms: Sequence[str] = PAPER_ALGORITHMS,
    seeds: int = 5,
    *,
    recipe: Recipe | None = None,
    use_arrivals: bool = False,
    most_runs: int = MAX_RUNS,
) -> Experiment:
    """Plan a sweep; call `Experiment.run` on the result. All algorithms at a point see the same instances.

    Parameters
    ----------
    origin
        A trace, or a generator's name.
    vary
        Values for one or two names in `PARAMETERS`.
    seeds
        How many instances per point, counting up from the recipe's seed.
    """
    recipe = recipe or Recipe()
    axes = {parameter_name(name): _values(name, values) for name, values in vary.items()}
    if not 1 <= len(axes) == len(vary) <= 2:
        raise SettingError("Vary one parameter, or two different ones.")
    names = tuple(dict.fromkeys(get_algorithm(name).name for name in algorithms))
    if not names:
        raise SettingError("Choose at least one algorithm.")
    seeds = whole_number(seeds, "The number of seeds", 1, MAX_RUNS)
    if (count := math.prod(map(len, axes.values())) * len(names) * seeds) > most_runs:
        raise SettingError(f"That is {count:,} runs, past the limit of {most_runs:,}. Take fewer values or seeds.")

    points = [dict(zip(axes, values, strict=True)) for values in product(*axes.values())]
    settings = [(point, *at_point(recipe, fabric, point)) for point in points]
    # Seed by seed, so that early results already cover every point.
    tasks = [
        Task(point, replace(own_recipe, seed=seed), own_fabric, names, use_arrivals)
        for seed in range(recipe.seed, recipe.seed + seeds)
        for point, own_recipe, own_fabric in settings
    ]
    return Experiment(origin, tasks)


def _values(name: str, values: Sequence[float | str]) -> list[float]:
    numbers = sorted({real_number(value, f"A value of {name}") for value in values})
    if not numbers:
        raise SettingError(f"Give at least one value of {name}.")
    return [int(number) for number in numbers] if all(number.is_integer() for number in numbers) else numbers
