"""A list of tasks on one origin, and the table of their results."""

from collections.abc import Generator, Iterable, Sequence
from dataclasses import dataclass
from functools import cached_property
from math import isclose
from threading import Event
from typing import Any

import pandas as pd

from ocsviz.analysis import METRICS
from ocsviz.experiments.local import run_locally
from ocsviz.experiments.tasks import COUNT_COLUMNS, Row, Task
from ocsviz.model import SettingError
from ocsviz.traces import Origin


@dataclass(frozen=True, eq=False)
class Experiment:
    """Runs that are planned, by `sweep` or `replication`. Its rows are the same however and wherever they are run."""

    origin: Origin
    tasks: Sequence[Task]

    @cached_property
    def runs(self) -> dict[str, tuple[Task, str]]:
        """Each run's task and algorithm, by its id, in the order of the table."""
        return {task.run_id(self.origin, name): (task, name) for task in self.tasks for name in task.algorithms}

    def rows(
        self,
        *,
        skip: Iterable[str] = (),
        stop: Event | None = None,
        workers: int | None = None,
        dask: str | None = None,
        background: bool = False,
    ) -> Generator[list[Row]]:
        """Yield batches of rows as they finish.

        Parameters
        ----------
        skip
            Ids of runs that are done already.
        stop
            Set it to cancel.
        workers, dask
            Local processes (default: one per core), or else the address of a Dask scheduler.
        background
            Keep all work out of this process, at low priority.
        """
        done, stop, tasks = set(skip), stop or Event(), []
        fresh = {name: plugin.afresh() for task in self.tasks[:1] for name, plugin in task.plugins.items()}
        for task in self.tasks:
            left = [name for name in task.algorithms if not done or task.run_id(self.origin, name) not in done]
            # A plug-in's run is a task of its own, so that if it hangs, it holds up no other rows.
            parts = [[name for name in left if name not in task.plugins]]
            parts += [[name] for name in left if name in task.plugins]
            tasks += [task.only(tuple(part), fresh) for part in parts if part]
        if not dask:
            return run_locally(self.origin, tasks, stop, workers, background=background)
        try:
            from ocsviz.experiments.cluster import run_on_dask
        except ImportError:
            raise SettingError('Dask is not installed. In a checkout, run: pip install ".[dask]"') from None
        return run_on_dask(self.origin, tasks, stop, dask)

    def changed_plugins(self, saved: Iterable[Row], **how: Any) -> list[str]:
        """Repeat each plug-in's first saved row, and name those that give another result now.

        A run's id covers a plug-in's code, but not the data or programs that it uses. The keywords are those of `rows`.
        """
        first: dict[str, Row] = {}
        for row in saved:
            if row["algorithm"] in self.runs[row["run"]][0].plugins:
                first.setdefault(row["algorithm"], row)
        if not first:
            return []
        others = self.runs.keys() - {row["run"] for row in first.values()}
        again = [row for batch in self.rows(skip=others, **how) for row in batch]
        return [row["algorithm"] for row in again if not _same_results(row, first[row["algorithm"]])]

    def table(self, rows: Iterable[Row]) -> pd.DataFrame:
        """Return rows as a tidy table, in the experiment's order."""
        by_id = {row["run"]: row for row in rows}
        ordered = [by_id[run] for run in self.runs if run in by_id]
        return self.tidy(ordered)

    def tidy(self, rows: list[Row]) -> pd.DataFrame:
        """Return rows as a table, in the order given."""
        first = self.tasks[0]
        table = pd.DataFrame(rows, columns=list(first.row(self.origin, first.algorithms[0])))
        counts = [*COUNT_COLUMNS, *(name for name in ("N", "M") if name not in first.labels)]
        return table.astype(dict.fromkeys([*METRICS, "offered_load"], float) | dict.fromkeys(counts, "Int64"))

    def run(self, *, workers: int | None = None, dask: str | None = None) -> pd.DataFrame:
        """Run everything, and return the table."""
        return self.table(row for batch in self.rows(workers=workers, dask=dask) for row in batch)


def _same_results(row: Row, saved: Row) -> bool:
    return not row["error"] and all(isclose(row[name], saved[name]) for name in METRICS)
