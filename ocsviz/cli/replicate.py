"""``ocsviz replicate``."""

from dataclasses import replace
from pathlib import Path
from typing import Any

import click

from ocsviz.cli.inputs import (
    TRACE_HELP,
    keep_option,
    mapping_option,
    open_source,
    paper_reading_option,
    seed_option,
    trace_options,
)
from ocsviz.cli.output import bom_option, chosen_format, emit, output_option, say, table_text
from ocsviz.cli.running import run_experiment, running_options
from ocsviz.experiments import beside_the_paper, replication
from ocsviz.experiments.replicate import (
    BOTH_READINGS,
    FITTED_CAVEAT,
    TAU_COUNTS,
    agreement,
    readable_comparison,
    replication_caption,
    shortfall,
    side_by_side,
    workload_kind,
)
from ocsviz.export.tables import captioned
from ocsviz.model import SettingError
from ocsviz.model.readings import FITTED, PSEUDOCODE

_POINTER = (
    "The paper's prose allows another reading, which we chose for its agreement with these figures. "
    "Add --reading fitted to see both side by side."
)


@click.command("replicate", epilog=TRACE_HELP)
@trace_options
@mapping_option
@click.option("--tau", type=click.Choice(list(TAU_COUNTS)), default="pairs", show_default=True, help="What tau counts.")
@seed_option
@paper_reading_option
@keep_option
@running_options
@click.option(
    "--runs",
    type=click.Path(dir_okay=False, path_type=Path),
    help="Keep every run in this CSV or JSON file, and resume from it.",
)
@click.option("--format", type=click.Choice(["text", "csv", "json"]), help="Default: text.")
@bom_option
@output_option
def command(tau: str, runs: Path | None, format: str | None, output: Path | None, **options: Any) -> None:
    """Run the paper's seven experiments, and set our figures beside those that it reports.

    With --reading fitted, both readings run, and are shown side by side.
    """
    format = chosen_format(format, output, ["csv", "json"], "text")
    runs_format = chosen_format(None, runs, ["json"], "csv")
    setting = open_source(options)
    recipe = replace(
        setting.recipe, **{name: options[name] for name in ("mapping", "seed") if options[name] is not None}
    )
    fitted = (options["reading"] or setting.reading) == FITTED
    experiment = replication(
        setting.origin,
        recipe.mapping,
        tau,
        options["seeds"],
        recipe.seed,
        reading=BOTH_READINGS if fitted else PSEUDOCODE,
        keeps_circuits=bool(options["keep_circuits"]),
    )
    table = run_experiment(experiment, runs, runs_format, options)
    figures = beside_the_paper(table)
    if figures.empty:
        raise SettingError("Every run failed.")
    say(shortfall(table))
    caption, closing = replication_caption(experiment), FITTED_CAVEAT if fitted else _POINTER
    if format != "text":
        emit(
            table_text(captioned(side_by_side(figures), caption), format),
            output,
            bom=options["bom"] and format == "csv",
        )
        say(f"Setting: {caption}.", agreement(figures), closing)
        return
    means = "one seed" if options["seeds"] == 1 else f"mean of {options['seeds']} seeds"
    emit(
        f"Workload: {workload_kind(setting.origin)}. Multiples of Algorithm 1, {means}.\nSetting: {caption}.\n\n"
        f"{table_text(readable_comparison(figures), format)}\n{agreement(figures)}\n{closing}\n",
        output,
    )
