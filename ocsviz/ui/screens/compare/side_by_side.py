"""Two schedules side by side: algorithms' results, the visitor's own, or the pinned one."""

from collections.abc import Callable
from functools import partial
from html import escape
from typing import Any, Literal, NamedTuple

import numpy as np
import streamlit as st

from ocsviz.analysis import METRICS, explain_wait, last_circuit
from ocsviz.analysis.differences import coflow_changes, relative_change, same_coflows, sooner_and_later
from ocsviz.analysis.measures import ALGORITHM_1, Shown, shown_in
from ocsviz.model import Schedule
from ocsviz.plots.winners import winners
from ocsviz.request.caption import fabric_words
from ocsviz.scheduling import ALGORITHMS, algorithm_label
from ocsviz.scheduling.algorithms import PACKETS
from ocsviz.ui.compute import circuits, schedules
from ocsviz.ui.compute.context import Context
from ocsviz.ui.compute.schedules import NoScheduleError
from ocsviz.ui.live import feeds
from ocsviz.ui.screens.compare import bad_case
from ocsviz.ui.session import state
from ocsviz.ui.session.address import SCHEDULE
from ocsviz.ui.widgets import no_schedule
from ocsviz.ui.widgets.charts import chart
from ocsviz.ui.widgets.controls import control, select
from ocsviz.ui.widgets.text import md
from ocsviz.ui.widgets.timeline import coflow_sentence, timeline
from ocsviz.viewer.drawing import Drawing, Look

_PINNED = "the pin"  # no algorithm's name has a space
VIEWS = {"left": "Compare", "right": "With"}
_TIMELINE_HEIGHT, _TABLE_HEIGHT = 430, 380
_SHORT_TIMELINE_HEIGHT = 345  # leaves room on a laptop for a search's outcome above, and its reason below
_ROWS_IN_VIEW = 9


class Side(NamedTuple):
    """One of the two. `follow` gives its schedule during a drag, unless it stays as it is."""

    name: str
    plan: Schedule
    follow: Callable[[Context], Schedule] | None = None

    def at(self, context: Context) -> Schedule:
        return self.follow(context) if self.follow else self.plan


def show(context: Context, caption_row: Any) -> list[Schedule]:
    """Draw the two, and return their schedules. The button that looks for a bad case goes in the `caption_row`."""
    menus, choices = st.columns(2, gap="medium"), _choices(context)
    current = state.view(SCHEDULE) if state.view(SCHEDULE) in choices else context.setting.algorithm
    defaults = (
        (_PINNED, current) if _PINNED in choices else (ALGORITHM_1, "reserve" if current == ALGORITHM_1 else current)
    )
    chosen, sides = [], list[Side | None]()
    for column, (view, label), default in zip(menus, VIEWS.items(), defaults, strict=True):
        choice = state.view(view) if state.view(view) in choices else default
        with column:
            select(label, f"pair_{view}", choices, choice, partial(state.set_view, view), label_visibility="collapsed")
            with st.container():
                if state.view(view) not in ("", choice):
                    st.warning("The schedule that was chosen here is gone, or gets no score in this setting.")
                sides.append(sides[0] if choice in chosen else _side(context, choice))
        chosen.append(choice)
    with st.container():
        has_news = bad_case.show(context, chosen[0], chosen[1], caption_row)
    columns = st.columns(2, gap="medium")

    if PACKETS in chosen:
        st.caption(
            "The packet switch is drawn as one core with the total rate and no set-ups. A “circuit” there is a "
            "spell of sending, which a flow of higher priority may interrupt at any instant."
        )
    first, second = sides
    look = Look(_TIMELINE_HEIGHT, "both", by_weight=True, link="pair")
    if has_news:
        look = look._replace(height=_SHORT_TIMELINE_HEIGHT, side=sides[1] and _side_waited_for(sides[1].plan))
    for column, view, side, other in zip(columns, VIEWS, sides, (None, first), strict=True):
        if side:
            with column, st.container(gap="xsmall"):
                _draw(context, f"pair_{view}", side, other, look)
    with st.container():
        if _PINNED in chosen and (pin := circuits.pinned()):
            st.caption(f"Pinned: {md(Context.of(pin.setting).caption)}.")
    if first and second:
        _winners_and_losers(context, first, second)
    return list(dict.fromkeys(side.plan for side in sides if side))


def _choices(context: Context) -> dict[str, str]:
    """Return the label of all that can be put on a side."""
    choices = {id: algorithm_label(plan.algorithm) for id, plan in schedules.own_plans(context).items()}
    choices |= {name: algorithm_label(name) for name in (*ALGORITHMS, context.setting.algorithm, PACKETS)}
    if pin := circuits.pinned():
        other = "" if pin.setting.title == context.setting.title else f"{pin.setting.title}, "
        return {_PINNED: f"{pin.name}: {other}{fabric_words(pin.setting.fabric)}"} | choices
    return choices


def _side(context: Context, choice: str) -> Side | None:
    """Return what a choice stands for, or else say why it has no schedule."""
    if choice == _PINNED and (pin := circuits.pinned()):
        return Side("the pinned setting", pin.plan(pin.setting))
    try:
        follow = partial(schedules.plan, name=choice)
        plan = follow(context)
        return Side(algorithm_label(plan.algorithm), plan, follow)
    except NoScheduleError as error:
        no_schedule.status(error)
        return None


def _side_waited_for(plan: Schedule) -> Literal["egress"] | None:
    """Return the side to draw, if the usual ingress lanes would hide what the selected coflow waited for."""
    if (coflow := state.selected_coflow(plan.workload)) is None:
        return None
    wait = explain_wait(plan, last_circuit(plan, coflow))
    ingress, egress = (np.diff(wait.edges)[holder >= 0].sum() for holder in (wait.ingress, wait.egress))
    return "egress" if egress > ingress else None


def _draw(context: Context, key: str, side: Side, other: Side | None, look: Look) -> None:
    feeds.html(context, f"{key}_figures", partial(_figures, side, other))
    follow = (lambda at: Drawing(side.at(at), side.name)) if side.follow else None
    timeline(f"{key}_timeline", Drawing(side.plan, side.name), look, follow=follow)
    feeds.html(context, f"{key}_selection", lambda at: _selection(side.at(at), hint=other is None), later=True)


def _selection(plan: Schedule, *, hint: bool) -> str:
    """Return when the selected coflow completes, and what held it up."""
    coflow = state.selected_coflow(plan.workload)
    if coflow is not None:
        text = coflow_sentence(plan, coflow)
    else:
        text = "Click a bar, a dot or a table row to follow one coflow in both." if hint else ""
    return f'<p class="ocsviz-{"caption" if coflow is None else "selection"}" style="min-height: 2.7em">{text}</p>'


def _figures(side: Side, other: Side | None, context: Context) -> str:
    """Return a side's main figures, each with its change from the other side's."""
    try:
        plan, before = side.at(context), other and other.at(context)
    except NoScheduleError as error:
        return escape(str(error))
    cells = []
    for name in shown_in(Shown.SIDE_BY_SIDE):
        metric = METRICS[name]
        value = metric.measure(plan)
        change = f", {relative_change(metric.measure(before), value)}" if before else ""
        cells.append(f'<div><span>{metric.label}{change}</span><b data-metric="{name}">{metric.words(value)}</b></div>')
    return f'<div class="ocsviz-headline">{"".join(cells)}</div>'


def _winners_and_losers(context: Context, first: Side, second: Side) -> None:
    st.subheader("Winners and losers", anchor=False)
    workload = second.plan.workload
    if not same_coflows(first.plan.workload, workload):
        st.markdown("The two settings have different coflows, so those cannot be compared one by one.")
        return

    def sentence(at: Context) -> str:
        return escape(sooner_and_later(first.at(at), second.at(at), second.name))

    feeds.html(context, "pair_sentence", sentence, later=True)
    selected = state.selected_coflow(workload)
    left, right = st.columns(2, gap="medium")
    with left:
        dots = winners(first.plan, second.plan, (first.name, second.name), selected)
        chart(dots, "winners", partial(state.select_coflow, workload))
    with right:
        _changes(first.plan, second.plan, selected)


def _changes(first: Schedule, second: Schedule, selected: int | None) -> None:
    table = coflow_changes(first, second).round(2)

    def picked(event: Any) -> int | None:
        return next((int(table.index[row]) for row, _ in event.selection.cells), None)

    choose = partial(state.select_coflow, second.workload)
    key, callback = control("changes", selected, choose, tuple(table.index), picked)
    cells = [] if selected is None else [(table.index.get_loc(selected), "Coflow")]
    st.dataframe(
        table,
        hide_index=True,
        height=_TABLE_HEIGHT if len(table) > _ROWS_IN_VIEW else "content",
        column_config=dict.fromkeys(table.columns[1:], st.column_config.NumberColumn(format="localized")),
        key=key,
        on_select=callback,
        selection_mode="single-cell",
        selection_default={"selection": {"cells": cells}},
    )
