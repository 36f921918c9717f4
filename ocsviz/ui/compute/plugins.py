"""Plug-ins in the dashboard. They run in other processes, and again whenever their file is saved."""

from collections.abc import Hashable
from contextlib import suppress
from dataclasses import dataclass, field, replace
from time import monotonic

from ocsviz.model import Progress, Schedule
from ocsviz.scheduling import PluginError, as_plugin, plugin_names
from ocsviz.scheduling.plugins.processes import is_warm, run_apart
from ocsviz.ui.compute import cache
from ocsviz.ui.compute.context import Context
from ocsviz.ui.session import state

MOST_SECONDS = 300  # a run that nobody cancels is stopped after this long
_DRAG_SECONDS = 0.5  # a plug-in that takes longer does not follow a drag


@dataclass
class Used:
    """The version of each plug-in that the page has used."""

    versions: dict[str, str] = field(default_factory=dict)


def version(name: str) -> str:
    """Return a token that changes when a plug-in is saved or run again, and have the page watch for that."""
    if name not in plugin_names():
        return ""
    current = state.instance(Used, state.visitor().page).versions[name] = saved_version(name)
    return current


def saved_version(name: str) -> str:
    with suppress(PluginError):
        if plugin := as_plugin(name):
            return plugin.stamp
    return "unreadable"


def run(context: Context, name: str, progress: Progress) -> Schedule:
    """Return a plug-in's schedule, which has been checked, or raise `PluginError`."""
    plugin, began = as_plugin(name), monotonic()
    assert plugin
    was_warm, key = is_warm(plugin), _seconds_key(context, name)
    try:
        return run_apart(plugin, replace(context.problem, progress=progress), seconds=MOST_SECONDS)
    finally:
        if was_warm:  # starting a process says nothing of the plug-in's own pace
            cache.store(key, monotonic() - began)


def is_quick(context: Context, name: str) -> bool:
    """Tell whether a plug-in may follow a drag, going by its last run."""
    return bool(cache.peek(_seconds_key(context, name), 0) <= _DRAG_SECONDS)


def _seconds_key(context: Context, name: str) -> Hashable:
    return "seconds", name, saved_version(name), context.workload.fingerprint
