"""``ocsviz replicate``."""

from pathlib import Path
from typing import Any

import click

from ocsviz.cli.inputs import TRACE_HELP, mapping_option, open_inputs, seed_option, trace_options
from ocsviz.cli.output import chosen_format, emit, output_option, say, table_text
from ocsviz.cli.running import run_experiment, running_options
from ocsviz.experiments import beside_the_paper, replication
from ocsviz.experiments.replicate import AGREEMENT, TAU_COUNTS, readable_comparison, shortfall, workload_kind
from ocsviz.model import SettingError


@click.command("replicate", epilog=TRACE_HELP)
@trace_options
@mapping_option
@click.option("--tau", type=click.Choice(list(TAU_COUNTS)), default="pairs", show_default=True, help="What tau counts.")
@seed_option
@running_options
@click.option(
    "--runs",
    type=click.Path(dir_okay=False, path_type=Path),
    help="Keep every run in this CSV, and resume from it.",
)
@click.option("--format", type=click.Choice(["text", "csv", "json"]), help="Default: text.")
@output_option
def command(tau: str, runs: Path | None, format: str | None, output: Path | None, **options: Any) -> None:
    """Run the paper's seven experiments, and set our figures beside those that it reports."""
    setting = open_inputs(options).setting
    experiment = replication(setting.origin, setting.recipe.mapping, tau, options["seeds"], setting.recipe.seed)
    table = run_experiment(experiment, runs, "csv", options)
    figures = beside_the_paper(table)
    if figures.empty:
        raise SettingError("Every run failed.")
    say(shortfall(table))
    if (format := chosen_format(format, output, ["csv", "json"], "text")) != "text":
        emit(table_text(figures, format), output)
        return
    emit(
        f"Workload: {workload_kind(setting.origin)}. Mapping: {setting.recipe.mapping}. τ counts {tau}. "
        f"Multiples of Algorithm 1, mean of {options['seeds']} seeds.\n\n"
        f"{table_text(readable_comparison(figures), format)}\n"
        f"{figures.agrees.sum()} of {len(figures)} reported figures agree within {AGREEMENT:.0%}.\n",
        output,
    )
