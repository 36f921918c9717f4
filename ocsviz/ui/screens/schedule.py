"""Schedule: what does each port of each core do, and how does this algorithm compare?"""

from collections.abc import Callable
from functools import partial
from typing import Any

import pandas as pd
import streamlit as st

from ocsviz.analysis import METRICS, metrics, utilisation
from ocsviz.export import Scenario, perfetto_json, scenario_json, schedule_csv, schedule_json
from ocsviz.model import Schedule
from ocsviz.model.wording import readable
from ocsviz.plots.metric_bars import metric_bars
from ocsviz.scheduling import DEFAULT_COMPARISON, algorithm_label
from ocsviz.traces.instances import LOOKALIKE_NOTICE
from ocsviz.ui.context import Context
from ocsviz.ui.text import md
from ocsviz.ui.timeline import timeline
from ocsviz.ui.widgets import chart, download, heading, search_banner

_MOST_FOR_PERFETTO = 200_000  # circuits, of about 700 bytes each
_HEADLINE = ("weighted_cct", "mean_cct", "p95_cct", "p99_cct", "makespan", "circuits", "setup_share")


def show(context: Context) -> None:
    lead(context)()


def lead(context: Context) -> Callable[[], None]:
    """Draw up to the timeline, so that it is painted before the baselines are computed. Return the rest."""
    top = st.container()
    search_banner(context)
    plan = context.shown_plan()
    headline = st.container(horizontal=True, horizontal_alignment="distribute")
    left, right = st.columns([3.3, 1], gap="medium")
    with left:
        timeline(plan, key="schedule", height=580, title=algorithm_label(plan.algorithm))
    return partial(_rest, context, plan, top, headline, left, right)


def _rest(context: Context, plan: Schedule, top: Any, headline: Any, left: Any, right: Any) -> None:
    with top:
        row = heading("Schedule", context)
    figures = metrics(plan)
    for name in _HEADLINE:
        metric = METRICS[name]
        text = f"{figures[name]:.0%}" if name == "setup_share" else f"{readable(figures[name])} {metric.unit}"
        headline.metric(metric.label, text, help=metric.help, width="content")
    with right:
        _against_baselines(context, plan)
    with left:
        trace = context.setting.trace
        for notice in context.workload.notices[len(trace.notices) if trace else 0 :]:
            if notice != LOOKALIKE_NOTICE:
                st.caption(md(notice))
    menu = row.popover("Export", icon=":material/download:", key="export", on_change="rerun")
    if menu.open:
        with menu, st.container(gap=None):
            _downloads(context, plan)


def _against_baselines(context: Context, plan: Schedule) -> None:
    st.markdown("**Baselines**", help="Weighted CCT as a multiple of Algorithm 1's. Lower is better.")
    place = st.container()
    st.markdown("**Utilisation**", help=METRICS["utilisation"].help)
    st.caption(", ".join(f"core&nbsp;{core}:&nbsp;{share:.0%}" for core, share in enumerate(utilisation(plan))))
    with place:
        plans = {name: context.plan(name) for name in DEFAULT_COMPARISON} | {plan.algorithm: plan}
        table = pd.DataFrame({"algorithm": list(plans), "weighted_cct": [each.weighted_cct for each in plans.values()]})
        bars = metric_bars(table, "weighted_cct", normalised=True, current=plan.algorithm, row=52)
        chart(bars, "baselines")


def _downloads(context: Context, plan: Schedule) -> None:
    seed = context.setting.recipe.seed
    download("Circuits as CSV", "schedule.csv", lambda: schedule_csv(plan))
    download("Circuits as JSON", "schedule.json", lambda: schedule_json(plan))
    if plan.n_circuits <= _MOST_FOR_PERFETTO:
        download("Perfetto trace", "schedule.perfetto.json", lambda: perfetto_json(plan), "Open it at ui.perfetto.dev.")
    else:
        st.caption("For a Perfetto trace this large, run `ocsviz schedule --format perfetto`.")
    help = "The workload, fabric, algorithm and seed. Upload it to get this very schedule back."
    download("Scenario file", "scenario.json", lambda: scenario_json(Scenario.of(plan, seed)), help)
    shareable = context.setting.source != "file"
    st.caption(
        "This page's address restores the whole setting."
        if shareable
        else "A link cannot carry your file; send the scenario."
    )
    st.caption("The HTML report is on the Compare screen.")
