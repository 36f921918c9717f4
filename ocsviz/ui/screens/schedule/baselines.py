"""The Schedule screen's baselines, with what the paper reports and what else is worth saying of them."""

from dataclasses import replace

from ocsviz.analysis.measures import ALGORITHM_1
from ocsviz.experiments.replicate import workload_kind
from ocsviz.experiments.reported import REPORTED
from ocsviz.model.fabric import PAPER_FABRIC
from ocsviz.model.readings import FITTED
from ocsviz.scheduling import ALGORITHMS, DEFAULT_COMPARISON
from ocsviz.traces import LOOKALIKE, PAPER_RECIPE
from ocsviz.ui.compute import schedules
from ocsviz.ui.compute.context import Context
from ocsviz.ui.session import state
from ocsviz.viewer import scoreboard

_NO_DIFFERENCE = ("seed", "weight_spread", "arrival_scale")  # to whether a recipe is the paper's


def baselines(context: Context) -> str:
    """Return a bar per baseline, for the sidebar's algorithm, and for each of the visitor's own schedules."""
    plan = schedules.ready_plan(context)
    costs = {name: schedules.plan(context, name).weighted_cct for name in DEFAULT_COMPARISON}
    own = [item.plan(context.setting) for item in schedules.own_circuits(context)]
    others = filter(None, [schedules.ready_plan(context, context.setting.algorithm), *own, plan])
    costs |= {each.algorithm: each.weighted_cct for each in others}
    reported, longest = _reported(context), scoreboard.MOST_TO_SCALE * costs[ALGORITHM_1]
    notes = ""
    if context.problem.has_arrivals and max(costs["sunflow-core"], costs["rand-sunflow"]) > longest:
        notes = "<p>The longest bars keep a fixed order, so cores idle for coflows yet to arrive.</p>"
    if reported and context.setting.reading == FITTED:
        notes = f"<p>This reading was fitted to the paper's figures.</p>{notes}"
    return scoreboard.baselines(costs, plan.algorithm if plan else "", reported, notes)


def choose(name: str) -> None:
    """Show the schedule whose bar was clicked."""
    context = Context.of(state.setting())
    if name in (*ALGORITHMS, context.setting.algorithm):
        state.choose_algorithm(name)
    for item in schedules.own_circuits(context):
        if item.plan(context.setting).algorithm == name:
            state.show(item.id)


def _reported(context: Context) -> dict[str, float]:
    """Return the ratios that the paper reports, if this is its default setting."""
    setting, recipe = context.setting, context.setting.recipe
    is_default = (
        replace(recipe, **{name: getattr(PAPER_RECIPE, name) for name in _NO_DIFFERENCE}) == PAPER_RECIPE
        and setting.fabric == PAPER_FABRIC
        and not context.problem.has_arrivals
        and (setting.origin == LOOKALIKE or workload_kind(setting.origin) == "Facebook trace")
    )
    figures = (each for each in REPORTED if (each.experiment, each.metric) == ("ablation", "weighted_cct"))
    return {each.algorithm: each.low for each in figures} if is_default else {}
