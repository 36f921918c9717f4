"""The answers that the screen opens on: ranked effects, and the metric along δ, the cores or the rate."""

from dataclasses import replace
from functools import partial
from typing import Any

import streamlit as st

from ocsviz.analysis import METRICS
from ocsviz.experiments import Sensitivity
from ocsviz.experiments.answers.api import sensitivity_at
from ocsviz.experiments.runner import Runner
from ocsviz.experiments.summary import interval_note
from ocsviz.experiments.tasks import Task
from ocsviz.export import to_csv
from ocsviz.export.tables import captioned
from ocsviz.plots.print import print_curve, print_effects
from ocsviz.request import command_line
from ocsviz.scheduling import algorithm_label
from ocsviz.ui.compute.context import Context
from ocsviz.ui.live import feeds
from ocsviz.ui.screens.sensitivity import answering, drawings
from ocsviz.ui.widgets.controls import tabs
from ocsviz.ui.widgets.downloads import download, figure_downloads
from ocsviz.ui.widgets.heading import run_again_button

_AGAINST = {"delta": "Against δ", "cores": "Against K", "rate": "Against the rate"}
_SEEDS = (1, 3, 8)
_SCALE = "The bars are logarithmic, so −50% is as long as +100%."


def show(context: Context, guide: Any) -> None:
    setting, row = context.setting, st.container(horizontal=True, vertical_alignment="center")
    metric, along = answering.metric_choice(row), tabs(row, _AGAINST, "against")
    task = Task.of(setting, [setting.algorithm])

    def work(runner: Runner, seeds: int) -> Sensitivity:
        return sensitivity_at(runner, task, metric, along, seeds)

    row.space("stretch")
    with row:
        run_again_button([setting.algorithm])
    found: Sensitivity | None = answering.answer(context, metric, along, work, _SEEDS, place=row)
    if found is None:
        return
    if not context.problem.has_arrivals:  # then the load only mirrors the rates
        found = replace(found, effects=found.effects[found.effects.factor != "load"].reset_index(drop=True))
    seeds = int(found.curve.lines.seeds.max())
    menu = row.popover("Export", icon=":material/download:", key="export_answer", on_change="rerun")
    if menu.open:
        with menu, st.container(gap=None):
            _export(context, found, ["--metric", metric, "--against", along, "--seeds", str(seeds)])

    def sentence(at: Context) -> str:
        return drawings.dimmed_unless(at.setting.fabric == setting.fabric, drawings.headline(found.sentence))

    def bars(at: Context) -> str:
        title = f"{METRICS[metric].label} of {algorithm_label(setting.algorithm)} after one change"
        return drawings.dimmed_unless(at.setting.fabric == setting.fabric, drawings.effect_bars(found.effects, title))

    feeds.html(context, "answer", sentence)
    left, right = st.columns([2, 3], gap="medium")
    with left, st.container(gap="xsmall"):
        feeds.html(context, "effects", bars)
        intervals = interval_note(found.curve.lines, f"95% intervals over {seeds} seeds.")
        st.caption(intervals if seeds > 1 else "These figures are for one seed.")
        guide.markdown(f"{_SCALE} {found.note}")
    with right, st.container(gap="xsmall"):
        drawings.live_curve(context, found.curve, "The sidebar", guide, follows=True)


def _export(context: Context, found: Sensitivity, options: list[str]) -> None:
    caption = context.caption
    if len(found.effects):
        figure_downloads("Bars", "what-matters", partial(print_effects, found, caption=caption))
    figure_downloads("Curve", "curve", partial(print_curve, found, caption=caption))
    with st.container(horizontal=True):
        download("Bars as CSV", "what-matters.csv", lambda: to_csv(captioned(found.effects, caption)))
        download("Curve as CSV", "curve.csv", lambda: to_csv(captioned(found.curve.lines, caption)))
    st.caption("To get these numbers again:")
    st.code(command_line(context.setting, "sensitivity", options), "bash", wrap_lines=True, width=440)
