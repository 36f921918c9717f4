"""Editing a workload of many flows, in two tables whose edits apply on request."""

from dataclasses import dataclass, field
from functools import partial
from typing import Any
from uuid import uuid4

import pandas as pd
import streamlit as st

from ocsviz.model import TraceError, Workload
from ocsviz.request import Setting
from ocsviz.traces.typed import coflow_table, flow_table, workload_from_tables
from ocsviz.ui.compute.context import Context
from ocsviz.ui.compute.progress import working
from ocsviz.ui.screens.workload.small_editor import keep_edited, start_afresh_button
from ocsviz.ui.session import state
from ocsviz.ui.widgets.text import md

MAX_FLOWS = 50_000  # of a larger workload, only the coflows are on show
_MOST_NOTICES = 3  # the Overview has them all
_HEIGHT = 390  # px


@dataclass
class _Table:
    """An editor reports its edits against the table that it began with, and forgets them when it leaves the page."""

    original: pd.DataFrame
    begun: pd.DataFrame
    edited: pd.DataFrame

    @classmethod
    def of(cls, table: pd.DataFrame) -> "_Table":
        return cls(table, table, table)

    def after(self, edits: Any) -> pd.DataFrame:
        """Return the table with the edits that an editor reports."""
        rows = self.begun.to_dict("records")
        for at, cells in edits["edited_rows"].items():
            rows[int(at)] |= cells
        deleted = set(edits["deleted_rows"])
        rows = [row for at, row in enumerate(rows) if at not in deleted] + edits["added_rows"]
        return pd.DataFrame(rows, columns=self.begun.columns).astype(self.begun.dtypes)


@dataclass
class _Draft:
    """One workload's tables. The editors' keys hold the `token`, so a new draft has new editors."""

    setting: Setting
    coflows: _Table
    flows: _Table | None
    token: str = field(default_factory=lambda: uuid4().hex)
    complaint: str = ""  # why the edits could not be applied

    @property
    def is_changed(self) -> bool:
        return any(table and not table.edited.equals(table.original) for table in (self.coflows, self.flows))


@dataclass
class _Drafts:
    """The draft on show and those with edits that have not been applied, by their workloads' fingerprints."""

    by_workload: dict[str, _Draft] = field(default_factory=dict)


def show(context: Context) -> None:
    workload, drafts = context.workload, state.instance(_Drafts).by_workload
    draft = _draft_of(context)
    bar = st.container(horizontal=True, vertical_alignment="center")
    with st.container():
        if draft.complaint:
            st.error(md(draft.complaint))
    left, right = st.columns(2, gap="medium")
    with left:
        st.markdown("**Coflows.** One that is not listed has weight 1.")
        _edit(draft, draft.coflows, "coflows")
    with right:
        if draft.flows:
            st.markdown("**Flows.** Type in the last row, or paste.")
            _edit(draft, draft.flows, "flows")
        else:
            st.info(f"To edit single flows, take fewer ports or coflows: the table holds up to {MAX_FLOWS:,}.")

    apply = partial(state.defer, _apply, workload, draft)
    bar.button("Use this workload", "use_edits", on_click=apply, type="primary" if draft.is_changed else "secondary")
    if draft.is_changed:
        bar.button("Discard the edits", on_click=_discard, args=(workload,))
        bar.markdown(":orange-badge[Not applied yet] The other screens do not have these edits.")
        return
    start_afresh_button(bar)
    if others := [each.setting.title for each in drafts.values() if each is not draft]:
        bar.caption(f"Your unapplied edits of {md(others[-1])} return when the sidebar is set as it was.")
    elif workload.format == "typed":
        bar.caption(md(" ".join(workload.notices[:_MOST_NOTICES])))


def _draft_of(context: Context) -> _Draft:
    """Return this workload's draft. Those of other workloads are kept only if they hold edits."""
    workload, drafts = context.workload, state.instance(_Drafts).by_workload
    if not (draft := drafts.pop(workload.fingerprint, None)):
        flows = _Table.of(flow_table(workload)) if workload.n_flows <= MAX_FLOWS else None
        draft = _Draft(context.setting, _Table.of(coflow_table(workload)), flows)
    for untouched in [key for key, each in drafts.items() if not each.is_changed]:
        del drafts[untouched]
    drafts[workload.fingerprint] = draft
    return draft


def _discard(workload: Workload) -> None:
    state.instance(_Drafts).by_workload.pop(workload.fingerprint, None)


def _apply(workload: Workload, draft: _Draft) -> None:
    if not draft.is_changed or draft is not state.instance(_Drafts).by_workload.get(workload.fingerprint):
        return  # a second click must not make a second workload
    with working("Applying the edits", workload.n_flows):
        flows = draft.flows.edited if draft.flows else flow_table(workload)
        try:
            edited = workload_from_tables(flows, draft.coflows.edited, workload)
        except TraceError as error:
            draft.complaint = str(error)
            return
    state.start_afresh(keep_edited(draft.setting, edited))
    _discard(workload)


def _edit(draft: _Draft, table: _Table, name: str) -> None:
    key = f"{name}_{draft.token}"
    if key not in st.session_state:
        table.begun = table.edited

    def take_edits() -> None:  # in a callback, since the run may be ended before it reaches the editor
        table.edited, draft.complaint = table.after(st.session_state[key]), ""

    texts = {"coflow": "Coflow", "src": "Ingress", "dst": "Egress"}
    numbers = {"size": "Size (MB)", "weight": "Weight", "arrival": "Arrival (ms)"}
    columns = {name: st.column_config.TextColumn(label) for name, label in texts.items()}
    columns |= {name: st.column_config.NumberColumn(label, format="%.10g") for name, label in numbers.items()}
    st.data_editor(
        table.begun,
        key=key,
        on_change=take_edits,
        num_rows="dynamic",
        column_config=columns,
        hide_index=True,
        height=_HEIGHT,
    )
