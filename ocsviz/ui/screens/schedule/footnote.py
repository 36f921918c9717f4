"""The line under the Schedule screen's timeline: the one thing most worth saying about what is on show."""

from html import escape

from ocsviz.analysis import utilisation
from ocsviz.analysis.differences import lost_cores_note, repair_note
from ocsviz.analysis.measures import ALGORITHM_1
from ocsviz.model import Schedule
from ocsviz.model.wording import readable
from ocsviz.scheduling.algorithms import algorithm_summary
from ocsviz.traces import offered_load
from ocsviz.ui.compute import circuits, schedules
from ocsviz.ui.compute.context import Context
from ocsviz.ui.session import state
from ocsviz.ui.sidebar.arrivals import set_load
from ocsviz.ui.widgets import by_hand
from ocsviz.ui.widgets.timeline import HOW_TO_EDIT, coflow_sentence

_LIGHT_LOAD, _USUAL_LOAD = 0.01, 0.5
_NOT_IN_THE_LINK = "A link does not hold this schedule, but the exported scenario file does."
_FOR_NEWCOMERS = (
    "A coflow is one job's transfers, and its CCT is their completion time. Click a bar, or "
    '<button data-choice="learn">start with the lessons</button>.'
)


def footnote(context: Context) -> str:
    return f'<p class="ocsviz-selection">{_words(context)}</p>'


def _words(context: Context) -> str:
    plan, coflow = schedules.ready_plan(context), state.selected_coflow(context.workload)
    if plan is None:
        return ""
    if by_hand.is_on() and by_hand.can_edit(plan) and not by_hand.shown_edit():
        return f"<b>{escape(by_hand.retiming_note(plan, by_hand.plan_to_move(context)))}</b> {HOW_TO_EDIT}"
    if coflow is None and (item := circuits.shown()):
        return f"{escape(item.origin)}. <b>{escape(_own_note(item, plan))}</b> {_NOT_IN_THE_LINK}"
    if coflow is not None:
        return coflow_sentence(plan, coflow)
    load = offered_load(context.workload, context.setting.fabric) if context.problem.has_arrivals else None
    if load is not None and load < _LIGHT_LOAD:
        return (
            f"The offered load is only {readable(100 * load, 2)}%, so the coflows hardly meet. "
            f'<button data-choice="load">Bring the arrivals closer, for {_USUAL_LOAD:.0%}</button>.'
        )
    if plan.algorithm == ALGORITHM_1:
        return _FOR_NEWCOMERS
    own, usual = (utilisation(each).mean() for each in (plan, schedules.plan(context, ALGORITHM_1)))
    summary = escape(algorithm_summary(plan.algorithm))
    return f"{summary} Ports are busy {own:.0%} of the time, against {usual:.0%} under Algorithm 1."


def _own_note(item: circuits.Circuits, plan: Schedule) -> str:
    version = item.history.now or item.original
    if version.fabric == plan.fabric:
        return repair_note(version, plan) if item.made_as == "repair" else ""
    start = " So is the start that it is set against." if item.made_as == "edit" else ""
    return lost_cores_note(version, plan) or f"It is retimed for this fabric, with the same cores and sequence.{start}"


def act_on(choice: str) -> None:
    """Do what a button in the footnote offers."""
    if choice == "learn":
        state.go_to("learn")
    elif choice == "load":
        set_load(_USUAL_LOAD)
