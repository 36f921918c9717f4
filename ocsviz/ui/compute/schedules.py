"""A screen's schedules, through the cache. One is ready, or else `NoScheduleError` says that it runs or has failed."""

from collections.abc import Hashable
from contextlib import suppress
from dataclasses import replace
from functools import partial
from time import monotonic

from ocsviz.model import OcsvizError, Progress, Schedule
from ocsviz.scheduling import ON_REQUEST, algorithm_label, get_algorithm, plugin_names
from ocsviz.scheduling.algorithms import PACKETS, UPLOAD
from ocsviz.scheduling.packets import packet_fabric
from ocsviz.scheduling.plugins.registry import renew
from ocsviz.ui.compute import cache, circuits, jobs, plugins, tables
from ocsviz.ui.compute.circuits import Circuits
from ocsviz.ui.compute.context import Context
from ocsviz.ui.compute.tables import Table
from ocsviz.ui.session import state
from ocsviz.ui.session.address import SCHEDULE

STAND_IN = "reserve"
_PATIENCE = 0.7  # seconds for which a page waits for a job, before it shows progress and a Cancel button
_compiled: set[tuple[str, str]] = set()


class NoScheduleError(OcsvizError):
    """An algorithm has nothing that may be scored. It failed with `cause`, or its `job` is running or cancelled."""

    def __init__(self, name: str, cause: OcsvizError | None = None, job: jobs.Job | None = None) -> None:
        super().__init__(str(cause).partition("\n")[0] if cause else f"{algorithm_label(name)} has not finished.")
        self.name, self.cause, self.job = name, cause, job


def plan(context: Context, name: str, *, start: bool = True) -> Schedule:
    """Return an algorithm's schedule, or the visitor's own that has this id, or raise `NoScheduleError`.

    Baselines, and quick algorithms on small workloads, are computed here and now. The others run as a job, which is
    waited for briefly. Without `start`, no job is begun or waited for.
    """
    if name == PACKETS:
        return _packets(context, start)
    if own := state.collection().get(name, Circuits):
        return own.plan(context.setting)
    if table := state.collection().get(name, Table):
        return _ranked(context, table)
    setting, row = context.setting, get_algorithm(name)
    compute = partial(_compute, context, name)
    try:
        key = (context.key, name, plugins.version(name))
        if name not in plugin_names() and (row.baseline or (context.follows_drags and not row.on_request)):
            is_quick = row.baseline and context.follows_drags and (name, setting.reading) in _compiled
            doing = "" if is_quick else f"Running {row.label}"
            found = cache.cached(key, compute, doing, context.workload.n_flows)
            _compiled.add((name, setting.reading))
            return found
    except OcsvizError as error:
        raise NoScheduleError(name, error) from None
    return cache.peek(key) or _from_job(context, name, key, start)


def algorithm_plan(context: Context) -> Schedule:
    """Return the `plan` of the sidebar's algorithm, or Reserve's until a search has run."""
    name = context.setting.algorithm
    return (ready_plan(context, name) or plan(context, STAND_IN)) if name in ON_REQUEST else plan(context, name)


def shown_plan(context: Context) -> Schedule:
    """Return the visitor's own schedule that the address names, or else the `algorithm_plan`."""
    return plan(context, own) if (own := state.view(SCHEDULE)) else algorithm_plan(context)


def own_circuits(context: Context) -> list[Circuits]:
    """Return the visitor's `Circuits` for this workload. A pin counts only while it is on show."""
    return [
        item
        for item in state.collection().all(Circuits)
        if item.original.workload.fingerprint == context.workload.fingerprint
        and (item.made_as != "pin" or item.id == state.view(SCHEDULE))
    ]


def own_plans(context: Context) -> dict[str, Schedule]:
    """Return those of the visitor's schedules that can be scored in a setting, by their ids."""
    ranked = {each.table.id: each.plan for each in tables.all_judged(context) if each.ranked}
    return ranked | {item.id: item.plan(context.setting) for item in own_circuits(context)}


def ready_plan(context: Context, name: str | None = None) -> Schedule | None:
    """Return an algorithm's `plan` if it needs no new job. With no name, return the `shown_plan` if there is one."""
    with suppress(NoScheduleError):
        return plan(context, name, start=False) if name else shown_plan(context)
    return None


def forget(name: str) -> None:
    """End an algorithm's job and drop its result, so that it runs again when it is next wanted."""
    if job := state.visitor().jobs.pop(name, None):
        job.cancel()


def run_again(*names: str) -> None:
    """Run some algorithms again. A plug-in is loaded anew, and none of its earlier results is used any more."""
    for name in names:
        forget(name)
        renew(name)
        state.ask(name)


def _ranked(context: Context, table: Table) -> Schedule:
    if context.is_preview:
        raise NoScheduleError(UPLOAD + table.name, OcsvizError("An uploaded table is for one setting only."))
    if not (judged := tables.judged(context, table)).ranked:
        raise NoScheduleError(UPLOAD + table.name, OcsvizError(f"It is {judged.status}."))
    return judged.plan


def _packets(context: Context, start: bool) -> Schedule:
    """Return the packet reference, under a key that holds only what it depends on. So no move of δ repeats it."""
    key = (PACKETS, replace(context.problem, fabric=packet_fabric(context.setting.fabric)).constraints)
    if context.follows_drags:
        doing = "" if context.is_preview else "Running the packet reference"
        return cache.cached(key, partial(_compute, context, PACKETS), doing)
    return cache.peek(key) or _from_job(context, PACKETS, key, start)


def _compute(context: Context, name: str, progress: Progress | None) -> Schedule:
    return context.setting.schedule(context.workload, name, progress=progress)


def _from_job(context: Context, name: str, key: Hashable, start: bool) -> Schedule:
    pin, is_plugin = circuits.pinned(), name in plugin_names()
    slot = f"{name} as pinned" if pin and context.setting is pin.setting and pin.setting != state.setting() else name
    if context.is_preview:  # a drag cancels nothing, and starts only what is likely to keep up with it
        last = jobs.current(slot)
        if not (is_plugin and plugins.is_quick(context, name)) or (last and not last.done.is_set()):
            raise NoScheduleError(name)
    job = jobs.current(slot, key)
    if start:
        job = job or jobs.start("plug-in" if is_plugin else "search", slot, key, partial(_work, context, name))
        job.done.wait(_PATIENCE if job.began is None else max(0, job.began + _PATIENCE - monotonic()))
    if job is None:
        raise NoScheduleError(name)
    if isinstance(job.result, Schedule):
        return job.result
    raise NoScheduleError(name, job.result or (OcsvizError(job.error) if job.error else None), job)


def _work(context: Context, name: str, job: jobs.Job) -> Schedule | OcsvizError:
    try:
        if name in plugin_names():
            store = cache.QUICK if context.is_preview else cache.SLOW
            return cache.once(job.key, lambda: plugins.run(context, name, job.report), store)
        is_kept = name not in ON_REQUEST  # a search depends on the clock
        return cache.once(job.key, lambda: _compute(context, name, job.report), cache.SLOW if is_kept else None)
    except OcsvizError as error:
        return error.with_traceback(None)
