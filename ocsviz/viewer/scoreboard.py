"""The figures around a timeline, as HTML that is quick enough to follow a drag: the headline and the baselines."""

from collections.abc import Mapping
from html import escape
from pathlib import Path

from ocsviz.analysis import METRICS, utilisation
from ocsviz.analysis.measures import ALGORITHM_1, Shown, shown_in
from ocsviz.model import Schedule
from ocsviz.model.wording import time_words
from ocsviz.scheduling.algorithms import algorithm_label, algorithm_summary

STYLE = Path(__file__).with_name("scoreboard.css")
_MAIN = shown_in(Shown.HEADLINE)
FIGURES = tuple(dict.fromkeys([*_MAIN, *METRICS]))
PIN = "pin"
MOST_TO_SCALE = 20  # times Algorithm 1; a longer bar fades out, so that the others stay readable
_LONGEST_BAR = 76  # per cent of the row, which leaves room for its figure
_SMALLEST_CHANGE = 0.0005


def headline(plan: Schedule, other: Schedule | None = None, other_name: str = PIN) -> str:
    """Return the main figures, and the others a click away, each with its change from another schedule's."""

    def cell(name: str) -> str:
        metric = METRICS[name]
        value = metric.measure(plan)
        change = f"<small>{_change(name, value, metric.measure(other), other_name)}</small>" if other else ""
        return (
            f'<div title="{escape(metric.help)}"><span>{metric.label}</span>'
            f'<b data-metric="{name}">{metric.words(value)}</b>{change}</div>'
        )

    first, more = "".join(map(cell, _MAIN)), "".join(map(cell, FIGURES[len(_MAIN) :]))
    return (
        f'<div class="ocsviz-figures">{first}<details><summary>More figures</summary>{more}'
        f'<p data-metric="by_core">{by_core(plan)}</p></details></div>'
    )


def by_core(plan: Schedule) -> str:
    """Return each core's utilisation in words."""
    return ", ".join(f"core\u00a0{core}:\u00a0{share:.0%}" for core, share in enumerate(utilisation(plan)))


def figure_words(plan: Schedule) -> list[str]:
    """Return the text of each ``data-metric`` in a `headline`."""
    return [*(METRICS[name].words(METRICS[name].measure(plan)) for name in FIGURES), by_core(plan)]


def _change(name: str, value: float, before: float, other_name: str) -> str:
    change = value - before if METRICS[name].is_share else value / before - 1 if before else 0.0
    if abs(change) < _SMALLEST_CHANGE:
        return "as pinned" if other_name == PIN else f"as {other_name}"
    amount = f"{100 * abs(change):,.1f}" + (" points" if METRICS[name].is_share else "%")
    return f"{'▲' if change > 0 else '▼'} {amount} from {other_name}"


def baselines(
    costs: Mapping[str, float], shown: str, reported: Mapping[str, float], notes: str = "", *, is_clickable: bool = True
) -> str:
    """Return a bar per weighted CCT, as multiples of Algorithm 1's, with any figure that the paper has `reported`."""
    longest, rows = min(max(costs.values()), MOST_TO_SCALE * costs[ALGORITHM_1]), []
    for name, cost in costs.items():
        paper = f"<small>paper: {reported[name]:.2f}×</small>" if name in reported else ""
        ratio, width = cost / costs[ALGORITHM_1], _LONGEST_BAR * min(cost / longest, 1)
        rows.append(
            f'<button data-choice="{escape(name)}" aria-pressed="{str(name == shown).lower()}" '
            f'title="Weighted CCT {time_words(cost, 6)}. {escape(algorithm_summary(name))}"'
            f"{'' if is_clickable else ' disabled'}>"
            f"<span>{escape(algorithm_label(name))}{paper}</span>"
            f'<span><i class="{"cut" if cost > longest else ""}" style="width: {width:.1f}%"></i>'
            f"{ratio:,.{2 if ratio < 100 else 0}f}×</span></button>"
        )
    title = "<b>Baselines</b><p>Weighted CCT; lower is better.</p>"
    return f'<div class="ocsviz-baselines">{title}{"".join(rows)}{notes}</div>'
