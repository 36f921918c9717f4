"""Compare: who wins, on which coflows, and how far from the best possible?"""

from collections.abc import Sequence

import pandas as pd
import streamlit as st

from ocsviz.analysis import METRICS, comparison
from ocsviz.analysis.measures import NORMALISED, YARDSTICK, presentable
from ocsviz.export import comparison_latex, to_csv
from ocsviz.model import Schedule
from ocsviz.model.wording import counted, readable
from ocsviz.plots import html_report
from ocsviz.plots.cct_distribution import cct_distribution
from ocsviz.plots.metric_bars import metric_bars
from ocsviz.plots.winners import winners
from ocsviz.scheduling import ON_REQUEST, algorithm_label
from ocsviz.ui import state
from ocsviz.ui.context import Context
from ocsviz.ui.known import known_plans
from ocsviz.ui.timeline import timeline
from ocsviz.ui.widgets import chart, download, heading, search_control, section


def show(context: Context) -> None:
    row = heading("Compare", context)
    part = section(row, "compare_section", ["All algorithms", "Two, side by side"])
    with st.container(horizontal=True, vertical_alignment="center"):
        scale = section(st, "compare_scale", ["× Algorithm 1", "Absolute"]) if part == "All algorithms" else ""
        for name in ON_REQUEST:
            search_control(context, name)
    shown, plans = context.shown_plan(), known_plans(context)
    bound = context.bound()
    table = comparison(plans.values(), bound)
    with row.popover("Export", icon=":material/download:"), st.container(gap=None):
        ordered = list(({shown.algorithm: shown} | plans).values())
        download("Table as CSV", "comparison.csv", lambda: to_csv(table))
        download("Table as LaTeX", "comparison.tex", lambda: comparison_latex(table, context.caption))
        download(
            "HTML report",
            "report.html",
            lambda: html_report(ordered, context.caption, bound),
            "One file that opens offline.",
        )
    if scale:
        _all_algorithms(context, list(plans.values()), table, bound, normalised=scale != "Absolute")
    else:
        _side_by_side(plans)


def _all_algorithms(
    context: Context, plans: Sequence[Schedule], table: pd.DataFrame, bound: float | None, *, normalised: bool
) -> None:
    for column, metric in zip(st.columns(len(NORMALISED)), NORMALISED, strict=True):
        with column:
            st.markdown(f"**{METRICS[metric].label}**", help=METRICS[metric].help)
            mark = bound if metric == "weighted_cct" else None
            chart(metric_bars(table, metric, normalised=normalised, bound=mark, row=38), f"bars_{metric}")
    shown = presentable(table)
    with st.container():
        if bound is None:
            context.watch_bound()
        else:
            best = shown.iloc[table.weighted_cct.argmin()]
            st.markdown(
                f"Lower is better. The grey mark is a lower bound: no schedule beats {readable(bound)} ms. So the best "
                f"here, **{best['Algorithm']}**, is at most {best['At most × optimal']:.2f} times optimal."
            )
        if costs := _costs(table):
            st.markdown(costs)
    formats = {name: "{:.2f}".format if "×" in name else readable for name in shown.columns[1:]}
    st.dataframe(shown.style.format(formats), hide_index=True, row_height=28, height="content")
    st.subheader("Completion times", anchor=False)
    chart(cct_distribution(plans), "distribution")


def _costs(table: pd.DataFrame) -> str:
    """Say where our own algorithms do worse than Algorithm 1."""
    sentences = []
    for row in table[table.algorithm.isin(["reserve", "refine"])].to_dict("records"):
        excess = {METRICS[name].label: row[f"{name}_vs_{YARDSTICK}"] - 1 for name in NORMALISED}
        if worse := [f"{label} (+{share:.1%})" for label, share in excess.items() if share >= 0.0005]:
            sentences.append(f"{algorithm_label(row['algorithm'])} loses to Algorithm 1 on {', '.join(worse)}.")
    return " ".join(sentences)


def _side_by_side(plans: dict[str, Schedule]) -> None:
    pair = []
    for at, (column, default) in enumerate(zip(st.columns(2), (YARDSTICK, "reserve"), strict=True)):
        name = st.session_state.get(f"pair_{at}", default)
        name = name if name in plans else default
        binding = state.bound(f"pair_box_{at}", name, lambda new, at=at: st.session_state.update({f"pair_{at}": new}))  # type: ignore[misc]
        column.selectbox(("Compare", "With")[at], list(plans), format_func=algorithm_label, **binding)
        pair.append((column, plans[name]))
    first, second = (plan for _, plan in pair)
    for at, (column, plan) in enumerate(pair):
        with column:
            timeline(
                plan,
                key=f"pair_timeline_{at}",
                height=520,
                link="pair",
                span=max(first.makespan, second.makespan),
            )

    st.subheader("Winners and losers", anchor=False)
    change = second.cct - first.cct
    sooner, later = (int((sign * change > 1e-9 * first.cct).sum()) for sign in (-1, 1))
    st.markdown(
        f"Under {algorithm_label(second.algorithm)}, "
        f"completion is sooner for {counted(sooner, 'coflow')} and later for {later:,}."
    )
    left, right = st.columns([3, 2], gap="large")
    with left:
        chart(winners(first, second), "winners")
    workload = first.workload
    columns = {
        "Weight": workload.weight,
        "CCT (ms)": first.cct,
        "Becomes": second.cct,
        "Weighted change": workload.weight * change,
    }
    table = pd.DataFrame({"Coflow": list(map(str, workload.coflow_labels)), **columns}).sort_values("Weighted change")
    right.dataframe(table.round(2), hide_index=True, height=380)
