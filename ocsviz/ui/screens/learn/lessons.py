"""The lessons: an idea, a prediction, and then the schedule that answers it."""

from dataclasses import dataclass, field, replace
from functools import partial
from itertools import groupby
from pathlib import Path
from typing import Literal

import numpy as np
import streamlit as st

from ocsviz.analysis.measures import ALGORITHM_1
from ocsviz.model import Fabric, Schedule
from ocsviz.request import Setting, from_query, to_query
from ocsviz.request.link import PARAMETERS
from ocsviz.standalone import lessons_page
from ocsviz.teaching import card
from ocsviz.teaching.course import LESSONS, Lesson
from ocsviz.ui.compute import schedules
from ocsviz.ui.compute.context import Context
from ocsviz.ui.live import feeds
from ocsviz.ui.session import actions, state
from ocsviz.ui.session.address import FILE
from ocsviz.ui.sidebar.algorithm import reading_control
from ocsviz.ui.sidebar.fabric import delta_alone
from ocsviz.ui.widgets.controls import select
from ocsviz.ui.widgets.downloads import download
from ocsviz.ui.widgets.text import md
from ocsviz.ui.widgets.timeline import timeline
from ocsviz.viewer.drawing import Drawing, Look, Marks

_VIEW = "lesson"
_WORKLOADS = {"preset", "sample", "generator", "flows", "case", FILE}  # the parameters of a link that choose one
_EXAMPLE = "one-long-circuit"


@dataclass
class _Progress:
    """What the visitor predicted, by lesson. It is empty where the clicker showed the answer."""

    guesses: dict[str, str] = field(default_factory=dict)


def show(context: Context) -> None:
    name = state.view(_VIEW)
    actions.on("clicker", _click)
    if not is_on_contents():
        _navigation(name)
        _lesson(context, name)
        return
    link = {key: text for key, text in st.query_params.items() if key in (*PARAMETERS, FILE)}
    with st.container():
        if name and state.visitor().opened_as:  # the link lacks the lesson's sample
            if name in LESSONS and not link.keys() & _WORKLOADS:
                _open(name, link)
                st.rerun()
            cause = "another workload than its lesson's" if name in LESSONS else f"no lesson of ours ({md(name[:30])})"
            st.warning(f"This link names {cause}, so here is the list of lessons.")
    state.set_view(_VIEW, None)
    _contents(context)


def is_on_contents() -> bool:
    """Tell whether the list of lessons is on show, with its own example in place of the sidebar's workload."""
    lesson = LESSONS.get(state.view(_VIEW))
    return lesson is None or ("sample", lesson.sample) != (state.setting().source, state.setting().name)


def _open(name: str, link: dict[str, str] | None = None) -> None:
    """Borrow a lesson's setting, changed by any parameters of a link."""
    state.instance(_Progress).guesses.pop(name, None)
    state.set_view(_VIEW, name)
    setting = LESSONS[name].setting((state.own_setting() or state.setting()).reading)
    state.borrow(from_query(to_query(setting) | (link or {}))[0])


def _contents(context: Context) -> None:
    left, right = st.columns([7, 1], vertical_alignment="center")
    with left:
        st.html(
            "<p data-clicker>Jobs in a data centre send data between servers through optical switches, and a scheduler "
            "decides what goes when. These short lessons assume nothing. Each loads a tiny example like the one below, "
            "and asks for your prediction. PageDown and PageUp step through them.</p>"
        )
    with right:
        st.button("Start", on_click=_open, args=(next(iter(LESSONS)),), type="primary", icon=":material/play_arrow:")
    example = _example(context)
    look = Look(260, player="picture", compact=True, now=example.plan.first_sending)
    timeline("lesson_example", example, look, follow=_example)
    with st.container(key="lesson_list", gap=None):
        for group, names in groupby(LESSONS, lambda name: LESSONS[name].group):
            with st.container(horizontal=True, vertical_alignment="center"):
                st.caption(group, width=160)
                for name in names:
                    st.button(_numbered(name), f"lesson_{name}", on_click=_open, args=(name,), type="tertiary")
    download("The lessons as one HTML file", "lessons.html", lessons_page, "It opens from disk, with no server.")


def _example(context: Context) -> Drawing:
    """Return a schedule on one core, with the sidebar's δ, that is small enough for a first look."""
    fabric = context.setting.fabric
    setting = Setting("sample", _EXAMPLE, fabric=Fabric(fabric.rates[:1], fabric.delta))
    return Drawing(schedules.plan(Context.of(setting), "paper"))


def _numbered(name: str) -> str:
    return f"{list(LESSONS).index(name) + 1} · {LESSONS[name].title}"


def _navigation(name: str) -> None:
    names = list(LESSONS)
    following = names[names.index(name) + 1 :]
    with st.container(key="lesson_steps", horizontal=True, vertical_alignment="center"):
        labels = {each: _numbered(each) for each in names}
        select("Lesson", "lesson", labels, name, _open, label_visibility="collapsed", width=270)
        kind: Literal["primary", "secondary"] = "primary" if name in state.instance(_Progress).guesses else "secondary"
        label, onward = "On to the guarantees", partial(state.set_view, "tab", "guarantees")
        if following:
            label, onward = "Next lesson", partial(_open, following[0])
        st.button(label, on_click=onward, type=kind, icon=":material/chevron_right:")
        st.button("Ask me again", on_click=_open, args=(name,), type="tertiary", icon=":material/replay:")


def _plans(lesson: Lesson, context: Context) -> list[Schedule]:
    return [schedules.plan(context.without_arrivals(), algorithm) for algorithm in lesson.panels]


def _is_asking(name: str, context: Context) -> bool:
    """Tell whether a lesson shows its question. In another setting than its own, it shows the explanation."""
    own = Context.of(LESSONS[name].setting(context.setting.reading))
    return name not in state.instance(_Progress).guesses and context.key == own.key


def _lesson(context: Context, name: str) -> None:
    lesson, guesses = LESSONS[name], state.instance(_Progress).guesses
    own, is_asking = Context.of(lesson.setting(context.setting.reading)), partial(_is_asking, name)
    question, guess = lesson.ask(*_plans(lesson, own)), guesses.get(name)

    def text(each: Context) -> str:
        if is_asking(each):
            return card.asking(lesson.idea, question)
        verdict = card.verdict(question, guess or "") if each.key == own.key else card.ELSEWHERE
        return card.answering(lesson.idea, question, verdict, lesson.explain(*_plans(lesson, each)))

    def predict(choice: str) -> None:
        if choice in question.choices:
            guesses[name] = choice

    feeds.html(context, "lesson_card", text, on_choice=predict)
    st.html(Path(__file__).with_name("lesson_on_a_phone.css"))
    with st.container(key="phone_controls"):
        if lesson.invites_reading:
            reading_control("reading_beside_lesson", label_visibility="collapsed")
        else:
            delta_alone(live=context.follows_drags)
    if len(lesson.panels) == 1 or is_asking(context):
        _picture(context, name, is_asking(context))
    else:
        _side_by_side(context, name)


def _panel(lesson: Lesson, at: int, context: Context) -> Drawing:
    return Drawing(_plans(lesson, context)[at])


def _cost_bar(lesson: Lesson, at: int, context: Context) -> str:
    costs = [plan.weighted_cct for plan in _plans(lesson, context)]
    return card.cost_bar(list(lesson.panels.values())[at], costs[at], max(costs))


def _headroom(lesson: Lesson, context: Context) -> float | None:
    """Return how far the time axis must reach for the drag that a lesson invites. It holds still during one."""
    if lesson.drag_to is None:
        return None
    setting = context.setting
    dragged = Context.of(replace(setting, fabric=replace(setting.fabric, delta=lesson.drag_to)))
    return max(plan.makespan for plan in _plans(lesson, dragged))


def _click(step: object) -> None:
    """Step for a presenter's clicker: from a question to its answer, and from there to the next lesson."""
    names, name, guesses = list(LESSONS), state.view(_VIEW), state.instance(_Progress).guesses
    if is_on_contents():
        if step == 1:
            _open(names[0])
    elif (is_asking := _is_asking(name, Context.of(state.setting()))) and step == 1:
        guesses[name] = ""
    elif step == -1 and not is_asking:
        _open(name)
    elif step in (1, -1) and 0 <= (at := names.index(name) + (1 if step == 1 else -1)) < len(names):
        _open(names[at])
        if step == -1:
            guesses[names[at]] = ""


def _picture(context: Context, name: str, is_asking: bool) -> None:
    lesson = LESSONS[name]
    follow = partial(_panel, lesson, list(lesson.panels).index(ALGORITHM_1))
    plan = follow(context).plan
    look = lesson.picture_look(plan, _headroom(lesson, context), is_asking=is_asking)
    marks = Marks(hidden=np.arange(plan.n_circuits * is_asking))
    timeline(f"lesson_{name}_picture", Drawing(plan), look, marks, follow=follow)


def _side_by_side(context: Context, name: str) -> None:
    lesson = LESSONS[name]
    look = lesson.panel_look(_plans(lesson, context)[0], _headroom(lesson, context))
    for at, column in enumerate(st.columns(len(lesson.panels))):
        with column, st.container(gap=None):
            feeds.html(context, f"lesson_cost_{at}", partial(_cost_bar, lesson, at))
            timeline(f"lesson_{name}_{at}", _panel(lesson, at, context), look, follow=partial(_panel, lesson, at))
