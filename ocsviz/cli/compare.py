"""``ocsviz compare``."""

from pathlib import Path
from typing import Any

import click

from ocsviz.analysis import comparison
from ocsviz.analysis.measures import NORMALISED, YARDSTICK, bound_note, packet_note, presentable
from ocsviz.analysis.optimality import SPLITTING, Bounds, bounds_for, common_bound, distance_from_optimal
from ocsviz.bounds import lower_bound
from ocsviz.cli.inputs import (
    TRACE_HELP,
    fabric_options,
    load_algorithms,
    open_setting,
    plan_of,
    recipe_options,
    search_options,
    trace_options,
    workload_of,
)
from ocsviz.cli.output import bom_option, chosen_format, emit, output_option, progress, say, table_text
from ocsviz.cli.statuses import status_of
from ocsviz.export import comparison_latex
from ocsviz.export.tables import captioned
from ocsviz.model import OcsvizError, Schedule, SettingError
from ocsviz.model.wording import readable
from ocsviz.request import Setting
from ocsviz.scheduling import DEFAULT_COMPARISON, algorithm_label, packet_reference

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
    names = load_algorithms(algorithms)
    if not names:
        raise SettingError("Give --algorithms at least one name.")
    if normalise and YARDSTICK not in names:
        names.insert(0, YARDSTICK)
    setting = open_setting(options)
    workload = workload_of(setting)
    plans, failures = [], []
    for name in names:
        try:
            plans.append(plan_of(setting, workload, name, effort, time_limit))
        except OcsvizError as error:
            say(f"{algorithm_label(name)} gets no score. {error}")
            failures.append((name, error))
    status = max((status_of(error) for _, error in failures), default=0)
    if not plans:
        raise click.exceptions.Exit(status)
    least, reference = _bounds(setting, plans) if bound else None, None
    if packets:
        with progress("Running the packet reference") as report:
            reference = packet_reference(workload, setting.fabric, setting.use_arrivals, progress=report)

    table, caption = comparison(plans, least, reference), setting.caption(workload)
    say(bound_note(table), packet_note(table))
    match chosen_format(format, output, _FORMATS, "text"):
        case "latex":
            emit(comparison_latex(table, caption), output)
        case "html":
            from ocsviz.plots import html_report

            emit(html_report(plans, caption, least, reference), output)
        case "svg" | "pdf" as format:
            from ocsviz.plots.print import print_bars, print_cdf

            if figure == "cdf":
                emit(print_cdf([*plans, *filter(None, [reference])], format, caption=caption), output)
            else:
                emit(print_bars(table, format, caption=caption, metric=metric, normalised=normalise), output)
        case "text":
            shown = presentable(table)
            notes = [f"{algorithm_label(name)} gets no score." for name, _ in failures]
            emit(table_text(shown, "text") + "".join(f"{note}\n" for note in notes), output)
        case format:
            emit(table_text(captioned(table, caption), format), output, bom=bom and format == "csv")
    raise click.exceptions.Exit(status)


def _bounds(setting: Setting, plans: list[Schedule]) -> Bounds:
    """Bound the optimum, and say how close the schedules come."""
    workload = plans[0].workload
    with progress("Bounding the optimum"):
        split = next((plan for plan in plans if plan.algorithm == SPLITTING), None) or setting.schedule(
            workload, SPLITTING
        )
        one_core = lower_bound(workload, setting.fabric, use_arrivals=setting.use_arrivals)
        known = bounds_for(plans, Bounds(one_core, split=split))
    least = common_bound(plans, known).value
    say(f"Lower bound on the weighted CCT: {readable(least, 7)} ms.", distance_from_optimal(plans, known))
    return known
