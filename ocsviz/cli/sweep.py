"""``ocsviz sweep``."""

from pathlib import Path
from typing import Any

import click

from ocsviz.analysis import METRICS
from ocsviz.analysis.measures import YARDSTICK
from ocsviz.cli.inputs import (
    TRACE_HELP,
    fabric_options,
    open_setting,
    recipe_options,
    split_list,
    trace_options,
)
from ocsviz.cli.output import chosen_format, emit, output_option, say, table_text
from ocsviz.cli.running import run_experiment, running_options
from ocsviz.experiments import PARAMETERS, summarise, sweep
from ocsviz.experiments.summary import runs_short_of_coflows
from ocsviz.model import SettingError, Workload
from ocsviz.scheduling import PAPER_ALGORITHMS


@click.command(
    "sweep", epilog=f"{TRACE_HELP} A trace of over 20,000 flows is cut to -N 16 -M 100 unless they are given."
)
@trace_options
@click.option(
    "--vary",
    multiple=True,
    required=True,
    metavar="NAME=V,V,...",
    help=f"Once or twice: {', '.join(PARAMETERS)}.",
)
@click.option("--algorithms", default=",".join(PAPER_ALGORITHMS), show_default=True, metavar="A,B,...")
@recipe_options
@fabric_options
@running_options
@click.option("--metric", type=click.Choice(list(METRICS)), default="weighted_cct", help="For the text summary.")
@click.option("--normalise", is_flag=True, help="Give the text summary as ratios to paper.")
@click.option(
    "--format",
    type=click.Choice(["csv", "json", "text"]),
    help="A row per run, or a text summary. Default: csv.",
)
@output_option
def command(
    algorithms: str, metric: str, normalise: bool, format: str | None, output: Path | None, **options: Any
) -> None:
    """Vary one or two parameters. With -o, an interrupted sweep resumes from its output."""
    vary = {name: split_list(values) for name, _, values in (each.partition("=") for each in options["vary"])}
    if len(vary) < len(options["vary"]):
        raise SettingError("Give --vary each parameter once, with all its values.")
    setting = open_setting(options, whole=False)
    names = [*([YARDSTICK] if normalise else []), *split_list(algorithms)]
    origin, recipe = setting.origin, setting.recipe
    experiment = sweep(
        origin,
        setting.fabric,
        vary,
        names,
        options["seeds"],
        recipe=recipe,
        use_arrivals=setting.use_arrivals,
    )
    if isinstance(origin, Workload):
        say(*(f"Notice: {notice}" for notice in origin.notices))
    if recipe.ports or recipe.coflows:
        say(f"Unless varied, N = {recipe.ports or 'all'} and M = {recipe.coflows or 'all'} ({recipe.mapping}).")

    format = chosen_format(format, output, ["json"], "csv")
    table = run_experiment(experiment, None if format == "text" else output, format, options)
    if short := runs_short_of_coflows(table, recipe.coflows):
        say(f"Notice: {short:,} runs had fewer coflows than asked for; see the column coflows.")
    if format == "text":
        summary = summarise(table, list(experiment.tasks[0].labels), metric, YARDSTICK if normalise else None)
        emit(table_text(summary, format), output)
    elif output is None:
        emit(table_text(table, format), None)
    if (table.error != "").all():
        raise SettingError("Every run failed.")
