"""A checked table of circuits: its timeline with the faults in red, beside its violations in groups."""

from collections.abc import Callable
from dataclasses import dataclass
from functools import partial
from math import ceil
from typing import Any
from uuid import uuid4

import numpy as np
import streamlit as st

from ocsviz.analysis import explain_wait
from ocsviz.analysis.waits import Wait
from ocsviz.checking import Verdict
from ocsviz.checking.findings import KINDS, Grouping, kind_words
from ocsviz.model import Ints
from ocsviz.model.labels import coflow_name
from ocsviz.model.wording import counted
from ocsviz.ui.session import state
from ocsviz.ui.widgets.controls import choice, select, widget_arguments
from ocsviz.ui.widgets.downloads import download
from ocsviz.ui.widgets.text import md
from ocsviz.ui.widgets.timeline import timeline
from ocsviz.viewer.drawing import Drawing, Focus, Look, Marks

PAGE = 20  # violations
_ALL = -1
_MOST_GROUPS = 2000  # in one select box; the violations of smaller groups are still on the pages
_WAIT_HEIGHT, _LIST_HEIGHT = 104, 190  # px, so that all of it fits a window 720 px high


@dataclass
class _Looking:
    """Where a visitor is in one table's violations.

    Attributes
    ----------
    subject
        Which table, in which setting. Everything else starts afresh when this changes.
    kind, port, coflow
        The group chosen in each filter, if any.
    violation, circuit
        The violation that was clicked, and the circuit whose wait is explained.
    """

    subject: str = ""
    kind: int | None = None
    port: int | None = None
    coflow: int | None = None
    page: int = 1
    violation: int | None = None
    circuit: int | None = None
    focus: Focus | None = None

    def change(self, **changes: Any) -> None:
        vars(self).update(changes)

    def pick(self, circuit: int) -> None:
        self.circuit, self.violation = circuit, None


def show_faults(verdict: Verdict, *, key: str, title: str = "") -> None:
    """Draw a table of circuits with its violations, if any. A click on a circuit says why it waited."""
    looking, subject = state.instance(_Looking), f"{verdict.plan.fingerprint}-{len(verdict.violations)}"
    if looking.subject != subject:
        looking = state.visitor().instances[_Looking] = _Looking(subject)
    wait = None if looking.circuit is None else explain_wait(verdict.plan, looking.circuit)
    left, right = st.columns([3, 1] if verdict.feasible else [3, 2], gap="medium")
    with right, st.container(gap="xsmall"):
        # Above a list, its height is fixed so that a click does not move the list.
        with st.container(height="content" if verdict.feasible else _WAIT_HEIGHT, border=False):
            _why(verdict, looking, wait)
        if not verdict.feasible:
            _violations(verdict, key, looking)
    with left:
        _timeline(verdict, key, title, looking, wait)


def _why(verdict: Verdict, looking: _Looking, wait: Wait | None) -> None:
    if wait:
        st.markdown(f":small[{md(wait.sentence())}]")
    elif looking.violation is not None:
        st.caption("That violation has no circuit in the timeline.")
    elif verdict.plan.n_circuits:
        is_narrowed = any(group is not None for group in (looking.kind, looking.port, looking.coflow))
        narrowed = " Only the violations in the list are red." if is_narrowed else ""
        st.caption(f"Click a circuit to see why it waited. What held it up is then lit.{narrowed}")


def _violations(verdict: Verdict, key: str, looking: _Looking) -> None:
    violations, workload = verdict.violations, verdict.plan.workload
    ports = workload.port_names("Ingress", "Egress")
    with st.container(gap="xsmall"):
        _filter(verdict, looking, "kind", lambda kind: kind_words(KINDS[kind]).capitalize())
        with st.container(horizontal=True, gap="xsmall"):
            _filter(verdict, looking, "port", ports.__getitem__)
            _filter(verdict, looking, "coflow", lambda coflow: coflow_name(workload.coflow_labels[coflow]))

        chosen = violations.select(looking.kind, looking.port, looking.coflow)
        first = (looking.page - 1) * PAGE
        listed = chosen[first : first + PAGE].tolist()
        # The page is in the key, so that a new one starts at the top.
        with st.container(
            key=f"choices_{key}_{looking.page}",
            height=_LIST_HEIGHT if len(listed) > 3 else "content",
            border=False,
            gap="xsmall",
        ):
            for at in listed:
                each = violations[at]
                label = f"**{kind_words(each.kind).capitalize()}.** {md(each.message)}"
                choice(label, f"{key}_violation_{at}", at == looking.violation, partial(_go_to, verdict, looking, at))
        with st.container(horizontal=True, vertical_alignment="center", gap="small"):
            if (pages := ceil(len(chosen) / PAGE)) > 1:
                binding = widget_arguments("page", looking.page, lambda page: looking.change(page=page), among=pages)
                st.number_input("Page", 1, pages, label_visibility="collapsed", width=130, **binding)
                st.caption(f"of {pages:,} pages", width="content")
            text = "All as text" if len(chosen) == len(violations) else f"These {len(chosen):,} as text"
            download(text, "violations.txt", lambda: "".join(f"{violations[at]}\n" for at in chosen.tolist()))


def _filter(verdict: Verdict, looking: _Looking, by: Grouping, name: Callable[[int], str]) -> None:
    """Draw a choice among the groups of one grouping, with how many violations each has under the other filters."""
    filters = {"kind": looking.kind, "port": looking.port, "coflow": looking.coflow}
    current, filters[by] = filters[by], None
    among = verdict.violations.select(**filters)
    counts = verdict.violations.count_by(by, among)
    labels = {_ALL: f"All {by}s ({len(among):,})"} | {
        group: f"{name(group)} ({count:,})"
        for at, (group, count) in enumerate(counts.items())
        if at < _MOST_GROUPS or group == current
    }

    def choose(group: int) -> None:
        looking.change(**{by: None if group == _ALL else group}, page=1)

    chosen = _ALL if current is None else current
    labels = labels if chosen in labels else labels | {chosen: f"{name(chosen)} (0)"}  # two filters changed at once
    select(by.capitalize(), f"violations_by_{by}", labels, chosen, choose, label_visibility="collapsed")


def _circuits(verdict: Verdict, rows: Ints) -> Ints:
    """Return the circuits of the plan that some rows of the table became."""
    return np.flatnonzero(np.isin(verdict.rows, rows))


def _go_to(verdict: Verdict, looking: _Looking, index: int) -> None:
    """Select a violation and its coflow, and zoom to it."""
    plan, violation = verdict.plan, verdict.violations[index]
    state.select_coflow(plan.workload, verdict.violations.coflow_of(index))
    if not len(own := _circuits(verdict, np.array(violation.rows, np.int64))):
        looking.change(violation=index, circuit=None, focus=None)
        return
    times = np.append(plan.start[own], plan.end[own])
    if violation.kind.endswith("overlap") and len(own) == 2:
        times = np.array([plan.start[own].max(), plan.end[own].min()])
    margin = 0.6 * max(np.ptp(times), np.abs(plan.end[own] - plan.start[own]).min() / 2, verdict.tolerance)
    latest = int(own[plan.start[own].argmax()])
    focus = Focus(uuid4().hex, float(times.min() - margin), float(times.max() + margin), latest)
    looking.change(violation=index, circuit=latest, focus=focus)


def _timeline(verdict: Verdict, key: str, title: str, looking: _Looking, wait: Wait | None) -> None:
    plan, violations = verdict.plan, verdict.violations
    selected: Ints = np.array([] if looking.circuit is None else [looking.circuit], np.int64)
    if looking.violation is not None:
        selected = _circuits(verdict, violations.rows(np.array([looking.violation])))
    filtered = violations.select(looking.kind, looking.port, looking.coflow)
    # Letting go of the selected coflow brings back the whole picture.
    is_lit = state.selected_coflow(plan.workload) is not None
    if plan.n_circuits:
        lit = np.append(wait.blockers, selected) if wait and is_lit else ()
        faulty = _circuits(verdict, violations.rows(filtered))
        marks = Marks(lit, faulty, selected, focus=looking.focus, scored=verdict.feasible)
        timeline(key, Drawing(plan, title), Look(640, margin=296), marks, on_pick=looking.pick)
    if missing := verdict.n_rows - plan.n_circuits:
        st.caption(f"Not drawn: {counted(missing, 'row')} with an unknown flow or core, or a bad number.")
