"""The paper's seven experiments."""

from dataclasses import replace
from typing import Any

import pandas as pd
import streamlit as st

from ocsviz.analysis import METRICS
from ocsviz.experiments import PARAMETERS, beside_the_paper, replication
from ocsviz.experiments.replicate import (
    AGREEMENT,
    EXPERIMENTS,
    TAU_COUNTS,
    normalised,
    readable_comparison,
    shortfall,
    workload_kind,
)
from ocsviz.plots.beside_paper import beside_paper
from ocsviz.plots.sweep_lines import sweep_lines
from ocsviz.scheduling import algorithm_label
from ocsviz.traces import LOOKALIKE, MAPPINGS, opens_whole
from ocsviz.ui.context import Context
from ocsviz.ui.screens.running import Run, results, start_button
from ocsviz.ui.sidebar.files import fetch_button
from ocsviz.ui.text import choices_help
from ocsviz.ui.widgets import chart

_KEPT: dict[str, Any] = {"persist_state": "session"}


def show(context: Context) -> None:
    setting = context.setting
    if not setting.trace or opens_whole(setting.trace):  # too small to cut N = 16, M = 100 from
        setting = replace(setting, source="generator", name=LOOKALIKE, trace=None)
    with st.container(horizontal=True, vertical_alignment="bottom"):
        help = choices_help(MAPPINGS)
        mapping = st.selectbox("Port mapping", list(MAPPINGS), key="replicated_mapping", help=help, width=150, **_KEPT)
        help = choices_help(TAU_COUNTS)
        tau = st.selectbox("τ counts", list(TAU_COUNTS), key="replicated_tau", help=help, width=130, **_KEPT)
        seeds = st.number_input("Seeds", 1, 50, 5, key="replicated_seeds", width=130, **_KEPT)
        experiment = replication(setting.origin, mapping, tau, seeds)
        caption = f"Workload: {workload_kind(setting.origin)}; {mapping} mapping; τ counts {tau}."
        start_button("replication", "Run all seven", Run(experiment, setting, caption))
        if not setting.trace:
            fetch_button("fetch_for_replication")
    if not results("replication", _draw):
        on = (
            "your trace"
            if setting.trace
            else "a synthetic look-alike. Upload or fetch the Facebook trace to use the real one"
        )
        st.info(
            "The default setting with p95 and p99; δ from 2 to 12; and M from 50 to 250; each for K = 3, 4 and 5, with "
            f"balanced and imbalanced rates. They will run on {on}. The paper does not say how it maps 150 racks "
            "onto 16 ports, and the results depend heavily on that."
        )


def _draw(_run: Run, table: pd.DataFrame) -> None:
    figures, kind = beside_the_paper(table), table.workload.iloc[0]
    if figures.empty:
        return
    caveat = "" if kind == "Facebook trace" else " These are not results on the paper's trace."
    st.markdown(
        f"**Workload: {kind}.**{caveat} {figures.agrees.sum()} of {len(figures)} figures in the paper's text agree "
        f"with ours within {AGREEMENT:.0%}. {shortfall(table)}"
    )
    name = st.pills(
        "Experiment",
        list(EXPERIMENTS),
        default="ablation",
        required=True,
        format_func=EXPERIMENTS.__getitem__,
        label_visibility="collapsed",
    )
    own = figures[figures.experiment == name]
    if name == "ablation":
        chart(beside_paper(own), "ablation")
    else:
        summary, parameter = normalised(table[table.experiment == name]), str(name).partition("-")[0]
        for column, rates in zip(st.columns(2), ("imbalanced", "balanced"), strict=True):
            with column:
                x = f"{PARAMETERS[parameter].label}, {rates} rates, {kind}"
                chart(
                    sweep_lines(
                        summary[summary.rates == rates],
                        parameter,
                        x,
                        "Weighted CCT (× Algorithm 1)",
                        height=340,
                    ),
                    rates,
                )
    shown = readable_comparison(own).drop(columns="experiment")
    shown = shown.assign(
        algorithm=shown.algorithm.map(algorithm_label), metric=[METRICS[each].label for each in shown.metric]
    )
    st.dataframe(shown.rename(columns=str.capitalize), hide_index=True, row_height=28, height="content")
