"""``ocsviz schedule``."""

from pathlib import Path
from typing import Any

import click

from ocsviz.cli.inputs import (
    TRACE_HELP,
    fabric_options,
    open_setting,
    recipe_options,
    search_options,
    trace_options,
    workload_of,
)
from ocsviz.cli.output import bom_option, chosen_format, emit, output_option, progress, say
from ocsviz.export import perfetto_json, scenario_json, schedule_csv, schedule_json
from ocsviz.model import Schedule
from ocsviz.model.wording import counted, readable
from ocsviz.scheduling import ALGORITHMS
from ocsviz.standalone.schedule_page import page_of

_WRITERS = {"csv": schedule_csv, "json": schedule_json, "perfetto": perfetto_json}
_PRINTED = ("svg", "pdf")


@click.command("schedule", epilog=TRACE_HELP)
@trace_options
@recipe_options
@fabric_options
@click.option(
    "--algorithm",
    help=f"{', '.join(ALGORITHMS)}; a mix such as lp+per-flow+greedy; or yours, as file.py:function. Default: paper.",
)
@search_options
@click.option(
    "--format",
    type=click.Choice([*_WRITERS, "scenario", "html", *_PRINTED]),
    help="html is one file with a slider for δ. Default: csv.",
)
@click.option(
    "--figure",
    type=click.Choice(["ports", "coflows", "weighted"]),
    default="ports",
    show_default=True,
    help="For svg and pdf: a row per port, per coflow, or per coflow and as high as its weight.",
)
@click.option("--setting-column", is_flag=True, help="State the setting in a last column of the CSV.")
@bom_option
@output_option
def command(
    format: str | None,
    figure: str,
    setting_column: bool,
    bom: bool,
    output: Path | None,
    effort: int,
    time_limit: float,
    **options: Any,
) -> None:
    """Schedule a trace, and write its circuits or a figure of them."""
    format = chosen_format(format, output, [*_WRITERS, "html", *_PRINTED], "csv")
    setting = open_setting(options)
    workload = workload_of(setting)
    with progress(f"Running {setting.algorithm}") as report:
        plan = setting.schedule(workload, effort=effort, time_limit=time_limit, progress=report)
    say(f"{plan.algorithm}: {plan.proof}" if plan.proof else "")
    caption = setting.caption(workload) if format != "csv" or setting_column else ""
    result: str | bytes
    with progress("Writing") as report:
        if format == "html":
            result = page_of(setting, plan, progress=report, effort=effort, time_limit=time_limit)
        elif format in _PRINTED:
            result = _printed(plan, figure, format, caption)
        else:
            result = _WRITERS[format](plan, caption) if format in _WRITERS else scenario_json(setting.scenario(plan))
    emit(result, output, bom=bom and format == "csv")
    say(f"{plan.algorithm}: weighted CCT {readable(plan.weighted_cct, 7)} ms, {counted(plan.n_circuits, 'circuit')}.")


def _printed(plan: Schedule, figure: str, format: str, caption: str) -> bytes:
    from ocsviz.plots.print import print_coflows, print_ports

    if figure == "ports":
        return print_ports(plan, format, caption=caption)
    return print_coflows(plan, format, caption=caption, by_weight=figure == "weighted")
