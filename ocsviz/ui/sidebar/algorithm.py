"""Choosing an algorithm, or mixing one from stages, and the reading of the paper."""

from collections.abc import Mapping
from functools import partial

import streamlit as st

from ocsviz.model.readings import READINGS
from ocsviz.scheduling import ALGORITHMS, ASSIGNMENTS, CIRCUITS, ORDERS, get_algorithm
from ocsviz.scheduling.reserve import book
from ocsviz.scheduling.table import FAMILIES
from ocsviz.ui import state
from ocsviz.ui.text import choices_help, md

_MIX = "mix"


def algorithm_controls() -> None:
    setting = state.setting()
    algorithm = get_algorithm(setting.algorithm)
    mixed = algorithm.origin == "mixed"
    rows = ALGORITHMS | ({} if mixed else {algorithm.name: algorithm})
    by_family = sorted(rows.values(), key=lambda row: list(FAMILIES).index(row.family))
    labels = {row.name: row.label for row in by_family} | {_MIX: "Mix your own stages…"}
    binding = state.bound("algorithm", _MIX if mixed else algorithm.name, choose_algorithm)
    st.selectbox("Algorithm", list(labels), format_func=labels.__getitem__, help=md(algorithm.summary), **binding)
    if mixed:
        _stage_controls(algorithm.name.split("+"))
    st.segmented_control(
        "Reading of the paper",
        list(READINGS),
        format_func=str.capitalize,
        required=True,
        help=f"The paper allows two readings of its five algorithms.  \n{choices_help(READINGS)}",
        width="stretch",
        **state.bound("reading", setting.reading, lambda reading: state.change(reading=reading)),
    )


def choose_algorithm(name: str) -> None:
    """Take an algorithm, and start it if it runs on request."""
    state.change(algorithm="wspt+tau-aware+greedy" if name == _MIX else name)
    state.visitor().wants_search = True


def _stage_controls(stages: list[str]) -> None:
    def replace_stage(at: int, name: str) -> None:
        order, assign, circuits = (name if place == at else old for place, old in enumerate([*stages, "greedy"][:3]))
        state.change(algorithm=f"{order}+reserve" if assign == "reserve" else f"{order}+{assign}+{circuits}")

    tables: dict[str, Mapping[str, object]] = {
        "Order": ORDERS,
        "Assign cores": {**ASSIGNMENTS, "reserve": book},
        "Start circuits": CIRCUITS,
    }
    for at, (stage, (label, table)) in enumerate(zip(stages, tables.items(), strict=False)):
        help = choices_help(table)
        st.selectbox(label, list(table), help=help, **state.bound(f"stage_{at}", stage, partial(replace_stage, at)))
