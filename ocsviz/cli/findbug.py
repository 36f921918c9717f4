"""``ocsviz find-bug``."""

from pathlib import Path

import click

from ocsviz.cli.inputs import keep_option, paper_reading_option, seconds
from ocsviz.cli.output import chosen_format, emit, output_option, progress, say, table_text
from ocsviz.export import scenario_json
from ocsviz.export.bugs import bug_scenario
from ocsviz.model.readings import PSEUDOCODE
from ocsviz.model.wording import counted
from ocsviz.request.caption import fabric_words
from ocsviz.request.command import for_this_shell
from ocsviz.scheduling import InfeasibleError, find_bug
from ocsviz.scheduling.plugins.bugs import DEFAULT_PATIENCE, DEFAULT_TRIALS
from ocsviz.scheduling.plugins.trials import LOOKS_AHEAD, TWO_ANSWERS


@click.command("find-bug")
@click.argument("scheduler")
@click.option("--trials", type=int, default=DEFAULT_TRIALS, show_default=True, help="Random workloads to try.")
@click.option("--seed", type=int, default=0, show_default=True, help="Which random workloads.")
@click.option("--use-arrivals", is_flag=True, help="Give the coflows arrival times.")
@click.option("--online", is_flag=True, help="Also check that it never acts on a coflow that has yet to arrive.")
@keep_option
@paper_reading_option
@click.option("--patience", type=seconds, default=DEFAULT_PATIENCE, show_default=True, help="Seconds that make a hang.")
@output_option
def command(
    scheduler: str,
    trials: int,
    seed: int,
    use_arrivals: bool,
    online: bool,
    keep_circuits: bool | None,
    reading: str | None,
    patience: float,
    output: Path | None,
) -> None:
    """Try SCHEDULER (file.py:function) on random workloads, and shrink the first failure to a few flows.

    It fails if it is infeasible, raises, crashes, hangs, or gives two answers to one question.
    With -o, the case is saved as a scenario, which the dashboard and the other commands open. Exits 1 on a failure.
    """
    chosen_format(None, output, [], "json")
    with progress("Trying random workloads") as report:
        bug = find_bug(
            scheduler,
            trials,
            seed,
            use_arrivals=use_arrivals,
            keeps_circuits=bool(keep_circuits),
            reading=reading or PSEUDOCODE,
            patience=patience,
            progress=report,
            online=online,
        )
    if bug is None:
        emit(f"{scheduler} gave a feasible schedule on {counted(trials, 'random workload')}.\n", None)
        say("It gave the same answers when asked again and, if it is declared online, it never looked ahead.")
        return
    parts = [str(bug), f"{fabric_words(bug.fabric)}\n{table_text(bug.workload.to_frame(), 'text')}".rstrip()]
    if isinstance(bug.error, InfeasibleError) and len(bug.error.frame):
        parts.append(f"It returned:\n{table_text(bug.error.frame, 'text')}".rstrip())
    emit("\n\n".join([*parts, str(bug.error)]) + "\n", None)
    if output:
        emit(scenario_json(bug_scenario(bug)), output)
        words = for_this_shell([str(output), "--algorithm", scheduler])
        again = f" After a fix, try it with: ocsviz schedule {words}"
        say("Saved." if bug.error.kind in (TWO_ANSWERS, LOOKS_AHEAD) else f"Saved.{again}")
    else:
        say("Add -o bug.json to save this case as a scenario.")
    raise click.exceptions.Exit(1)
