"""Working out an answer beside the page: for one seed first, and then again for more."""

from collections.abc import Callable, Hashable, Sequence
from dataclasses import dataclass, replace
from time import monotonic
from typing import Any

import streamlit as st

from ocsviz.analysis import METRICS
from ocsviz.experiments.answers.scoring import Scorer
from ocsviz.model import Progress
from ocsviz.model.wording import counted
from ocsviz.request import Setting
from ocsviz.scheduling import ON_REQUEST, algorithm_label, plugin_names
from ocsviz.ui.compute import jobs, plugins
from ocsviz.ui.compute.context import Context
from ocsviz.ui.screens.sensitivity.runs import kept_select
from ocsviz.ui.session import state
from ocsviz.ui.widgets.text import md

_SLOT = "answer"
_PATIENCE = 1.2  # seconds for which a run waits for the first answer, before it shows progress instead
_TICK = 0.01


@dataclass
class _Scores:
    """The scores so far, which outlive a move of the fabric's sliders."""

    scorer: Scorer | None = None


def metric_choice(place: Any) -> str:
    """Draw the choice of a metric, which both kinds of answer share."""
    labels = {name: metric.label for name, metric in METRICS.items()}
    return kept_select(place, "Metric", "figure", labels, width=170, label_visibility="collapsed")


def _scorer(setting: Setting, metric: str) -> Scorer:
    kept, setting = (
        state.part(_Scores, state.visitor().page),
        replace(setting, fabric=Setting().fabric, algorithm="paper"),
    )
    if not kept.scorer or (kept.scorer.setting, kept.scorer.metric) != (setting, metric):
        kept.scorer = Scorer(setting, metric)
    return kept.scorer


def answer(
    context: Context,
    metric: str,
    question: Hashable,
    work: Callable[[Scorer, int, Progress], Any],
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
    key, scorer = (setting, metric, question, *map(plugins.version, names)), _scorer(setting, metric)
    searches = [name for name in names if name in ON_REQUEST]
    is_slow = bool(searches) or not context.follows_drags

    def in_stages(job: jobs.Job) -> None:
        for count in stages[:1] if is_slow else stages:
            job.rows.append(work(scorer, count, job.report))

    job, is_asked_for = jobs.current(_SLOT, key), state.was_asked(_SLOT)
    if job and job.stop.is_set() and job is not state.part(_Cancelled).job:  # by another question, since taken back
        job = None
    if is_asked_for or (job is None and not is_slow):
        job = jobs.start("plug-in" if set(names) & set(plugin_names()) else "answer", _SLOT, key, in_stages)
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
    state.part(_Cancelled).job = job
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
