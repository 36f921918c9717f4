"""Typing a small workload beside its picture. Each edit applies at once. ``web/grid.js`` draws the rows."""

from dataclasses import dataclass, field
from functools import partial
from typing import Any
from uuid import uuid4

import streamlit as st

from ocsviz.model import TraceError, Workload
from ocsviz.model.wording import time_words
from ocsviz.request import Setting
from ocsviz.request.typed_link import MOST_FLOWS, TYPED, workload_query
from ocsviz.scheduling import algorithm_label
from ocsviz.traces.typed import CellError, flow_rows, workload_from_rows
from ocsviz.ui.compute import schedules
from ocsviz.ui.compute.context import Context
from ocsviz.ui.live.components import component
from ocsviz.ui.session import actions, state
from ocsviz.ui.session.address import with_flows
from ocsviz.ui.session.collection import OwnWorkload
from ocsviz.ui.widgets import by_hand
from ocsviz.ui.widgets.text import md
from ocsviz.ui.widgets.timeline import timeline
from ocsviz.viewer.drawing import Drawing, Look

_MOST_FLOWS = 200
_MOST_ROWS, _LONGEST_CELL = 5000, 200  # that the browser may send, as after a paste


@dataclass
class _Rows:
    """The rows as typed, which may not be a workload yet, and the fingerprint of the last one that they were."""

    workload: str = ""
    cells: list[list[str]] = field(default_factory=list)
    fault: CellError | None = None
    token: str = field(default_factory=lambda: uuid4().hex)


def fits(context: Context) -> bool:
    return context.workload.n_flows <= _MOST_FLOWS


def start_afresh_button(place: Any, **look: Any) -> None:
    help = "Begin a new workload. This one stays as it is."
    place.button("Start afresh with one flow", None, help, state.defer, (_start_afresh,), **look)


def _start_afresh() -> None:
    one_flow = workload_from_rows([["job", "0", "0", "100", "1", "0"]])
    typed = with_flows(state.setting(), TYPED, one_flow, is_public=True)
    state.start_afresh(state.collection().add(OwnWorkload(TYPED, "Typed", typed, is_typed=True)).setting)
    state.visitor().instances.pop(_Rows, None)


def keep_edited(before: Setting, workload: Workload, *, is_public: bool = False) -> Setting:
    """Keep the edited flows of a setting as a new workload beside it, and return that one's setting."""
    name = by_hand.edited_name(before.title)
    edited = with_flows(state.setting(), TYPED if is_public else name, workload, is_public=is_public)
    return state.collection().add(OwnWorkload(name, f"Edited from {before.title}", edited, is_typed=True)).setting


def show(context: Context) -> None:
    rows, setting = state.instance(_Rows), context.setting
    if rows.workload != context.workload.fingerprint:
        rows = state.visitor().instances[_Rows] = _Rows(context.workload.fingerprint, flow_rows(context.workload))
    left, right = st.columns([2, 3], gap="medium")
    with left, st.container(gap="xsmall"):
        actions.on("flows", partial(_take, rows, setting))
        data: dict[str, Any] = {"rows": rows.cells, "token": rows.token, "taken": state.visitor().last_action}
        data["wrong"] = rows.fault and rows.fault.cell
        component("grid", "ui/screens/workload/web/grid.js", "flows", data, css="ui/screens/workload/web/grid.css")
        with st.container():
            if rows.fault:
                st.warning(f"{md(rows.fault)} The picture shows the workload as it last was.")
            else:
                notices = context.workload.notices[:2] if context.workload.format == "typed" else ()
                st.caption(md(" ".join([*notices, f"Type in the last row, or paste. {_where_it_is_kept(setting)}"])))
        start_afresh_button(st, type="tertiary", icon=":material/restart_alt:")
    with right:
        drawing = _drawing(context)
        look = Look(250, player="picture", compact=True, now=drawing.plan.first_sending)
        timeline("typed", drawing, look, follow=_drawing)


def _where_it_is_kept(setting: Setting) -> str:
    if setting.source == "file" and not setting.is_public:
        return "What you type stays out of the address."
    if setting.source != "file" or workload_query(setting):
        return f"Up to {MOST_FLOWS} typed flows are in this page's address, so a link carries them."
    return f"This is too long for a link, which carries up to {MOST_FLOWS} flows. Export a scenario to keep it."


def _drawing(context: Context) -> Drawing:
    plan = schedules.ready_plan(context) or schedules.plan(context, schedules.STAND_IN)
    return Drawing(plan, f"{algorithm_label(plan.algorithm)}: weighted CCT {time_words(plan.weighted_cct)}")


def _take(rows: _Rows, drawn_for: Setting, sent: Any) -> None:
    """Take the browser's rows, unless they were typed into those of another workload."""
    match sent:
        case {"token": rows.token, "rows": list(cells)} if all(isinstance(row, list) for row in cells):
            if len(cells) > _MOST_ROWS:
                raise TraceError(f"That is {len(cells):,} rows. Upload a workload of over {_MOST_ROWS:,} as a file.")
            rows.cells = [[str(cell)[:_LONGEST_CELL] for cell in row] for row in cells]
        case _:
            return
    try:
        workload = workload_from_rows(rows.cells)
    except CellError as error:
        rows.fault = error.with_traceback(None)
        return
    rows.fault, now = None, state.setting()
    if workload.fingerprint == rows.workload:
        return
    item = state.collection().workload_of(now)
    if item and item.is_typed and now.trace and now.trace.fingerprint == rows.workload:
        edited = with_flows(now, now.name, workload, is_public=now.is_public)
        state.collection().add_version(item, edited)
    else:
        edited = keep_edited(drawn_for, workload, is_public=drawn_for.source != "file" or drawn_for.is_public)
    state.put(edited)
    rows.workload = workload.fingerprint
