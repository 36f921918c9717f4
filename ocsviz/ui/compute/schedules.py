"""The one way to get a schedule. It is ready, or else `NoScheduleError` says whether it is running or has failed."""

from collections.abc import Hashable
from contextlib import suppress
from functools import partial
from time import monotonic

from ocsviz.model import OcsvizError, Progress, Schedule
from ocsviz.scheduling import ON_REQUEST, algorithm_label, get_algorithm, is_saved, plugin_names
from ocsviz.scheduling.algorithms import EDITED, PACKETS
from ocsviz.scheduling.packets import packet_fabric, packet_reference
from ocsviz.scheduling.plugins.registry import renew
from ocsviz.ui.compute import cache, edits, jobs, plugins
from ocsviz.ui.compute.context import Context
from ocsviz.ui.session import state

STAND_IN = "reserve"
_PATIENCE = 0.7  # seconds for which a page waits for a job, before it shows progress and a Cancel button
_compiled: set[tuple[str, str]] = set()


class NoScheduleError(OcsvizError):
    """An algorithm has nothing that may be scored. It failed with `cause`, or its `job` is running or cancelled."""

    def __init__(self, name: str, cause: OcsvizError | None = None, job: jobs.Job | None = None) -> None:
        super().__init__(str(cause).partition("\n")[0] if cause else f"{algorithm_label(name)} has not finished.")
        self.name, self.cause, self.job = name, cause, job


def plan(context: Context, name: str, *, start: bool = True) -> Schedule:
    """Return an algorithm's schedule, or raise `NoScheduleError`.

    Baselines, and quick algorithms on small workloads, are computed here and now. The others run as a job, which is
    waited for briefly. Without `start`, no job is begun or waited for.
    """
    if name == PACKETS:
        return _packets(context, start)
    if name.startswith(EDITED):
        if not (edit := edits.named(context, name)):
            raise NoScheduleError(name)
        return edits.timed(context, edit.history.now or unedited(context, edit), name)
    setting, row, visitor = context.setting, get_algorithm(name), state.visitor()
    compute = partial(_compute, context, name)
    try:
        if setting.saved_circuits(name):  # one visitor's file, so never put in the shared cache
            return compute(None)
        if row.on_request and setting == visitor.pinned and name == setting.algorithm and visitor.pinned_plan:
            return visitor.pinned_plan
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


def shown_plan(context: Context) -> Schedule:
    """Return the `plan` of the sidebar's algorithm, or its edit, or Reserve's until a search has run."""
    name = edit.name if (edit := edits.shown(context)) else context.setting.algorithm
    if not edit and is_search(context, name):
        return ready_plan(context, name) or plan(context, STAND_IN)
    return plan(context, name)


def unedited(context: Context, edit: edits.Edit) -> Schedule:
    """Return the schedule that an edit began from: its algorithm's in this setting, or else its source.

    In another setting the source is retimed, so that no change of the setting is put down to the edit.
    """
    if afresh := edit.algorithm and ready_plan(context, edit.algorithm):
        return afresh
    source, setting = edit.source, context.setting
    is_at_home = (source.fabric, source.use_arrivals) == (setting.fabric, setting.use_arrivals)
    return source if is_at_home else edits.timed(context, source, source.algorithm)


def ready_plan(context: Context, name: str | None = None) -> Schedule | None:
    """Return an algorithm's `plan` if it needs no new job. With no name, return the `shown_plan` if there is one."""
    with suppress(NoScheduleError):
        return plan(context, name, start=False) if name else shown_plan(context)
    return None


def is_search(context: Context, name: str) -> bool:
    """Tell whether an algorithm runs on request, and Reserve may stand in for it."""
    is_on_record = is_saved(name) and context.setting.saved_circuits(name)  # sound or faulty, it is to be shown
    return get_algorithm(name).on_request and name not in plugin_names() and not is_on_record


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


def _packets(context: Context, start: bool) -> Schedule:
    """Return the packet reference, under a key that holds only what it depends on. So no move of δ repeats it."""
    setting, workload = context.setting, context.workload
    key = (PACKETS, workload.fingerprint, packet_fabric(setting.fabric), setting.use_arrivals)
    if context.follows_drags:
        doing = "" if context.is_preview else "Running the packet reference"
        return cache.cached(key, partial(_compute, context, PACKETS), doing)
    return cache.peek(key) or _from_job(context, PACKETS, key, start)


def _compute(context: Context, name: str, progress: Progress | None) -> Schedule:
    if name == PACKETS:
        return packet_reference(
            context.workload, context.setting.fabric, context.setting.use_arrivals, progress=progress
        )
    return context.setting.schedule(context.workload, name, progress=progress)


def _from_job(context: Context, name: str, key: Hashable, start: bool) -> Schedule:
    visitor, is_plugin = state.visitor(), name in plugin_names()
    slot = f"{name} as pinned" if context.setting is visitor.pinned and context.setting != visitor.setting else name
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
            return cache.store(job.key, plugins.run(context, name, job.report), quick=context.is_preview)
        found = _compute(context, name, job.report)
    except OcsvizError as error:
        return error.with_traceback(None)
    return found if name in ON_REQUEST else cache.store(job.key, found)  # a search depends on the clock
