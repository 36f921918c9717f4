"""``ocsviz check``."""

from dataclasses import asdict
from pathlib import Path
from typing import Any

import click

from ocsviz.checking import as_schedule, check
from ocsviz.checking.checker import TOLERANCE, default_tolerance
from ocsviz.cli.inputs import TRACE_HELP, fabric_options, open_inputs, reading_options, recipe_options
from ocsviz.cli.output import chosen_format, emit, output_option, progress, say
from ocsviz.export.tables import to_json
from ocsviz.model import TraceError
from ocsviz.model.wording import counted, readable
from ocsviz.traces import read_schedule


@click.command("check", epilog=TRACE_HELP)
@click.argument("trace")
@click.argument("schedule")
@reading_options
@recipe_options
@fabric_options
@click.option(
    "--tolerance",
    type=float,
    help=f"Rounding allowed, in ms and MB. Default: {TOLERANCE}, less for tiny flows.",
)
@click.option("--format", type=click.Choice(["text", "json"]), help="Default: text.")
@output_option
def command(schedule: str, tolerance: float | None, format: str | None, output: Path | None, **options: Any) -> None:
    """Check that SCHEDULE (columns coflow, src, dst, core, size, start, end) is feasible. Exits 1 if not."""
    inputs = open_inputs(options)
    setting, workload = inputs.setting, inputs.workload()
    try:
        frame = read_schedule(schedule, encoding=options["encoding"], decimal=options["decimal"])
    except TraceError as error:
        error.args = (f"In the schedule: {error}",)
        raise
    say(*(f"Notice, on the schedule: {notice}" for notice in frame.attrs["notices"]))
    tolerance = default_tolerance(workload, setting.fabric) if tolerance is None else tolerance
    with progress("Checking"):
        violations = check(workload, setting.fabric, frame, tolerance=tolerance, use_arrivals=setting.use_arrivals)
    say(f"Checked against {setting.caption(workload)}, with tolerance {tolerance:g}.")

    if chosen_format(format, output, ["json"], "text") == "json":
        emit(to_json([asdict(violation) for violation in violations]), output)
    elif violations:
        emit("".join(f"{violation}\n" for violation in violations), output)
    else:
        plan, _ = as_schedule(workload, setting.fabric, frame, use_arrivals=setting.use_arrivals)
        emit(f"Feasible. Weighted CCT {readable(plan.weighted_cct, 7)} ms.\n", output)
    if violations:
        say(f"Not feasible: {counted(len(violations), 'violation')}.")
        raise click.exceptions.Exit(1)
