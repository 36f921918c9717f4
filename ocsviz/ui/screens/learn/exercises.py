"""The exercises: schedule a few flows by hand, and try to reach the optimum. The answer is in the address."""

from dataclasses import dataclass, field
from functools import partial
from html import escape
from random import randint
from typing import Any

import streamlit as st

from ocsviz.model import Schedule, SettingError
from ocsviz.model.wording import counted, readable, time_words
from ocsviz.teaching.exercises import EXERCISES, MOST_NUMBER, Exercise, answer_of, exercise
from ocsviz.teaching.wording import listed
from ocsviz.ui.compute import cache
from ocsviz.ui.compute.context import Context
from ocsviz.ui.live import feeds
from ocsviz.ui.session import state
from ocsviz.ui.session.history import History
from ocsviz.ui.widgets.controls import select
from ocsviz.ui.widgets.text import md
from ocsviz.ui.widgets.timeline import HOW_TO_EDIT, after_move, timeline
from ocsviz.viewer.drawing import Drawing, Editing, Look

_EXERCISE, _ANSWER = "exercise", "answer"
_FIRST = next(iter(EXERCISES))
_SAME = 1 + 1e-9
_HEIGHT, _ROOM_FOR_LABELS = 360, 1.08


@dataclass
class _Work:
    """The answers so far, by exercise; and the help that is on show, with its exercise."""

    histories: dict[str, History[str]] = field(default_factory=dict)
    help: tuple[str, str] = ("", "")


def _solved(name: str) -> Exercise:
    _ = (chosen := exercise(name)).optimum  # which it then keeps
    return chosen


def _chosen() -> tuple[str, Exercise]:
    name = state.view(_EXERCISE, _FIRST)
    try:
        return name, cache.cached(("exercise", name), lambda _: _solved(name), "Drawing an exercise")
    except SettingError:
        st.warning(f"This link names no exercise that we have ({md(name[:30])}), so here is the first, unanswered.")
        return _FIRST, EXERCISES[_FIRST]


def _history(name: str, chosen: Exercise) -> History[str]:
    """Return an exercise's answers, of which the one in force is always the address's."""
    answer = (state.view(_ANSWER) if state.view(_EXERCISE, _FIRST) == name else "") or chosen.first_answer
    try:
        chosen.scheduled(answer)
    except SettingError as error:
        st.warning(
            f"The answer in this link is damaged, so it gets no score. {md(error)} You see the opening schedule."
        )
        answer = chosen.first_answer
    history = state.instance(_Work).histories.get(name, History(answer))
    return history if history.now == answer else history.then(answer)


def _put(name: str, history: History[str] | None) -> None:
    if history:
        state.instance(_Work).histories[name] = history
    state.set_view(_EXERCISE, name)
    state.set_view(_ANSWER, history and history.now)


def _open(name: str) -> None:
    _put(name, state.instance(_Work).histories.get(name))


def _edit(name: str, chosen: Exercise, command: Any) -> None:
    history = state.instance(_Work).histories[name].after(command, chosen.first_answer)
    if plan := after_move(chosen.scheduled(history.now), command):
        history = history.then(answer_of(plan))
    _put(name, history)


def show(_context: Context) -> None:
    with st.container():
        name, chosen = _chosen()
        history = state.instance(_Work).histories[name] = _history(name, chosen)
    _sidebar(chosen)
    plan, work = chosen.scheduled(history.now), state.instance(_Work)
    is_best = plan.weighted_cct <= chosen.optimum.weighted_cct * _SAME
    help = work.help[1] if work.help[0] == name else ""
    _navigation(name, chosen, help, is_best=is_best)
    is_answered = history.now != chosen.first_answer
    feeds.clickable_html("exercise_card", _card(chosen, plan, help, is_answered=is_answered), None)
    span = _ROOM_FOR_LABELS * chosen.opening.makespan
    look = Look(_HEIGHT, "both", by_weight=True, side="both", link=f"exercise_{name}", span=span, compact=True)
    if help == "solution":
        timeline("exercise", Drawing(chosen.optimum, "One best schedule"), look)
    else:
        editing = Editing(True, bool(history.past), bool(history.undone), can_leave=False, can_reset=is_answered)
        timeline(
            "exercise", Drawing(plan, "Your schedule"), look, editing=editing, on_edit=partial(_edit, name, chosen)
        )


def _sidebar(chosen: Exercise) -> None:
    """Say what the sidebar's controls would, since none of them bears on an exercise."""
    rates = [readable(rate) for rate in chosen.fabric.rates]
    st.sidebar.markdown(
        f"**This exercise's switch**  \nIt has {counted(len(rates), 'core')}, of {listed(rates)} MB/ms. "
        f"A circuit takes δ = {time_words(chosen.fabric.delta)} to set up before it sends.\n\n"
        "**Algorithm 1**  \nA published scheduler, here as its pseudocode reads.\n\n"
        f"**To move a circuit**  \n{HOW_TO_EDIT}\n\n"
        "**To hand it in**  \nCopy this page's address. It holds your answer to this one exercise, and is scored "
        "afresh when it is opened."
    )


def _navigation(name: str, chosen: Exercise, help: str, *, is_best: bool) -> None:
    labels = {each: f"{at} · {row.title}" for at, (each, row) in enumerate(EXERCISES.items(), 1)}
    following = list(labels)[list(labels).index(name) + 1 :] if name in labels else []

    def toggle(kind: str, label: str, back: str, icon: str) -> None:
        wanted = (name, "" if help == kind else kind)
        st.button(
            back if help == kind else label,
            f"help_{kind}",
            None,
            setattr,
            (state.instance(_Work), "help", wanted),
            type="tertiary",
            icon=icon,
            width=125,  # for either label, so that the other button stays where it is
        )

    with st.container(horizontal=True, vertical_alignment="center"):
        select(
            "Exercise",
            "exercise",
            labels | {name: labels.get(name, chosen.title)},
            name,
            _open,
            label_visibility="collapsed",
            width=260,
        )
        st.button(
            "Next exercise",
            on_click=_open,
            args=following[:1],
            type="primary" if is_best else "secondary",
            icon=":material/chevron_right:",
            disabled=not following,
        )
        st.button(
            "A random one",
            on_click=lambda: _open(str(randint(1, MOST_NUMBER))),
            type="tertiary",
            icon=":material/casino:",
        )
        st.space("stretch")
        toggle("hint", "Hint", "Hide the hint", ":material/lightbulb:")
        toggle("solution", "Solution", "Back to mine", ":material/visibility:")


def _card(chosen: Exercise, plan: Schedule, help: str, *, is_answered: bool) -> str:
    who, is_ = ("You", "are") if is_answered else ("The start", "is")
    mine, theirs, best = (each.weighted_cct for each in (plan, chosen.algorithm_1, chosen.optimum))
    longest = max(mine, theirs, chosen.opening.weighted_cct)
    bars = "".join(
        f'<span>{label}</span><span><i style="width: {cost / longest:.1%}"></i></span><b>{readable(cost)} ms</b>'
        for label, cost in ((who, mine), ("Algorithm 1", theirs), ("The optimum", best))
    )
    beaten = " You beat Algorithm 1." if is_answered and mine * _SAME < theirs else ""
    verdict = (
        "<b>That is the optimum.</b>"
        if mine <= best * _SAME
        else f"{who} {is_} {mine / best - 1:.1%} above the optimum."
    )
    where = "to change their order" if chosen.fabric.n_cores == 1 else "past each other, or down to another core"
    advice = (
        f"<b>Hint.</b> {escape(chosen.hint)}" if help == "hint" else f"<b>Drag the bars under “Core 0”</b> {where}."
    )
    return (
        f'<div class="lesson-card"><div><p>{escape(chosen.task)}</p><p>{advice}</p></div>'
        f'<div class="lesson-turn" aria-live="polite"><p>Make the weighted sum of completion times small.<br>'
        f"{verdict}{beaten}</p>"
        f'<div class="exercise-score">{bars}</div></div></div>'
    )
