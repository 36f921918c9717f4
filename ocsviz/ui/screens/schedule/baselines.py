"""The Schedule screen's baselines, as HTML that is quick enough to follow a drag."""

from dataclasses import replace
from html import escape

from ocsviz.analysis import METRICS, utilisation
from ocsviz.analysis.measures import YARDSTICK
from ocsviz.experiments.replicate import workload_kind
from ocsviz.experiments.reported import REPORTED
from ocsviz.model import Schedule
from ocsviz.model.fabric import PAPER_FABRIC
from ocsviz.model.readings import FITTED
from ocsviz.model.wording import counted, readable
from ocsviz.scheduling import DEFAULT_COMPARISON, algorithm_label
from ocsviz.scheduling.algorithms import algorithm_summary
from ocsviz.traces import LOOKALIKE, PAPER_RECIPE
from ocsviz.ui.compute import schedules
from ocsviz.ui.compute.context import Context

_MOST_TO_SCALE = 20  # times Algorithm 1; a longer bar fades out, so that the others stay readable
_NO_DIFFERENCE = ("seed", "weight_spread", "arrival_scale")  # to whether a recipe is the paper's
_LONGEST_BAR = 76  # per cent of the row, which leaves room for its figure


def baselines(context: Context) -> str:
    """Return a bar per baseline, and one for the plan on show, as multiples of Algorithm 1's weighted CCT."""
    plan = schedules.ready_plan(context)
    costs = {name: schedules.plan(context, name).weighted_cct for name in DEFAULT_COMPARISON}
    costs |= {plan.algorithm: plan.weighted_cct} if plan else {}
    reported, rows = _reported(context), []
    longest = min(max(costs.values()), _MOST_TO_SCALE * costs[YARDSTICK])
    for name, cost in costs.items():
        paper = f"<small>paper: {reported[name]:.2f}×</small>" if name in reported else ""
        shown = "true" if plan and name == plan.algorithm else "false"
        width = _LONGEST_BAR * min(cost / longest, 1)
        rows.append(
            f'<button data-choice="{escape(name)}" aria-pressed="{shown}" '
            f'title="Weighted CCT {readable(cost, 6)} ms. {escape(algorithm_summary(name))}">'
            f"<span>{escape(algorithm_label(name))}{paper}</span>"
            f'<span><i class="{"cut" * (cost > longest)}" style="width: {width:.1f}%"></i>'
            f"{_times(cost / costs[YARDSTICK])}</span></button>"
        )
    title = "<b>Baselines</b><p>Weighted CCT over Algorithm 1's. Lower is better. Click to see why.</p>"
    notes = _use(plan) if plan else ""
    if context.setting.use_arrivals and max(costs["sunflow-core"], costs["rand-sunflow"]) > longest:
        notes = "<p>The longest bars keep a fixed order, so cores idle for coflows yet to arrive.</p>"
    if reported and context.setting.reading == FITTED:
        notes = f"<p>We chose the fitted reading because it agrees with the paper.</p>{notes}"
    return f'<div class="ocsviz-baselines">{title}{"".join(rows)}{notes}</div>'


def _times(ratio: float) -> str:
    return f"{ratio:,.{2 if ratio < 100 else 0}f}×"


def _reported(context: Context) -> dict[str, float]:
    """Return the ratios that the paper reports, if this is its default setting."""
    setting, recipe = context.setting, context.setting.recipe
    is_default = (
        replace(recipe, **{name: getattr(PAPER_RECIPE, name) for name in _NO_DIFFERENCE}) == PAPER_RECIPE
        and (setting.fabric, setting.use_arrivals) == (PAPER_FABRIC, False)
        and (setting.origin == LOOKALIKE or workload_kind(setting.origin) == "Facebook trace")
    )
    figures = (each for each in REPORTED if (each.experiment, each.metric) == ("ablation", "weighted_cct"))
    return {each.algorithm: each.low for each in figures} if is_default else {}


def _use(plan: Schedule) -> str:
    cores = ", ".join(f"core&nbsp;{core}:&nbsp;{share:.0%}" for core, share in enumerate(utilisation(plan)))
    help = escape(METRICS["utilisation"].help)
    return f'<p title="{help}">{counted(plan.n_circuits, "circuit")}. Utilisation: {cores}.</p>'
