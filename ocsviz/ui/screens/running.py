"""Running an experiment beside the page: the count first, then progress and results as they come."""

from collections.abc import Callable
from contextlib import closing
from dataclasses import dataclass, replace

import pandas as pd
import plotly.graph_objects as go
import streamlit as st

from ocsviz.experiments import Experiment
from ocsviz.experiments.parameters import without_noise
from ocsviz.export import to_csv
from ocsviz.model.wording import counted
from ocsviz.request import Setting
from ocsviz.ui import jobs, state
from ocsviz.ui.text import md
from ocsviz.ui.widgets import chart, download


@dataclass(frozen=True, eq=False)
class Run:
    """An experiment, the setting that it was started from, and words to remember it by."""

    experiment: Experiment
    setting: Setting
    caption: str

    def open_point(self, table: pd.DataFrame, point: pd.Series, seed: int) -> None:
        """Show one run on the Schedule screen: that of a summary's row, at a seed or else its first."""
        keys = [name for name in point.index if name in table]
        rows = table[(table[keys] == point[keys]).all(axis=1) & (table.error == "")]
        task, algorithm = self.experiment.runs[rows.run.iloc[(rows.seed == seed).argmax()]]
        setting = replace(task.applied_to(self.setting), algorithm=algorithm, fabric=without_noise(task.fabric))
        state.open_on_schedule_screen(setting)


def start_button(slot: str, label: str, run: Run) -> None:
    """Draw the button that starts a run, with its size. What an earlier run of it finished is not done again."""

    def start() -> None:
        earlier = jobs.current(slot)
        kept = [
            row for row in (earlier.rows if earlier else []) if row["run"] in run.experiment.runs and not row["error"]
        ]

        def work(job: jobs.Job) -> None:
            batches = run.experiment.rows(skip=[row["run"] for row in kept], stop=job.stop, background=True)
            with closing(batches):
                for batch in batches:
                    job.rows.extend(batch)

        jobs.start("experiment", slot, run, work).rows.extend(kept)

    count = sum(len(task.algorithms) for task in run.experiment.tasks)
    st.button(
        f"{label} ({counted(count, 'run')})",
        f"start_{slot}",
        on_click=start,
        type="primary",
        icon=":material/play_arrow:",
    )


def results(slot: str, draw: Callable[[Run, pd.DataFrame], None]) -> bool:
    """Draw the slot's progress and rows, again every second while it runs. Tell whether it has a run."""
    if (job := jobs.current(slot)) is None:
        return False
    running = not job.done.is_set()

    @st.fragment(run_every=1 if running else None)
    def live() -> None:
        if running and job.done.is_set():
            st.rerun()
        run = job.key
        assert isinstance(run, Run)
        table = run.experiment.table(list(job.rows))
        counts = f"{len(table):,} of {counted(len(run.experiment.runs), 'run')}"
        with st.container(horizontal=True, vertical_alignment="center"):
            if running:
                st.progress(len(table) / len(run.experiment.runs), job.status(counts))
                st.button("Cancel", f"cancel_{slot}", on_click=job.cancel)
            else:
                stopped = len(table) < len(run.experiment.runs)
                st.caption(
                    md(f"{'Stopped after' if stopped else 'Finished'} {counts}. {run.caption}"),
                    width="stretch",
                )
            download("Runs as CSV", f"{slot}.csv", lambda: to_csv(table))
        with st.container():
            errors = table.error[table.error != ""].value_counts().head(3)
            for message in filter(
                None, [job.error, *(f"{counted(n, 'run')} failed: {error}" for error, n in errors.items())]
            ):
                st.warning(md(message))
        if (table.error == "").any():
            draw(run, table)

    live()
    return True


def clicked_row(figure: go.Figure, key: str, summary: pd.DataFrame) -> pd.Series | None:
    """Draw a chart of a summary, and return the row of the point that the user has just clicked."""
    turn = st.session_state.get("chart_turn", 0)  # a new key forgets the click
    points = chart(figure, f"{key}_{turn}", on_select="rerun", selection_mode="points").selection.points
    rows = [point["customdata"] for point in points if point.get("customdata")]
    if not rows:
        return None
    st.session_state.chart_turn = turn + 1
    index = rows[0]["0"] if isinstance(rows[0], dict) else rows[0][0]
    return summary.loc[index] if index in summary.index else None
