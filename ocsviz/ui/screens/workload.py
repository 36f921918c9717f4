"""Workload: what did I load or generate, and how do I change it?"""

import streamlit as st

from ocsviz.export import workload_csv
from ocsviz.model.wording import readable
from ocsviz.plots.demand import demand_map
from ocsviz.plots.workload_shape import workload_shape
from ocsviz.traces.summary import describe
from ocsviz.ui.context import Context
from ocsviz.ui.screens import editor
from ocsviz.ui.sidebar.files import fetch_button
from ocsviz.ui.text import md
from ocsviz.ui.widgets import chart, coflow_choices, download, heading, section

_HEADLINE = ("Format", "Coflows", "Flows", "Total size", "Weights")


def show(context: Context) -> None:
    workload, row = context.workload, heading("Workload", context)
    part = section(row, "workload_section", ["Overview", "Edit"])
    with row:
        download("CSV", "workload.csv", lambda: workload_csv(workload), "The flows of this workload.")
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
        indices, name_of = coflow_choices(context)
        key = f"demand_of_{workload.fingerprint}"
        coflow = st.selectbox(
            "Demand of",
            [-1, *indices],
            format_func=lambda m: "All coflows" if m < 0 else name_of(m),
            key=key,
            persist_state="session",
        )
        chart(demand_map(workload, None if coflow < 0 else coflow), "demand")
    with right:
        chart(workload_shape(workload, "size"), "sizes")
        chart(workload_shape(workload, "width"), "widths")
        fetch_button("fetch_on_screen")
