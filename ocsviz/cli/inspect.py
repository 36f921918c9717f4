"""``ocsviz inspect``."""

from pathlib import Path
from typing import Any

import click

from ocsviz.cli.inputs import TRACE_HELP, open_setting, recipe_options, trace_options, workload_of
from ocsviz.cli.output import bom_option, chosen_format, emit, output_option
from ocsviz.cli.reading import offers, reading_keywords
from ocsviz.export import workload_csv
from ocsviz.request import tried
from ocsviz.request.alternatives import first_flows
from ocsviz.traces import describe
from ocsviz.traces.preview import preview


@click.command("inspect", epilog=TRACE_HELP)
@trace_options
@recipe_options
@click.option("--format", type=click.Choice(["text", "csv"]), help="csv prints the flows themselves. Default: text.")
@bom_option
@output_option
def command(format: str | None, bom: bool, output: Path | None, **options: Any) -> None:
    """Show what is understood of a trace: counts, first rows and flows, and each guess with its flags."""
    format = chosen_format(format, output, ["csv"], "text")
    setting = open_setting(options)
    if format == "csv":
        emit(workload_csv(workload_of(setting, is_scheduled=False)), output, bom=bom)
        return
    workload = setting.workload()
    guessed = {guess.notice for guess in workload.guesses}
    facts = [*describe(workload).items(), *(("Notice", notice) for notice in workload.notices if notice not in guessed)]
    lines = [f"{name + ':':<12}{fact}" for name, fact in facts]
    if "data" in options and setting.trace and not setting.saved:
        seen = preview(options["data"], **reading_keywords(options))
        columns = [f"--columns {seen.as_option()}"] if workload.format == "table" else []
        for name, texts in (("File:", seen.lines), ("As flows:", first_flows(setting.trace)), ("Columns:", columns)):
            lines += [f"{'' if at else name:<12}{text}" for at, text in enumerate(texts)]
    for guess in workload.guesses:
        alternatives = tried(options["data"], guess.alternatives) if "data" in options else guess.alternatives
        lines += [f"{'Guess:':<12}{guess.notice}", *(f"{'':<12}{line}" for line in offers(alternatives))]
    emit("".join(f"{line}\n" for line in lines), output)
