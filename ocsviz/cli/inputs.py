"""The options that commands share, and the setting they describe."""

import sys
from collections.abc import Callable
from dataclasses import dataclass, fields, replace
from pathlib import Path
from typing import Any, TypeVar

import click

from ocsviz.cli.output import progress, say
from ocsviz.export import Scenario, Setting, read_scenario
from ocsviz.export.scenario import is_scenario
from ocsviz.model import Fabric, Schedule, SettingError, Workload
from ocsviz.scheduling import schedule
from ocsviz.scheduling.problem import DEFAULT_EFFORT, DEFAULT_TIME_LIMIT
from ocsviz.traces import DECIMALS, FORMATS, GENERATORS, MAPPINGS, WEIGHTS, Recipe, make_workload, read_trace
from ocsviz.traces.fetch import fetch_facebook_trace
from ocsviz.traces.instances import generator_recipe
from ocsviz.traces.recipe import usual_weights
from ocsviz.traces.samples import sample_paths
from ocsviz.traces.source import load

_Command = TypeVar("_Command", bound=Callable[..., Any])


def _together(*decorators: Callable[[Any], Any]) -> Callable[[_Command], _Command]:
    def apply(command: _Command) -> _Command:
        for decorator in reversed(decorators):
            command = decorator(command)
        return command

    return apply


TRACE_HELP = "TRACE is a trace or scenario file (- for standard input), or the name of a sample or a generator."

reading_options = _together(
    click.option("--input-format", type=click.Choice(FORMATS), help="The trace's format. Default: detected."),
    click.option("--encoding", help="The text encoding, such as cp1250. Default: detected."),
    click.option("--decimal", type=click.Choice(DECIMALS), help="The decimal mark. Default: detected."),
)
trace_options = _together(
    click.argument("trace", required=False),
    click.option("--fetch-facebook", is_flag=True, help="Use the public Facebook trace, downloading it once."),
    reading_options,
)
mapping_option = click.option(
    "--mapping", type=click.Choice(list(MAPPINGS)), help="How racks become N ports. Default: subset."
)
seed_option = click.option("--seed", type=int, help="For the instance and the algorithm. Default: 0.")
recipe_options = _together(
    click.option("-N", "--ports", type=int, help="Ports on each side. Default: all of a trace, 16 for a generator."),
    click.option("-M", "--coflows", type=int, help="Coflows to draw. Default: all of a trace, 100 for a generator."),
    mapping_option,
    seed_option,
    click.option("--jitter/--no-jitter", default=None, help="Vary each reducer's shares by up to 5%."),
    click.option(
        "--weights",
        type=click.Choice(list(WEIGHTS)),
        help="Default: the trace's; 1 to 10 if it is cut and has none.",
    ),
    click.option("--weight-spread", type=float, help="Standard deviation over mean, for normal weights."),
    click.option("--size-scale", type=float, help="A factor on every flow's size."),
)
fabric_options = _together(
    click.option("--rates", metavar="R,R,...", help="Each core's rate in MB/ms. Default: 10,20,30."),
    click.option("--delta", type=float, help="The set-up time in ms. Default: 8."),
    click.option("--use-arrivals/--no-use-arrivals", default=None, help="Let coflows wait for their arrival."),
)
search_options = _together(
    click.option("--effort", type=int, default=DEFAULT_EFFORT, show_default=True, help="Steps for refine."),
    click.option(
        "--time-limit", type=float, default=DEFAULT_TIME_LIMIT, show_default=True, help="Seconds for optimal."
    ),
)


def split_list(text: str) -> list[str]:
    return [item.strip() for item in text.strip("[] ").split(",") if item.strip()]


@dataclass(frozen=True)
class Inputs:
    """A command's setting, and the scenario file that it came from, if any."""

    setting: Setting
    scenario: Scenario | None = None

    def workload(self) -> Workload:
        """Make the workload, and print its notices."""
        workload = make_workload(self.setting.origin, self.setting.recipe)
        say(*(f"Notice: {notice}" for notice in workload.notices))
        return workload

    def plan(self, workload: Workload, algorithm: str, effort: int, time_limit: float) -> Schedule:
        """Schedule the workload, unless the scenario holds this algorithm's circuits."""
        setting = self.setting
        if self.scenario and self.scenario.plan and algorithm == setting.algorithm:
            return self.scenario.plan
        with progress(f"Running {algorithm}") as report:
            limits: dict[str, Any] = {
                "use_arrivals": setting.use_arrivals,
                "effort": effort,
                "time_limit": time_limit,
            }
            plan = schedule(workload, setting.fabric, algorithm, setting.recipe.seed, **limits, progress=report)
        say(f"{algorithm}: {plan.proof}" if plan.proof else "")
        return plan


def open_inputs(options: dict[str, Any], recipe_for: Callable[[Workload], Recipe] = lambda _: Recipe()) -> Inputs:
    """Return what the shared options describe. `recipe_for` gives a trace's recipe where they say nothing."""
    inputs = _open_source(options, recipe_for)
    setting = with_options(inputs.setting, options)
    return Inputs(setting, inputs.scenario if setting == inputs.setting else None)


def with_options(setting: Setting, options: dict[str, Any]) -> Setting:
    """Return a setting changed by the options that were given."""
    given = {name: value for name, value in options.items() if value is not None}
    changes = {each.name: given[each.name] for each in fields(Recipe) if each.name in given}
    if "weight_spread" in changes:
        changes.setdefault("weights", "normal")
    if isinstance(setting.origin, Workload) and changes.keys() & {"ports", "coflows"}:
        changes.setdefault("weights", usual_weights(setting.origin))
    rates = split_list(given["rates"]) if "rates" in given else setting.fabric.rates
    return replace(
        setting,
        recipe=replace(setting.recipe, **changes),
        fabric=Fabric(rates, given.get("delta", setting.fabric.delta)),
        algorithm=given.get("algorithm", setting.algorithm),
        use_arrivals=given.get("use_arrivals", setting.use_arrivals),
    )


def _open_source(options: dict[str, Any], recipe_for: Callable[[Workload], Recipe]) -> Inputs:
    name = options["trace"]
    if bool(name) == bool(options.get("fetch_facebook")):
        raise SettingError(f"Give either TRACE or --fetch-facebook. {TRACE_HELP}")
    if name in GENERATORS and not Path(name).is_file():
        return Inputs(Setting("generator", name, generator_recipe(name)))
    if name in sample_paths() and not Path(name).is_file():
        return Inputs(Setting("sample", name))
    with progress("Reading"):
        name = name or str(fetch_facebook_trace())
        data = load(sys.stdin.buffer if name == "-" else name)
        if is_scenario(data):
            scenario = read_scenario(data)
            return Inputs(Setting.of_scenario(Path(name).name, scenario), scenario)
        trace = read_trace(data, options["input_format"], encoding=options["encoding"], decimal=options["decimal"])
    return Inputs(Setting("file", Path(name).name, recipe_for(trace), trace=trace))
