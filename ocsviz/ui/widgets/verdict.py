"""The verdict on an uploaded table of circuits, and what can be done about it."""

from dataclasses import replace
from functools import partial
from html import escape

import streamlit as st

from ocsviz.checking import Conventions, Verdict
from ocsviz.model.arrays import digest
from ocsviz.model.wording import counted, readable
from ocsviz.ui.compute.context import Context
from ocsviz.ui.compute.tables import ANOTHER_WORKLOAD, Judged, Table, go_to, verdict_of
from ocsviz.ui.session import state
from ocsviz.ui.widgets import by_hand
from ocsviz.ui.widgets.controls import widget_arguments
from ocsviz.ui.widgets.text import md
from ocsviz.ui.widgets.violations import show_faults

_AS_WRITTEN = "as_written"  # in the address: the table that is drawn as it is, though another reading fits it better


def show_verdict(context: Context, judged: Judged) -> None:
    shown = _verdict(context, judged)
    with st.container():
        if judged.doubt:
            st.caption(f"{md(judged.doubt)} That is under Options, in Conflicts → Check a schedule.")
    # Another table, or the same in other units, does not inherit the zoom.
    show_faults(shown, key=f"checked_{digest(repr((judged.table.id, shown.conventions)))}", title=judged.table.name)


def _verdict(context: Context, judged: Judged) -> Verdict:
    """Say how a table stands, offer what can be done about that, and return the reading of it to draw."""
    table, verdict = judged.table, judged.verdict
    row, below = st.container(horizontal=True, vertical_alignment="center"), st.container()

    def offer_retiming() -> None:
        if obstacle := by_hand.repair_button(verdict, table.id, table.name, is_replay=bool(judged.made_for)):
            below.caption(md(obstacle))

    with row:
        if best := judged.suggestion:
            left = f"That leaves {counted(len(best.violations), 'violation')}."
            words = f"**{best.sentence}**" if best.feasible else f"**It looks as if {best.conventions}.** {left}"
            st.info(f"{words} As written it is far too slow. {verdict.warning}" if verdict.warning else words)
            st.button("Read it that way", on_click=_adopt, args=(table, best.conventions), type="primary")
            return _either(table, verdict, best, "As written")
        if judged.made_for:
            faults = f"and not feasible there either: {counted(judged.faults_elsewhere, 'violation')}"
            outcome = faults if judged.faults_elsewhere else "so it is not ranked in this setting"
            st.info(f"**Made for {md(judged.made_for)}**, {outcome}.")
            if judged.elsewhere:
                help = "Set the sidebar to what this table was made for."
                st.button("Go to that setting", None, help, go_to, (judged.elsewhere,), type="primary")
            if not verdict.foreign and not judged.made_for.startswith(ANOTHER_WORKLOAD):
                offer_retiming()
            if verdict.feasible:
                help = "It is feasible here too."
                place_here = partial(state.collection().change, table, setting=context.setting, is_placed=True)
                st.button("Rank it here", None, help, place_here)
            if judged.elsewhere:
                return _either(table, verdict, verdict_of(Context.of(judged.elsewhere), table), "In this setting")
            return verdict
        _plain_verdict(verdict)
        if not verdict.feasible:
            offer_retiming()
    return verdict


def _plain_verdict(verdict: Verdict) -> None:
    if not verdict.feasible:
        sentence, kinds = escape(verdict.sentence), verdict.violations.summary()
        st.html(f'<div class="ocsviz-verdict"><b>{sentence}</b> {kinds}.</div>')
        return
    text = f"**{verdict.sentence}** Weighted CCT {readable(verdict.plan.weighted_cct, 6)} ms."
    if verdict.warning:
        st.warning(f"{text} But it is far too slow. {verdict.warning}")
    else:
        st.success(f"{text} It is on the Compare screen.")


def _either(table: Table, here: Verdict, better: Verdict, where: str) -> Verdict:
    """Return the reading that fits better, unless the visitor asks for the violations of the other."""
    if here.feasible:
        return better
    is_on = state.view(_AS_WRITTEN) == table.id
    binding = widget_arguments(_AS_WRITTEN, is_on, lambda on: state.set_view(_AS_WRITTEN, table.id if on else None))
    st.toggle(f"{where}: {counted(len(here.violations), 'violation')}", **binding)
    return here if is_on else better


def _adopt(table: Table, conventions: Conventions) -> None:
    """Read a table under some conventions. Those that describe the workload or the fabric go to the sidebar."""
    if conventions.jitter is not None:
        state.change_recipe(jitter=conventions.jitter)
    if conventions.keeps_circuits:
        state.change_fabric(keeps_circuits=True)
    state.collection().change(table, conventions=replace(conventions, jitter=None, keeps_circuits=False))
    state.set_view(_AS_WRITTEN, None)
