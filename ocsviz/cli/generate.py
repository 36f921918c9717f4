"""``ocsviz generate``."""

from pathlib import Path
from typing import Any

import click

from ocsviz.cli.inputs import Inputs, recipe_options, with_options
from ocsviz.cli.output import emit, output_option
from ocsviz.export import Setting, workload_csv
from ocsviz.traces import GENERATORS, LOOKALIKE
from ocsviz.traces.instances import generator_recipe


@click.command("generate", epilog="\b\n" + "\n".join(f"{name:<16} {text}" for name, text in GENERATORS.items()))
@click.argument("generator", type=click.Choice(list(GENERATORS)), default=LOOKALIKE, metavar="[GENERATOR]")
@recipe_options
@output_option
def command(generator: str, output: Path | None, **options: Any) -> None:
    """Write a seeded synthetic workload as CSV."""
    setting = with_options(Setting("generator", generator, generator_recipe(generator)), options)
    emit(workload_csv(Inputs(setting).workload()), output)
