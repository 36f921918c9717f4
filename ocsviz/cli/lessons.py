"""``ocsviz lessons``."""

from pathlib import Path

import click

from ocsviz.cli.output import chosen_format, emit, output_option, progress
from ocsviz.standalone import lessons_page


@click.command("lessons")
@output_option
def command(output: Path | None) -> None:
    """Write the dashboard's lessons as one HTML file that needs no server."""
    chosen_format(None, output, [], "html")
    with progress("Scheduling the lessons"):
        page = lessons_page()
    emit(page, output)
