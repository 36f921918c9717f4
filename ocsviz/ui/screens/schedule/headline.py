"""The Schedule screen's main figures, as HTML that is quick enough to follow a drag."""

from html import escape

from ocsviz.analysis import METRICS
from ocsviz.model import Schedule
from ocsviz.ui.compute.context import Context
from ocsviz.ui.compute.schedules import NoScheduleError, shown_plan

HEADLINE = ("weighted_cct", "mean_cct", "p95_cct", "p99_cct", "makespan", "setup_share")
PIN = "pin"
_SMALLEST_CHANGE = 0.0005


def headline(context: Context, other: Schedule | None, other_name: str) -> str:
    """Return the main figures, each with its change from another schedule's, or else why there are none."""
    try:
        plan = shown_plan(context)
    except NoScheduleError as error:
        return f'<p class="ocsviz-selection">No score here. {escape(str(error))}</p>'
    cells = []
    for name in HEADLINE:
        metric = METRICS[name]
        value = metric.measure(plan)
        change = f"<small>{_change(name, value, metric.measure(other), other_name)}</small>" if other else ""
        cells.append(
            f'<div title="{escape(metric.help)}"><span>{metric.label}</span>'
            f'<b data-metric="{name}">{metric.words(value)}</b>{change}</div>'
        )
    return f'<div class="ocsviz-headline">{"".join(cells)}</div>'


def _change(name: str, value: float, before: float, other_name: str) -> str:
    change = value - before if METRICS[name].is_share else value / before - 1 if before else 0.0
    if abs(change) < _SMALLEST_CHANGE:
        return "as pinned" if other_name == PIN else f"as {other_name}"
    amount = f"{100 * abs(change):,.1f}" + (" points" if METRICS[name].is_share else "%")
    return f"{'▲' if change > 0 else '▼'} {amount} from {other_name}"
