"""``ocsviz inspect``."""

from pathlib import Path
from typing import Any

import click

from ocsviz.cli.inputs import TRACE_HELP, open_setting, recipe_options, trace_options, workload_of
from ocsviz.cli.output import chosen_format, emit, output_option
from ocsviz.export import workload_csv
from ocsviz.traces import describe


@click.command("inspect", epilog=TRACE_HELP)
@trace_options
@recipe_options
@click.option("--format", type=click.Choice(["text", "csv"]), help="csv prints the flows themselves. Default: text.")
@output_option
def command(format: str | None, output: Path | None, **options: Any) -> None:
    """Show what is understood of a trace: format, counts, total size and notices."""
    setting = open_setting(options)
    if chosen_format(format, output, ["csv"], "text") == "csv":
        emit(workload_csv(workload_of(setting)), output)
        return
    workload = setting.workload()
    facts = [*describe(workload).items(), *(("Notice", notice) for notice in workload.notices)]
    emit("".join(f"{name + ':':<12}{fact}\n" for name, fact in facts), output)
