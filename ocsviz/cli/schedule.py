"""``ocsviz schedule``."""

from pathlib import Path
from typing import Any

import click

from ocsviz.cli.inputs import (
    TRACE_HELP,
    fabric_options,
    open_inputs,
    recipe_options,
    search_options,
    trace_options,
)
from ocsviz.cli.output import chosen_format, emit, output_option, progress, say
from ocsviz.export import Scenario, perfetto_json, scenario_json, schedule_csv, schedule_json
from ocsviz.model.wording import counted, readable
from ocsviz.scheduling import ALGORITHMS

_WRITERS = {"csv": schedule_csv, "json": schedule_json, "perfetto": perfetto_json}


@click.command("schedule", epilog=TRACE_HELP)
@trace_options
@recipe_options
@fabric_options
@click.option("--algorithm", help=f"{', '.join(ALGORITHMS)}, or a mix such as lp+per-flow+greedy. Default: paper.")
@search_options
@click.option("--format", type=click.Choice([*_WRITERS, "scenario"]), help="Default: csv.")
@output_option
def command(format: str | None, output: Path | None, effort: int, time_limit: float, **options: Any) -> None:
    """Schedule a trace, and write its circuits."""
    inputs = open_inputs(options)
    plan = inputs.plan(inputs.workload(), inputs.setting.algorithm, effort, time_limit)
    format = chosen_format(format, output, _WRITERS, "csv")
    with progress("Writing"):
        text = (
            _WRITERS[format](plan)
            if format in _WRITERS
            else scenario_json(Scenario.of(plan, inputs.setting.recipe.seed))
        )
    emit(text, output)
    say(f"{plan.algorithm}: weighted CCT {readable(plan.weighted_cct, 7)} ms, {counted(plan.n_circuits, 'circuit')}.")
