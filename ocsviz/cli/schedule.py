"""``ocsviz schedule``."""

from pathlib import Path
from typing import Any

import click

from ocsviz.cli.inputs import (
    TRACE_HELP,
    fabric_options,
    open_setting,
    plan_of,
    recipe_options,
    search_options,
    trace_options,
    workload_of,
)
from ocsviz.cli.output import chosen_format, emit, output_option, progress, say
from ocsviz.export import perfetto_json, scenario_json, schedule_csv, schedule_json
from ocsviz.model.wording import counted, readable
from ocsviz.scheduling import ALGORITHMS

_WRITERS = {"csv": schedule_csv, "json": schedule_json, "perfetto": perfetto_json}


@click.command("schedule", epilog=TRACE_HELP)
@trace_options
@recipe_options
@fabric_options
@click.option(
    "--algorithm",
    help=f"{', '.join(ALGORITHMS)}; a mix such as lp+per-flow+greedy; or yours, as file.py:function. Default: paper.",
)
@search_options
@click.option("--format", type=click.Choice([*_WRITERS, "scenario"]), help="Default: csv.")
@click.option("--setting-column", is_flag=True, help="State the setting in a last column of the CSV.")
@output_option
def command(
    format: str | None, setting_column: bool, output: Path | None, effort: int, time_limit: float, **options: Any
) -> None:
    """Schedule a trace, and write its circuits."""
    setting = open_setting(options)
    workload = workload_of(setting)
    plan = plan_of(setting, workload, setting.algorithm, effort, time_limit)
    format = chosen_format(format, output, _WRITERS, "csv")
    caption = setting.caption(workload) if format != "csv" or setting_column else ""
    with progress("Writing"):
        text = _WRITERS[format](plan, caption) if format in _WRITERS else scenario_json(setting.scenario(plan))
    emit(text, output)
    say(f"{plan.algorithm}: weighted CCT {readable(plan.weighted_cct, 7)} ms, {counted(plan.n_circuits, 'circuit')}.")
