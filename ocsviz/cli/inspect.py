"""``ocsviz inspect``."""

from pathlib import Path
from typing import Any

import click

from ocsviz.cli.inputs import TRACE_HELP, open_inputs, recipe_options, trace_options
from ocsviz.cli.output import chosen_format, emit, output_option
from ocsviz.export import workload_csv
from ocsviz.traces import make_workload
from ocsviz.traces.summary import describe


@click.command("inspect", epilog=TRACE_HELP)
@trace_options
@recipe_options
@click.option("--format", type=click.Choice(["text", "csv"]), help="csv prints the flows themselves. Default: text.")
@output_option
def command(format: str | None, output: Path | None, **options: Any) -> None:
    """Show what is understood of a trace: format, counts, total size and notices."""
    inputs = open_inputs(options)
    if chosen_format(format, output, ["csv"], "text") == "csv":
        emit(workload_csv(inputs.workload()), output)
        return
    workload = make_workload(inputs.setting.origin, inputs.setting.recipe)
    facts = [*describe(workload).items(), *(("Notice", notice) for notice in workload.notices)]
    emit("".join(f"{name + ':':<12}{fact}\n" for name, fact in facts), output)
