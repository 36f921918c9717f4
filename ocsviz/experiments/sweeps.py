"""Sensitivity sweeps: one or two parameters, some algorithms, several seeds."""

import math
from collections.abc import Mapping, Sequence
from dataclasses import replace
from itertools import product

from ocsviz.experiments.experiment import Experiment
from ocsviz.experiments.parameters import ARRIVALS, PARAMETERS, parameter_name
from ocsviz.experiments.tasks import Task, workload_digest
from ocsviz.experiments.values import values_of
from ocsviz.model import Fabric, SettingError, Workload
from ocsviz.model.options import whole_number
from ocsviz.model.readings import PSEUDOCODE
from ocsviz.model.wording import exact, readable
from ocsviz.request import Setting, command_line
from ocsviz.request.caption import fabric_words, seed_words
from ocsviz.scheduling import PAPER_ALGORITHMS, Scheduler
from ocsviz.scheduling.algorithms import BOUND, BOUNDS, PACKETS, REFERENCES
from ocsviz.traces import Origin, Recipe

MAX_RUNS = 1_000_000

Axes = Mapping[str, Sequence[float | str] | str]


def sweep(
    origin: Origin,
    fabric: Fabric,
    vary: Axes,
    algorithms: Sequence[str | Scheduler] = PAPER_ALGORITHMS,
    seeds: int = 5,
    *,
    recipe: Recipe | None = None,
    use_arrivals: bool = False,
    most_runs: int = MAX_RUNS,
    reading: str = PSEUDOCODE,
    bound: bool = False,
    packets: bool = False,
) -> Experiment:
    """Plan a sweep; call `Experiment.run` on the result. All algorithms at a point see the same instances.

    Parameters
    ----------
    origin
        A trace, or a generator's name.
    vary
        Values for one or two names in `PARAMETERS`. Text may have units and ranges, as ``"0, 1us..10ms:5log"`` does.
    algorithms
        Names as for `ocsviz.schedule`, or schedulers of your own.
    seeds
        How many instances per point, counting up from the recipe's seed.
    recipe
        How the workload is made. Without one, a generator's weights are all 1, whereas the commands and the dashboard
        draw them. ``recipe=ocsviz.traces.generator_recipe(name)`` gives what they do.
    reading
        The reading of the paper: ``pseudocode`` or ``fitted``.
    bound, packets
        Whether each instance also gets rows for `ocsviz.lower_bound`, without splits and with them, and for
        `ocsviz.packet_reference`. A summary can then be relative to ``"lower-bound"`` or ``"packet-reference"``.
    """
    setting = Setting.of_arguments(origin, fabric, recipe, use_arrivals, reading)
    return sweep_from(setting, vary, algorithms, seeds, most_runs, bound=bound, packets=packets)


def sweep_from(
    setting: Setting,
    vary: Axes,
    algorithms: Sequence[str | Scheduler],
    seeds: int,
    most_runs: int = MAX_RUNS,
    *,
    bound: bool = False,
    packets: bool = False,
) -> Experiment:
    """Plan a sweep in which all that is not varied is as in a setting. See `sweep`."""
    origin = setting.origin
    axes = {parameter_name(name): values_of(parameter_name(name), values) for name, values in vary.items()}
    if not 1 <= len(axes) == len(vary) <= 2:
        raise SettingError("Vary one parameter, or two different ones.")
    if axes.keys() == ARRIVALS:
        raise SettingError("The offered load sets the arrival factor, so the two cannot be varied together.")
    if axes.keys() & ARRIVALS and isinstance(origin, Workload) and not origin.arrival.any():
        raise SettingError("This workload has no arrival times to scale. Take a generator, or a trace that has them.")
    base = Task.of(setting, algorithms)
    if not base.algorithms:
        raise SettingError("Choose at least one algorithm.")
    if taken := base.plugins.keys() & REFERENCES:
        raise SettingError(f"In a sweep, the name {taken.pop()} stands for a reference. Give your scheduler another.")
    references = (*([PACKETS] if packets else []), *(BOUNDS if bound else []))
    base = replace(base, algorithms=base.algorithms + references)
    seeds = whole_number(seeds, "The number of seeds", 1, MAX_RUNS)
    if (count := math.prod(map(len, axes.values())) * len(base.algorithms) * seeds) > most_runs:
        raise SettingError(f"That is {count:,} runs, past the limit of {most_runs:,}. Take fewer values or seeds.")
    points = [base.at(dict(zip(axes, values, strict=True))) for values in product(*axes.values())]
    # Seed by seed, so that early results already cover every point.
    first = setting.recipe.seed
    return Experiment(origin, [point.with_seed(seed) for seed in range(first, first + seeds) for point in points])


def sweep_caption(setting: Setting, experiment: Experiment) -> str:
    """Return in words what a sweep from a setting varies, and all that it holds fixed."""
    first, last = experiment.tasks[0], experiment.tasks[-1]
    varied, recipe = first.labels, setting.recipe
    sizes = [
        f"{name} = {'all' if count is None else f'{count:,}'}"
        for name, count in (("N", recipe.ports), ("M", recipe.coflows))
        if name not in varied and (count or setting.source != "generator")
    ]
    fixed = "; ".join(filter(None, [", ".join(sizes), fabric_words(setting.fabric)]))
    # The first point has the fewest ports, so it shows the mapping if any does.
    made = replace(first.recipe, size_scale=recipe.size_scale, arrival_scale=recipe.arrival_scale)
    made_with = replace(setting, recipe=made).made_with
    if "weight_spread" in varied:
        made_with = made_with.replace(f" with spread {readable(made.weight_spread)}", "")
    digest = workload_digest(experiment.origin)
    title = f"{setting.title} (digest {digest})" if digest else setting.title
    return (
        f"{title}, varying {' and '.join(PARAMETERS[name].label for name in varied)}. "
        f"Unless varied: {fixed}{'; with arrivals' if first.use_arrivals else ''}; "
        f"{seed_words(first.recipe.seed, last.recipe.seed)}, {made_with}, {first.reading} reading"
    )


def sweep_command(setting: Setting, experiment: Experiment) -> str:
    """Return the shell command that repeats a sweep from a setting."""
    first, last = experiment.tasks[0], experiment.tasks[-1]
    words = []
    for name in first.labels:
        values = sorted({task.labels[name] for task in experiment.tasks})
        words += ["--vary", f"{name}={','.join(map(exact, values))}"]
    algorithms = [name for name in first.algorithms if name not in REFERENCES]
    names = [first.plugins[name].spec if name in first.plugins else name for name in algorithms]
    words += [flag for name, flag in ((PACKETS, "--packets"), (BOUND, "--bound")) if name in first.algorithms]
    words += ["--algorithms", ",".join(names), "--seeds", str(last.recipe.seed - first.recipe.seed + 1)]
    return command_line(setting, "sweep", [*words, "-o", "sweep.csv"])
