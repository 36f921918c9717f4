"""A sweep's rows as lines or maps, and what can be claimed from them."""

from collections.abc import Callable
from dataclasses import dataclass, replace
from functools import cached_property, partial
from typing import Any

import pandas as pd
import streamlit as st

from ocsviz.analysis import METRICS
from ocsviz.analysis.measures import ALGORITHM_1
from ocsviz.experiments import PARAMETERS, Report
from ocsviz.experiments.parameters import K_MEANINGS, symbol
from ocsviz.experiments.questions import FEWER, Question, answer, question_of, what_is_compared
from ocsviz.experiments.summary import (
    Yardstick,
    clear_differences,
    failures,
    has_interval,
    interval_note,
    offered_loads,
    yardstick_label,
)
from ocsviz.experiments.sweeps import sweep_command
from ocsviz.model.arrays import digest
from ocsviz.model.wording import exact, shortened
from ocsviz.plots.print import print_report
from ocsviz.plots.style import plain
from ocsviz.plots.sweep_lines import sweep_lines
from ocsviz.plots.sweep_maps import sweep_heat_map, who_wins_map
from ocsviz.scheduling import algorithm_label
from ocsviz.scheduling.algorithms import BOUNDS, REFERENCES, SPLIT_BOUND
from ocsviz.ui.screens.sensitivity.runs import FileResult, Run, footer, kept_select
from ocsviz.ui.session import state
from ocsviz.ui.widgets.charts import chart
from ocsviz.ui.widgets.downloads import download, figure_downloads
from ocsviz.ui.widgets.text import md

_ABSOLUTE = "nothing"
_HEIGHT = 270
_LONGEST_FILE = 36  # characters of its name, in the heading
_TABLES = {"text": ("text", "txt"), "csv": ("CSV", "csv"), "latex": ("LaTeX", "tex")}  # names and extensions
# Given a summary, what opens the run of one of its rows. The runs of a file cannot be opened.
_Opener = Callable[[pd.DataFrame], Callable[[int], None] | None]


@dataclass(frozen=True, eq=False)
class _View:
    """How the user wants to see a report. With two parameters, only one `algorithm` is drawn."""

    report: Report
    algorithm: str | None
    as_maps: bool

    @cached_property
    def summary(self) -> pd.DataFrame:
        summary = self.report.summary
        return summary[summary.algorithm == self.algorithm] if self.algorithm else summary

    @property
    def per(self) -> str:
        """What there is a line for: each algorithm, or each value of a parameter."""
        return self.report.axes[1] if self.algorithm else "algorithm"

    @property
    def along(self) -> str:
        """The parameter on the lines' horizontal axis."""
        return self.report.axes[0]

    @property
    def title(self) -> str:
        metric, yardstick = METRICS[self.report.metric], self.report.yardstick
        if yardstick:
            return f"{metric.label} over {yardstick_label(yardstick)}"
        return metric.label + (f" ({metric.unit})" if metric.unit else "")

    def shows(self, question: Question) -> bool:
        """Tell whether the chart has the ratios that answer a question."""
        wanted = ((question.cores, FEWER), ALGORITHM_1) if question.cores else (ALGORITHM_1, None)
        return self.report.metric == "weighted_cct" and (self.report.yardstick, self.algorithm) == wanted

    def key(self, name: str) -> str:
        """Return a chart's key, which differs wherever its axes do, so that a zoom is not carried over."""
        return f"{name}_{digest(repr((self.report.parameters, self.along, self.title)))[:8]}"


def draw_run(run: Run, table: pd.DataFrame) -> None:
    """Draw the rows that a sweep has given so far."""
    _draw(Report(table, list(run.experiment.tasks[0].labels), run.caption), run)


def draw_file(result: FileResult) -> None:
    """Draw the rows of some files."""
    report = result.report
    for message in failures(report.table):
        st.warning(md(message))
    _draw(report, None, result.name)
    footer(result.slot, f"{result.name}: {result.origin}. Setting: {report.caption}.", report.table)


def _draw(report: Report, run: Run | None, file: str = "") -> None:
    """Draw the answer, the choices, the chart and the notes, and open the run that is clicked."""
    top = st.container(gap="xsmall")
    row = top.container(horizontal=True, vertical_alignment="center")
    heading = row.container()
    options = row.popover("Chart options", icon=":material/tune:", key="sweep_options", on_change="rerun")
    choices = options if options.open else None
    view = _choices(choices, report, run)
    opener = _opener(choices, report.table, run)
    if run and (question := question_of(run.experiment)) and view.shows(question):
        heading.subheader(question.text, anchor=False)
        top.markdown(f"**{md(answer(question, report.table))}** {md(what_is_compared(question, run.experiment))}")
    else:
        varied = " and ".join(map(symbol, report.parameters))
        source = f", from {md(shortened(file, _LONGEST_FILE))}" if file else ""
        heading.subheader(f"{METRICS[view.report.metric].label} against {varied}{source}", anchor=False)
    if run and replace(state.setting(), algorithm=run.setting.algorithm) != run.setting:
        st.markdown(
            ":orange-badge[The sidebar has changed] This sweep's own setting is under the chart. Run starts anew."
        )
    if view.summary.empty:
        st.info("There is nothing to draw yet for this choice.")
        return
    (_maps if view.as_maps else _lines)(view, opener)
    notes = [
        "Means over the seeds." if view.as_maps else interval_note(view.summary),
        view.report.bound_note,
        *report.sample_notices,
        *([] if run else report.seed_notices),  # while a sweep runs, some seeds are always to come
        f"Click a {'cell' if view.as_maps else 'point'} to open that run on the Schedule screen." if run else "",
    ]
    st.caption(md(" ".join(filter(None, notes))))
    menu = row.popover("Export", icon=":material/download:", key="export_sweep", on_change="rerun")
    if menu.open:
        with menu:
            _export(view, run)


def _opener(menu: Any, table: pd.DataFrame, run: Run | None) -> _Opener:
    if run is None:
        return lambda _summary: None
    seeds = sorted({task.recipe.seed for task in run.experiment.tasks})
    seed = int(kept_select(menu, "A click opens seed", "opens", {str(n): str(n) for n in seeds}))
    return lambda summary: partial(run.open_point, table, summary, seed)


def _choices(menu: Any, report: Report, run: Run | None) -> _View:
    """Draw the options. For a run they come from its plan, so that they stay as they are while its rows arrive."""
    points = pd.DataFrame([task.labels for task in run.experiment.tasks]) if run else report.table
    names = run.experiment.tasks[0].algorithms if run else report.table.algorithm.unique()
    algorithms = [name for name in names if name not in REFERENCES]
    metrics = {name: metric.label for name, metric in METRICS.items()}
    metric = kept_select(menu, "Metric", "metric", metrics)
    algorithm, as_maps = None, False
    if len(report.parameters) > 1:
        charts = {"maps": "Maps", "lines": "Lines"}
        as_maps = kept_select(menu, "Chart", "chart", charts) == "maps"
        labels = {name: algorithm_label(name) for name in algorithms}
        algorithm = kept_select(menu, "Of", "of", labels, usual=algorithms[-1])

    unusable = [SPLIT_BOUND] if metric == "weighted_cct" else BOUNDS
    yardsticks: dict[str, Yardstick] = {name: name for name in names if name not in unusable}
    for name in reversed(report.parameters):
        yardsticks |= {f"{name}={exact(value)}": (name, value) for value in sorted(set(points[name]))}
    usual = ALGORITHM_1 if ALGORITHM_1 in algorithms else algorithms[0]
    if len(algorithms) == 1 or usual == algorithm:  # an algorithm over itself is 1 everywhere
        usual = _ABSOLUTE
    labels = {_ABSOLUTE: "Nothing"} | {text: yardstick_label(each) for text, each in yardsticks.items()}
    over = kept_select(menu, "Relative to", "over", labels, usual=usual)
    return _View(replace(report, metric=metric, yardstick=yardsticks.get(over)), algorithm, as_maps)


def _lines(view: _View, opener: _Opener) -> None:
    summary, along, yardstick = view.summary, view.along, view.report.yardstick
    loads = offered_loads(view.report.table, [along]) if _same_load(view) else None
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
        better = "Below is quicker. " if METRICS[view.report.metric].unit == "ms" else ""
        single = (
            "" if has_interval(summary).any() else "“A single result” has no interval, since its seeds did not differ."
        )
        right.caption(better + single)


def _same_load(view: _View) -> bool:
    """Tell whether the arrival factor is on the axis, and all lines have the same offered load at each of its ticks."""
    return view.along == "arrival_scale" and view.per in ("algorithm", "delta", "K", "imbalance", "weight_spread")


def _has_verdicts(view: _View) -> bool:
    """Tell whether one of several lines is the yardstick, so that the others can be said to lie above or below it."""
    yardstick = view.report.yardstick
    column = yardstick[0] if isinstance(yardstick, tuple) else "algorithm"
    return yardstick is not None and column == view.per and view.summary[column].nunique() > 1


def _maps(view: _View, opener: _Opener) -> None:
    assert view.algorithm
    report, parameters = view.report, view.report.parameters
    titles = [PARAMETERS[name].label for name in parameters]
    left, right = st.columns(2, gap="large")
    with left:
        st.markdown(f"**{md(algorithm_label(view.algorithm))}**: {md(view.title)}")
        chart(sweep_heat_map(view.summary, parameters, titles, view.algorithm), view.key("heat"), opener(view.summary))
    with right:
        st.markdown("**Who wins**, and its lead over the runner-up")
        wins = who_wins_map(report.ranking, parameters, titles, highest=report.is_highest_best)
        chart(wins, view.key("wins"), opener(report.ranking))


def _export(view: _View, run: Run | None) -> None:
    label, figure = ("Maps", "map") if view.as_maps else ("Lines", "lines")
    figure_downloads(label, "sweep", partial(print_report, view.report, figure=figure, algorithm=view.algorithm))
    with st.container(horizontal=True):
        for format, (name, extension) in _TABLES.items():
            download(f"Table as {name}", f"summary.{extension}", partial(view.report.file_text, format))
    if run:
        st.caption("The command that gives these very runs:")
        st.code(sweep_command(run.setting, run.experiment), "bash", wrap_lines=True)
