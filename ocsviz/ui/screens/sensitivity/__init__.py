"""Sensitivity: what matters most, where is a target missed, and what happens as one or two parameters change?"""

import streamlit as st

from ocsviz.scheduling import algorithm_label
from ocsviz.ui.compute.context import Context
from ocsviz.ui.screens.sensitivity import limit, replication, sweep_form, what_matters
from ocsviz.ui.session import state
from ocsviz.ui.session.address import SCHEDULE
from ocsviz.ui.session.collection import Item
from ocsviz.ui.widgets.controls import tabs
from ocsviz.ui.widgets.heading import heading, how_to_read
from ocsviz.ui.widgets.text import md

_PAPERS = "the-papers-experiments"
_TABS = {
    "what-matters": "What matters",
    "find-a-limit": "Find a limit",
    "sweep": "Sweep",
    _PAPERS: "The paper's experiments",
}
_ANSWERS = {"what-matters": what_matters.show, "find-a-limit": limit.show}


def show(context: Context) -> None:
    has_own_setting = state.view("tab") == _PAPERS
    row, below = heading("Sensitivity", None if has_own_setting else context)
    part = tabs(row, _TABS)
    if part not in _ANSWERS:
        (replication if part == _PAPERS else sweep_form).show(context)
        return
    if own := state.named_item(SCHEDULE, Item):
        label = md(algorithm_label(context.setting.algorithm))
        st.markdown(f"This is about **{label}**, since **{md(own.name)}** is no algorithm that can be run again.")
    _ANSWERS[part](context, how_to_read(below, context))
