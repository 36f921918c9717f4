"""Learn: how does Algorithm 1 decide, step by step, and what does it guarantee?"""

from functools import partial

import streamlit as st

from ocsviz.analysis.lessons import GLOSSARY, LESSONS, Lesson
from ocsviz.export import Setting
from ocsviz.model.wording import readable
from ocsviz.scheduling import algorithm_label
from ocsviz.ui import state
from ocsviz.ui.context import Context
from ocsviz.ui.screens import guarantees, stepping
from ocsviz.ui.text import md
from ocsviz.ui.timeline import timeline
from ocsviz.ui.widgets import choice, heading, section


def show(context: Context) -> None:
    parts = {
        "Step by step": stepping.show,
        "Lessons": _lessons,
        "Guarantees": guarantees.show,
        "Glossary": _glossary,
    }
    parts[section(heading("Learn", context), "learn_section", list(parts))](context)


def _open(name: str) -> None:
    lesson, setting = LESSONS[name], state.setting()
    if not _open_lesson(setting):
        st.session_state.before_lessons = setting
    st.session_state.lesson = name
    state.put(Setting("sample", lesson.sample, fabric=lesson.fabric))


def _open_lesson(setting: Setting) -> Lesson | None:
    lesson = LESSONS.get(st.session_state.get("lesson", ""))
    return lesson if lesson and (setting.source, setting.name) == ("sample", lesson.sample) else None


def _lessons(context: Context) -> None:
    lesson = _open_lesson(context.setting)
    with st.container(horizontal=True, gap="xsmall"):
        for name, each in LESSONS.items():
            choice(each.title, f"lesson_{name}", each is lesson, partial(_open, name), wide=False)
    if lesson is None:
        st.info("Each lesson loads a tiny scenario with one question. The sliders and other screens work on it too.")
        return
    st.subheader(lesson.question, anchor=False)
    plans = [context.plan(name) for name in ("paper", lesson.rival) if name]
    for at, (column, plan) in enumerate(zip(st.columns(len(plans)), plans, strict=True)):
        with column:
            st.markdown(f"**{algorithm_label(plan.algorithm)}**: weighted CCT {readable(plan.weighted_cct)} ms")
            timeline(
                plan,
                key=f"lesson_timeline_{at}",
                height=300,
                link="lesson",
                span=max(each.makespan for each in plans),
            )
    moved = (
        " (The figures are for the lesson's own setting; you have changed it.)"
        if context.setting.fabric != lesson.fabric
        else ""
    )
    st.info(f"**What to look for.** {md(lesson.look_for)}{moved}")
    if before := st.session_state.get("before_lessons"):
        st.button(
            "Back to my own setting",
            on_click=state.put,
            args=(before,),
            type="tertiary",
            icon=":material/undo:",
        )


def _glossary(_context: Context) -> None:
    entries = [f"**{md(term)}**  \n{md(meaning)}" for term, meaning in GLOSSARY.items()]
    half = (len(entries) + 1) // 2
    for column, part in zip(st.columns(2, gap="large"), (entries[:half], entries[half:]), strict=True):
        column.markdown("\n\n".join(part))
