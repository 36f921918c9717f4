"""Working out an answer beside the page: for one seed first, and then again for more."""

from collections.abc import Callable, Hashable, Sequence
from dataclasses import dataclass
from functools import partial
from time import monotonic
from typing import Any

import streamlit as st

from ocsviz.analysis import METRICS
from ocsviz.experiments.runner import Runner
from ocsviz.model.wording import counted
from ocsviz.scheduling import ON_REQUEST, algorithm_label, plugin_names
from ocsviz.ui.compute import cache, jobs, plugins
from ocsviz.ui.compute.context import Context, source_key
from ocsviz.ui.compute.runner import SharedRunner
from ocsviz.ui.screens.sensitivity.runs import kept_select
from ocsviz.ui.session import state
from ocsviz.ui.streamlit_internals import has_disconnected
from ocsviz.ui.widgets.text import md

_SLOT = "answer"
_PATIENCE = 1.2  # seconds for which a run waits for the first answer, before it shows progress instead
_TICK = 0.01


def metric_choice(place: Any) -> str:
    """Draw the choice of a metric, which both kinds of answer share."""
    labels = {name: metric.label for name, metric in METRICS.items()}
    return kept_select(place, "Metric", "figure", labels, width=170, label_visibility="collapsed")


def answer(
    context: Context,
    metric: str,
    question: Hashable,
    work: Callable[[Runner, int], Any],
    stages: Sequence[int],
    others: Sequence[str] = (),
    *,
    place: Any,
) -> Any:
    """Return the best answer so far, or None after saying why there is none. A newer question cancels an older one.

    `work` is given a number of seeds from `stages`, each in turn. `others` are algorithms that it runs as well.
    While more seeds are added, a word in the `place` says so.
    """
    setting, names = context.setting, [context.setting.algorithm, *others]
    options = (setting.recipe, *context.problem.options.values(), *names, *map(plugins.version, names))
    key = (_SLOT, source_key(setting), *options, metric, question)
    searches = [name for name in names if name in ON_REQUEST]
    is_slow = bool(searches) or not context.follows_drags

    visitor = state.visitor()
    page = visitor.page
    job_key = key if is_slow else (key, page.id)  # so that no page takes over a job that is about to stop

    def in_stages(job: jobs.Job) -> None:
        def report(share: float) -> None:
            # Nobody asked for a quick answer, and it can go on from the cache, so it stops as soon as they look away.
            if not is_slow and (visitor.page is not page or has_disconnected(visitor.session)):
                job.cancel()
            job.report(share)

        for count in stages[:1] if is_slow else stages:
            runner = SharedRunner(setting.origin, report, lambda: job.take_turn(can_wait=bool(job.rows)))
            job.turn.leave()  # another visitor may be working out this very answer
            job.rows.append(cache.once((key, count), partial(work, runner, count), cache.QUICK))

    job, is_asked_for = jobs.current(_SLOT, job_key), state.was_asked(_SLOT)
    if job and job.stop.is_set() and job is not state.instance(_Cancelled).job:  # for want of anyone who waited
        job = None
    if is_asked_for or (job is None and not is_slow):
        job = jobs.start("plug-in" if set(names) & set(plugin_names()) else "answer", _SLOT, job_key, in_stages)
        deadline = monotonic() + _PATIENCE
        while not job.rows and monotonic() < deadline and not job.done.wait(_TICK):
            pass
    rows = list(job.rows) if job else []
    if job is None or (job.stop.is_set() and not rows):
        slow = (
            f"{algorithm_label(searches[0])} takes seconds each time"
            if searches
            else f"This workload has {counted(context.workload.n_flows, 'flow')}"
        )
        with st.container(horizontal=True, vertical_alignment="center"):
            st.markdown(
                "Cancelled."
                if job
                else f"{slow}, and the answer needs about a hundred schedules. That may take minutes.",
                width="content",
            )
            st.button("Work it out", "ask_answer", on_click=state.ask, args=(_SLOT,), type="primary")
        return None
    if job.error:
        st.warning(md(job.error))
    elif not job.stop.is_set() and not (job.done.is_set() and len(job.rows) == len(rows)):
        with place.container(width=110) if rows else st.container(horizontal=True, vertical_alignment="center"):
            _watch(job, len(rows))
            if not rows:
                st.button("Cancel", "cancel_answer", on_click=_cancel, args=(job,))
    return rows[-1] if rows else None


@dataclass
class _Cancelled:
    """The job that the visitor cancelled, which does not start again by itself."""

    job: jobs.Job | None = None


def _cancel(job: jobs.Job) -> None:
    state.instance(_Cancelled).job = job
    job.cancel()


@st.fragment(run_every=0.5)
def _watch(job: jobs.Job, shown: int) -> None:
    """Run the page again when there is a better answer than the one `shown`."""
    if job.done.is_set() or len(job.rows) > shown:
        st.rerun()
    if shown:
        st.caption("Adding seeds…")
    else:
        st.progress(min(job.share, 1.0), job.status("Working it out"), width=300)
