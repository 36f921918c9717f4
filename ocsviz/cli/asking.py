"""What ``sensitivity`` and ``solve`` share: their options, and the setting that those describe."""

from collections.abc import Callable
from typing import Any

import click

from ocsviz.analysis import METRICS
from ocsviz.cli.inputs import TRACE_HELP, fabric_options, open_setting, recipe_options, trace_options, workload_of
from ocsviz.cli.output import output_option
from ocsviz.experiments.answers.scoring import Scorer

EPILOG = f"{TRACE_HELP} A trace of over 20,000 flows is cut to -N 16 -M 100 unless they are given."


def asking_options(command: Callable[..., Any]) -> Callable[..., Any]:
    for option in (
        output_option,
        click.option("--seeds", type=int, default=5, show_default=True, help="Instances, counting up from --seed."),
        click.option("--metric", type=click.Choice(list(METRICS)), default="weighted_cct", show_default=True),
        click.option("--algorithm", help="A name, a mix of stages, or yours as file.py:function. Default: paper."),
        fabric_options,
        recipe_options,
        trace_options,
    ):
        command = option(command)
    return command


def open_scorer(options: dict[str, Any]) -> tuple[Scorer, str]:
    """Return a scorer for the setting that the options describe, and that setting in words."""
    setting = open_setting(options, whole=False)
    return Scorer(setting, options["metric"]), setting.caption(workload_of(setting))
