"""``ocsviz check``."""

from dataclasses import asdict
from pathlib import Path
from typing import Any

import click
import pandas as pd

from ocsviz.analysis.differences import repair_note
from ocsviz.checking import Conventions, Verdict
from ocsviz.checking.checker import judge_table
from ocsviz.checking.guessing import guess_table
from ocsviz.checking.tolerance import TOLERANCE
from ocsviz.cli.inputs import TRACE_HELP, fabric_options, open_setting, reading_options, recipe_options, workload_of
from ocsviz.cli.output import bom_option, chosen_format, emit, output_option, progress, say
from ocsviz.export.tables import schedule_csv, to_json
from ocsviz.model import AmbiguousTraceError, TraceError
from ocsviz.model.wording import counted, readable
from ocsviz.request.caption import fabric_words
from ocsviz.scheduling.retiming import repaired
from ocsviz.traces import read_schedule

_FEW = 10  # violations, which are listed even where a convention explains them


@click.command("check", epilog=TRACE_HELP)
@click.argument("trace")
@click.argument("schedule")
@reading_options
@click.option("--schedule-member", metavar="NAME", help="The file in a zip, or the sheet, that holds the schedule.")
@recipe_options
@fabric_options
@click.option("--guess", is_flag=True, help="Check under the units, numbering and other conventions that fit best.")
@click.option("--allow-splits", is_flag=True, help="Let a flow use several cores, as the paper's model does.")
@click.option(
    "--tolerance",
    type=float,
    help=f"Rounding allowed, in ms and MB. Default: {TOLERANCE}, less where δ or a flow is tiny.",
)
@click.option(
    "--repair",
    metavar="FIXED.csv",
    type=click.Path(dir_okay=False, path_type=Path),
    help="Also write the same cores and sequence at feasible times.",
)
@click.option("--format", type=click.Choice(["text", "json"]), help="Default: text.")
@bom_option
@output_option
def command(
    schedule: str,
    schedule_member: str | None,
    guess: bool,
    allow_splits: bool,
    tolerance: float | None,
    repair: Path | None,
    format: str | None,
    bom: bool,
    output: Path | None,
    **options: Any,
) -> None:
    """Check that SCHEDULE (columns coflow, src, dst, core, size, start, end) is feasible. Exits 1 if not."""
    as_json = chosen_format(format, output, ["json"], "text") == "json"
    chosen_format(None, repair, [], "csv")
    setting = open_setting(options)
    workload = workload_of(setting, is_scheduled=False)
    frame = _read(schedule, schedule_member, options)

    given = Conventions(allow_splits=allow_splits)
    with progress("Checking"):
        problem, source = setting.problem(workload), (setting.origin, setting.recipe)
        best = guess_table(problem, frame, tolerance, source, allow_splits=allow_splits)
        as_is = guess or best.conventions == given
        verdict = best if as_is else judge_table(problem, frame, given, tolerance)
    say(f"Checked with tolerance {verdict.tolerance:g}.")

    advice = _advice(verdict, best)
    if as_json:
        emit(to_json([asdict(violation) for violation in verdict.violations]), output)
        say(verdict.sentence if verdict.feasible and verdict.conventions else "", *advice)
    else:
        explained = verdict is not best or verdict.foreign or bool(verdict.made_for)
        emit("".join(f"{line}\n" for line in [*_result(verdict, brief=explained and not output), *advice]), output)
    if repair:
        _repair(verdict, repair, bom=bom)
    if not verdict.feasible:
        if as_json or output or not verdict.conventions:  # otherwise the list has just ended with it
            say(verdict.sentence)
        raise click.exceptions.Exit(1)


def _repair(verdict: Verdict, path: Path, *, bom: bool) -> None:
    try:
        plan = repaired(verdict)
    except TraceError as error:  # the exit status is still that of the schedule
        say(f"It cannot be repaired, so {path} was not written. {error}")
        return
    emit(schedule_csv(plan), path, bom=bom)
    spread = " Its flows on several cores stay there, so check it with --allow-splits." if plan.spreads_flows else ""
    say(f"Wrote {path}. {repair_note(verdict.plan, plan)}{spread}")


def _read(path: str, member: str | None, options: dict[str, Any]) -> pd.DataFrame:
    try:
        frame = read_schedule(path, encoding=options["encoding"], decimal=options["decimal"], member=member)
    except TraceError as error:
        if isinstance(error, AmbiguousTraceError) and error.option == "member":
            raise TraceError(f"In the schedule: {error} Name one with --schedule-member.") from None
        error.args, error.alternatives = (f"In the schedule: {error}",), ()  # their flags are the trace's
        raise
    say(*(f"Notice, on the schedule: {notice}" for notice in frame.attrs["notices"]))
    return frame


def _result(verdict: Verdict, *, brief: bool) -> list[str]:
    """Return the cost of a feasible schedule, or its violations: only their counts if there are many and `brief`."""
    violations = verdict.violations
    if verdict.feasible:
        return [f"{verdict.sentence} Weighted CCT {readable(verdict.plan.weighted_cct, 7)} ms."]
    if brief and len(violations) > _FEW:
        count = counted(len(violations), "violation")
        return [str(violations[0]), f"That is the first of {count} ({violations.summary()}). -o FILE lists them all."]
    return [*map(str, violations), *([verdict.sentence] if verdict.conventions else [])]


def _advice(verdict: Verdict, best: Verdict) -> list[str]:
    """Return what else the user should know: a warning, the conventions that fit, or the fabric that does."""
    lines = [f"Warning: this schedule is far too slow. {verdict.warning}"] if verdict.warning else []
    if verdict is not best:
        fit = best.sentence
        if not best.feasible:
            left = f"{counted(len(best.violations), 'violation')} ({best.violations.summary()})"
            fit = f"It looks as if {best.conventions}. That leaves {left}."
        option = "--allow-splits" if best.conventions == Conventions(allow_splits=True) else "--guess"
        lines.append(f"{fit} Add {option} to check it that way.")
    if best.doubt and not best.feasible:
        lines.append(best.doubt)
    if best.foreign:
        lines.append("Most of its rows fit no flow of this workload. Was it made for another trace, seed or cut?")
    elif best.made_for:
        lines.append(f"Its circuits were timed for another fabric: {fabric_words(best.made_for)}.")
    if verdict.feasible and verdict.splits:
        lines.append("It has flows on several cores, so the lower bound for whole flows does not apply to it.")
    return lines
