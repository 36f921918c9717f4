"""``ocsviz sweep``."""

from pathlib import Path
from typing import Any

import click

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
from ocsviz.cli.report import summary_options, write_report, yardstick_of
from ocsviz.cli.running import run_experiment, running_options
from ocsviz.experiments import PARAMETERS, Report
from ocsviz.experiments.parameters import K_MEANINGS, parameter_name
from ocsviz.experiments.sweeps import sweep_caption, sweep_from
from ocsviz.experiments.values import RANGE_HELP, values_of
from ocsviz.model import SettingError, Workload
from ocsviz.scheduling import PAPER_ALGORITHMS, load_algorithm
from ocsviz.scheduling.algorithms import BOUND, PACKETS, REFERENCES

_FORMATS = ("csv", "json", "text", "latex", "svg", "pdf")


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
@click.option("--packets", is_flag=True, help="Also record an ideal packet switch, as a reference.")
@click.option("--bound", is_flag=True, help="Also record the lower bounds, which take up to 10 s for each instance.")
@summary_options(figure="lines")
@click.option(
    "--format",
    type=click.Choice(_FORMATS),
    help="A row per run as csv or json, or a summary as ocsviz report gives it. Default: csv.",
)
@bom_option
@output_option
def command(algorithms: str, format: str | None, output: Path | None, **options: Any) -> None:
    """Vary one or two parameters. With -o, an interrupted sweep resumes from its output."""
    format = chosen_format(format, output, _FORMATS, "csv")
    vary = {parameter_name(name): values for name, _, values in (each.partition("=") for each in options["vary"])}
    if len(vary) < len(options["vary"]):
        raise SettingError("Give --vary each parameter once, with all its values.")
    yardstick, names = yardstick_of(options), load_algorithms(algorithms)
    if isinstance(yardstick, tuple):
        name, value = yardstick
        if name not in vary or value not in values_of(name, vary[name]):
            raise SettingError(f"--relative-to needs a value that --vary has, and {options['relative_to']} is not one.")
    elif yardstick and yardstick not in REFERENCES:
        yardstick = load_algorithm(yardstick)
        names.insert(0, yardstick)
    if options["figure"] == "map" and len(vary) < 2:
        raise SettingError("A map needs a sweep of two parameters.")
    setting = open_setting(options, whole=False, cut_later=bool(vary.keys() & {"N", "M"}))
    bound, packets = options["bound"] or yardstick == BOUND, options["packets"] or yardstick == PACKETS
    experiment = sweep_from(setting, vary, names, options["seeds"], bound=bound, packets=packets)
    caption = sweep_caption(setting, experiment)
    if isinstance(trace := setting.origin, Workload):
        say_notices(setting, trace)
    say(f"Setting: {caption}.", *(f"{name}: {PARAMETERS[name].help}" for name in vary if name in K_MEANINGS))

    is_summary = format not in ("csv", "json")
    table = run_experiment(experiment, None if is_summary else output, format, options)
    report = Report(table, list(vary), caption, options["metric"], yardstick)
    say(*(f"Notice: {notice}" for notice in report.sample_notices))
    if not is_summary and output is None:
        emit(table_text(table, format), None, bom=options["bom"] and format == "csv")
    if (table.error != "").all():
        raise SettingError("Every run failed.")
    if is_summary:
        write_report(report, format, output, options)
