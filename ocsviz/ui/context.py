"""What a screen works with: the setting, its workload, and cached results for both."""

from collections.abc import Callable, Hashable
from dataclasses import dataclass, replace
from functools import cached_property
from typing import TypeVar

import streamlit as st

from ocsviz.bounds import lower_bound
from ocsviz.model import Fabric, Progress, Schedule, Workload
from ocsviz.request import Setting
from ocsviz.scheduling import DEFAULT_COMPARISON, algorithm_label, get_algorithm
from ocsviz.ui import cache, jobs, plugins, state, working

STAND_IN = "reserve"
LIVE_FLOWS = 30_000  # a larger workload is scheduled when a slider is released, not while it is dragged
_Value = TypeVar("_Value")
_compiled: set[tuple[str, str]] = set()


@dataclass(frozen=True)
class Context:
    setting: Setting
    workload: Workload

    @classmethod
    def of(cls, setting: Setting) -> "Context":
        """Make the setting's workload. Raises `OcsvizError` if it has none."""
        origin, recipe = setting.origin, setting.recipe
        source: Hashable
        if isinstance(origin, Workload):
            source, flows = (origin.fingerprint, origin.notices, origin.format), origin.n_flows
        else:
            source, flows = origin, (recipe.ports or 1) ** 2 * (recipe.coflows or 1)
        return cls(setting, cache.cached(("workload", source, recipe), setting.workload, "Making the workload", flows))

    @cached_property
    def key(self) -> Hashable:
        """All that a result depends on, but for the algorithm."""
        setting, workload = self.setting, self.workload
        return (
            workload.fingerprint,
            workload.notices,
            setting.fabric,
            setting.recipe.seed,
            setting.use_arrivals,
            setting.reading,
        )

    @property
    def caption(self) -> str:
        return self.setting.caption(self.workload)

    @property
    def follows_drags(self) -> bool:
        """Whether the workload is small enough to schedule again and again during a drag."""
        return self.workload.n_flows <= LIVE_FLOWS

    def on(self, fabric: Fabric) -> "Context":
        """Return the same workload and choices on another fabric."""
        return Context(replace(self.setting, fabric=fabric), self.workload)

    def without_arrivals(self) -> "Context":
        return Context(replace(self.setting, use_arrivals=False), self.workload)

    def pinned(self) -> "Context | None":
        """Return the context of the setting that the visitor has pinned, if any."""
        setting = state.visitor().pinned
        return Context.of(setting) if setting else None

    def cached(self, what: Hashable, compute: Callable[[], _Value], doing: str) -> _Value:
        """Return something that depends on this workload and fabric, and on `what`."""
        return cache.cached((self.key, what), compute, doing, self.workload.n_flows)

    def is_quick(self, name: str) -> bool:
        """Tell whether an algorithm is sure to take no more than a moment here."""
        return (name, self.setting.reading) in _compiled and name in DEFAULT_COMPARISON and self.follows_drags

    def plan(self, name: str) -> Schedule:
        """Return an algorithm's schedule, computing it now if need be."""
        if plugins.owns(self, name):
            return plugins.plan(self, name)
        if saved := self.setting.saved_plan(name):  # one visitor's file, so never put in the shared cache
            return saved
        doing = "" if self.is_quick(name) else f"Running {algorithm_label(name)}"
        plan = self.cached(("plan", name), lambda: self._schedule(name, working.report), doing)
        _compiled.add((name, self.setting.reading))
        return plan

    def _schedule(self, name: str, progress: Progress) -> Schedule:
        return self.setting.schedule(self.workload, name, progress=progress)

    def found(self, name: str) -> Schedule | None:
        """Return the result of an on-request algorithm, if this visitor has it."""
        if saved := self.setting.saved_plan(name):
            return saved
        visitor = state.visitor()
        if self.setting == visitor.pinned and name == self.setting.algorithm and visitor.pinned_plan:
            return visitor.pinned_plan
        job = visitor.jobs.get(name)
        return job.result if job and job.key == self.key else None

    def request(self, name: str) -> None:
        """Start an on-request algorithm beside the page."""
        jobs.start("search", name, self.key, lambda job: self._schedule(name, job.report))

    def shown_plan(self) -> Schedule:
        """Return the chosen algorithm's schedule, or Reserve's until an on-request one has run.

        Raises `plugins.NoScheduleError` for a plug-in that is still running, has failed or is infeasible.
        """
        name = self.setting.algorithm
        if plugins.owns(self, name) or not get_algorithm(name).on_request:
            return self.plan(name)
        return self.found(name) or self.plan(STAND_IN)

    def bound(self) -> float | None:
        """Return the best lower bound known, or None while it is being computed. See `watch_bound`."""
        key, setting = (self.key, "bound"), self.setting
        if (value := cache.peek(key)) is None:

            def work(_job: jobs.Job) -> float:
                return cache.store(key, lower_bound(self.workload, setting.fabric, use_arrivals=setting.use_arrivals))

            job = jobs.current("bound", key)
            if job is None or job.stop.is_set():
                job = jobs.start("bound", "bound", key, work)
            value = job.result
        return None if value is None else float(value)

    def watch_bound(self) -> None:
        """Where `bound` gave None, show progress, and run the page again once it is there."""
        if job := jobs.current("bound"):
            if job.error:
                st.warning("The lower bound could not be computed.")
            else:
                jobs.watch(job, "Computing the lower bound")
