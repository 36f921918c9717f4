"""Learn: what is all this, how does Algorithm 1 decide, and what does it guarantee?"""

from pathlib import Path

import streamlit as st

from ocsviz.ui import state
from ocsviz.ui.context import Context
from ocsviz.ui.screens import glossary, guarantees, lessons, stepping
from ocsviz.ui.widgets import heading, section

_PARTS = {
    "Lessons": lessons.show,
    "Step by step": stepping.show,
    "Guarantees": guarantees.show,
    "Glossary": glossary.show,
}


def show(context: Context) -> None:
    st.html(Path(__file__).with_suffix(".css"))
    if state.view("tab") in ("", "lessons") and lessons.is_on_contents():  # the sidebar's workload is not on show
        row = st.container(horizontal=True, vertical_alignment="center")
        row.title("Learn", anchor=False)
    else:
        row = heading("Learn", context)
    _PARTS[section(row, "learn_section", list(_PARTS))](context)
