"""``ocsviz report``, and the summaries that it shares with ``ocsviz sweep``."""

import sys
from collections.abc import Callable
from dataclasses import replace
from pathlib import Path
from typing import Any

import click
import pandas as pd

from ocsviz.analysis import METRICS
from ocsviz.analysis.measures import ALGORITHM_1
from ocsviz.cli.inputs import split_list, together
from ocsviz.cli.output import bom_option, chosen_format, emit, output_option, say
from ocsviz.experiments import Report, read_report
from ocsviz.experiments.parameters import parameter_name, value_label
from ocsviz.experiments.report import REPORT_FIGURES, TABLE_FORMATS
from ocsviz.experiments.summary import Yardstick, yardstick_label
from ocsviz.experiments.values import one_value
from ocsviz.model import SettingError
from ocsviz.scheduling.algorithms import BOUND, PACKETS, REFERENCES, SPLIT_BOUND
from ocsviz.traces import load

_FORMATS = (*TABLE_FORMATS, "svg", "pdf")
_SHORT_NAMES = {"packets": PACKETS, "bound": BOUND, SPLIT_BOUND: BOUND}
_FLAGS = {PACKETS: "--packets", BOUND: "--bound"}  # that make a sweep record them


def summary_options(figure: str) -> Callable[[Any], Any]:
    """Return the options of a summary, given the figure that is the default."""
    return together(
        click.option("--metric", type=click.Choice(list(METRICS)), default="weighted_cct", help="For a summary."),
        click.option("--normalise", is_flag=True, help="Give a summary as ratios to paper."),
        click.option(
            "--relative-to",
            metavar="A|NAME=V",
            help="Or as ratios to another algorithm, to packets, to bound, or to a value such as K=3.",
        ),
        click.option(
            "--figure",
            type=click.Choice(REPORT_FIGURES),
            default=figure,
            show_default=True,
            help="For svg and pdf: a second parameter as a panel per value, a line per value, or a map.",
        ),
    )


def yardstick_of(options: dict[str, Any]) -> Yardstick | None:
    """Return the algorithm, reference or parameter's value that --relative-to or --normalise names."""
    if not (text := options["relative_to"]):
        return ALGORITHM_1 if options["normalise"] else None
    name, is_value, value = text.partition("=")
    if is_value:
        return parameter_name(name), one_value(parameter_name(name), value)
    if (name := _SHORT_NAMES.get(name, name)) == BOUND and options["metric"] != "weighted_cct":
        raise SettingError(f"The lower bound is on weighted_cct, and says nothing of {options['metric']}.")
    return str(name)


def write_report(report: Report, format: str, output: Path | None, options: dict[str, Any]) -> None:
    """Write a summary. Text on standard output is the table alone, and the notes go to standard error."""
    if format not in TABLE_FORMATS:
        from ocsviz.plots.print import print_report

        emit(print_report(report, format, figure=options["figure"]), output)
    else:
        emit(report.file_text(format, notes=output is not None), output, bom=options["bom"] and format == "csv")
    if format == "text":
        say(f"{report.title}. {report.note()}", report.bound_note)


@click.command("report")
@click.argument("runs", nargs=-1, required=True, type=click.Path(allow_dash=True, path_type=Path))
@click.option("--algorithms", metavar="A,B,...", help="Which to show, in this order. Default: all.")
@summary_options(figure="panels")
@click.option("--format", type=click.Choice(_FORMATS), help="latex needs booktabs. Default: text.")
@bom_option
@output_option
def command(
    runs: tuple[Path, ...], algorithms: str | None, format: str | None, output: Path | None, **options: Any
) -> None:
    """Summarise the RUNS that sweeps have saved, as a table or a figure. Nothing is run.

    Several files are joined, if they have the same workload and setting.
    """
    format, yardstick = chosen_format(format, output, _FORMATS, "text"), yardstick_of(options)
    if output and output.is_file() and any(path.is_file() and path.samefile(output) for path in runs):
        raise SettingError(f"The summary would replace the runs in {output}. Give -o another name.")
    report = read_report(*(("standard input", load(sys.stdin.buffer)) if str(path) == "-" else path for path in runs))
    table = report.table
    if isinstance(yardstick, str):
        _require(table, yardstick)
    elif yardstick and (yardstick[0] not in report.parameters or yardstick[1] not in set(table[yardstick[0]])):
        values = " and ".join(value_label(name, *sorted(set(table[name]))) for name in report.parameters)
        raise SettingError(f"The runs have {values}, and {yardstick_label(yardstick)} is not one of those.")
    if algorithms:
        table = _only(table, split_list(algorithms), yardstick)
    report = replace(report, table=table, metric=options["metric"], yardstick=yardstick)
    say(f"Setting: {report.caption}.", *(f"Notice: {each}" for each in report.notices if each != report.bound_note))
    write_report(report, format, output, options)


def _require(table: pd.DataFrame, name: str) -> None:
    if name in set(table.algorithm):
        return
    if name in _FLAGS:
        raise SettingError(f"The runs have no {name}. Repeat the sweep with {_FLAGS[name]}: it adds only those rows.")
    raise SettingError(f"The runs have no algorithm '{name}'. They have {', '.join(table.algorithm.unique())}.")


def _only(table: pd.DataFrame, algorithms: list[str], yardstick: Yardstick | None) -> pd.DataFrame:
    """Return the rows of some algorithms, in that order, with those of the yardstick."""
    names = [_SHORT_NAMES.get(name, name) for name in algorithms]
    if set(names) <= set(REFERENCES):
        raise SettingError("Give --algorithms at least one algorithm.")
    for name in names:
        _require(table, name)
    names += [yardstick] if isinstance(yardstick, str) else []
    names += [SPLIT_BOUND] if BOUND in names else []
    return pd.concat([table[table.algorithm == name] for name in dict.fromkeys(names)], ignore_index=True)
