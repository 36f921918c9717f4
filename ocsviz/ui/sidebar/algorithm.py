"""Choosing an algorithm, or mixing one from stages, and the reading of the paper."""

from collections.abc import Mapping
from functools import partial
from typing import Any

import streamlit as st

from ocsviz.model.readings import READINGS
from ocsviz.scheduling import ALGORITHMS, ASSIGNMENTS, CIRCUITS, ORDERS, get_algorithm
from ocsviz.scheduling.reserve import book
from ocsviz.scheduling.table import FAMILIES
from ocsviz.ui.compute.context import Context
from ocsviz.ui.compute.schedules import own_circuits
from ocsviz.ui.compute.tables import Table
from ocsviz.ui.session import state
from ocsviz.ui.session.address import SCHEDULE
from ocsviz.ui.session.collection import Item
from ocsviz.ui.widgets.controls import named, select, widget_arguments
from ocsviz.ui.widgets.text import choices_help, md

_MIX = "mix"


def algorithm_controls(context: Context | None) -> None:
    """Draw the choice of what is on show: an algorithm's result, or one of the visitor's own schedules."""
    setting = state.setting()
    algorithm = get_algorithm(setting.algorithm)
    mixed = algorithm.origin == "mixed"
    rows = ALGORITHMS | ({} if mixed else {algorithm.name: algorithm})
    by_family = sorted(rows.values(), key=lambda row: list(FAMILIES).index(row.family))
    labels = {row.name: row.label for row in by_family} | {_MIX: "Mix your own stages…"}
    shown = state.named_item(SCHEDULE, Item)
    own = [*state.collection().all(Table), *(own_circuits(context) if context else []), *filter(None, [shown])]
    labels = {item.id: f"Yours: {item.name}" for item in own} | labels
    chosen, help = (shown.id, f"{shown.origin}.") if shown else (_MIX if mixed else algorithm.name, algorithm.summary)
    select("Algorithm", "algorithm", labels, chosen, _choose, help=md(help))
    if mixed and not shown:
        _stage_controls(algorithm.name.split("+"))


def reading_control(name: str = "reading", **options: Any) -> None:
    st.segmented_control(
        "Reading of the paper",
        list(READINGS),
        format_func=str.capitalize,
        required=True,
        help=f"The paper allows two readings of its five algorithms.  \n{choices_help(READINGS)}",
        width="stretch",
        **widget_arguments(
            name, state.setting().reading, lambda reading: state.change(reading=reading), given_as="default"
        ),
        **options,
    )


def _choose(name: str) -> None:
    if state.collection().get(name, Item):
        state.show(name)
    else:
        state.choose_algorithm("wspt+tau-aware+greedy" if name == _MIX else name)


def _stage_controls(stages: list[str]) -> None:
    def replace_stage(at: int, name: str) -> None:
        now = state.setting().algorithm.split("+")  # another stage may have changed since this box was drawn
        before = [*(now if len(now) > 1 else stages), "greedy"][:3]
        order, assign, circuits = (name if place == at else old for place, old in enumerate(before))
        state.choose_algorithm(f"{order}+reserve" if assign == "reserve" else f"{order}+{assign}+{circuits}")

    tables: dict[str, Mapping[str, object]] = {
        "Order": ORDERS,
        "Assign cores": {**ASSIGNMENTS, "reserve": book},
        "Start circuits": CIRCUITS,
    }
    for at, (stage, (label, table)) in enumerate(zip(stages, tables.items(), strict=False)):
        select(label, f"stage_{at}", named(table), stage, partial(replace_stage, at), help=choices_help(table))
