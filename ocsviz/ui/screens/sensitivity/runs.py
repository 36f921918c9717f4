"""Running an experiment beside the page: the count first, then progress and results as they come."""

from collections.abc import Callable, Mapping
from contextlib import closing
from dataclasses import dataclass, replace
from functools import cached_property
from typing import Any

import pandas as pd
import streamlit as st

from ocsviz.experiments import Experiment, Report
from ocsviz.experiments.parameters import without_noise
from ocsviz.experiments.summary import failures
from ocsviz.export import to_csv
from ocsviz.model import SettingError
from ocsviz.model.arrays import digest
from ocsviz.model.options import whole_number
from ocsviz.model.wording import counted
from ocsviz.request import Setting
from ocsviz.scheduling.algorithms import REFERENCES, algorithm_label
from ocsviz.ui.compute import jobs, plugins
from ocsviz.ui.session import state
from ocsviz.ui.session.collection import Item
from ocsviz.ui.widgets.controls import kept_choice, select, widget_arguments
from ocsviz.ui.widgets.downloads import download
from ocsviz.ui.widgets.text import md


@dataclass(frozen=True, eq=False)
class Run:
    """An experiment, the setting that it starts from, words to remember it by, and its `form` as in the address.

    One that `is_small` starts when its form changes, and is done sooner than worker processes would have started.
    """

    experiment: Experiment
    setting: Setting
    caption: str
    title: str
    form: dict[str, str]
    is_small: bool = False

    @cached_property
    def id(self) -> str:
        return digest(" ".join(self.experiment.runs))[:10]

    def open_point(self, table: pd.DataFrame, summary: pd.DataFrame, seed: int, row: int) -> None:
        """Show one run on the Schedule screen: that of a summary's row, at a seed or else its first."""
        point = summary.loc[row]
        if point.algorithm in REFERENCES:
            raise SettingError(f"{algorithm_label(point.algorithm)} has no circuits to show.")
        keys = [name for name in point.index if name in table]
        rows = table[(table[keys] == point[keys]).all(axis=1) & (table.error == "")]
        task, algorithm = self.experiment.runs[rows.run.iloc[(rows.seed == seed).argmax()]]
        setting = replace(task.applied_to(self.setting), algorithm=algorithm, fabric=without_noise(task.fabric))
        state.borrow(setting, state.HOME)
        st.rerun()


@dataclass(frozen=True, eq=False)
class Result(Item):
    """A table of runs. The address has its id under its `slot`, and the `form` that is shown above it."""

    slot: str
    form: dict[str, str]

    kind, screen, extension = "Result", "sensitivity", "csv"

    def view(self) -> dict[str, str]:
        return self.form | {self.slot: self.id}

    def table(self) -> pd.DataFrame:
        raise NotImplementedError

    def file_text(self) -> str:
        return to_csv(self.table())


@dataclass(frozen=True, eq=False)
class RunResult(Result):
    """The rows that a run's job has given so far. Its id is the run's."""

    run: Run
    job: jobs.Job

    def table(self) -> pd.DataFrame:
        return self.run.experiment.table(list(self.job.rows))


@dataclass(frozen=True, eq=False)
class FileResult(Result):
    """The rows of some files of runs. They cannot be checked, so they never stand in for a run."""

    report: Report

    describes_setting = False

    def table(self) -> pd.DataFrame:
        return self.report.table


def kept_select(place: Any, label: str, name: str, labels: Mapping[str, str], usual: str = "", **options: Any) -> str:
    """Draw a select box for a `kept_choice`, and return the choice. With no `place`, only return it."""
    chosen, choose = kept_choice(name, labels, usual)
    if place is not None:
        with place:
            select(label, name, labels, chosen, choose, **options)
    return chosen


def kept_count(place: Any, key: str, usual: int, most: int) -> int:
    """Draw the box for the number of seeds, which is kept in the address under its key."""
    try:
        count = whole_number(state.view(key), "The number of seeds", 1, most)
    except SettingError:
        count = usual
    binding = widget_arguments(key, count, lambda new: state.set_view(key, None if new == usual else str(new)))
    place.number_input(
        "Seeds", 1, most, help="Instances per point. All algorithms see the same ones.", width=90, **binding
    )
    return count


def _start(slot: str, run: Run) -> None:
    """Start a run, and show its result. What any earlier result has of it is not done again."""
    earlier = [row for result in state.collection().all(RunResult) for row in result.job.rows]
    kept = list({row["run"]: row for row in earlier if row["run"] in run.experiment.runs and not row["error"]}.values())
    how: dict[str, Any] = {"workers": 1} if run.is_small else {"background": True}

    def work(job: jobs.Job) -> None:
        changed = run.experiment.changed_plugins(kept, stop=job.stop, background=True)
        job.rows[:] = [row for row in kept if row["algorithm"] not in changed]
        while _until_its_turn_ends(job, run.experiment, how):
            job.take_turn()

    # A plug-in may hang, and must not do so in the one queue that all visitors' experiments share.
    kind = "plug-in" if run.experiment.tasks[0].plugins else "answer" if run.is_small else "experiment"
    origin = counted(len(run.experiment.runs), "run")
    result = RunResult(run.title, origin, state.setting(), slot, run.form, run, jobs.Job(run.id, work), id=run.id)
    state.collection().add(result)  # first, since there may be no room
    state.collection().change(result, run=run, job=jobs.start(kind, slot, run.id, work, rows=kept))
    state.set_view(slot, run.id)


def _until_its_turn_ends(job: jobs.Job, experiment: Experiment, how: dict[str, Any]) -> bool:
    """Add the rows that a job lacks, and tell whether it broke off so that another visitor's can go on."""
    with closing(experiment.rows(skip=[row["run"] for row in job.rows], stop=job.stop, **how)) as batches:
        for batch in batches:
            job.rows.extend(batch)
            if job.turn.is_wanted() and len(job.rows) < len(experiment.runs):
                return True
    return False


def start_button(slot: str, label: str, run: Run) -> None:
    """Draw the button that starts a run, with its size."""
    text = f"{label} ({counted(sum(len(task.algorithms) for task in run.experiment.tasks), 'run')})"
    st.button(
        text,
        f"start_{slot}",
        on_click=state.ask,
        args=(slot,),
        type="secondary" if run.is_small else "primary",
        icon=":material/play_arrow:",
    )
    shown, is_removed = state.named_item(slot, Result), run.id in state.collection().removed
    if state.view(slot) not in ("", run.id) and not shown:
        st.toast("The result that was on show has been removed, or is with the browser that made it.")
        state.set_view(slot, None)
    # Not in the callback, whose run had another form, or older plug-ins.
    if state.was_asked(slot) or (run.is_small and not is_removed and not (shown and shown.form == run.form)):
        _start(slot, run)


def results(slot: str, draw: Callable[[Run, pd.DataFrame], None]) -> bool:
    """Draw the progress and rows of the result on show, again and again while it runs. Tell whether there is one."""
    if (result := state.named_item(slot, RunResult)) is None:
        return False
    run, job, running = result.run, result.job, not result.job.done.is_set()
    for name, plugin in run.experiment.tasks[0].plugins.items():
        if plugins.version(name) != plugin.stamp:
            st.warning(f"{md(name)} has been reloaded or edited since these runs. Press Run for its current results.")

    @st.fragment(run_every=0.5 if running else None)
    def live() -> None:
        if running and job.done.is_set():
            st.rerun()
        table, total = result.table(), len(run.experiment.runs)
        counts = f"{len(table):,} of {counted(total, 'run')}"
        with st.container():
            if running and not job.stop.is_set():
                with st.container(horizontal=True, vertical_alignment="center"):
                    st.progress(len(table) / total, job.status(counts))
                    st.button("Cancel", f"cancel_{slot}", on_click=job.cancel)
            elif len(table) < total:
                st.info(f"{'Cancelled. ' if job.stop.is_set() else ''}Stopped after {counts}. Run it again to go on.")
            for message in filter(None, [job.error, *failures(table)]):
                st.warning(md(message))
        with st.container():
            if (table.error == "").any():
                draw(run, table)
        finished = f"Finished {counts}. " if len(table) == total else ""
        footer(slot, f"{finished}Setting: {run.caption}.", table)

    live()
    return True


def footer(slot: str, words: str, table: pd.DataFrame) -> None:
    """Draw what a result is, and the button that downloads its rows."""
    with st.container(horizontal=True, vertical_alignment="center", wrap=False):
        st.caption(md(words), width="stretch")
        download("Runs as CSV", f"{slot}.csv", lambda: to_csv(table))
