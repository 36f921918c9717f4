"""Checking someone's own schedules: the uploader, and the verdict on the one on show."""

from dataclasses import replace
from functools import partial

import streamlit as st

from ocsviz.analysis.differences import repair_note
from ocsviz.checking import Conventions
from ocsviz.export import schedule_csv
from ocsviz.model.wording import counted, time_words
from ocsviz.scheduling import algorithm_label
from ocsviz.ui.compute import circuits
from ocsviz.ui.compute.context import Context
from ocsviz.ui.compute.schedules import own_circuits
from ocsviz.ui.compute.tables import Judged, Table, all_judged, fabric_difference
from ocsviz.ui.session import state
from ocsviz.ui.session.address import SCHEDULE
from ocsviz.ui.uploads.schedules import refusals, try_sample, uploader
from ocsviz.ui.widgets import by_hand
from ocsviz.ui.widgets.controls import select, widget_arguments
from ocsviz.ui.widgets.downloads import download
from ocsviz.ui.widgets.searches import algorithm_banner
from ocsviz.ui.widgets.text import md
from ocsviz.ui.widgets.timeline import timeline
from ocsviz.ui.widgets.verdict import show_verdict
from ocsviz.viewer.drawing import Drawing, Look


def show(context: Context) -> None:
    """Draw the uploader, and the verdict on the visitor's schedule on show, or else on their newest table."""
    bar = st.container(horizontal=True, vertical_alignment="center")
    with st.container():
        refusals()
    judged = {each.table.id: each for each in all_judged(context)}
    chosen = state.view(SCHEDULE) or next(reversed(judged), "")
    with bar:
        if chosen:
            labels = {id: f"{each.table.name}: {each.status}" for id, each in judged.items()}
            labels |= {item.id: f"{item.name}: feasible" for item in own_circuits(context)}
            select("Schedule", "shown_upload", labels, chosen, state.show, label_visibility="collapsed")
        if chosen in judged:
            _options(judged[chosen])
        uploader()
        if not judged:
            help = "It borrows the sidebar, for the workload and fabric that it was made for."
            st.button("Try a broken sample", on_click=try_sample, help=help)
    if item := circuits.shown():
        algorithm_banner(context)
        _feasible(context, item)
    elif chosen:
        show_verdict(context, judged[chosen])
    else:
        st.info(
            "Set the sidebar to the workload and fabric that your scheduler used, and upload its circuits: a table "
            "with the columns `coflow, src, dst, core, size, start, end`. Other units and numbering are recognised.\n\n"
            "Each table is checked for overlaps on a port, circuits that are too short, missing or surplus demand "
            "and early starts. A feasible one joins Compare."
        )


def _options(judged: Judged) -> None:
    table = judged.table
    change = partial(state.collection().change, table, is_placed=False)
    editing = partial(widget_arguments, among=table.id)
    with st.popover("Options"):
        st.number_input(
            "Tolerance, in ms and MB",
            min_value=0.0,
            max_value=1e9,
            step=0.001,
            format="%g",
            help="The last decimal place that the file keeps. Errors up to this are forgiven, unless they add up.",
            placeholder=f"automatic: {judged.verdict.tolerance:g}",
            **editing("tolerance", table.tolerance, lambda new: change(tolerance=new)),
        )
        read = table.conventions
        st.toggle(
            "A flow may use several cores",
            help="The paper's model allows this. Compare then uses a lower bound that allows it too.",
            **editing("splits", read.allow_splits, lambda on: change(conventions=replace(read, allow_splits=on))),
        )
        if read:
            st.button("Read it as written", on_click=partial(change, conventions=Conventions()))
        st.caption(md(f"{counted(len(table.frame), 'row')}. {' '.join(table.frame.attrs.get('notices', ()))}"))


def _feasible(context: Context, item: circuits.Circuits) -> None:
    """Draw a schedule that we have timed. A repair is set against what its table claimed."""
    plan, written = item.plan(context.setting), item.original if item.made_as == "repair" else None
    source, label = state.collection().get(item.source, Table), algorithm_label(plan.algorithm)
    note = f"{item.origin}. Its weighted CCT is {time_words(plan.weighted_cct, 6)}."
    if written:
        home = source.setting.fabric if source and source.is_placed else written.fabric
        note = repair_note(written, plan, fabric_difference(home, plan.fabric))
    st.success(f"**{md(label)}.** {md(note)} It is on the Compare screen.")
    with st.container(horizontal=True, vertical_alignment="center"):
        file_name = "repaired.csv" if written else "schedule.csv"
        download("Circuits as CSV", file_name, partial(schedule_csv, plan, context.caption))
        if by_hand.can_edit(plan):
            st.button("Edit by hand", on_click=by_hand.switch_on, type="tertiary", icon=":material/edit:")
        if source:
            st.button(
                "Show the original", None, None, state.show, (source.id,), type="tertiary", icon=":material/undo:"
            )
    timeline("repaired", Drawing(plan, label, written), Look(380, ghost_name="as written"))
