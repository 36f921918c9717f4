"""The verdict on someone's own schedules, and what can be done about it."""

from dataclasses import replace
from functools import partial
from html import escape

import streamlit as st

from ocsviz.checking import Conventions, Verdict
from ocsviz.model.arrays import digest
from ocsviz.model.wording import counted, readable
from ocsviz.scheduling.algorithms import EDITED
from ocsviz.ui.compute import edits
from ocsviz.ui.compute.context import Context
from ocsviz.ui.session import state
from ocsviz.ui.uploads.schedules import refusals, try_sample, uploader
from ocsviz.ui.uploads.shelf import LONGEST_NAME, Judged, Shelf, Upload, go_to, uploads, verdict_of
from ocsviz.ui.widgets import by_hand, own_setting
from ocsviz.ui.widgets.controls import bound, select
from ocsviz.ui.widgets.text import md
from ocsviz.ui.widgets.violations import show_faults


def show(context: Context) -> None:
    """Draw the uploader, and the verdict on one of the uploads."""
    shelf = state.part(Shelf)
    bar = st.container(horizontal=True, vertical_alignment="center")
    with st.container():
        refusals()
    judged = {each.upload.digest: each for each in uploads(context)}
    current = judged.get(shelf.shown) or next(reversed(judged.values()), None)
    with bar:
        if current:
            _chooser(judged, current)
            _options(current)
            st.button("Remove", on_click=partial(shelf.remove, current.upload), type="tertiary")
        uploader()
        if not current:
            help = "It borrows the sidebar, for the workload and fabric that it was made for."
            st.button("Try a broken sample", on_click=try_sample, help=help)
        own_setting.way_back()
    if current and by_hand.show_repair(context, current.verdict, _retimed_label(context, current), current.made_for):
        return
    if current:
        shown = _verdict(context, current)
        with st.container():
            if current.doubt:
                st.caption(f"{md(current.doubt)} That is under Options.")
        # Another table, or the same in other units, does not inherit the zoom.
        show_faults(
            shown, key=f"checked_{digest(repr((current.upload.digest, shown.conventions)))}", title=current.name
        )
    else:
        st.info(
            "Set the sidebar to the workload and fabric that your scheduler used, and upload its circuits: a table "
            "with the columns `coflow, src, dst, core, size, start, end`. Other units and numbering are recognised.\n\n"
            "Each table is checked for overlaps on a port, circuits that are too short, missing or surplus demand "
            "and early starts. A feasible one joins Compare."
        )


def _retimed_label(context: Context, judged: Judged) -> str:
    """Return the label of an upload at new times. A repair keeps its own when the sidebar moves on."""
    repaired = f"{judged.name}, repaired"
    return f"{judged.name}, replayed" if judged.made_for and not edits.named(context, EDITED + repaired) else repaired


def _chooser(judged: dict[str, Judged], current: Judged) -> None:
    labels = {content: f"{each.name}: {each.status}" for content, each in judged.items()}
    select(
        "Schedule", "shown_upload", labels, current.upload.digest, state.part(Shelf).show, label_visibility="collapsed"
    )


def _options(judged: Judged) -> None:
    upload, shelf = judged.upload, state.part(Shelf)

    editing = partial(bound, among=upload.digest)

    def read_with(conventions: Conventions) -> None:
        shelf.change(upload, conventions=conventions, home=None)

    with st.popover("Options"):
        st.text_input("Name", max_chars=LONGEST_NAME, **editing("name", upload.name, partial(shelf.rename, upload)))
        st.number_input(
            "Tolerance, in ms and MB",
            min_value=0.0,
            max_value=1e9,
            step=0.001,
            format="%g",
            help="The last decimal place that the file keeps. Errors up to this are forgiven, unless they add up.",
            placeholder=f"automatic: {judged.verdict.tolerance:g}",
            **editing("tolerance", upload.tolerance, lambda new: shelf.change(upload, tolerance=new, home=None)),
        )
        conventions = upload.conventions
        st.toggle(
            "A flow may use several cores",
            help="The paper's model allows this. Compare then uses a lower bound that allows it too.",
            **editing("splits", conventions.allow_splits, lambda on: read_with(replace(conventions, allow_splits=on))),
        )
        if conventions:
            st.button("Read it as written", on_click=read_with, args=(Conventions(),))
        st.caption(md(f"{counted(len(upload.frame), 'row')}. {' '.join(upload.frame.attrs['notices'])}"))


def _verdict(context: Context, judged: Judged) -> Verdict:
    """Say how an upload stands, offer what can be done about that, and return the reading of it to draw."""
    upload, verdict, shelf = judged.upload, judged.verdict, state.part(Shelf)
    row, below = st.container(horizontal=True, vertical_alignment="center"), st.container()

    def offer_retiming(text: str) -> None:
        if obstacle := by_hand.repair_button(verdict, _retimed_label(context, judged), text):
            below.caption(md(obstacle))

    with row:
        if best := judged.suggestion:
            left = f"That leaves {counted(len(best.violations), 'violation')}."
            words = f"**{best.sentence}**" if best.feasible else f"**It looks as if {best.conventions}.** {left}"
            st.info(f"{words} As written it is far too slow. {verdict.warning}" if verdict.warning else words)
            st.button("Read it that way", on_click=_adopt, args=(upload, best.conventions), type="primary")
            return _either(verdict, best, "As written")
        if judged.made_for:
            faults = f"and not feasible there either: {counted(judged.faults_elsewhere, 'violation')}"
            outcome = faults if judged.faults_elsewhere else "so it is not ranked in this setting"
            st.info(f"**Made for {md(judged.made_for)}**, {outcome}.")
            if judged.elsewhere:
                help = "Set the sidebar to what this table was made for."
                st.button("Go to that setting", None, help, go_to, (judged.elsewhere,), type="primary")
            if not verdict.foreign and not judged.made_for.startswith("another workload"):
                offer_retiming("Replay it here")
            if verdict.feasible:
                help = "It is feasible here too."
                st.button("Rank it here", None, help, partial(shelf.change, upload, home=context.setting))
            if judged.elsewhere:
                return _either(verdict, verdict_of(Context.of(judged.elsewhere), upload), "In this setting")
            return verdict
        _plain_verdict(verdict)
        if not verdict.feasible:
            offer_retiming("Repair")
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


def _either(here: Verdict, better: Verdict, where: str) -> Verdict:
    """Return the reading that fits better, unless the visitor asks for the violations of the other."""
    if here.feasible:
        return better
    shelf = state.part(Shelf)
    binding = bound("as_written", shelf.as_written, partial(setattr, shelf, "as_written"))
    st.toggle(f"{where}: {counted(len(here.violations), 'violation')}", **binding)
    return here if shelf.as_written else better


def _adopt(upload: Upload, conventions: Conventions) -> None:
    """Read an upload under some conventions. Those that describe the workload or the fabric go to the sidebar."""
    if conventions.jitter is not None:
        state.change_recipe(jitter=conventions.jitter)
    if conventions.keeps_circuits:
        state.change_fabric(keeps_circuits=True)
    state.part(Shelf).change(upload, conventions=replace(conventions, jitter=None, keeps_circuits=False))
    state.part(Shelf).show(upload.digest)
