"""Compare: who wins, on which coflows, and how far from the best possible?"""

import shlex
from collections.abc import Sequence
from contextlib import suppress
from functools import partial
from typing import Any

import pandas as pd
import streamlit as st

from ocsviz.analysis import METRICS, comparison
from ocsviz.analysis.differences import relative_change, where_ours_lose
from ocsviz.analysis.measures import NORMALISED, bound_note, packet_note, presentable
from ocsviz.analysis.optimality import Bounds, common_bound, distance_from_optimal
from ocsviz.export import comparison_latex, to_csv
from ocsviz.export.tables import captioned
from ocsviz.model import OcsvizError, Schedule
from ocsviz.model.labels import coflow_name
from ocsviz.model.wording import readable
from ocsviz.plots import html_report
from ocsviz.plots.cct_distribution import cct_distribution
from ocsviz.plots.metric_bars import metric_bars
from ocsviz.plots.print import print_bars, print_cdf
from ocsviz.request import command_line
from ocsviz.request.command import algorithm_spec
from ocsviz.scheduling import ALGORITHMS, DEFAULT_COMPARISON, algorithm_label, plugin_names
from ocsviz.scheduling.algorithms import PACKETS, is_own
from ocsviz.ui.compute import circuits, schedules
from ocsviz.ui.compute.bound import bounds_of
from ocsviz.ui.compute.context import Context
from ocsviz.ui.screens.compare import contenders, side_by_side
from ocsviz.ui.session import state
from ocsviz.ui.widgets import no_schedule
from ocsviz.ui.widgets.charts import chart
from ocsviz.ui.widgets.controls import kept_choice, select, tabs
from ocsviz.ui.widgets.downloads import download, figure_downloads
from ocsviz.ui.widgets.heading import heading, how_to_read, pin_button, run_again_button
from ocsviz.ui.widgets.progress import watch_bound
from ocsviz.ui.widgets.text import md

_TABS = {"all-algorithms": "All algorithms", "two-side-by-side": "Two, side by side"}
_SCALES = {"algorithm-1": "× Algorithm 1", "absolute": "Absolute"}
_FIGURES = {name: METRICS[name].label for name in NORMALISED}
_SINCE_PIN = "From pin"
_LETTER = 7  # pixels


def show(context: Context) -> None:
    row, below = heading("Compare", context)
    part = tabs(row, _TABS)
    with row:
        on_show = (
            [state.view(side) for side in side_by_side.VIEWS] if part == "two-side-by-side" else contenders.ticked()
        )
        run_again_button([*on_show, context.setting.algorithm])
        pin_button()
    if part == "two-side-by-side":
        shown = side_by_side.show(context, below)
        packets = next((plan for plan in shown if plan.algorithm == PACKETS), None)
        _export_menu(row, context, [plan for plan in shown if plan is not packets], None, packets)
        return

    with st.container(horizontal=True, vertical_alignment="center"):
        metric, choose = kept_choice("figure", _FIGURES)
        select("Metric", "figure", _FIGURES, metric, choose, width=170, label_visibility="collapsed")
        normalised = tabs(st, _SCALES, "scale") != "absolute"
        contenders.choose(context)
    gathered = contenders.gather(context)
    plans = list(gathered.values())
    bound, packets = bounds_of(context, plans), _packets(context)
    _export_menu(row, context, plans, bound, packets, normalised=normalised)
    table = comparison(plans, bound, packets)
    current = (schedules.ready_plan(context) or plans[0]).algorithm
    _guide(how_to_read(below, context), metric, table)
    left, right = st.columns([2, 3], gap="medium")
    with left:
        marks = common_bound(plans, bound).value if bound and metric == "weighted_cct" else None
        chart(metric_bars(table, metric, normalised=normalised, bound=marks, current=current, row=43), "bars")
    with right:
        _distribution(context, [*plans, *filter(None, [packets])], current)
    with st.container():
        _verdict(plans, table, bound)
    _table(gathered, table)


def _packets(context: Context) -> Schedule | None:
    with st.container():
        try:
            return schedules.plan(context, PACKETS)
        except schedules.NoScheduleError as error:
            no_schedule.status(error)
            return None


def _open_packets() -> None:
    for name, value in (("tab", "two-side-by-side"), ("left", state.setting().algorithm), ("right", PACKETS)):
        state.set_view(name, value)


def _export_menu(
    row: Any,
    context: Context,
    plans: Sequence[Schedule],
    bound: Bounds | None,
    packets: Schedule | None,
    *,
    normalised: bool = False,
) -> None:
    if not plans:
        return
    caption, table = context.caption, comparison(plans, bound, packets)
    pin, shown = circuits.pinned(), schedules.ready_plan(context)
    if pin and pin.plan(pin.setting).algorithm in table.algorithm.tolist():
        caption += f". But {pin.name}: {Context.of(pin.setting).caption}"
    shown_first = sorted(plans, key=lambda plan: not shown or plan.algorithm != shown.algorithm)
    with row.popover("Export", icon=":material/download:"), st.container(gap=None):
        download("Table as CSV", "comparison.csv", lambda: to_csv(captioned(table, caption)))
        download("Table as LaTeX", "comparison.tex", lambda: comparison_latex(table, caption))
        help = "One file that opens offline."
        download("HTML report", "report.html", lambda: html_report(shown_first, caption, bound, packets), help)
        figure_downloads("Bars", "bars", partial(print_bars, table, caption=caption, normalised=normalised))
        figure_downloads("CDF", "cdf", partial(print_cdf, [*plans, *filter(None, [packets])], caption=caption))
        if names := [plan.algorithm for plan in plans if not is_own(plan.algorithm)]:
            st.caption(f"To get {'these' if len(names) == len(plans) else 'the algorithms’'} numbers again:")
            st.code(_command(context, names), "bash", wrap_lines=True, width=440)


def _command(context: Context, names: Sequence[str]) -> str:
    specs = list(map(algorithm_spec, names))
    option = "" if tuple(specs) == DEFAULT_COMPARISON else f" --algorithms {shlex.quote(','.join(specs))}"
    return command_line(context.setting, "compare") + option


def _guide(place: Any, metric: str, table: pd.DataFrame) -> None:
    place.markdown(
        f"**{METRICS[metric].label}.** {METRICS[metric].help} Lower is better. The lines show the share of coflows "
        f"that have completed by each time, so further left is better. {bound_note(table)}"
    )
    if note := packet_note(table):
        place.markdown(md(note))
        icon = ":material/view_timeline:"
        place.button("Open its timeline", "open_packets", on_click=_open_packets, type="tertiary", icon=icon)


def _verdict(plans: Sequence[Schedule], table: pd.DataFrame, bound: Bounds | None) -> None:
    if bound is None:
        watch_bound()
    proofs = [f"{algorithm_label(plan.algorithm)}: {plan.proof}" for plan in plans if plan.proof]
    distance = distance_from_optimal(plans, bound) if bound else ""
    if remarks := " ".join([distance, where_ours_lose(table), *proofs]).strip():
        st.markdown(md(remarks))


def _table(plans: dict[str, Schedule], table: pd.DataFrame) -> None:
    shown = presentable(table)
    formats = {name: "{:,.2f}".format if "×" in name else readable for name in shown.columns[1:]}
    if pin := circuits.pinned():
        shown.insert(2, _SINCE_PIN, [_from_pin(pin, name, plan) for name, plan in plans.items()])
    columns = {name: st.column_config.Column(name.replace(" CCT", ""), help=name) for name in shown.columns[2:]}
    columns["Algorithm"] = st.column_config.Column(width=20 + _LETTER * int(shown.Algorithm.str.len().max()))
    styled = shown.style.format(formats, na_rep="–")
    st.dataframe(styled, hide_index=True, row_height=28, height="content", column_config=columns)
    if pin:
        caption = md(Context.of(pin.setting).caption)
        st.caption(f"“{_SINCE_PIN}” is each algorithm's change in weighted CCT from this setting: {caption}.")


def _from_pin(pin: circuits.Circuits, name: str, plan: Schedule) -> str:
    """Return an algorithm's change from its own result under the pinned setting, if that is quick to get."""
    if name == pin.source:
        return relative_change(pin.original.weighted_cct, plan.weighted_cct)
    with suppress(OcsvizError):
        if name in ALGORITHMS:
            before = schedules.plan(Context.of(pin.setting), name, start=name in plugin_names())
            return relative_change(before.weighted_cct, plan.weighted_cct)
    return "–"


def _distribution(context: Context, plans: Sequence[Schedule], current: str) -> None:
    selected = state.selected_coflow(context.workload)
    chart(cct_distribution(plans, selected, current), "distribution")
    if selected is not None:
        st.caption(f"The dots are {md(coflow_name(context.workload.coflow_labels[selected]))}, which you selected.")
