"""A sweep's rows as lines or maps, and what can be claimed from them."""

from collections.abc import Callable
from dataclasses import dataclass, replace
from functools import cached_property, partial
from typing import Any

import pandas as pd
import streamlit as st

from ocsviz.analysis import METRICS
from ocsviz.analysis.measures import ALGORITHM_1
from ocsviz.experiments import PARAMETERS, summarise
from ocsviz.experiments.parameters import K_MEANINGS, symbol
from ocsviz.experiments.questions import FEWER, Question, answer, question_of, what_is_compared
from ocsviz.experiments.summary import (
    Yardstick,
    clear_differences,
    has_interval,
    interval_note,
    offered_loads,
    repeats_notice,
    runs_short_of_coflows,
    yardstick_label,
)
from ocsviz.experiments.sweeps import sweep_command
from ocsviz.model.arrays import digest
from ocsviz.model.wording import counted, exact
from ocsviz.plots.print import print_sweep
from ocsviz.plots.style import plain
from ocsviz.plots.sweep_lines import sweep_lines
from ocsviz.plots.sweep_maps import sweep_heat_map, who_wins_map
from ocsviz.scheduling import algorithm_label
from ocsviz.ui.screens.sensitivity.runs import Run, kept_select
from ocsviz.ui.session import state
from ocsviz.ui.widgets.charts import chart
from ocsviz.ui.widgets.downloads import figure_downloads
from ocsviz.ui.widgets.text import md

_ABSOLUTE = "nothing"
_HEIGHT = 270
_Opener = Callable[[pd.DataFrame], Callable[[int], None]]  # given a summary, opens the run of one of its rows


@dataclass(frozen=True, eq=False)
class _View:
    """How the user wants to see the rows. With two parameters, only one `algorithm` is drawn."""

    table: pd.DataFrame
    parameters: list[str]
    metric: str
    yardstick: Yardstick | None
    algorithm: str | None
    as_maps: bool

    @cached_property
    def summary(self) -> pd.DataFrame:
        summary = summarise(self.table, self.parameters, self.metric, self.yardstick)
        return summary[summary.algorithm == self.algorithm] if self.algorithm else summary

    @property
    def per(self) -> str:
        """What there is a line for: each algorithm, or each value of the yardstick's or else the second parameter."""
        if not self.algorithm:
            return "algorithm"
        return self.yardstick[0] if isinstance(self.yardstick, tuple) else self.parameters[1]

    @property
    def along(self) -> str:
        """The parameter on the lines' horizontal axis."""
        return next(name for name in self.parameters if name != self.per)

    @property
    def title(self) -> str:
        metric = METRICS[self.metric]
        if self.yardstick:
            return f"{metric.label} over {yardstick_label(self.yardstick)}"
        return metric.label + (f" ({metric.unit})" if metric.unit else "")

    def shows(self, question: Question) -> bool:
        """Tell whether the chart has the ratios that answer a question."""
        wanted = ((question.cores, FEWER), ALGORITHM_1) if question.cores else (ALGORITHM_1, None)
        return self.metric == "weighted_cct" and (self.yardstick, self.algorithm) == wanted

    def key(self, name: str) -> str:
        """Return a chart's key, which differs wherever its axes do, so that a zoom is not carried over."""
        return f"{name}_{digest(repr((self.parameters, self.along, self.title)))[:8]}"


def draw(run: Run, table: pd.DataFrame) -> None:
    """Draw the answer, the choices, the chart and the notes, and open the run that is clicked."""
    top = st.container(gap="xsmall")
    row = top.container(horizontal=True, vertical_alignment="center")
    heading = row.container()
    options = row.popover("Chart options", icon=":material/tune:", key="sweep_options", on_change="rerun")
    choices = options if options.open else None
    view = _choices(choices, run, table)
    seeds = sorted({task.recipe.seed for task in run.experiment.tasks})
    seed = int(kept_select(choices, "A click opens seed", "opens", {str(n): str(n) for n in seeds}))
    if (question := question_of(run.experiment)) and view.shows(question):
        heading.subheader(question.text, anchor=False)
        top.markdown(f"**{md(answer(question, table))}** {md(what_is_compared(question, run.experiment))}")
    else:
        varied = " and ".join(map(symbol, view.parameters))
        heading.subheader(f"{METRICS[view.metric].label} against {varied}", anchor=False)
    if replace(state.setting(), algorithm=run.setting.algorithm) != run.setting:
        st.markdown(
            ":orange-badge[The sidebar has changed] This sweep's own setting is under the chart. Run starts anew."
        )
    if view.summary.empty:
        st.info("There is nothing to draw yet for this choice.")
        return
    (_maps if view.as_maps else _lines)(view, lambda summary: partial(run.open_point, table, summary, seed))
    short = runs_short_of_coflows(table)
    notes = [
        "Means over the seeds." if view.as_maps else interval_note(view.summary),
        repeats_notice(table, view.parameters),
        f"{counted(short, 'run')} had fewer coflows than asked for; the CSV has the counts." if short else "",
        f"Click a {'cell' if view.as_maps else 'point'} to open that run on the Schedule screen.",
    ]
    st.caption(md(" ".join(filter(None, notes))))
    menu = row.popover("Export", icon=":material/download:", key="export_sweep", on_change="rerun")
    if menu.open:
        with menu:
            _export(run, view)


def _choices(menu: Any, run: Run, table: pd.DataFrame) -> _View:
    first = run.experiment.tasks[0]
    parameters, algorithms = list(first.labels), first.algorithms
    metrics = {name: metric.label for name, metric in METRICS.items()}
    metric = kept_select(menu, "Metric", "metric", metrics)
    algorithm, as_maps = None, False
    if len(parameters) > 1:
        charts = {"maps": "Maps", "lines": "Lines"}
        as_maps = kept_select(menu, "Chart", "chart", charts) == "maps"
        labels = {name: algorithm_label(name) for name in algorithms}
        algorithm = kept_select(menu, "Of", "of", labels, usual=algorithms[-1])

    yardsticks: dict[str, Yardstick] = {name: name for name in algorithms}
    for name in reversed(parameters):
        values = sorted({task.labels[name] for task in run.experiment.tasks})
        yardsticks |= {f"{name}={exact(value)}": (name, value) for value in values}
    usual = ALGORITHM_1 if ALGORITHM_1 in algorithms else algorithms[0]
    if len(algorithms) == 1 or usual == algorithm:  # an algorithm over itself is 1 everywhere
        usual = _ABSOLUTE
    labels = {_ABSOLUTE: "Nothing"} | {text: yardstick_label(each) for text, each in yardsticks.items()}
    over = kept_select(menu, "Relative to", "over", labels, usual=usual)
    return _View(table, parameters, metric, yardsticks.get(over), algorithm, as_maps)


def _lines(view: _View, opener: _Opener) -> None:
    summary, along, yardstick = view.summary, view.along, view.yardstick
    loads = offered_loads(view.table, [along]) if _same_load(view) else None
    options: dict[str, Any] = {"per": view.per, "loads": loads, "current": state.setting().algorithm}
    lines = sweep_lines(summary, along, PARAMETERS[along].label, view.title, height=_HEIGHT, **options)
    if view.algorithm:
        meaning = f", by {PARAMETERS[view.per].label}" if view.per in K_MEANINGS else ""
        lines.update_layout(legend_title={"text": plain(algorithm_label(view.algorithm)) + meaning, "side": "left"})
    left, right = st.columns([2.3, 1], gap="medium") if _has_verdicts(view) else (st.container(), None)
    with left:
        chart(lines, view.key("lines"), opener(summary))
    if right and yardstick:
        right.markdown("\n\n".join(md(line) for line in clear_differences(summary, along, yardstick, sizes=True)))
        better = "Below is quicker. " if METRICS[view.metric].unit == "ms" else ""
        single = (
            "" if has_interval(summary).any() else "“A single result” has no interval, since its seeds did not differ."
        )
        right.caption(better + single)


def _same_load(view: _View) -> bool:
    """Tell whether the arrival factor is on the axis, and all lines have the same offered load at each of its ticks."""
    return view.along == "arrival_scale" and view.per in ("algorithm", "delta", "K", "imbalance", "weight_spread")


def _has_verdicts(view: _View) -> bool:
    """Tell whether one of several lines is the yardstick, so that the others can be said to lie above or below it."""
    column = view.yardstick[0] if isinstance(view.yardstick, tuple) else "algorithm"
    return view.yardstick is not None and column == view.per and view.summary[column].nunique() > 1


def _maps(view: _View, opener: _Opener) -> None:
    assert view.algorithm
    parameters, titles = view.parameters, [PARAMETERS[name].label for name in view.parameters]
    left, right = st.columns(2, gap="large")
    with left:
        st.markdown(f"**{md(algorithm_label(view.algorithm))}**: {md(view.title)}")
        chart(sweep_heat_map(view.summary, parameters, titles, view.algorithm), view.key("heat"), opener(view.summary))
    with right:
        # Ratios to a parameter's value give each algorithm a base of its own, so they cannot rank them.
        common = view.yardstick if isinstance(view.yardstick, str) else None
        everyone = summarise(view.table, parameters, view.metric, common)
        st.markdown("**Who wins**, and its lead over the runner-up")
        wins = who_wins_map(everyone, parameters, titles, highest=view.metric == "utilisation")
        chart(wins, view.key("wins"), opener(everyone))


def _export(run: Run, view: _View) -> None:
    options: dict[str, Any] = {"metric": view.metric, "yardstick": view.yardstick, "parameter": view.along}
    figure_downloads("Lines", "sweep", partial(print_sweep, view.summary, caption=run.caption, **options))
    st.caption("The command that gives these very runs:")
    st.code(sweep_command(run.setting, run.experiment), "bash", wrap_lines=True)
