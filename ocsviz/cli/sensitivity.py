"""``ocsviz sensitivity``."""

from dataclasses import replace
from pathlib import Path
from typing import Any

import click
import pandas as pd

from ocsviz.cli.inputs import ANSWER_HELP, answer_options, open_setting, workload_of
from ocsviz.cli.output import bom_option, chosen_format, emit, progress, table_text
from ocsviz.experiments import Sensitivity
from ocsviz.experiments.answers.api import sensitivity_at
from ocsviz.experiments.answers.effects import percent
from ocsviz.experiments.parameters import scanned_name
from ocsviz.experiments.runner import Runner
from ocsviz.experiments.summary import has_interval, interval_note
from ocsviz.experiments.tasks import Task
from ocsviz.export.tables import captioned, records, to_json

_FORMATS = ("text", "csv", "json", "svg", "pdf")


@click.command("sensitivity", epilog=ANSWER_HELP)
@answer_options
@click.option(
    "--against", default="delta", metavar="delta|cores|rate", help="What the curve runs along. Default: delta."
)
@click.option(
    "--figure", type=click.Choice(["bars", "curve"]), default="bars", help="For csv, svg and pdf. Default: bars."
)
@click.option("--format", type=click.Choice(_FORMATS), help="json has both the bars and the curve. Default: text.")
@bom_option
def command(
    against: str,
    metric: str,
    figure: str,
    format: str | None,
    seeds: int,
    bom: bool,
    output: Path | None,
    **options: Any,
) -> None:
    """Say what matters most: halve and double δ, the rates and the load, and try a core fewer and one more."""
    format = chosen_format(format, output, _FORMATS, "text")
    along, setting = scanned_name(against), open_setting(options, whole=False)
    workload, task = workload_of(setting), Task.of(setting, [setting.algorithm])
    with progress("Varying the setting") as report:
        answer = sensitivity_at(Runner(replace(setting, saved=None), report, workload), task, metric, along, seeds)
    caption = setting.caption(workload)
    match format:
        case "text":
            emit(_text(answer), output)
        case "csv":
            emit(
                table_text(captioned(answer.effects if figure == "bars" else answer.curve.lines, caption), "csv"),
                output,
                bom=bom,
            )
        case "json":
            about = {"setting": caption, "algorithm": setting.algorithm, "metric": metric, "against": along}
            tables = {"effects": records(answer.effects), "curve": records(answer.curve.lines)}
            emit(to_json(about | {"sentence": answer.sentence} | tables), output)
        case _:
            from ocsviz.plots.print import print_curve, print_effects

            emit(
                print_effects(answer, format, caption=caption)
                if figure == "bars"
                else print_curve(answer, format, caption=caption),
                output,
            )


def _text(answer: Sensitivity) -> str:
    if (effects := answer.effects).empty:
        return f"{answer.sentence}\n"
    shown = pd.DataFrame({"Change": effects.change, "Effect": effects["mean"].map(percent)})
    if has_interval(effects).any():
        shown["95% interval"] = effects.low.map(percent) + " to " + effects.high.map(percent)
    note = interval_note(effects, f"The intervals are over {effects.seeds.max()} seeds.")
    return f"{answer.sentence}\n\n{table_text(shown, 'text')}\n{answer.note} {note}\n"
