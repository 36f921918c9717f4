"""Typing or editing a small workload."""

import pandas as pd
import streamlit as st
from streamlit.column_config import NumberColumn, TextColumn

from ocsviz.model import TraceError, Workload
from ocsviz.traces.typed import typed_tables, workload_from_tables
from ocsviz.ui.context import Context
from ocsviz.ui.sidebar.files import use_trace
from ocsviz.ui.text import md

MAX_FLOWS = 2000
_NAME = "typed workload"


def show(context: Context) -> None:
    workload = context.workload
    if workload.n_flows > MAX_FLOWS:
        st.info(f"The table takes up to {MAX_FLOWS:,} flows. Take fewer ports or coflows, or start afresh.")
    else:
        _tables(workload)
    blank = pd.DataFrame({"coflow": ["job"], "src": [0], "dst": [0], "size": [100]})
    st.button(
        "Start afresh with one flow",
        on_click=lambda: use_trace(_NAME, Workload.from_frame(blank), whole=True),
    )


def _tables(workload: Workload) -> None:
    # Unapplied edits are kept here, because Streamlit drops an editor's state on a page switch.
    key = workload.fingerprint
    if st.session_state.get("draft", ("",))[0] != key:
        st.session_state.draft = (key, *typed_tables(workload))
    if f"flows_{key}" not in st.session_state:
        st.session_state.draft_base = st.session_state.draft[1:]
    flows, coflows = st.session_state.draft_base

    names = {"coflow": TextColumn("Coflow"), "src": TextColumn("Ingress"), "dst": TextColumn("Egress")}
    numbers = {"size": "Size (MB)", "weight": "Weight", "arrival": "Arrival (ms)"}
    columns = names | {name: NumberColumn(label, format="%.10g") for name, label in numbers.items()}
    left, right = st.columns(2, gap="medium")
    left.markdown("**Flows.** Type in the last row, or paste.")
    flows = left.data_editor(
        flows, key=f"flows_{key}", num_rows="dynamic", column_config=columns, hide_index=True, height=420
    )
    right.markdown("**Coflows.** One that is not listed has weight 1.")
    coflows = right.data_editor(
        coflows, key=f"coflows_{key}", num_rows="dynamic", column_config=columns, hide_index=True
    )
    st.session_state.draft = (key, flows.reset_index(drop=True), coflows.reset_index(drop=True))

    if st.button("Use this workload", type="primary"):
        try:
            use_trace(_NAME, workload_from_tables(flows, coflows), whole=True)
        except TraceError as error:
            st.error(md(error))
        else:
            st.rerun()
