"""Making the workload that the sidebar describes, and saying above the screen what there is to say about that."""

from dataclasses import dataclass, field

import streamlit as st

from ocsviz.model import OcsvizError
from ocsviz.request import Setting
from ocsviz.ui.compute import circuits, tables
from ocsviz.ui.compute.context import Context
from ocsviz.ui.compute.limits import HeldBackError
from ocsviz.ui.session import state
from ocsviz.ui.session.address import PIN, SCHEDULE, with_workload_of
from ocsviz.ui.uploads.trace_controls import upload_outcome
from ocsviz.ui.widgets.text import md

_SCHEDULE_GONE = (
    "This address names a schedule that is not here. It stays with the browser that made it, so ask for its "
    "scenario file"
)
_BYTES_PER_FLOW = 200  # at the peak of drawing the Schedule screen


@dataclass
class _Warnings:
    """The warnings at the top, which stay until a setting is next taken, even an equal one."""

    setting: Setting | None = None
    texts: list[str] = field(default_factory=list)


def open_context() -> Context | None:
    """Return the setting's context, unless it is too large. Without a workload, go back to the last one."""
    visitor, context = state.visitor(), None
    try:
        context = Context.of(visitor.setting)
    except HeldBackError as question:
        _ask(question)
    except OcsvizError as error:
        state.notify(f"{error} The previous workload stays.")
        _keep_previous()
        context = Context.of(visitor.setting)
    _let_go_of_what_is_gone()
    if context:
        visitor.last_good = context.setting
        _let_go_of_another_workloads(context)
    upload_outcome()
    warnings = state.instance(_Warnings, visitor.page)
    if visitor.notices or warnings.setting is not visitor.setting:
        warnings.setting, warnings.texts, visitor.notices = visitor.setting, visitor.notices, []
    for text in warnings.texts:
        st.warning(md(text))
    return context


def _let_go_of_what_is_gone() -> None:
    shown = circuits.shown() or state.named_item(SCHEDULE, tables.Table)
    for name, item, what in ((SCHEDULE, shown, "the algorithm's"), (PIN, circuits.pinned(), "none pinned")):
        if (id := state.view(name)) and not item:
            removed = state.collection().removed.get(id)
            gone = f"“{removed.name}” has been removed" if removed else _SCHEDULE_GONE
            state.notify(f"{gone}. You see {what}.")
            state.set_view(name, None)


def _let_go_of_another_workloads(context: Context) -> None:
    """Stop showing a schedule whose workload has been left. Conflicts can still say how a table stands in this one."""
    item, table = circuits.shown(), state.named_item(SCHEDULE, tables.Table)
    if table and state.visitor().page.screen != table.screen:
        is_left = tables.judged(context, table).made_for.startswith(tables.ANOTHER_WORKLOAD)
    else:
        is_left = bool(item and item.original.workload.fingerprint != context.workload.fingerprint)
    if is_left and (left := item or table):
        st.toast(f"**{md(left.name)}** is for another workload. It stays under Your work.")
        state.show("")


def _keep_previous() -> None:
    state.put(with_workload_of(state.setting(), state.visitor().last_good))


def _ask(question: HeldBackError) -> None:
    visitor, memory = state.visitor(), f"{question.flows * _BYTES_PER_FLOW / 1e9:.1f} GB"
    cost = f" Scheduling them may take minutes, and about {memory} of the server's memory."
    st.title("This workload is too large" if question.is_refused else "This is a large workload", anchor=False)
    st.markdown(str(question) if question.is_refused else f"{question}{cost}")
    with st.container(horizontal=True):
        if not question.is_refused:
            st.button("Make it", on_click=setattr, args=(visitor, "allowed_flows", question.flows), type="primary")
        st.button(f"Back to {md(visitor.last_good.name)}", on_click=_keep_previous)
