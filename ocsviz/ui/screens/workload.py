"""Workload: what did I load or generate, and how do I change it?"""

import streamlit as st

from ocsviz.export import workload_csv
from ocsviz.model.wording import readable
from ocsviz.plots.demand import demand_map
from ocsviz.plots.workload_shape import workload_shape
from ocsviz.traces import describe
from ocsviz.ui import state
from ocsviz.ui.context import Context
from ocsviz.ui.screens import editor
from ocsviz.ui.sidebar.files import fetch_button
from ocsviz.ui.text import md
from ocsviz.ui.widgets import chart, coflow_choices, download, heading, section

_HEADLINE = ("Format", "Coflows", "Flows", "Total size", "Weights")
_ALL = -1  # in place of a coflow's index


def show(context: Context) -> None:
    workload, row = context.workload, heading("Workload", context)
    part = section(row, "workload_section", ["Overview", "Edit"])
    with row:
        caption = context.setting.caption(workload)
        download("CSV", "workload.csv", lambda: workload_csv(workload, caption), "The flows of this workload.")
    if part == "Edit":
        editor.show(context)
        return

    facts = describe(workload)
    with st.container(horizontal=True, horizontal_alignment="distribute"):
        for name in _HEADLINE:
            st.metric(name, facts[name], width="content")
        st.metric("Ports", f"{workload.n_src:,} × {workload.n_dst:,}", help="Ingress × egress.", width="content")
        st.metric("Last arrival", f"{readable(workload.arrival.max())} ms", width="content")
    if (trace := context.setting.trace) and trace is not workload:
        whole = describe(trace)
        st.caption(f"Cut from a trace of {whole['Coflows']} coflows, {whole['Flows']} flows and {whole['Total size']}.")
    if workload.notices:
        st.info("  \n".join(map(md, workload.notices)))

    left, right = st.columns([3, 2], gap="large")
    with left:
        selected = state.selected_coflow(workload)
        indices, name_of = coflow_choices(context, [] if selected is None else [selected])
        binding = state.bound(
            f"demand_of_{workload.fingerprint}",
            _ALL if selected is None else selected,
            lambda new: state.select_coflow(workload, None if new == _ALL else new),
        )
        choices = [_ALL, *indices]
        st.selectbox("Demand of", choices, format_func=lambda m: "All coflows" if m == _ALL else name_of(m), **binding)
        chart(demand_map(workload, selected), "demand")
    with right:
        chart(workload_shape(workload, "size"), "sizes")
        chart(workload_shape(workload, "width"), "widths")
        fetch_button("fetch_on_screen")
