"""``ocsviz solve``."""

from pathlib import Path
from typing import Any

import click

from ocsviz.cli.asking import EPILOG, asking_options, open_scorer
from ocsviz.cli.output import chosen_format, emit, progress
from ocsviz.experiments.answers.asking import solve_by
from ocsviz.experiments.answers.goals import TARGETS
from ocsviz.experiments.answers.levers import lever_name
from ocsviz.experiments.answers.scoring import runnable
from ocsviz.export.tables import to_json
from ocsviz.model import SettingError
from ocsviz.scheduling import load_algorithm

_FORMATS = ("text", "json", "svg", "pdf")
_UNITS = {"delta": "ms", "cores": "cores", "rate": "MB/ms"}
_FIELDS = ("status", "holds_at", "fails_at", "met_again_at", "low", "high", "sentence")


@click.command("solve", epilog=EPILOG)
@click.option("--for", "parameter", default="delta", metavar="delta|cores|rate", help="What to find. Default: delta.")
@click.option("--at-most", metavar="VALUE", help="A limit on the metric, such as 500 or 0.5s.")
@click.option("--at-least", metavar="VALUE", help="The same from below, such as 60% for utilisation.")
@click.option("--times-packets", metavar="FACTOR", help="A limit as a multiple of an ideal packet switch's figure.")
@click.option("--crosses", metavar="ALGORITHM", help="Find where this algorithm and --algorithm change places.")
@click.option("--crosses-rates", metavar="R,R,...", help="Find where a fabric with these rates and ours change places.")
@asking_options
@click.option("--format", type=click.Choice(_FORMATS), help="svg and pdf draw the scan. Default: text.")
def command(parameter: str, format: str | None, seeds: int, output: Path | None, **options: Any) -> None:
    """Find the largest δ, the fewest cores or the lowest total rate that meets a target, to within 2%."""
    if len(targets := [(kind, options[kind]) for kind in TARGETS if options[kind] is not None]) != 1:
        raise SettingError(f"Give exactly one of {', '.join('--' + kind.replace('_', '-') for kind in TARGETS)}.")
    [(kind, value)], lever = targets, lever_name(parameter)
    scorer, caption = open_scorer(options)
    setting, target = scorer.setting, (kind, load_algorithm(value) if kind == "crosses" else value)
    with progress("Scanning") as report:
        answer = solve_by(scorer, runnable(setting.algorithm), setting.fabric, lever, target, seeds, report)
    match chosen_format(format, output, _FORMATS, "text"):
        case "text":
            emit(f"{answer.sentence}\n", output)
        case "json":
            about = {"setting": caption, "algorithm": setting.algorithm, "metric": scorer.metric, "for": lever}
            by_seed = [{"seed": seed, **bracket._asdict()} for seed, bracket in answer.by_seed.items()]
            found = {name: getattr(answer, name) for name in _FIELDS}
            emit(to_json(about | {"unit": _UNITS[lever]} | found | {"by_seed": by_seed}), output)
        case format:
            from ocsviz.plots.print import print_curve

            emit(print_curve(answer, format, caption=caption), output)
