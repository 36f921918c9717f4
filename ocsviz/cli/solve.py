"""``ocsviz solve``."""

from dataclasses import replace
from pathlib import Path
from typing import Any

import click

from ocsviz.cli.inputs import ANSWER_HELP, answer_options, open_setting, workload_of
from ocsviz.cli.output import chosen_format, emit, progress
from ocsviz.experiments.answers.api import solve_at
from ocsviz.experiments.answers.goals import TARGETS
from ocsviz.experiments.parameters import scanned_name
from ocsviz.experiments.runner import Runner
from ocsviz.experiments.tasks import Task
from ocsviz.export.tables import to_json
from ocsviz.model import SettingError
from ocsviz.scheduling import load_algorithm

_FORMATS = ("text", "json", "svg", "pdf")
_UNITS = {"delta": "ms", "cores": "cores", "rate": "MB/ms"}
_VALUES = ("holds_at", "fails_at", "met_again_at", "smallest_holds_at", "largest_holds_at", "low", "high")


@click.command("solve", epilog=ANSWER_HELP)
@click.option("--for", "parameter", default="delta", metavar="delta|cores|rate", help="What to find. Default: delta.")
@click.option("--at-most", metavar="VALUE", help="A limit on the metric, such as 500 or 0.5s.")
@click.option("--at-least", metavar="VALUE", help="The same from below, such as 60% for utilisation.")
@click.option("--times-packets", metavar="FACTOR", help="A limit as a multiple of an ideal packet switch's figure.")
@click.option("--crosses", metavar="ALGORITHM", help="Find where this algorithm and --algorithm change places.")
@click.option("--crosses-rates", metavar="R,R,...", help="Find where a fabric with these rates and ours change places.")
@answer_options
@click.option("--format", type=click.Choice(_FORMATS), help="svg and pdf draw the scan. Default: text.")
def command(parameter: str, metric: str, format: str | None, seeds: int, output: Path | None, **options: Any) -> None:
    """Find the largest δ, the fewest cores or the lowest total rate that meets a target, to within 2%."""
    format = chosen_format(format, output, _FORMATS, "text")
    if len(targets := [(kind, options[kind]) for kind in TARGETS if options[kind] is not None]) != 1:
        raise SettingError(f"Give exactly one of {', '.join('--' + kind.replace('_', '-') for kind in TARGETS)}.")
    [(kind, value)], along, setting = targets, scanned_name(parameter), open_setting(options, whole=False)
    workload = workload_of(setting)
    task = Task.of(setting, [setting.algorithm, load_algorithm(value)] if kind == "crosses" else [setting.algorithm])
    with progress("Scanning") as report:
        answer = solve_at(
            Runner(replace(setting, saved=None), report, workload), task, metric, along, (kind, value), seeds
        )
    match format:
        case "text":
            emit(f"{answer.sentence}\n", output)
        case "json":
            about = {
                "setting": setting.caption(workload),
                "algorithm": setting.algorithm,
                "metric": metric,
                "for": along,
            }
            by_seed = [{"seed": seed, **bracket._asdict()} for seed, bracket in answer.by_seed.items()]
            found = {name: getattr(answer, name) for name in ("status", *_VALUES, "sentence")}
            emit(to_json(about | {"unit": _UNITS[along]} | found | {"by_seed": by_seed}), output)
        case _:
            from ocsviz.plots.print import print_curve

            emit(print_curve(answer, format, caption=setting.caption(workload)), output)
