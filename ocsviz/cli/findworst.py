"""``ocsviz find-worst``."""

from dataclasses import replace
from pathlib import Path
from typing import Any

import click

from ocsviz.analysis.differences import who_gains
from ocsviz.analysis.waits import held_up
from ocsviz.cli.inputs import fabric_options, with_options
from ocsviz.cli.output import chosen_format, emit, output_option, progress, say, table_text
from ocsviz.experiments.worst import BadCase, find_worst, nothing_found
from ocsviz.export import workload_csv
from ocsviz.model.problem import DEFAULT_EFFORT
from ocsviz.request import Setting, command_line
from ocsviz.request.caption import problem_words
from ocsviz.request.command import algorithm_spec
from ocsviz.scheduling import algorithm_label, load_algorithm


@click.command("find-worst")
@click.argument("scheduler", metavar="ALGORITHM")
@click.option("--against", required=True, metavar="OTHER", help="The algorithm to compare it with, such as optimal.")
@fabric_options
@click.option("--seed", type=int, default=0, show_default=True, help="For the search and the algorithms.")
@click.option("--effort", type=int, default=DEFAULT_EFFORT, show_default=True, help="Steps for the search.")
@output_option
def command(scheduler: str, against: str, effort: int, output: Path | None, **options: Any) -> None:
    """Search small workloads for the one on which ALGORITHM's weighted CCT is the greatest multiple of OTHER's.

    Each is a name, a mix of stages, or yours as file.py:function. With -o, the workload is saved as CSV. It is an
    example, and no proof of a worst case.
    """
    chosen_format(None, output, [], "csv")
    algorithm, other = load_algorithm(scheduler), load_algorithm(against)
    setting = with_options(Setting(), options)
    with progress("Searching") as report:
        found = find_worst(
            algorithm,
            other,
            setting.fabric,
            setting.recipe.seed,
            use_arrivals=setting.use_arrivals,
            reading=setting.reading,
            effort=effort,
            progress=report,
        )
    if found is None:
        emit(f"{nothing_found(algorithm, other)}\n", None)
        say("No file was written." if output else "")
        return
    heading = f"{problem_words(setting.problem(found.workload))}; seed {setting.recipe.seed}, {setting.reading} reading"
    table = table_text(found.workload.to_frame(), "text")
    emit(f"{found}\n\n{heading}\n{table}\n{_reason(found)}\n", None)
    say(*(f"{plan.algorithm}: {plan.proof}" for plan in (found.plan, found.other) if plan.proof))
    if output:
        emit(workload_csv(found.workload), output)
        saved = replace(setting, source="file", name=str(output), trace=found.workload.described("csv", ()))
        names = ",".join(map(algorithm_spec, (algorithm, other)))
        say(f"Saved. To get these costs again: {command_line(saved, 'compare', ['--algorithms', names])}")
    else:
        say("Add -o case.csv to save this workload. The same options and seed find it again.")


def _reason(found: BadCase) -> str:
    """Return which coflows lose, and what holds up the one that loses most in each schedule."""
    lines = [
        f"Under {algorithm_label(plan.algorithm)}: {held_up(plan, found.hardest_hit)}"
        for plan in (found.plan, found.other)
    ]
    return "\n".join([who_gains(found.other, found.plan), *lines])
