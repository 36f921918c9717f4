"""Running an experiment from the command line: with progress, and a file of rows that it can resume from."""

import sys
from collections.abc import Callable
from contextlib import closing
from pathlib import Path
from typing import Any

import click
import pandas as pd
from tqdm import tqdm

from ocsviz import __version__
from ocsviz.analysis import METRICS
from ocsviz.cli.output import append, emit, say, table_text
from ocsviz.experiments import Experiment
from ocsviz.experiments.runs_file import read_runs
from ocsviz.experiments.summary import failures
from ocsviz.experiments.tasks import Row
from ocsviz.export.tables import records, to_csv, to_json
from ocsviz.model import SettingError
from ocsviz.model.wording import counted
from ocsviz.traces.files.disk import cause_of


def running_options(command: Callable[..., Any]) -> Callable[..., Any]:
    for option in (
        click.option("--overwrite", is_flag=True, help="Start afresh instead of resuming from the file of runs."),
        click.option("--dask", metavar="ADDRESS", help="Run on the Dask scheduler at this address."),
        click.option("--workers", type=click.IntRange(1), help="Local processes. Default: one per core."),
        click.option("--seeds", type=int, default=5, show_default=True, help="Instances per point."),
    ):
        command = option(command)
    return command


def run_experiment(experiment: Experiment, path: Path | None, format: str, options: dict[str, Any]) -> pd.DataFrame:
    """Return all rows. With a path, save each as it comes, and take up the rows that are there already."""
    rows = _saved_rows(experiment, path) if path and path.is_file() and not options["overwrite"] else []
    how = {name: options[name] for name in ("workers", "dask")}
    if not options.get("trust_saved") and (changed := experiment.changed_plugins(rows, **how)):
        raise SettingError(
            f"One run of {' and '.join(changed)} in {path} was repeated, and did not give the saved result. Has a file "
            "that it reads changed? Choose another file, or add --overwrite. If its results vary by nature, add "
            "--trust-saved."
        )
    total = len(experiment.runs)
    say(f"{counted(total, 'run')}" + (f", of which {len(rows):,} are already in {path}." if rows else "."))
    journal = path if path and (path.is_file() or not path.exists()) else None  # not a pipe or a device
    bom = options["bom"] and format == "csv"
    if journal:  # as CSV or JSON Lines until the end, so that it can grow
        emit(_lines(experiment.table(rows), format, header=True), journal, bom=bom)
    batches = experiment.rows(skip=[row["run"] for row in rows], **how)
    try:
        with (
            closing(batches),
            tqdm(total=total, initial=len(rows), unit="run", delay=1, disable=None, file=sys.stderr) as bar,
        ):
            for batch in batches:
                if journal:
                    append(_lines(experiment.tidy(batch), format, header=False), journal)
                rows += batch
                bar.update(len(batch))
        table = experiment.table(rows)
        say(*failures(table))
        if journal:
            emit(table_text(table, format), journal, bom=bom)
    except (KeyboardInterrupt, SettingError) as error:  # the second if a cluster is lost or the file cannot be written
        if journal:
            command = "the same command without --overwrite" if options["overwrite"] else "the same command"
            resume = f"{len(rows):,} of {total:,} runs are in {path}. Run {command} to resume."
            if isinstance(error, SettingError):
                raise SettingError(f"{str(error).rstrip('.')}. {resume}") from None
            say(f"\n{resume}")
        elif options.get("vary") and rows and format in ("csv", "json"):
            emit(table_text(experiment.table(rows), format), path, bom=bom)
        raise
    if path and not journal:
        emit(table_text(table, format), path, bom=bom)
    return table


def _lines(table: pd.DataFrame, format: str, *, header: bool) -> str:
    return to_csv(table, header=header) if format == "csv" else "".join(map(to_json, records(table)))


def _saved_rows(experiment: Experiment, path: Path) -> list[Row]:
    """Return the runs in a file that succeeded. A last line without its newline was cut off."""
    try:
        data = path.read_bytes()
    except OSError as error:
        raise SettingError(f"Cannot read {path} to resume from it: {cause_of(error)}") from None
    whole = data[: data.rfind(b"\n") + 1] or data
    advice = "Choose another file, or add --overwrite."
    try:
        saved = read_runs(str(path), whole) if whole.strip() else []
    except SettingError as error:
        raise SettingError(f"Cannot resume. {error} {advice}") from None
    rows = []
    for _, row in saved:
        if row["run"] not in experiment.runs:
            edited = ", or its plug-ins have been edited or reordered since" if experiment.tasks[0].plugins else ""
            raise SettingError(f"{path} holds something other than runs of this experiment{edited}. {advice}")
        if not row["error"]:
            task, algorithm = experiment.runs[row["run"]]
            results = {name: row.get(name) for name in (*METRICS, "coflows", "flows", "offered_load")}
            rows.append(task.row(experiment.origin, algorithm, **results, version=row.get("version", "")))
    _check_versions(rows, path)
    return rows


def _check_versions(rows: list[Row], path: Path) -> None:
    """Refuse to mix rows from two versions, whose algorithms may differ."""
    if others := sorted({row["version"] for row in rows} - {"", __version__}):
        raise SettingError(
            f"{path} holds runs made by ocsviz {others[0][:20]}, and this is {__version__}. Finish it with that "
            "version, choose another file, or add --overwrite."
        )
    if unknown := sum(not row["version"] for row in rows):
        say(
            f"Notice: {path} has {counted(unknown, 'run')} from an ocsviz that did not record its version. "
            "They are kept; add --overwrite to run them again."
        )
