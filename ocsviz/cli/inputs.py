"""The options that commands share, and the setting they describe."""

import re
import sys
from collections.abc import Callable
from dataclasses import fields, replace
from pathlib import Path
from typing import Any, TypeVar

import click

from ocsviz.analysis import METRICS
from ocsviz.cli.output import output_option, progress, say
from ocsviz.cli.reading import read_with, reading_options
from ocsviz.export import read_scenario
from ocsviz.export.scenario import is_scenario
from ocsviz.model import Fabric, SettingError, TraceError, Workload
from ocsviz.model.problem import DEFAULT_EFFORT, DEFAULT_TIME_LIMIT
from ocsviz.model.readings import READINGS
from ocsviz.model.units import time_in_ms
from ocsviz.request import Setting, of_generator, of_trace
from ocsviz.request.command import algorithm_spec
from ocsviz.request.defaults import assumptions, with_recipe
from ocsviz.scheduling import algorithm_label, load_algorithm, plugin_names
from ocsviz.traces import GENERATORS, MAPPINGS, WEIGHTS, Recipe, arrivals_notice, load
from ocsviz.traces.fetch import fetch_facebook_trace
from ocsviz.traces.samples import sample_paths

_Command = TypeVar("_Command", bound=Callable[..., Any])


def together(*decorators: Callable[[Any], Any]) -> Callable[[_Command], _Command]:
    def apply(command: _Command) -> _Command:
        for decorator in reversed(decorators):
            command = decorator(command)
        return command

    return apply


def seconds(value: str | float) -> float:
    """Read an option that is in seconds unless it has a unit."""
    return time_in_ms(value, "The time", bare=1000, positive=True) / 1000


TRACE_HELP = "TRACE is a trace or scenario file (- for standard input), or the name of a sample or a generator."
ANSWER_HELP = f"{TRACE_HELP} A trace of over 20,000 flows is cut to -N 16 -M 100 unless they are given."

trace_options = together(
    click.argument("trace", required=False),
    click.option("--fetch-facebook", is_flag=True, help="Use the public Facebook trace, downloading it once."),
    reading_options,
)
mapping_option = click.option(
    "--mapping", type=click.Choice(list(MAPPINGS)), help="How racks become N ports. Default: subset."
)
seed_option = click.option("--seed", type=int, help="For the instance and the algorithm. Default: 0.")
recipe_options = together(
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
    click.option("--arrival-scale", type=float, help="A factor on the arrival times. Below 1 raises the load."),
)
paper_reading_option = click.option(
    "--reading",
    type=click.Choice(list(READINGS)),
    help="How to read the paper's algorithms. fitted agrees best with its figures. Default: pseudocode.",
)
keep_option = click.option(
    "--keep-circuits/--no-keep-circuits",
    default=None,
    help="Let a circuit stay up, so that the next flow on its pair of ports needs no set-up.",
)
fabric_options = together(
    click.option("--rates", metavar="R,R,...", help="The cores' rates in MB/ms, or as 8x400Gbps. Default: 10,20,30."),
    click.option("--delta", metavar="TIME", help="The set-up time in ms, or as in 20us. Default: 8."),
    keep_option,
    click.option("--use-arrivals/--no-use-arrivals", default=None, help="Let coflows wait for their arrival."),
    paper_reading_option,
)
search_options = together(
    click.option("--effort", type=int, default=DEFAULT_EFFORT, show_default=True, help="Steps for refine."),
    click.option(
        "--time-limit", type=seconds, default=DEFAULT_TIME_LIMIT, show_default=True, help="Seconds for optimal."
    ),
)


def split_list(text: str) -> list[str]:
    return [item.strip() for item in text.strip("[] ").split(",") if item.strip()]


def load_algorithms(text: str) -> list[str]:
    """Return the names of the algorithms in a list, and say which file is which where their names do not."""
    names = list(dict.fromkeys(map(load_algorithm, split_list(text))))
    if twins := [
        f"{name} is {algorithm_spec(name)}"
        for name in names
        if name in plugin_names() and algorithm_label(name) != name
    ]:
        say(f"Notice: in the results, {' and '.join(twins)}.")
    return names


answer_options = together(
    trace_options,
    recipe_options,
    fabric_options,
    click.option("--algorithm", help="A name, a mix of stages, or yours as file.py:function. Default: paper."),
    click.option("--metric", type=click.Choice(list(METRICS)), default="weighted_cct", show_default=True),
    click.option("--seeds", type=int, default=5, show_default=True, help="Instances, counting up from --seed."),
    output_option,
)


def open_setting(options: dict[str, Any], *, whole: bool = True, cut_later: bool = False) -> Setting:
    """Return the setting that the shared options describe, and say what was assumed.

    Unless it is wanted `whole`, a large trace is cut as in the paper. For `cut_later`, see `assumptions`.
    """
    return with_options(open_source(options, whole=whole), options, cut_later=cut_later)


def with_options(setting: Setting, options: dict[str, Any], *, cut_later: bool = False) -> Setting:
    """Return a setting changed by the options that were given, and say what was assumed."""
    given = {name: value for name, value in options.items() if value is not None}
    asked = {each.name: given[each.name] for each in fields(Recipe) if each.name in given}
    fabric = Fabric(
        split_list(given["rates"]) if "rates" in given else setting.fabric.rates,
        given.get("delta", setting.fabric.delta),
        given.get("keep_circuits", setting.fabric.keeps_circuits),
    )
    changes: dict[str, Any] = {name: given[name] for name in ("use_arrivals", "reading") if name in given}
    if "algorithm" in given:
        changes["algorithm"] = load_algorithm(given["algorithm"])
    setting = replace(with_recipe(setting, asked), fabric=fabric, **changes)
    say(*(f"Notice: {note}" for note in assumptions(setting, asked, cut_later=cut_later)))
    return setting


def open_source(options: dict[str, Any], *, whole: bool = True) -> Setting:
    """Return the setting in which TRACE opens, before any other option changes it.

    A file's bytes are left in ``options["data"]``, since standard input can be read only once.
    """
    name = options["trace"]
    if bool(name) == bool(options.get("fetch_facebook")):
        raise SettingError(f"Give either TRACE or --fetch-facebook. {TRACE_HELP}")
    if name in GENERATORS and not Path(name).is_file():
        return of_generator(name)
    if name in sample_paths() and not Path(name).is_file():
        return Setting("sample", name)
    if name and re.fullmatch(r"\w[\w-]*", name) and not Path(name).exists():
        raise TraceError(
            f"Cannot open {name}: there is no such file, sample or generator. The samples are "
            f"{', '.join(sample_paths())}. The generators are {', '.join(GENERATORS)}."
        )
    with progress("Reading"):
        name = name or str(fetch_facebook_trace())
        data = options["data"] = load(sys.stdin.buffer if name == "-" else name)
        title = click.format_filename(name, shorten=True)  # without any bytes that are no text
        if is_scenario(data):
            return Setting.of_scenario(title, read_scenario(data))
        trace = read_with(data, options)
    return of_trace(title, trace, whole=whole)


def workload_of(setting: Setting, *, is_scheduled: bool = True) -> Workload:
    """Make the setting's workload, and say its notices and the setting: with the reading, if it `is_scheduled` here."""
    workload = setting.workload()
    say_notices(setting, workload)
    if workload.guesses:
        say("Notice: ocsviz inspect lists the guesses among these, and how to overrule each.")
    caption = setting.caption_parts(workload)
    caption = caption if is_scheduled else caption._replace(provenance=setting.workload_provenance)
    say(f"Setting: {caption}.")
    return workload


def say_notices(setting: Setting, workload: Workload) -> None:
    notices = [*workload.notices, arrivals_notice(workload) if setting.use_arrivals else ""]
    say(*(f"Notice: {notice}" for notice in notices if notice))
