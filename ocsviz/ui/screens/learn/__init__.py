"""Learn: what is all this, how does Algorithm 1 decide, and what does it guarantee?"""

from pathlib import Path

import streamlit as st

from ocsviz.ui.compute.context import Context
from ocsviz.ui.screens.learn import glossary, guarantees, lessons, stepping
from ocsviz.ui.widgets.controls import kept_choice, tabs
from ocsviz.ui.widgets.heading import heading

_TABS = {"lessons": "Lessons", "step-by-step": "Step by step", "guarantees": "Guarantees", "glossary": "Glossary"}
_PARTS = dict(zip(_TABS, (lessons.show, stepping.show, guarantees.show, glossary.show), strict=True))


def show(context: Context) -> None:
    st.html(Path(__file__).with_name("learn.css"))
    has_own_example = kept_choice("tab", _TABS)[0] == "lessons" and lessons.is_on_contents()
    _PARTS[tabs(heading("Learn", None if has_own_example else context), _TABS)](context)
