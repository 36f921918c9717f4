"""A sweep's runs as a summary for people to read: its figures, its notes, and its tables."""

import os
from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property
from pathlib import Path

import pandas as pd

from ocsviz.analysis import METRICS
from ocsviz.analysis.optimality import ANY_CORES, ONE_CORE
from ocsviz.experiments.joining import join_files, runs_caption, seeds_words
from ocsviz.experiments.parameters import value_label
from ocsviz.experiments.summary import (
    Yardstick,
    failures,
    has_interval,
    interval_note,
    offered_loads,
    repeats_notice,
    run_values,
    shortfalls,
    spreads_flows,
    with_best,
    yardstick_label,
)
from ocsviz.export.latex import summary_latex
from ocsviz.export.tables import captioned, records, to_csv, to_json, to_text
from ocsviz.model import SettingError
from ocsviz.model.options import one_of
from ocsviz.scheduling.algorithms import BOUND, PACKETS, REFERENCES, algorithm_label
from ocsviz.traces import load

TABLE_FORMATS = ("text", "csv", "json", "latex")
REPORT_FIGURES = ("panels", "lines", "map")  # the ways to draw a second parameter
_BEST = "marks the best, where its lead over each other algorithm is clear: paired by seed, at 95% confidence."


@dataclass(frozen=True, eq=False)
class Report:
    """A summary of a sweep's runs. `read_report` makes one from files, and `dataclasses.replace` changes one.

    Attributes
    ----------
    table, parameters
        A row per run, and the one or two columns that were varied.
    caption
        What was measured, in words.
    metric, yardstick
        As for `summarise`.
    file_notices
        What was noticed when files were joined.
    """

    table: pd.DataFrame
    parameters: Sequence[str]
    caption: str = ""
    metric: str = "weighted_cct"
    yardstick: Yardstick | None = None
    file_notices: Sequence[str] = ()

    @cached_property
    def summary(self) -> pd.DataFrame:
        """The result of `summarise`, with a column ``best`` that marks each point's winner, if it is clear."""
        summary = self._summary(run_values(self.table, self.parameters, self.metric, self.yardstick))
        # Ratios to a parameter's value give each algorithm a base of its own, so they cannot rank them.
        return summary.assign(best=False) if isinstance(self.yardstick, tuple) else summary

    @cached_property
    def ranking(self) -> pd.DataFrame:
        """The summary that says who wins, over the seeds that all algorithms at a point have.

        It has the results themselves where `summary` cannot rank them.
        """
        yardstick = None if isinstance(self.yardstick, tuple) else self.yardstick
        runs, point = run_values(self.table, self.parameters, self.metric, yardstick), list(self.parameters)
        runs = runs[~runs.algorithm.isin(REFERENCES)]
        present = runs.groupby([*point, "seed"]).algorithm.transform("nunique")
        return self._summary(runs[present == runs.groupby(point).algorithm.transform("nunique")])

    @property
    def is_highest_best(self) -> bool:
        return self.metric == "utilisation"

    @property
    def axes(self) -> list[str]:
        """The parameters, with the one that lines and tables run along first. That is not the yardstick's."""
        base = self.yardstick[0] if isinstance(self.yardstick, tuple) else None
        return sorted(self.parameters, key=lambda name: name == base)

    @property
    def title(self) -> str:
        label = METRICS[self.metric].label
        if self.yardstick == BOUND:
            return f"{label} over the lower bound"
        if self.yardstick == PACKETS:
            return f"{label} over that of an ideal packet switch"
        return f"{label} over that of {yardstick_label(self.yardstick)}" if self.yardstick else label

    @property
    def bound_note(self) -> str:
        """Which schedules the lower bound holds for, if the summary has it."""
        if not (self.summary.algorithm == BOUND).any():
            return ""
        return f"The lower bound holds for any schedule {ANY_CORES if spreads_flows(self.table) else ONE_CORE}."

    @property
    def sample_notices(self) -> list[str]:
        """Where the instances are not what they seem: smaller than was asked for, or the same for all seeds."""
        repeats = repeats_notice(self.table, self.parameters)
        return [*self.file_notices, *shortfalls(self.table), *filter(None, [repeats])]

    @property
    def seed_notices(self) -> list[str]:
        """A line per algorithm that lacks runs which another has, so that their means are over different instances."""
        instances, lines = self.table[[*self.parameters, "seed"]].drop_duplicates(), []
        for name, runs in self.table.groupby("algorithm", sort=False):
            lacking = pd.concat([instances, runs[instances.columns]]).drop_duplicates(keep=False)
            if len(lacking):
                lines.append(
                    f"{name} was run on {len(runs):,} of the {len(instances):,} instances, and lacks some with "
                    f"{seeds_words(sorted(set(lacking.seed)))}."
                )
        return [*lines, "Ratios and leads use only the seeds that both sides have."] if lines else []

    @property
    def notices(self) -> list[str]:
        """All that a reader of the figures should know besides the setting."""
        failed = [f"{line.rstrip('.')}." for line in failures(self.table)]
        return [*filter(None, [self.bound_note]), *self.sample_notices, *self.seed_notices, *failed]

    def note(self, intervals: str = "Low to high is", mark: str = "A star") -> str:
        """Return what a table's intervals and marks mean, given the words for how it shows them."""
        note = interval_note(self.summary, f"{intervals} the 95% confidence interval over the seeds.")
        return f"{note} {mark} {_BEST}" if self.summary.best.any() else note

    def require_figures(self) -> None:
        """Raise `SettingError` if the summary is empty."""
        if self.summary.empty:
            raise SettingError("There are no ratios, since the runs to divide by are missing, failed or gave 0.")

    def file_text(self, format: str = "text", *, notes: bool = True) -> str:
        """Return the summary as ``text``, ``csv``, ``json`` or ``latex``. Text may go without its `notes`."""
        self.require_figures()
        about = " ".join([*self.notices, f"Setting: {self.caption}."])
        if one_of(format, "The format", TABLE_FORMATS) == "latex":
            unit = "×" if self.yardstick else METRICS[self.metric].unit
            return summary_latex(self._cells(), self.title, unit, f"{self.note('Means, with ± for', 'Bold')} {about}")
        summary = self.summary
        if "arrival_scale" in self.parameters:
            summary = summary.join(offered_loads(self.table, self.parameters), on=list(self.parameters))
        if format != "text":
            summary = captioned(summary, f"{self.title}. {self.note(mark='True')} {about}")
            return to_csv(summary) if format == "csv" else to_json(records(summary))
        stars, summary = summary.best.map({True: "*", False: ""}), summary.drop(columns="best")
        text = to_text(summary.assign(best=stars) if self.summary.best.any() else summary)
        lines = [text, f"{self.title}. {self.note()}", *self.notices, f"Setting: {self.caption}.\n"]
        return "\n".join(lines) if notes else text

    def _summary(self, runs: pd.DataFrame) -> pd.DataFrame:
        summary = with_best(runs, self.parameters, highest=self.is_highest_best)
        return summary.sort_values(list(self.parameters), kind="stable", ignore_index=True)

    def _cells(self) -> pd.DataFrame:
        """Return the cells of `summary_latex`: a row per algorithm, and a panel per value of a second parameter."""
        along, *others = self.axes
        cells = self.summary
        if self.yardstick in REFERENCES:  # these cells would all be 1
            cells = cells[cells.algorithm != self.yardstick]
        elif isinstance(self.yardstick, tuple) and others and cells[others[0]].nunique() > 1:
            cells = cells[cells[others[0]] != self.yardstick[1]]
        labels = {name: algorithm_label(name) for name in cells.algorithm.unique()}
        if len(set(labels.values())) < len(labels):
            labels = {name: name for name in labels}
        cells = cells.sort_values([*others, along], kind="stable")
        columns = [value_label(along, value) for value in sorted(set(cells[along]))]
        return cells.assign(
            panel=[value_label(others[0], value) for value in cells[others[0]]] if others else "",
            row=cells.algorithm.map(labels),
            column=pd.Categorical([value_label(along, value) for value in cells[along]], list(dict.fromkeys(columns))),
            half=(cells.high - cells["mean"]).where(has_interval(cells), 0),
        )


def read_report(*files: str | os.PathLike[str] | tuple[str, bytes]) -> Report:
    """Return the report of one or more files of runs, each a path, or a name and its content. Nothing is run.

    Raises `SettingError` if a file holds no runs, or if the files differ in their workload or setting.
    """
    if not files:
        raise SettingError("Give at least one file of runs.")
    named = [each if isinstance(each, tuple) else (str(each), load(Path(each))) for each in files]
    table, parameters, notices = join_files(named)
    return Report(table, parameters, runs_caption(table, parameters), file_notices=notices)
