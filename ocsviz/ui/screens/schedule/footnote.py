"""The line under the Schedule screen's timeline: the one thing most worth saying about what is on show."""

from html import escape

from ocsviz.analysis import utilisation
from ocsviz.analysis.differences import lost_cores_note
from ocsviz.analysis.measures import YARDSTICK
from ocsviz.model import Schedule
from ocsviz.model.wording import readable
from ocsviz.scheduling.algorithms import algorithm_label, algorithm_summary
from ocsviz.traces import offered_load
from ocsviz.ui.compute import edits, schedules
from ocsviz.ui.compute.context import Context
from ocsviz.ui.session import state
from ocsviz.ui.sidebar.arrivals import set_load
from ocsviz.ui.widgets.by_hand import retiming_note
from ocsviz.ui.widgets.timeline import HOW_TO_EDIT, coflow_sentence

_LIGHT_LOAD, _USUAL_LOAD = 0.01, 0.5
_NOT_IN_THE_LINK = "A link does not hold your moves, but the exported scenario file does."
_FOR_NEWCOMERS = (
    "A coflow is one job's transfers, and its CCT is the time until the last one ends. Click a bar to follow one, or "
    '<button data-choice="learn">start with the lessons</button>.'
)


def footnote(context: Context) -> str:
    return f'<p class="ocsviz-selection">{_words(context)}</p>'


def _words(context: Context) -> str:
    plan, coflow = schedules.ready_plan(context), state.selected_coflow(context.workload)
    if plan is None:
        return ""
    if edit := edits.shown(context):
        note, is_on = _edit_note(context, edit, plan), state.part(edits.Edits).is_on
        if coflow is None or (note and is_on):
            has_moves = edit.history.now is not None
            return f"<b>{escape(note)}</b> {_NOT_IN_THE_LINK if has_moves else HOW_TO_EDIT * is_on}"
    if coflow is not None:
        return coflow_sentence(plan, coflow)
    load = offered_load(context.workload, context.setting.fabric) if context.setting.use_arrivals else None
    if load is not None and load < _LIGHT_LOAD:
        return (
            f"The offered load is only {readable(100 * load, 2)}%, so the coflows hardly meet. "
            f'<button data-choice="load">Bring the arrivals closer, for {_USUAL_LOAD:.0%}</button>.'
        )
    if plan.algorithm == YARDSTICK:
        return _FOR_NEWCOMERS
    own, usual = (utilisation(each).mean() for each in (plan, schedules.plan(context, YARDSTICK)))
    summary = escape(algorithm_summary(plan.algorithm))
    return f"{summary} Ports are busy {own:.0%} of the time, against {usual:.0%} under Algorithm 1."


def _edit_note(context: Context, edit: edits.Edit, plan: Schedule) -> str:
    version = edit.history.now
    if version is None:
        return retiming_note(schedules.unedited(context, edit), plan) if state.part(edits.Edits).is_on else ""
    if version.fabric == plan.fabric:
        return ""
    is_afresh = edit.algorithm and schedules.ready_plan(context, edit.algorithm)
    unedited = f"{algorithm_label(edit.algorithm)} run afresh" if is_afresh else "what you began with, retimed too"
    yours = lost_cores_note(version, plan) or "Your schedule is retimed for this fabric."
    return f"{yours} “Unedited” is {unedited}."


def act_on(choice: str) -> None:
    """Do what a button in the footnote offers."""
    if choice == "learn":
        state.go_to("learn")
    elif choice == "load":
        set_load(_USUAL_LOAD)
