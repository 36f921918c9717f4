"""``ocsviz sweep``."""

from pathlib import Path
from typing import Any

import click
import pandas as pd

from ocsviz.analysis import METRICS
from ocsviz.analysis.measures import ALGORITHM_1
from ocsviz.cli.inputs import (
    TRACE_HELP,
    fabric_options,
    load_algorithms,
    open_setting,
    recipe_options,
    say_notices,
    trace_options,
)
from ocsviz.cli.output import bom_option, chosen_format, emit, output_option, say, table_text
from ocsviz.cli.running import run_experiment, running_options
from ocsviz.experiments import PARAMETERS, summarise
from ocsviz.experiments.parameters import K_MEANINGS, parameter_name
from ocsviz.experiments.summary import (
    Yardstick,
    interval_note,
    offered_loads,
    repeats_notice,
    runs_short_of_coflows,
    yardstick_label,
)
from ocsviz.experiments.sweeps import sweep_caption, sweep_from
from ocsviz.experiments.values import RANGE_HELP, one_value, values_of
from ocsviz.model import SettingError, Workload
from ocsviz.scheduling import PAPER_ALGORITHMS, load_algorithm


@click.command(
    "sweep", epilog=f"{TRACE_HELP} A trace of over 20,000 flows is cut to -N 16 -M 100 unless they are given."
)
@trace_options
@click.option(
    "--vary",
    multiple=True,
    required=True,
    metavar="NAME=V,V,...",
    help=f"Once or twice: {', '.join(PARAMETERS)}. K splits a fixed total rate; K_capacity adds cores to it. "
    f"{RANGE_HELP}",
)
@click.option("--algorithms", default=",".join(PAPER_ALGORITHMS), show_default=True, metavar="A,B,...")
@recipe_options
@fabric_options
@running_options
@click.option("--trust-saved", is_flag=True, help="Resume without first repeating one saved run of each plug-in.")
@click.option("--metric", type=click.Choice(list(METRICS)), default="weighted_cct", help="For a summary.")
@click.option("--normalise", is_flag=True, help="Give a summary as ratios to paper.")
@click.option("--relative-to", metavar="A|NAME=V", help="Or as ratios to another algorithm, or to a value such as K=3.")
@click.option(
    "--format",
    type=click.Choice(["csv", "json", "text", "svg", "pdf"]),
    help="A row per run, or a summary as text or a figure. Default: csv.",
)
@bom_option
@output_option
def command(
    algorithms: str,
    metric: str,
    normalise: bool,
    relative_to: str | None,
    format: str | None,
    output: Path | None,
    **options: Any,
) -> None:
    """Vary one or two parameters. With -o, an interrupted sweep resumes from its output."""
    vary = {parameter_name(name): values for name, _, values in (each.partition("=") for each in options["vary"])}
    if len(vary) < len(options["vary"]):
        raise SettingError("Give --vary each parameter once, with all its values.")
    yardstick = _yardstick(relative_to, vary) if relative_to else ALGORITHM_1 if normalise else None
    names = [*([yardstick] if isinstance(yardstick, str) else []), *load_algorithms(algorithms)]
    setting = open_setting(options, whole=False, cut_later=bool(vary.keys() & {"N", "M"}))
    experiment = sweep_from(setting, vary, names, options["seeds"])
    caption = sweep_caption(setting, experiment)
    if isinstance(trace := setting.origin, Workload):
        say_notices(setting, trace)
    say(f"Setting: {caption}.", *(f"{name}: {PARAMETERS[name].help}" for name in vary if name in K_MEANINGS))

    format = chosen_format(format, output, ["json", "svg", "pdf"], "csv")
    is_summary = format not in ("csv", "json")
    table = run_experiment(experiment, None if is_summary else output, format, options)
    if short := runs_short_of_coflows(table):
        say(f"Notice: {short:,} runs had fewer coflows than asked for; see the column coflows.")
    if repeats := repeats_notice(table, list(vary)):
        say(f"Notice: {repeats}")
    if not is_summary and output is None:
        emit(table_text(table, format), None, bom=options["bom"] and format == "csv")
    if (table.error != "").all():
        raise SettingError("Every run failed.")
    if not is_summary:
        return
    summary = summarise(table, list(vary), metric, yardstick)
    if summary.empty:
        raise SettingError("There are no ratios, since the runs to divide by all failed or gave 0.")
    if format != "text":
        from ocsviz.plots.print import print_sweep

        along = next((name for name in vary if not isinstance(yardstick, tuple) or name != yardstick[0]), None)
        emit(print_sweep(summary, format, caption=caption, metric=metric, yardstick=yardstick, parameter=along), output)
        return
    if "arrival_scale" in vary:
        summary = summary.join(offered_loads(table, list(vary)), on=list(vary))
    _write_summary(summary, metric, yardstick, caption, output)


def _yardstick(text: str, vary: dict[str, str]) -> Yardstick:
    """Return the algorithm, or the parameter's value, that --relative-to names."""
    name, is_value, value = text.partition("=")
    if not is_value:
        return load_algorithm(text)
    name = parameter_name(name)
    if name not in vary or (number := one_value(name, value)) not in values_of(name, vary[name]):
        raise SettingError(f"--relative-to needs a value that --vary has, and {text} is not one.")
    return name, number


def _write_summary(
    summary: pd.DataFrame, metric: str, yardstick: Yardstick | None, caption: str, output: Path | None
) -> None:
    note = f"{METRICS[metric].label}{f' over that of {yardstick_label(yardstick)}' if yardstick else ''}. "
    note += interval_note(summary, "Low to high is the 95% confidence interval over the seeds.")
    text = table_text(summary, "text")
    emit(f"{text}\n{note}\nSetting: {caption}.\n" if output else text, output)
    say(note)
