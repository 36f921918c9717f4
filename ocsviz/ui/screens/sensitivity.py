"""Sensitivity: what happens as δ, K, the rates, M or N change?"""

import re
from typing import Any

import pandas as pd
import streamlit as st

from ocsviz.analysis import METRICS
from ocsviz.analysis.measures import YARDSTICK
from ocsviz.experiments import PARAMETERS, summarise, sweep
from ocsviz.experiments.summary import clear_differences, runs_short_of_coflows
from ocsviz.model import SettingError
from ocsviz.plots.sweep_lines import sweep_lines
from ocsviz.plots.sweep_maps import sweep_heat_map, who_wins_map
from ocsviz.scheduling import ALGORITHMS, algorithm_label
from ocsviz.ui.context import Context
from ocsviz.ui.screens import replication
from ocsviz.ui.screens.running import Run, clicked_row, results, start_button
from ocsviz.ui.text import md
from ocsviz.ui.widgets import heading, section

MAX_RUNS = 20_000
_NOTHING = "nothing"
_KEPT: dict[str, Any] = {"persist_state": "session"}


def show(context: Context) -> None:
    if section(heading("Sensitivity", context), "sensitivity_section", ["Sweep", "The paper's experiments"]) != "Sweep":
        replication.show(context)
        return
    _controls(context)
    if not results("sweep", _draw):
        fixed = " A sample is the same for every seed: for confidence bands, generate a workload or cut a trace."
        st.info(f"The sweep starts from the sidebar's setting.{fixed if context.setting.source == 'sample' else ''}")


def _axis(at: int, name_column: Any, values_column: Any) -> dict[str, list[str]]:
    names = [*([_NOTHING] if at else []), *PARAMETERS]
    labels = {name: parameter.label for name, parameter in PARAMETERS.items()} | {_NOTHING: "Nothing else"}
    name = name_column.selectbox(("Vary", "And")[at], names, format_func=labels.get, key=f"vary_{at}", **_KEPT)
    if name == _NOTHING:
        return {}
    suggested = ", ".join(map(str, PARAMETERS[name].suggested))
    text = values_column.text_input("Values", suggested, key=f"values_{at}_{name}", help=PARAMETERS[name].help, **_KEPT)
    return {name: [value for value in re.split(r"[,;\s]+", text) if value]}


def _controls(context: Context) -> None:
    setting = context.setting
    columns = st.columns(4)
    first, second = _axis(0, *columns[:2]), _axis(1, *columns[2:])
    left, middle, right = st.columns([4, 1, 2], vertical_alignment="bottom")
    names = list(dict.fromkeys([*ALGORITHMS, setting.algorithm]))
    default = [YARDSTICK, "rho-assign", "reserve"]
    algorithms = left.multiselect("Algorithms", names, default, format_func=algorithm_label, key="swept", **_KEPT)
    seeds = middle.number_input(
        "Seeds",
        1,
        1000,
        10,
        key="seeds",
        help="Instances per point. All algorithms see the same ones.",
        **_KEPT,
    )
    try:
        if first.keys() == second.keys():
            raise SettingError("Choose two different parameters.")
        options: dict[str, Any] = {
            "recipe": setting.recipe,
            "use_arrivals": setting.use_arrivals,
            "most_runs": MAX_RUNS,
        }
        experiment = sweep(setting.origin, setting.fabric, first | second, algorithms, seeds, **options)
    except SettingError as error:
        st.warning(md(error))
        return
    with right:
        start_button("sweep", "Run", Run(experiment, setting, f"Started from {context.caption}."))


def _draw(run: Run, table: pd.DataFrame) -> None:
    task = run.experiment.tasks[0]
    parameters = list(task.labels)
    titles = [PARAMETERS[name].label for name in parameters]
    with st.container(horizontal=True, vertical_alignment="bottom"):
        metric = st.selectbox(
            "Metric",
            list(METRICS),
            format_func=lambda name: METRICS[name].label,
            key="swept_metric",
            width=170,
            **_KEPT,
        )
        seed = st.selectbox(
            "A click opens seed",
            sorted({each.recipe.seed for each in run.experiment.tasks}),
            key="opened_seed",
            width=150,
        )
        mapped = (
            st.selectbox("Heat map of", task.algorithms, len(task.algorithms) - 1, algorithm_label, width=190)
            if len(parameters) > 1
            else ""
        )
        base = YARDSTICK if YARDSTICK in task.algorithms else task.algorithms[0]
        normalised = section(st, "swept_scale", ["Normalised", "Absolute"]) == "Normalised"
    summary = summarise(table, parameters, metric, base if normalised else None)
    unit = f"× {algorithm_label(base)}" if normalised else METRICS[metric].unit
    title = METRICS[metric].label + (f" ({unit})" if unit else "")
    if summary.empty or (mapped and mapped not in set(summary.algorithm)):
        st.info("There is nothing to draw yet for this choice.")
        return

    if not mapped:
        point = clicked_row(sweep_lines(summary, parameters[0], titles[0], title), "lines", summary)
        st.caption(
            "Bands are 95% confidence intervals over the seeds. Click a point to open that run on the Schedule screen."
        )
        if normalised:
            st.markdown("  \n".join(md(line) for line in clear_differences(summary, parameters[0], base)))
    else:
        left, right = st.columns(2, gap="large")
        with left:
            st.markdown(f"**{algorithm_label(mapped)}**: {title}")
            point = clicked_row(sweep_heat_map(summary, parameters, titles, mapped), "heat", summary)
        with right:
            st.markdown("**Who wins**, and by how much")
            winner = clicked_row(
                who_wins_map(summary, parameters, titles, highest=metric == "utilisation"), "wins", summary
            )
        point = winner if point is None else point
        st.caption("Means over the seeds. Click a cell to open that run on the Schedule screen.")
    if short := runs_short_of_coflows(table):
        st.caption(f"{short:,} runs had fewer coflows than asked for; the CSV has the counts.")
    if point is not None:
        run.open_point(table, point, seed)
