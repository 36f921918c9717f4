"""Choosing an algorithm, or mixing one from stages."""

from collections.abc import Mapping
from functools import partial

import streamlit as st

from ocsviz.scheduling import ALGORITHMS, ASSIGNMENTS, CIRCUITS, ORDERS, get_algorithm
from ocsviz.scheduling.reserve import book
from ocsviz.ui import state
from ocsviz.ui.text import choices_help

_MIX = "mix"
_LABELS = {name: algorithm.label for name, algorithm in ALGORITHMS.items()} | {_MIX: "Mix your own stages…"}


def algorithm_controls() -> None:
    setting = state.setting()
    algorithm = get_algorithm(setting.algorithm)
    mixed = algorithm.name not in ALGORITHMS
    binding = state.bound("algorithm", _MIX if mixed else algorithm.name, _choose)
    st.selectbox("Algorithm", list(_LABELS), format_func=_LABELS.__getitem__, help=algorithm.summary, **binding)
    if mixed:
        _stage_controls(algorithm.name.split("+"))
    help = "Start no circuit before its coflow arrives, and count CCT from the arrival. The paper has all arrive at 0."
    binding = state.bound("arrivals", setting.use_arrivals, lambda on: state.change(use_arrivals=on))
    st.toggle("Use arrival times", help=help, **binding)


def _choose(name: str) -> None:
    state.change(algorithm="wspt+tau-aware+greedy" if name == _MIX else name)
    st.session_state.wants_search = True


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
