"""``ocsviz compare``."""

from pathlib import Path
from typing import Any

import click

from ocsviz.analysis import comparison
from ocsviz.analysis.measures import ALGORITHM_1, NORMALISED, bound_note, packet_note, presentable
from ocsviz.analysis.optimality import SPLITTING, Bounds, bounds_for, common_bound, distance_from_optimal
from ocsviz.bounds.best import bound_of
from ocsviz.cli.inputs import (
    TRACE_HELP,
    fabric_options,
    load_algorithms,
    open_setting,
    recipe_options,
    search_options,
    trace_options,
    workload_of,
)
from ocsviz.cli.output import bom_option, chosen_format, emit, output_option, progress, say, table_text
from ocsviz.cli.statuses import status_of
from ocsviz.experiments.runner import Runner
from ocsviz.experiments.tasks import Task
from ocsviz.export import comparison_latex
from ocsviz.export.tables import captioned
from ocsviz.model import OcsvizError, Schedule, SettingError
from ocsviz.model.problem import Problem
from ocsviz.model.wording import readable
from ocsviz.scheduling import DEFAULT_COMPARISON, algorithm_label
from ocsviz.scheduling.algorithms import PACKETS
from ocsviz.scheduling.run import run

_FORMATS = ("text", "csv", "json", "latex", "html", "svg", "pdf")


@click.command("compare", epilog=TRACE_HELP)
@trace_options
@recipe_options
@fabric_options
@click.option(
    "--algorithms",
    default=",".join(DEFAULT_COMPARISON),
    show_default=True,
    metavar="A,B,...",
    help="Names, mixes of stages, or your own as file.py:function.",
)
@search_options
@click.option("--bound/--no-bound", default=True, help="Compute the lower bound, which takes up to 5 s.")
@click.option("--packets/--no-packets", default=True, help="Add an ideal packet switch, as a reference.")
@click.option(
    "--format", type=click.Choice(_FORMATS), help="html opens offline; svg and pdf are for print. Default: text."
)
@click.option("--figure", type=click.Choice(["bars", "cdf"]), default="bars", help="For svg and pdf. Default: bars.")
@click.option(
    "--metric", type=click.Choice(NORMALISED), default=NORMALISED[0], help="For the bars. Default: weighted_cct."
)
@click.option("--normalise", is_flag=True, help="Draw the bars as multiples of Algorithm 1's.")
@bom_option
@output_option
def command(
    algorithms: str,
    bound: bool,
    packets: bool,
    format: str | None,
    figure: str,
    metric: str,
    normalise: bool,
    bom: bool,
    output: Path | None,
    effort: int,
    time_limit: float,
    **options: Any,
) -> None:
    """Compare algorithms with each other and with a lower bound on the optimum.

    One that fails is left out of the table, and sets the exit status.
    """
    format = chosen_format(format, output, _FORMATS, "text")
    names = load_algorithms(algorithms)
    if not names:
        raise SettingError("Give --algorithms at least one name.")
    if normalise and ALGORITHM_1 not in names:
        names.insert(0, ALGORITHM_1)
    setting = open_setting(options)
    workload = workload_of(setting)
    plans, failures = [], []
    with progress("Comparing") as report:
        runner, task = Runner(setting, report, workload, effort=effort, time_limit=time_limit), Task.of(setting)
        runner.expect(len(names) + packets)
        for name in names:
            try:
                plans.append(runner.schedule(task, name))
            except OcsvizError as error:
                failures.append((name, error))
        reference = runner.schedule(task, PACKETS) if packets and plans else None
    say(*(f"{algorithm_label(name)} gets no score. {error}" for name, error in failures))
    say(*(f"{plan.algorithm}: {plan.proof}" for plan in plans if plan.proof))
    status = max((status_of(error) for _, error in failures), default=0)
    if not plans:
        raise click.exceptions.Exit(status)
    least = _bounds(setting.problem(workload), plans) if bound else None

    table, caption = comparison(plans, least, reference), setting.caption(workload)
    say(bound_note(table), packet_note(table))
    match format:
        case "latex":
            emit(comparison_latex(table, caption), output)
        case "html":
            from ocsviz.plots import html_report

            emit(html_report(plans, caption, least, reference), output)
        case "svg" | "pdf":
            from ocsviz.plots.print import print_bars, print_cdf

            if figure == "cdf":
                emit(print_cdf([*plans, *filter(None, [reference])], format, caption=caption), output)
            else:
                emit(print_bars(table, format, caption=caption, metric=metric, normalised=normalise), output)
        case "text":
            shown = presentable(table)
            notes = [f"{algorithm_label(name)} gets no score." for name, _ in failures]
            emit(table_text(shown, "text") + "".join(f"{note}\n" for note in notes), output)
        case _:
            emit(table_text(captioned(table, caption), format), output, bom=bom and format == "csv")
    raise click.exceptions.Exit(status)


def _bounds(problem: Problem, plans: list[Schedule]) -> Bounds:
    """Bound the optimum, and say how close the schedules come."""
    with progress("Bounding the optimum"):
        split = next((plan for plan in plans if plan.algorithm == SPLITTING), None) or run(problem, SPLITTING)
        known = bounds_for(plans, Bounds(bound_of(problem), split=split))
    least = common_bound(plans, known).value
    say(f"Lower bound on the weighted CCT: {readable(least, 7)} ms.", distance_from_optimal(plans, known))
    return known
