"""The paper's seven experiments."""

from functools import partial
from itertools import product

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
from ocsviz.plots.print import FORMATS, print_beside_paper, print_both_readings
from ocsviz.request import of_generator
from ocsviz.scheduling import algorithm_label
from ocsviz.traces import LOOKALIKE, MAPPINGS, opens_whole
from ocsviz.ui.context import Context
from ocsviz.ui.screens.running import Run, kept_choice, kept_count, results, start_button
from ocsviz.ui.sidebar.files import fetch_button
from ocsviz.ui.text import choices_help
from ocsviz.ui.widgets import chart, download, section


def show(context: Context) -> None:
    setting = context.setting
    if not setting.trace or opens_whole(setting.trace):  # too small to cut N = 16, M = 100 from
        setting = of_generator(LOOKALIKE)
    st.caption("These experiments have the paper's own settings. From the sidebar they take only a large trace.")
    with st.container(horizontal=True, vertical_alignment="bottom"):
        names, help = {name: name for name in MAPPINGS}, choices_help(MAPPINGS)
        mapping = kept_choice(st, "Port mapping", "replicated_mapping", "racks", names, help=help, width=150)
        names, help = {name: name for name in TAU_COUNTS}, choices_help(TAU_COUNTS)
        tau = kept_choice(st, "τ counts", "replicated_tau", "tau", names, help=help, width=130)
        seeds = kept_count(st, "replicated_seeds", usual=5, most=50)
        experiment = replication(setting.origin, mapping, tau, seeds, reading=BOTH_READINGS)
        start_button("replication", "Run all seven", Run(experiment, setting, replication_caption(experiment)))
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
    name = section(row, "experiment", list(EXPERIMENTS.values()))
    name = next(key for key, label in EXPERIMENTS.items() if label == name)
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
        caption = " ".join(
            filter(
                None,
                [f"{EXPERIMENTS[name]}; {run.caption}.", FITTED_CAVEAT, shortfall(table[table.experiment == name])],
            )
        )
        prints = {"bars": partial(print_beside_paper, own, caption=caption)}
        if summary is not None:
            prints["lines"] = partial(print_both_readings, summary, parameter, caption=caption)
        for (what, make), format in product(prints.items(), FORMATS):
            download(f"{what.capitalize()} as {format.upper()}", f"{name}-{what}.{format}", partial(make, format))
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
