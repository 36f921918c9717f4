"""The lower bound, which takes seconds and so is computed beside the page."""

from ocsviz.bounds import lower_bound
from ocsviz.ui.compute import cache, jobs
from ocsviz.ui.compute.context import Context


def best_bound(context: Context) -> float | None:
    """Return the best lower bound known, or None while a job computes it."""
    key, setting = (context.key, "bound"), context.setting

    def work(_job: jobs.Job) -> float:
        return cache.store(key, lower_bound(context.workload, setting.fabric, use_arrivals=setting.use_arrivals))

    if (value := cache.peek(key)) is None:
        job = jobs.current("bound", key)
        value = (job if job and not job.stop.is_set() else jobs.start("bound", "bound", key, work)).result
    return None if value is None else float(value)
