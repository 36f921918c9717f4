"""The one way to run many schedules: for sweeps, sensitivity, solving, comparisons and HTML files.

A `Runner` works in this process. `local` and `cluster` give one to each worker, and the dashboard adds its cache.
"""

from collections import Counter
from collections.abc import Callable, Hashable
from dataclasses import replace
from functools import lru_cache
from threading import Event
from typing import Any

from ocsviz.analysis import METRICS, metrics
from ocsviz.bounds.best import bound_of
from ocsviz.experiments.tasks import Row, Task
from ocsviz.model import OcsvizError, Progress, Schedule, Workload
from ocsviz.request import Setting
from ocsviz.scheduling import Plugin, PluginError, Scheduler, as_plugin
from ocsviz.scheduling.algorithms import BOUNDS, PACKETS, SPLIT_BOUND
from ocsviz.scheduling.packets import packet_fabric
from ocsviz.scheduling.plugins.errors import CRASHED
from ocsviz.traces import Origin, Recipe, offered_load

_MOST_CRASHES = 3  # each costs the start of a process, so after this many in a row a plug-in is given up
_WORKLOADS_KEPT = 8
_UNEXPECTED = 200


class _StoppedError(Exception):
    pass


class Runner:
    """Runs tasks on one source of workloads. It keeps the last few workloads, and works each figure out once.

    Parameters
    ----------
    source
        A setting with the trace or generator. Any circuits that it has `saved` stand for their algorithm, where a task
        has that very setting. All else comes from each task.
    progress
        Is told what share of the schedules that the runner was to `expect` is done. It cancels the work by raising.
    workload
        The source's own workload, if it has been made already.
    search
        The ``effort`` and ``time_limit`` of `ocsviz.schedule`.
    """

    def __init__(
        self, source: Setting, progress: Progress | None = None, workload: Workload | None = None, **search: Any
    ) -> None:
        self.source, self._progress, self._own_workload, self._search = source, progress, workload, search
        self.workload = lru_cache(_WORKLOADS_KEPT)(self.make_workload)
        self.finished = 0  # schedules and figures
        self._done, self._reported, self._expected = 0.0, 0.0, 0
        self._figures: dict[Hashable, float] = {}
        self._crashes = Counter[str]()  # in a row, by plug-in

    @classmethod
    def of_origin(cls, origin: Origin, stop: Event | None = None) -> "Runner":
        """Return a runner for a sweep's `rows`, which gives up once `stop` is set."""

        def check(_share: float) -> None:
            if stop and stop.is_set():
                raise _StoppedError

        return cls(Setting.of_origin(origin), check)

    def expect(self, count: int) -> None:
        """Say about how many schedules or figures are still to come."""
        self._expected = count + 1  # and what is made of them

    def schedule(self, task: Task, algorithm: str | Scheduler | Plugin) -> Schedule:
        """Return an algorithm's schedule at a task's point, or the packet reference for `PACKETS`."""
        self._report(0)
        plan = self._schedule(task, algorithm)
        self._count()
        return plan

    def figure(self, task: Task, algorithm: str, metric: str) -> float:
        """Return one metric of such a schedule."""
        self._report(0)
        if algorithm == PACKETS:  # which no δ changes
            task = task.on(packet_fabric(task.fabric))
        key = (task.key(algorithm), metric)
        figure = self.remembered(key, lambda: float(METRICS[metric].measure(self._schedule(task, algorithm))))
        self._count()
        return figure

    def rows(self, task: Task) -> list[Row]:
        """Return a row per algorithm, or fewer once it is stopped. A run that fails gives a row with its error."""
        rows, origin = [], self.source.origin
        for name in task.algorithms:
            try:
                rows.append(task.row(origin, name, **self._results(task, name)))
            except _StoppedError:
                break
            except Exception as error:
                rows.append(task.row(origin, name, error=describe_error(error)))
        return rows

    def remembered(self, key: Hashable, compute: Callable[[], float]) -> float:
        """Return the figure for a key, computing it the first time only."""
        if key not in self._figures:
            self._figures[key] = compute()
        return self._figures[key]

    def make_workload(self, recipe: Recipe) -> Workload:
        """Return a recipe's workload. `workload` does the same, and keeps the last few."""
        if self._own_workload and recipe == self.source.recipe:
            return self._own_workload
        return replace(self.source, recipe=recipe).workload()

    def _results(self, task: Task, name: str) -> Row:
        """Return what a run measures. A bound has a weighted CCT, and no other metric."""
        self._report(0)
        setting = task.applied_to(self.source, self.workload)
        workload = self.workload(setting.recipe)
        problem = setting.problem(workload)
        if name in BOUNDS:
            figures = {"weighted_cct": bound_of(problem, allow_splits=name == SPLIT_BOUND)}
        else:
            figures = metrics(self.schedule(task, name))
        load = offered_load(workload, task.fabric) if problem.has_arrivals else None
        return {**figures, "coflows": workload.n_coflows, "flows": workload.n_flows, "offered_load": load}

    def _schedule(self, task: Task, algorithm: str | Scheduler | Plugin) -> Schedule:
        code = task.plugins.get(algorithm, algorithm) if isinstance(algorithm, str) else as_plugin(algorithm)
        name = code.name if isinstance(code, Plugin) else str(code)
        if (crashes := self._crashes[name]) == _MOST_CRASHES:
            raise PluginError(f"Not run, after {name} had crashed {crashes} times in a row.")
        del self._crashes[name]
        setting, progress = task.applied_to(self.source, self.workload), self._progress and self._report
        try:
            return setting.schedule(self.workload(setting.recipe), code, progress=progress, **self._search)
        except PluginError as error:
            self._crashes[name] = crashes + 1 if error.kind == CRASHED else 0
            raise

    @property
    def _step(self) -> float:
        """One result's share of the work. If more come than were expected, each takes a little of what is left."""
        return (1 - self._done) / (self._expected or _UNEXPECTED)

    def _report(self, share_of_one: float) -> None:
        if self._progress:
            self._reported = max(self._reported, self._done + share_of_one * self._step)
            self._progress(self._reported)

    def _count(self) -> None:
        self.finished += 1
        self._done, self._expected = self._done + self._step, max(self._expected - 1, 0)


def describe_error(error: BaseException) -> str:
    """Return an error's cause in one short line."""
    text = str(error) if isinstance(error, OcsvizError) else f"{type(error).__name__}: {error}"
    return " ".join(text.split())[:300].encode(errors="backslashreplace").decode()  # pandas holds only valid text
