"""Plug-ins in the dashboard. They run in other processes, beside the page, and again whenever their file is saved."""

from __future__ import annotations

from collections.abc import Callable, Hashable
from contextlib import suppress
from dataclasses import dataclass, field
from time import monotonic
from typing import TYPE_CHECKING

import streamlit as st
from streamlit.runtime.scriptrunner import get_script_run_ctx

from ocsviz.model import OcsvizError, Progress, Schedule
from ocsviz.scheduling import Plugin, PluginError, algorithm_label, as_plugin, plugin_names
from ocsviz.scheduling.plugins.apart import is_warm, run_apart
from ocsviz.scheduling.problem import Problem
from ocsviz.ui import cache, jobs, state

if TYPE_CHECKING:
    from ocsviz.ui.context import Context

MOST_SECONDS = 300  # a run that nobody cancels is stopped after this long
_PATIENCE = 0.7  # seconds for which a page waits for a plug-in, before it shows progress and a Cancel button
_DRAG_SECONDS = 0.5  # a plug-in that takes longer does not follow a drag
_ELSEWHERE = " elsewhere"  # marks the job of another setting than the page's, such as the pinned one
_GONE = "gone"  # stands for the version of a file that cannot be read


class NoScheduleError(OcsvizError):
    """An algorithm has nothing that may be scored. It failed with `cause`, or its `job` is running or cancelled."""

    def __init__(self, name: str, cause: OcsvizError | None = None, job: jobs.Job | None = None) -> None:
        super().__init__(str(cause).partition("\n")[0] if cause else f"{algorithm_label(name)} has not finished.")
        self.name, self.cause, self.job = name, cause, job


@dataclass
class _Seen:
    """The version of each plug-in that the run under way has used."""

    versions: dict[str, str] = field(default_factory=dict)


def owns(context: Context, name: str) -> bool:
    """Tell whether an algorithm's schedule must come from `plan`: it is a plug-in, or a scenario's record of a bug."""
    saved = context.setting.saved_circuits(name)
    return name in plugin_names() or bool(saved and saved.faulty is not None)


def plan(context: Context, name: str) -> Schedule:
    """Return a plug-in's schedule, which has been checked, or raise `NoScheduleError`."""
    try:
        if name not in plugin_names():
            return context.setting.schedule(context.workload, name)
        version(name)
        plugin = as_plugin(name)
        assert plugin
        key = (context.key, "plan", name, plugin.version)
        if found := cache.peek(key):
            return found
        if get_script_run_ctx(suppress_warning=True) is None:
            return _during_a_drag(context, plugin, key)
    except PluginError as error:
        raise NoScheduleError(name, error) from None

    return await_plan(context, name, "plug-in", key, lambda job: _outcome(context, plugin, key, job))


def await_plan(context: Context, name: str, kind: str, key: Hashable, work: Callable[[jobs.Job], object]) -> Schedule:
    """Return the schedule that a job makes, starting it if need be. After a moment, raise `NoScheduleError`."""
    on_page = state.visitor().page.context
    slot = name if on_page and on_page.key == context.key else name + _ELSEWHERE
    job = jobs.current(slot, key) or jobs.start(kind, slot, key, work)
    job.done.wait(_PATIENCE if job.began is None else max(0, job.began + _PATIENCE - monotonic()))
    if isinstance(job.result, Schedule):
        return job.result
    raise NoScheduleError(name, job.result or (OcsvizError(job.error) if job.error else None), job)


def forget(name: str) -> None:
    """End an algorithm's job and drop its result, so that it runs again when it is next wanted."""
    for slot in (name, name + _ELSEWHERE):
        if job := state.visitor().jobs.pop(slot, None):
            job.cancel()


def version(name: str) -> str:
    """Return a token that changes when a plug-in's file is saved, and have `watch_files` watch for that."""
    current = state.part(_Seen).versions[name] = _version(name)
    return current


def _outcome(context: Context, plugin: Plugin, key: Hashable, job: jobs.Job) -> Schedule | PluginError:
    try:
        return cache.store(key, _run(context, plugin, job.report))
    except PluginError as error:
        return error.with_traceback(None)


def _during_a_drag(context: Context, plugin: Plugin, key: Hashable) -> Schedule:
    """Run a plug-in now if it has been quick, and give up if it is not this time."""
    deadline = monotonic() + 2 * _DRAG_SECONDS

    def give_up_if_late(_share: float) -> None:
        if monotonic() > deadline:
            raise NoScheduleError(plugin.name)

    if cache.peek(_pace_key(context, plugin), 0) > _DRAG_SECONDS:
        raise NoScheduleError(plugin.name)
    return cache.store(key, _run(context, plugin, give_up_if_late), quick=True)


def _run(context: Context, plugin: Plugin, progress: Progress) -> Schedule:
    setting, began, was_warm = context.setting, monotonic(), is_warm(plugin)
    problem = Problem(context.workload, setting.fabric, setting.recipe.seed, setting.use_arrivals, progress=progress)
    try:
        return run_apart(plugin, problem, setting.reading, seconds=MOST_SECONDS)
    finally:
        if was_warm:  # starting a process says nothing of the plug-in's own pace
            cache.store(_pace_key(context, plugin), monotonic() - began)


def _pace_key(context: Context, plugin: Plugin) -> Hashable:
    """Return the key under which the cache holds the seconds that the last run took."""
    return "pace", plugin.name, plugin.version, context.workload.fingerprint


def _version(name: str) -> str:
    with suppress(PluginError):
        if plugin := as_plugin(name):
            return plugin.version
    return _GONE


def watch_files() -> None:
    """End a run: if it used any plug-in, run the page again when that one's file is saved."""
    seen = state.part(_Seen)
    if versions := seen.versions:
        seen.versions = {}
        _rerun_when_saved(versions)


@st.fragment(run_every=1)
def _rerun_when_saved(versions: dict[str, str]) -> None:
    if any(_version(name) != seen for name, seen in versions.items()):
        st.rerun()
