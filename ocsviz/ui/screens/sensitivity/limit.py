"""Asking backwards: the largest δ, the fewest cores or the lowest rate that meets a target."""

from functools import partial
from typing import Any

import streamlit as st

from ocsviz.analysis import METRICS
from ocsviz.experiments import Solution
from ocsviz.experiments.answers.api import solve_at
from ocsviz.experiments.answers.goals import goal_of
from ocsviz.experiments.parameters import sentence_words
from ocsviz.experiments.runner import Runner
from ocsviz.experiments.tasks import Task
from ocsviz.model import OcsvizError
from ocsviz.model.wording import exact
from ocsviz.plots.print import print_curve
from ocsviz.request import command_line
from ocsviz.request.command import algorithm_spec, flag
from ocsviz.scheduling import ALGORITHMS, algorithm_label
from ocsviz.ui.compute import schedules
from ocsviz.ui.compute.context import Context
from ocsviz.ui.live import feeds
from ocsviz.ui.screens.sensitivity import answering, drawings
from ocsviz.ui.screens.sensitivity.runs import kept_select
from ocsviz.ui.session import state
from ocsviz.ui.widgets.controls import kept_choice, select, widget_arguments
from ocsviz.ui.widgets.downloads import figure_downloads
from ocsviz.ui.widgets.heading import run_again_button
from ocsviz.ui.widgets.text import md

_FIND = {"delta": "Largest δ", "cores": "Fewest cores", "rate": "Lowest rate"}
_FIND_CROSSING = {"delta": "First δ", "cores": "Cores", "rate": "Rate"}
_KINDS = {
    "times_packets": "is within … × packets",
    "at_most": "is at most",
    "at_least": "is at least",
    "crosses": "crosses that of",
    "crosses_rates": "crosses that on rates",
}
_HINTS = {
    "times_packets": "2",
    "at_most": "500 ms, 2 s, 40%",
    "at_least": "500 ms, 2 s, 40%",
    "crosses_rates": "60, or 400Gbps",
}
_SEEDS = (1, 5)


def show(context: Context, guide: Any) -> None:
    setting, row = context.setting, st.container(horizontal=True, vertical_alignment="center")
    finds = _FIND_CROSSING if state.view("goal").startswith("crosses") else _FIND
    along = kept_select(row, "Find", "find", finds, width=150, label_visibility="collapsed")
    row.markdown("where", width="content")
    metric = answering.metric_choice(row)
    kind, value = _target(row, context)
    others = [value] if kind == "crosses" else []
    task = Task.of(setting, [setting.algorithm, *others])
    if not value:
        now = METRICS[metric].words(METRICS[metric].measure(schedules.algorithm_plan(context)))
        st.info(f"Type a target. With the sidebar's setting it is {now}.")
        return
    try:
        goal_of(task, metric, along, kind, value)
    except OcsvizError as error:
        st.warning(md(error))
        return

    def work(runner: Runner, seeds: int) -> Solution:
        return solve_at(runner, task, metric, along, (kind, value), seeds)

    top, chart, below = (
        st.container(),
        st.container(gap="xsmall"),
        st.container(horizontal=True, vertical_alignment="center"),
    )
    with top:
        found: Solution | None = answering.answer(
            context, metric, (along, kind, value), work, _SEEDS, others, place=below
        )
    if found is None:
        return
    with chart:
        feeds.clickable_html("answer", drawings.headline(found.sentence), None)
        drawings.live_curve(context, found.curve, "The limit", guide, follows=False)
    with below:
        if found.curve.mark is not None:
            st.button(
                f"Set {sentence_words(along, found.curve.mark)}",
                "take_limit",
                on_click=drawings.move,
                args=(along, found.curve.mark),
            )
        run_again_button([setting.algorithm, *others])
        menu = st.popover("Export", icon=":material/download:", key="export_limit", on_change="rerun")
    if menu.open:
        with menu, st.container(gap=None):
            figure_downloads("Scan", "limit", partial(print_curve, found, caption=context.caption))
            st.caption("To get this answer again:")
            options = ["--for", along, "--metric", metric, *flag(kind, algorithm_spec(value) if others else value)]
            st.code(
                command_line(setting, "solve", [*options, "--seeds", str(len(found.by_seed))]),
                "bash",
                wrap_lines=True,
                width=440,
            )


def _target(row: Any, context: Context) -> tuple[str, str]:
    """Draw the kind of target and its value, and return them. The value is empty until one is typed."""
    kind, choose = kept_choice("goal", _KINDS)

    def take(new: str) -> None:
        choose(new)
        state.set_view("target", None)

    with row:
        select("Target", "goal", _KINDS, kind, take, width=200, label_visibility="collapsed")
    if kind == "crosses":
        rivals = {name: algorithm_label(name) for name in ALGORITHMS if name != context.setting.algorithm}
        usual = "reserve" if "reserve" in rivals else ""
        return kind, kept_select(
            row, "Other algorithm", "target", rivals, usual, width=200, label_visibility="collapsed"
        )
    usual = {"times_packets": "2", "crosses_rates": exact(context.setting.fabric.total_rate)}.get(kind, "")
    text = state.view("target", usual)
    binding = widget_arguments("target", text, partial(state.set_view, "target"), among=kind)
    label = "Other fabric's rates" if kind == "crosses_rates" else "Value"
    row.text_input(label, placeholder=_HINTS[kind], width=170, label_visibility="collapsed", **binding)
    return kind, text.strip()
