"""``ocsviz generate``."""

from pathlib import Path
from typing import Any

import click

from ocsviz.cli.inputs import recipe_options, with_options, workload_of
from ocsviz.cli.output import bom_option, chosen_format, emit, output_option
from ocsviz.export import workload_csv
from ocsviz.request import of_generator
from ocsviz.traces import GENERATORS, LOOKALIKE


@click.command("generate", epilog="\b\n" + "\n".join(f"{name:<16} {text}" for name, text in GENERATORS.items()))
@click.argument("generator", type=click.Choice(list(GENERATORS)), default=LOOKALIKE, metavar="[GENERATOR]")
@recipe_options
@bom_option
@output_option
def command(generator: str, bom: bool, output: Path | None, **options: Any) -> None:
    """Write a seeded synthetic workload as CSV."""
    chosen_format(None, output, [], "csv")
    setting = with_options(of_generator(generator), options)
    emit(workload_csv(workload_of(setting, is_scheduled=False)), output, bom=bom)
