"""What a screen works with: the setting, its workload, and cached results for both."""

from collections.abc import Callable, Hashable
from dataclasses import dataclass, replace
from functools import cached_property, partial
from typing import TypeVar

import streamlit as st

from ocsviz.bounds import lower_bound
from ocsviz.export import Setting
from ocsviz.model import Progress, Schedule, Workload
from ocsviz.scheduling import DEFAULT_COMPARISON, algorithm_label, get_algorithm, schedule
from ocsviz.traces import make_workload
from ocsviz.ui import cache, jobs

STAND_IN = "reserve"
_BOUND_PATIENCE = 0.3  # seconds to wait for a bound before drawing without it
_QUICK_FLOWS = 15_000
_Value = TypeVar("_Value")
_compiled: set[str] = set()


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
        make = partial(make_workload, origin, recipe)
        return cls(setting, cache.cached(("workload", source, recipe), make, "Making the workload", flows))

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

    def without_arrivals(self) -> "Context":
        return Context(replace(self.setting, use_arrivals=False), self.workload)

    def cached(self, what: Hashable, compute: Callable[[], _Value], doing: str) -> _Value:
        """Return something that depends on this workload and fabric, and on `what`."""
        return cache.cached((self.key, what), compute, doing, self.workload.n_flows)

    def is_quick(self, name: str) -> bool:
        """Tell whether an algorithm is sure to take no more than a moment here."""
        return name in _compiled and name in DEFAULT_COMPARISON and self.workload.n_flows <= _QUICK_FLOWS

    def plan(self, name: str) -> Schedule:
        """Return an algorithm's schedule, computing it now if need be."""
        first = "" if name in _compiled else " (the first use compiles it, which takes a few seconds)"
        doing = "" if self.is_quick(name) else f"Running {algorithm_label(name)}{first}"
        plan = self.cached(("plan", name), lambda: self._schedule(name), doing)
        _compiled.add(name)
        return plan

    def _schedule(self, name: str, progress: Progress | None = None) -> Schedule:
        setting = self.setting
        seed, use_arrivals = setting.recipe.seed, setting.use_arrivals
        return schedule(
            self.workload,
            setting.fabric,
            name,
            seed,
            use_arrivals=use_arrivals,
            progress=progress,
            reading=setting.reading,
        )

    def found(self, name: str) -> Schedule | None:
        """Return the result of an on-request algorithm, if this visitor has it."""
        saved = st.session_state.get("saved_plan")
        if saved and saved[0] == self.key and saved[1].algorithm == name:
            plan: Schedule = saved[1]
            return plan
        job = jobs.current(name, self.key)
        return job.result if job else None

    def request(self, name: str) -> None:
        """Start an on-request algorithm beside the page."""
        jobs.start("search", name, self.key, lambda job: self._schedule(name, job.report))

    def shown_plan(self) -> Schedule:
        """Return the chosen algorithm's schedule, or Reserve's until an on-request one has run."""
        name = self.setting.algorithm
        return (self.found(name) or self.plan(STAND_IN)) if get_algorithm(name).on_request else self.plan(name)

    def bound(self) -> float | None:
        """Return the best lower bound known, or None while it is being computed. See `watch_bound`."""
        key, setting = (self.key, "bound"), self.setting
        if (value := cache.peek(key)) is None:

            def work(_job: jobs.Job) -> float:
                return cache.store(key, lower_bound(self.workload, setting.fabric, use_arrivals=setting.use_arrivals))

            job = jobs.current("bound", key) or jobs.start("bound", "bound", key, work)
            job.done.wait(_BOUND_PATIENCE)
            value = job.result
        return None if value is None else float(value)

    def watch_bound(self) -> None:
        """Where `bound` gave None, show progress, and run the page again once it is there."""
        if job := jobs.current("bound"):
            if job.error:
                st.warning("The lower bound could not be computed.")
            else:
                jobs.watch(job, "Computing the lower bound")
