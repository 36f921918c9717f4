"""Typing or editing a workload."""

from dataclasses import dataclass

import pandas as pd
import streamlit as st
from streamlit.column_config import NumberColumn, TextColumn

from ocsviz.model import TraceError, Workload
from ocsviz.traces.typed import coflow_table, flow_table, workload_from_tables
from ocsviz.ui import cache, state
from ocsviz.ui.context import Context
from ocsviz.ui.sidebar.upload import use_trace
from ocsviz.ui.text import md

MAX_FLOWS = 50_000  # of a larger workload, only the coflows are on show
_NAME = "typed workload"
_HEIGHT = 390  # px


@dataclass
class _Table:
    """An editor reports its edits against the table that it began with, and forgets them when it leaves the page."""

    begun: pd.DataFrame
    edited: pd.DataFrame


@dataclass
class _Draft:
    """The edits that have not been applied."""

    fingerprint: str = ""
    flows: _Table | None = None
    coflows: _Table | None = None


def show(context: Context) -> None:
    workload, draft = context.workload, state.part(_Draft)
    if draft.fingerprint != workload.fingerprint or not draft.coflows:
        draft.fingerprint = workload.fingerprint
        draft.flows = _Table(flows := flow_table(workload), flows) if workload.n_flows <= MAX_FLOWS else None
        draft.coflows = _Table(coflows := coflow_table(workload), coflows)

    buttons = st.container(horizontal=True)
    complaint = st.empty()
    left, right = st.columns(2, gap="medium")
    with left:
        st.markdown("**Coflows.** One that is not listed has weight 1.")
        _edit(draft.coflows, f"coflows_{draft.fingerprint}")
    with right:
        if draft.flows:
            st.markdown("**Flows.** Type in the last row, or paste.")
            _edit(draft.flows, f"flows_{draft.fingerprint}")
        else:
            st.info(f"To edit single flows, take fewer ports or coflows: the table holds up to {MAX_FLOWS:,}.")

    if buttons.button("Use this workload", type="primary"):
        try:
            with cache.turn("Applying the edits", flows=workload.n_flows):
                flows = draft.flows.edited if draft.flows else flow_table(workload)
                edited = workload_from_tables(flows, draft.coflows.edited, workload)
        except TraceError as error:
            complaint.error(md(error))
        else:
            use_trace(_NAME, edited, whole=True)
            st.rerun()
    buttons.button("Start afresh with one flow", on_click=_start_afresh)


def _start_afresh() -> None:
    blank = pd.DataFrame({"coflow": ["job"], "src": [0], "dst": [0], "size": [100]})
    use_trace(_NAME, Workload.from_frame(blank).described("typed", ()), whole=True)


def _edit(table: _Table, key: str) -> None:
    if key not in st.session_state:
        table.begun = table.edited
    names = {"coflow": TextColumn("Coflow"), "src": TextColumn("Ingress"), "dst": TextColumn("Egress")}
    numbers = {"size": "Size (MB)", "weight": "Weight", "arrival": "Arrival (ms)"}
    columns = names | {name: NumberColumn(label, format="%.10g") for name, label in numbers.items()}
    table.edited = st.data_editor(
        table.begun, key=key, num_rows="dynamic", column_config=columns, hide_index=True, height=_HEIGHT
    ).reset_index(drop=True)
