"""Every schedule that a visitor has for the current workload and fabric."""

from ocsviz.model import Schedule
from ocsviz.scheduling import DEFAULT_COMPARISON, ON_REQUEST
from ocsviz.ui.context import Context
from ocsviz.ui.uploaded import feasible_upload


def known_plans(context: Context) -> dict[str, Schedule]:
    """Return, by algorithm: the default comparison, the one chosen, any searches run, and a feasible upload."""
    plans = [
        *map(context.plan, DEFAULT_COMPARISON),
        context.shown_plan(),
        *map(context.found, ON_REQUEST),
        feasible_upload(context),
    ]
    return {plan.algorithm: plan for plan in plans if plan}
