"""Making the workload that the sidebar describes, and saying above the screen what there is to say about that."""

from dataclasses import dataclass, field

import streamlit as st

from ocsviz.model import OcsvizError
from ocsviz.request import Setting
from ocsviz.ui.compute.context import Context
from ocsviz.ui.compute.limits import HeldBackError
from ocsviz.ui.session import state
from ocsviz.ui.session.address import with_workload_of
from ocsviz.ui.uploads.trace_controls import upload_outcome
from ocsviz.ui.widgets.text import md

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
    if context:
        state.visitor().last_good = context.setting
    upload_outcome()
    warnings = state.part(_Warnings, visitor.page)
    if visitor.notices or warnings.setting is not visitor.setting:
        warnings.setting, warnings.texts, visitor.notices = visitor.setting, visitor.notices, []
    for text in warnings.texts:
        st.warning(md(text))
    return context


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
