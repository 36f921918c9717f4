"""Learn: what is all this, how does Algorithm 1 decide, and what does it guarantee?"""

from pathlib import Path

import streamlit as st

from ocsviz.teaching import card
from ocsviz.ui.compute.context import Context
from ocsviz.ui.screens.learn import exercises, glossary, guarantees, lessons, stepping
from ocsviz.ui.widgets.controls import kept_choice, tabs
from ocsviz.ui.widgets.heading import heading

_TABS = {
    "lessons": ("Lessons", lessons.show),
    "exercises": ("Exercises", exercises.show),
    "step-by-step": ("Step by step", stepping.show),
    "guarantees": ("Guarantees", guarantees.show),
    "glossary": ("Glossary", glossary.show),
}
_LABELS = {name: label for name, (label, _) in _TABS.items()}


def is_in_a_lesson() -> bool:
    return kept_choice("tab", _LABELS)[0] == "lessons" and not lessons.is_on_contents()


def is_in_an_exercise() -> bool:
    return kept_choice("tab", _LABELS)[0] == "exercises"


def show(context: Context) -> None:
    st.html(card.STYLE)
    st.html(Path(__file__).with_name("learn.css"))
    part = kept_choice("tab", _LABELS)[0]
    has_own_example = is_in_an_exercise() or (part == "lessons" and lessons.is_on_contents())
    row, _ = heading("Learn", None if has_own_example else context)
    _TABS[tabs(row, _LABELS)][1](context)
