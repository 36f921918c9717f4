"""Ready-made questions, and the answer that a sweep's rows support."""

from typing import NamedTuple

import pandas as pd

from ocsviz.analysis.measures import ALGORITHM_1
from ocsviz.experiments.experiment import Experiment
from ocsviz.experiments.parameters import value_label, value_words
from ocsviz.experiments.summary import SAME, Yardstick, has_interval, summarise
from ocsviz.model.readings import FITTED
from ocsviz.model.wording import readable

BLIND = "rho-assign"  # Algorithm 1, but choosing cores without regard to set-ups
FEWER, MORE = 3, 4  # cores


class Question(NamedTuple):
    """Whether a change lowers the weighted CCT, at each δ.

    The change is a fourth core, in the sense of the parameter `cores`. Without one, it is counting set-ups.
    """

    text: str
    subject: str
    cores: str | None = None


QUESTIONS = (
    Question("When does a fourth core stop paying?", "A fourth core", "K_capacity"),
    Question("Is the same total rate better split over more cores?", "Splitting it over four cores, not three,", "K"),
    Question("When does counting set-ups pay?", "Counting set-ups"),
)


def question_of(experiment: Experiment) -> Question | None:
    """Return the question that a sweep answers, if it has the runs for one."""
    first = experiment.tasks[0]
    for question in QUESTIONS:
        if set(first.labels) != {"delta", question.cores} - {None}:
            continue
        if question.cores:
            counts = {task.labels[question.cores] for task in experiment.tasks}
            if ALGORITHM_1 in first.algorithms and {FEWER, MORE} <= counts:
                return question
        elif set(first.algorithms) == {ALGORITHM_1, BLIND}:
            return question
    return None


def answer(question: Question, table: pd.DataFrame) -> str:
    """Say at which δ the change pays, and by how much. Where there is an interval, all of it must say so."""
    rows = _ratios(question, table)
    if rows.empty:
        return "There are no runs to compare yet."
    remarks = []
    if not question.cores and (rows.delta == 0).any():  # a gap there has another cause
        rows, remarks = rows[rows.delta > 0], ["At δ = 0 there is no set-up time to count."]
    sampled, above, below = has_interval(rows), rows.low > 1 + SAME, rows.high < 1 - SAME
    pays, harms = (below, above) if question.cores else (above, below)
    sentences: list[str] = []
    for claim, holds, is_measured in (
        ("pays", pays & sampled, True),
        ("pays", pays & ~sampled, True),
        ("does harm", harms & sampled, True),
        ("does harm", harms & ~sampled, True),
        ("makes no difference", ~pays & ~harms & ~sampled, False),
        ("shows no clear gain or loss", ~pays & ~harms & sampled, False),
    ):
        if holds.any():
            size = f": {_effect(question, rows[holds])}" if is_measured else ""
            sentences.append(f"{'It' if sentences else question.subject} {claim} {_where(rows.delta, holds)}{size}.")
    return " ".join(sentences + remarks)


def what_is_compared(question: Question, experiment: Experiment) -> str:
    """Say what the two sides of a question are in a sweep."""
    if not question.cores:
        is_fitted = experiment.tasks[0].reading == FITTED
        also = " Under the fitted reading it also compares cores before adding the flow, which is part of the gap."
        return f"Rho-Assign is Algorithm 1 with a choice of core that ignores set-ups.{also if is_fitted else ''}"
    rates = {task.labels[question.cores]: task.fabric.rates for task in experiment.tasks}
    fewer, more = ([readable(rate) for rate in rates[count]] for count in (FEWER, MORE))
    if question.cores == "K_capacity":
        return f"The fourth core adds {more[-1]} MB/ms to rates of {', '.join(fewer)}, under Algorithm 1."
    return f"Rates of {', '.join(fewer)} MB/ms become {', '.join(more)}, under Algorithm 1."


def _ratios(question: Question, table: pd.DataFrame) -> pd.DataFrame:
    """Return the line that the example's chart draws: four cores over three, or Rho-Assign over Algorithm 1."""
    if not question.cores:
        summary = summarise(table, ["delta"], "weighted_cct", ALGORITHM_1)
        return summary[summary.algorithm == BLIND]
    yardstick: Yardstick = (question.cores, FEWER)
    summary = summarise(table, ["delta", question.cores], "weighted_cct", yardstick)
    return summary[(summary.algorithm == ALGORITHM_1) & (summary[question.cores] == MORE)]


def _where(deltas: pd.Series, holds: pd.Series) -> str:
    if holds.all() and len(deltas) > 1:
        return f"at every δ tried from {value_words('delta', deltas.min())} to {value_words('delta', deltas.max())}"
    return f"at {value_label('delta', *sorted(deltas[holds]))}"


def _effect(question: Question, rows: pd.DataFrame) -> str:
    """Say how far some ratios, all on one side of 1, are from it."""
    percent = 100 * (rows["mean"] - 1).abs()
    span = " to ".join(dict.fromkeys(readable(end, 2) for end in (percent.min(), percent.max())))
    side = "lower" if rows["mean"].iloc[0] < 1 else "higher"
    basis = "on average" if has_interval(rows).all() else "(a single result, with no interval)"
    return f"{'' if question.cores else 'without it, '}the weighted CCT is {span}% {side} {basis}"
