"""The paper's seven experiments."""

from functools import partial

import pandas as pd
import streamlit as st

from ocsviz.analysis import METRICS
from ocsviz.experiments import PARAMETERS, beside_the_paper, replication
from ocsviz.experiments.replicate import (
    BOTH_READINGS,
    EXPERIMENTS,
    FITTED_CAVEAT,
    TAU_COUNTS,
    agreement,
    normalised,
    readable_comparison,
    replication_caption,
    shortfall,
)
from ocsviz.experiments.summary import interval_note
from ocsviz.plots.beside_paper import WHISKERS, beside_paper, both_readings
from ocsviz.plots.print import print_beside_paper, print_both_readings
from ocsviz.request import of_generator
from ocsviz.scheduling import algorithm_label
from ocsviz.traces import LOOKALIKE, MAPPINGS, opens_whole
from ocsviz.ui.compute.context import Context
from ocsviz.ui.screens.sensitivity.runs import Run, kept_count, kept_select, results, start_button
from ocsviz.ui.session import state
from ocsviz.ui.uploads.trace_controls import fetch_button
from ocsviz.ui.widgets.charts import chart
from ocsviz.ui.widgets.controls import named, tabs
from ocsviz.ui.widgets.downloads import figure_downloads
from ocsviz.ui.widgets.text import choices_help

# The experiment of each tab, by the tab's id.
_TABS = {
    "default-setting": "ablation",
    "δ-k-3": "delta-K3",
    "δ-k-4": "delta-K4",
    "δ-k-5": "delta-K5",
    "m-k-3": "M-K3",
    "m-k-4": "M-K4",
    "m-k-5": "M-K5",
}


def show(context: Context) -> None:
    setting = context.setting
    if not setting.trace or opens_whole(setting.trace):  # too small to cut N = 16, M = 100 from
        setting = of_generator(LOOKALIKE)
    st.caption("These experiments have the paper's own settings. From the sidebar they take only a large trace.")
    with (row := st.container(horizontal=True, vertical_alignment="bottom")):
        mapping = kept_select(row, "Port mapping", "racks", named(MAPPINGS), help=choices_help(MAPPINGS), width=150)
        tau = kept_select(row, "τ counts", "tau", named(TAU_COUNTS), help=choices_help(TAU_COUNTS), width=130)
        seeds = kept_count(st, "replicated_seeds", usual=5, most=50)
        experiment = replication(setting.origin, mapping, tau, seeds, reading=BOTH_READINGS)
        form = {"tab": state.view("tab"), "racks": mapping, "tau": tau, "replicated_seeds": str(seeds)}
        run = Run(experiment, setting, replication_caption(experiment), "The paper's experiments", form)
        start_button("replication", "Run all seven", run)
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
            f"balanced and imbalanced rates. They will run under both readings of the paper, on {on}. The paper "
            "does not say how it maps 150 racks onto 16 ports, and the results depend heavily on that."
        )


def _draw(run: Run, table: pd.DataFrame) -> None:
    figures, kind = beside_the_paper(table), table.workload.iloc[0]
    if figures.empty:
        return
    caveat = "" if kind == "Facebook trace" else " These are not results on the paper's trace."
    st.markdown(f"**Workload: {kind}.**{caveat} **{agreement(figures)}** {FITTED_CAVEAT}")
    row = st.container(horizontal=True, horizontal_alignment="distribute")
    name = _TABS[tabs(row, {tab: EXPERIMENTS[name] for tab, name in _TABS.items()}, "experiment")]
    own = figures[figures.experiment == name]
    if own.empty:
        st.info("There is nothing to draw yet for this experiment.")
        return
    chart(beside_paper(own), f"beside_{name}")
    parameter = name.partition("-")[0]
    summary = None if name == "ablation" else normalised(table[table.experiment == name])
    if summary is not None:
        st.caption(WHISKERS)
        _lines(summary, parameter, kind)
    with row.popover("Export", icon=":material/download:"), st.container(gap=None):
        notes = [f"{EXPERIMENTS[name]}; {run.caption}.", FITTED_CAVEAT, shortfall(table[table.experiment == name])]
        caption = " ".join(filter(None, notes))
        figure_downloads("Bars", f"{name}-bars", partial(print_beside_paper, own, caption=caption))
        if summary is not None:
            figure_downloads(
                "Lines", f"{name}-lines", partial(print_both_readings, summary, parameter, caption=caption)
            )
    shown = readable_comparison(own).drop(columns="experiment")
    shown = shown.assign(
        algorithm=shown.algorithm.map(algorithm_label), metric=[METRICS[each].label for each in shown.metric]
    )
    st.dataframe(shown.rename(columns=str.capitalize), hide_index=True, row_height=28, height="content")
    if notice := shortfall(table):
        st.caption(notice)


def _lines(summary: pd.DataFrame, parameter: str, kind: str) -> None:
    for column, (rates, own) in zip(st.columns(2), summary.groupby("rates", sort=False), strict=False):
        with column:
            chart(
                both_readings(own, parameter, f"{PARAMETERS[parameter].label}, {rates} rates, {kind}"),
                f"{parameter}_{rates}",
            )
    st.caption(f"Solid lines are the fitted reading, and dotted ones the pseudocode. {interval_note(summary)}")
