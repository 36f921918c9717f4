"""Checking someone's own schedule."""

from collections import Counter
from functools import partial
from uuid import uuid4

import numpy as np
import streamlit as st

from ocsviz.checking import Violation
from ocsviz.export import Setting
from ocsviz.model import AmbiguousTraceError, TraceError
from ocsviz.model.arrays import digest
from ocsviz.model.wording import counted, readable
from ocsviz.traces import read_schedule
from ocsviz.traces.samples import BROKEN_SCHEDULE
from ocsviz.ui import cache, state
from ocsviz.ui.context import Context
from ocsviz.ui.text import md
from ocsviz.ui.timeline import Focus, timeline
from ocsviz.ui.uploaded import Uploaded, Verdict, verdict
from ocsviz.ui.widgets import choice, download

_LISTED = 50


def _open(name: str, data: bytes, decimal: str | None = None) -> None:
    try:
        frame = read_schedule(data, decimal=decimal)
    except TraceError as error:
        st.session_state.schedule_refusal = (name, data, error.with_traceback(None))
        return
    st.session_state.own_schedule = Uploaded(name, digest(str(decimal), np.frombuffer(data, np.uint8)), frame)
    st.session_state.schedule_refusal = st.session_state.violation = None


def _received() -> None:
    if file := st.session_state.schedule_uploader:
        st.session_state.schedule_due = (file.name, file.getvalue())


def _try_sample() -> None:
    state.put(Setting(algorithm=state.setting().algorithm))
    _open(BROKEN_SCHEDULE.name, BROKEN_SCHEDULE.read_bytes())


def show(context: Context) -> None:
    upload, tolerance, sample = st.columns([3, 1.2, 1.6], vertical_alignment="bottom")
    help = "Columns: coflow, src, dst, core, size, start, end. Start is when set-up begins, and cores count from 0."
    upload.file_uploader(
        "Your scheduler's circuits for this workload and fabric",
        key="schedule_uploader",
        on_change=_received,
        help=help,
    )
    help = "The last decimal place kept in the file's times (ms) and sizes (MB). Errors up to this are forgiven."
    tolerance.number_input(
        "Tolerance",
        0.0,
        1e9,
        None,
        0.001,
        "%g",
        "tolerance",
        help,
        placeholder="auto",
        persist_state="session",
    )
    sample.button(
        "Try a broken sample",
        on_click=_try_sample,
        help="It also opens the sample workload that it was made for.",
        width="stretch",
    )
    if due := st.session_state.pop("schedule_due", None):
        with cache.turn("Reading the schedule", flows=len(due[1]) // 20):
            _open(*due)
    with st.container():
        _refusal()

    if (result := verdict(context)) is None:
        st.info(
            "Upload a schedule to have it checked for overlaps on a port, circuits too short for δ and their bytes, "
            "missing or surplus demand, flows spread over cores, and early starts. A feasible one joins Compare."
        )
        return
    left, right = st.columns([5, 3], gap="medium")
    with right:
        _findings(result)
    with left:
        _timeline(result)


def _refusal() -> None:
    if refusal := st.session_state.get("schedule_refusal"):
        name, data, error = refusal
        st.error(f"**{md(name)}** was not opened. {md(error)}")
        if isinstance(error, AmbiguousTraceError):
            with st.container(horizontal=True):
                for mark in error.choices:
                    st.button(mark, f"schedule_{mark}", on_click=_open, args=(name, data, mark), type="primary")


def _findings(result: Verdict) -> None:
    uploaded: Uploaded = st.session_state.own_schedule
    violations = result.violations
    if violations:
        kinds = ", ".join(
            f"{count:,} {kind.replace('-', ' ')}" for kind, count in Counter(each.kind for each in violations).items()
        )
        st.html(
            f'<div class="ocsviz-verdict"><b>Not feasible: {counted(len(violations), "violation")}.</b> {kinds}.</div>'
        )
    else:
        st.success(
            f"**Feasible.** Weighted CCT {readable(result.plan.weighted_cct, 6)} ms. It is now on the Compare screen."
        )
    notices = " ".join(uploaded.frame.attrs["notices"])
    st.caption(md(f"{uploaded.name}: {counted(len(uploaded.frame), 'row')}, tolerance {result.tolerance:g}. {notices}"))
    if not violations:
        return
    chosen = _chosen(result)
    with st.container(
        key="choices_violations", height=400 if len(violations) > 6 else "content", border=False, gap="xsmall"
    ):
        for at, each in enumerate(violations[:_LISTED]):
            label = f"**{each.kind.replace('-', ' ').capitalize()}.** {md(each.message)}"
            choice(label, f"violation_{at}", each == chosen, partial(_choose, each))
    label = (
        "All violations as text" if len(violations) <= _LISTED else f"The first {_LISTED} are listed. Get all as text"
    )
    download(label, "violations.txt", lambda: "".join(f"{each}\n" for each in violations))


def _choose(violation: Violation) -> None:
    st.session_state.violation, st.session_state.violation_token = violation, uuid4().hex


def _chosen(result: Verdict) -> Violation | None:
    violation: Violation | None = st.session_state.get("violation")
    return violation if violation in result.violations[:_LISTED] else None


def _timeline(result: Verdict) -> None:
    plan, chosen = result.plan, _chosen(result)
    faulty = np.flatnonzero(np.isin(result.rows, [row for each in result.violations for row in each.rows]))
    selected = np.flatnonzero(np.isin(result.rows, chosen.rows if chosen else []))
    focus = None
    if len(selected):
        times = np.append(plan.start[selected], plan.end[selected])
        if chosen and chosen.kind.endswith("overlap"):
            times = np.array([plan.start[selected].max(), plan.end[selected].min()])
        margin = max(np.ptp(times), np.min(plan.end[selected] - plan.start[selected]) / 2) * 0.6
        focus = Focus(
            st.session_state.violation_token,
            float(times.min() - margin),
            float(times.max() + margin),
            int(selected[0]),
        )
    if plan.n_circuits:
        timeline(plan, key="checked", height=540, title="Uploaded", faulty=faulty, selected=selected, focus=focus)
    if chosen and not len(selected):
        st.caption("That violation has no circuit in the timeline.")
    if missing := len(st.session_state.own_schedule.frame) - plan.n_circuits:
        st.caption(f"Not drawn: {counted(missing, 'row')} with an unknown flow or core, or a bad number.")
