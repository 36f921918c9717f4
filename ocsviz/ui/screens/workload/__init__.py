"""Workload: what did I load or generate, and how do I change it?"""

import streamlit as st

from ocsviz.export import workload_csv
from ocsviz.model.wording import readable
from ocsviz.plots.demand import demand_map
from ocsviz.plots.workload_shape import workload_shape
from ocsviz.traces import describe
from ocsviz.ui.compute.context import Context
from ocsviz.ui.screens.workload import editor, small_editor
from ocsviz.ui.session import state
from ocsviz.ui.uploads.trace_controls import fetch_button, panel_button
from ocsviz.ui.widgets.charts import chart
from ocsviz.ui.widgets.controls import coflow_choices, select, tabs
from ocsviz.ui.widgets.downloads import download
from ocsviz.ui.widgets.heading import heading
from ocsviz.ui.widgets.text import md

_HEADLINE = ("Format", "Coflows", "Flows", "Total size", "Weights")
_ALL = -1  # in place of a coflow's index


def show(context: Context) -> None:
    workload, (row, _) = context.workload, heading("Workload", context)
    part = tabs(row, {"overview": "Overview", "edit": "Edit"})
    with row:
        caption = context.setting.caption(workload)
        panel_button("how_read_on_screen")
        download("CSV", "workload.csv", lambda: workload_csv(workload, caption), "The flows of this workload.")
    if part == "edit":
        (small_editor if small_editor.fits(context) else editor).show(context)
        return

    facts = describe(workload)
    with st.container(horizontal=True, horizontal_alignment="distribute"):
        for name in _HEADLINE:
            st.metric(name, facts[name], width="content")
        st.metric("Ports", f"{workload.n_src:,} × {workload.n_dst:,}", help="Ingress × egress.", width="content")
        st.metric("Last arrival", f"{readable(workload.arrival.max())} ms", width="content")
    if (trace := context.setting.trace) and trace.fingerprint != workload.fingerprint:
        whole = describe(trace)
        st.caption(f"Cut from a trace of {whole['Coflows']} coflows, {whole['Flows']} flows and {whole['Total size']}.")
    if workload.notices:
        st.info("  \n".join(map(md, workload.notices)))

    left, right = st.columns([3, 2], gap="large")
    with left:
        selected = state.selected_coflow(workload)
        choices = {_ALL: "All coflows"} | coflow_choices(workload, selected)
        chosen = _ALL if selected is None else selected
        select(
            "Demand of",
            "demand_of",
            choices,
            chosen,
            lambda at: state.select_coflow(workload, None if at == _ALL else at),
        )
        chart(demand_map(workload, selected), "demand")
    with right:
        chart(workload_shape(workload, "size"), "sizes")
        chart(workload_shape(workload, "width"), "widths")
        fetch_button("fetch_on_screen")
