"""The schedules that a visitor has, or can get, for the current workload and fabric."""

from contextlib import suppress

from ocsviz.model import Schedule
from ocsviz.scheduling import DEFAULT_COMPARISON, ON_REQUEST, get_algorithm
from ocsviz.ui import cache, plugins
from ocsviz.ui.context import Context
from ocsviz.ui.jobs import Job
from ocsviz.ui.plugins import NoScheduleError
from ocsviz.ui.uploaded import uploads


def known_plans(context: Context) -> dict[str, Schedule]:
    """Return, by algorithm: the default comparison, any searches run, the uploads that rank, and the one chosen."""
    plans = [
        *map(context.plan, DEFAULT_COMPARISON),
        *map(context.found, ON_REQUEST),
        *(upload.plan for upload in uploads(context) if upload.ranked),
    ]
    with suppress(NoScheduleError):
        plans.append(context.shown_plan())
    return {plan.algorithm: plan for plan in plans if plan}


def is_prompt(context: Context, name: str) -> bool:
    """Tell whether `Context.plan` may be asked for an algorithm without holding the page up beyond its baselines."""
    row = get_algorithm(name)
    return plugins.owns(context, name) or row.baseline or (context.follows_drags and not row.on_request)


def obtain(context: Context, name: str) -> Schedule:
    """Return any algorithm's schedule. A slow one runs beside the page, and raises `NoScheduleError` meanwhile."""
    if is_prompt(context, name):
        return context.plan(name)
    key, shared = (context.key, ("plan", name)), not get_algorithm(name).on_request  # a search depends on the clock

    def work(job: Job) -> Schedule:
        plan = context.setting.schedule(context.workload, name, progress=job.report)
        return cache.store(key, plan) if shared else plan

    return context.found(name) or cache.peek(key) or plugins.await_plan(context, name, "search", context.key, work)
