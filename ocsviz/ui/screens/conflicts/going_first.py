"""Trying a way out of a wait: let the circuit go first, and see who gains and who pays."""

from collections.abc import Callable
from dataclasses import dataclass, replace

import streamlit as st

from ocsviz.analysis.differences import who_gains
from ocsviz.analysis.waits import Wait
from ocsviz.model import Schedule, TraceError
from ocsviz.scheduling.retiming import moved, retimed_for
from ocsviz.ui.session import state
from ocsviz.ui.widgets import by_hand
from ocsviz.ui.widgets.text import md


@dataclass
class _Trial:
    """The schedule, by its fingerprint, and the circuit for which the visitor has asked."""

    asked: tuple[str, int] | None = None


def offer(wait: Wait, on_keep: Callable[[Schedule, int], None]) -> Schedule | None:
    """Draw the button, or what came of it. Return the schedule in which the circuit goes first, if that is on show.

    `on_keep` is given that schedule, as an edit, and the circuit.
    """
    plan, trial = wait.plan, state.instance(_Trial, state.visitor().page)
    subject = (plan.fingerprint, wait.circuit)
    if not wait.total or not by_hand.can_edit(plan):
        return None
    if trial.asked != subject:
        help = "Put it ahead of all that it waited for, and work the times out anew."
        st.button("Let it go first", None, help, setattr, (trial, "asked", subject), icon=":material/first_page:")
        return None
    try:
        retimed = retimed_for(plan)
    except TraceError as error:
        st.warning(md(error))
        return None
    first = min([wait.circuit, *wait.blockers.tolist()], key=retimed.start.__getitem__)
    after = replace(moved(retimed, wait.circuit, int(plan.core[wait.circuit]), first), algorithm=plan.algorithm)

    def keep() -> None:
        if trial.asked == subject:
            edit, trial.asked = by_hand.keep_edit(plan, after), None
            state.show(edit.id)
            on_keep(edit.plan(edit.setting), wait.circuit)

    with st.container(border=True, gap="xsmall"):
        st.markdown(f"**If it goes first.** {md(by_hand.retiming_note(plan, retimed))} {md(who_gains(retimed, after))}")
        with st.container(horizontal=True):
            st.button("Keep this", None, "It becomes a schedule of your own, on every screen.", state.defer, (keep,))
            st.button("Back to the wait", on_click=setattr, args=(trial, "asked", None), type="tertiary")
    return after
