"""Checking someone's own schedules."""

from collections.abc import Callable
from dataclasses import dataclass, field, replace
from functools import partial
from html import escape
from pathlib import PurePath
from typing import Any, NamedTuple

import numpy as np
import streamlit as st

from ocsviz.checking import Conventions, Verdict
from ocsviz.model import AmbiguousTraceError, TraceError
from ocsviz.model.arrays import digest
from ocsviz.model.wording import counted, readable
from ocsviz.request import Setting
from ocsviz.traces import read_schedule
from ocsviz.traces.samples import BROKEN_SCHEDULE
from ocsviz.ui import cache, state
from ocsviz.ui.context import Context
from ocsviz.ui.faults import show_faults
from ocsviz.ui.text import md
from ocsviz.ui.uploaded import LONGEST_NAME, Judged, Shelf, Upload, uploads, verdict_of

_BYTES_PER_ROW = 20
_STYLE = """<style>
.st-key-schedule_uploader [data-testid="stFileUploaderDropzone"] {
  padding: 0.2rem 0.5rem; min-height: 0; flex-flow: row nowrap; align-items: center;
}
.st-key-schedule_uploader [data-testid="stFileUploaderDropzoneInstructions"] > * { display: none; }
.st-key-schedule_uploader [data-testid="stFileUploaderDropzoneInstructions"]::after {
  content: "or drop schedules here"; font-size: 0.875rem; opacity: 0.7;
}
</style>"""


class _File(NamedTuple):
    """A file to open, with the answers given so far to the reader's questions, or why it was not opened."""

    name: str
    data: bytes
    answers: dict[str, Any]
    error: TraceError | None = None


@dataclass
class _Desk:
    """What this screen is doing.

    Attributes
    ----------
    due, refused
        The files that the next run opens, and those that the last attempt could not.
    batches
        How many times files have come. It is in the uploader's key, which empties the uploader each time.
    shown
        The digest of the upload on show.
    as_written
        Whether to show it as it is in this setting, although another reading or setting fits it better.
    """

    due: list[_File] = field(default_factory=list)
    refused: list[_File] = field(default_factory=list)
    batches: int = 0
    shown: str = ""
    as_written: bool = False


def show(context: Context) -> None:
    """Draw the uploader, and the verdict on one of the uploads."""
    desk, shelf = state.part(_Desk), state.part(Shelf)
    st.html(_STYLE)
    bar = st.container(horizontal=True, vertical_alignment="center")
    with st.container():
        while desk.due:
            with cache.turn("Reading the schedule", flows=len(desk.due[0].data) // _BYTES_PER_ROW):
                _open(desk.due[0])
            desk.due.pop(0)
        for at, file in enumerate(desk.refused):
            _refusal(file, at)
    judged = {each.upload.digest: each for each in uploads(context)}
    current = judged.get(desk.shown) or next(reversed(judged.values()), None)
    with bar:
        if current:
            _chooser(judged, current)
            _options(current)
            st.button("Remove", on_click=partial(shelf.remove, current.upload), type="tertiary")
        _uploader(desk)
        if not current:
            help = "It also opens the sample workload that it was made for."
            st.button("Try a broken sample", on_click=_try_sample, help=help)
    if current:
        shown = _verdict(context, current)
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


def _uploader(desk: _Desk) -> None:
    key = f"schedule_files_{desk.batches}"

    def received() -> None:
        desk.due = [_File(file.name, file.getvalue(), {}) for file in st.session_state[key] or ()]
        desk.refused, desk.batches = [], desk.batches + 1

    with st.container(key="schedule_uploader", width=290):
        label = "Your scheduler's circuits"
        st.file_uploader(label, key=key, on_change=received, accept_multiple_files=True, label_visibility="collapsed")


def _try_sample() -> None:
    state.start_afresh(Setting(algorithm=state.setting().algorithm))
    desk = state.part(_Desk)
    desk.due, desk.refused = [_File(BROKEN_SCHEDULE.name, BROKEN_SCHEDULE.read_bytes(), {})], []


def _open(file: _File) -> None:
    try:
        frame = read_schedule(file.data, **file.answers)
    except TraceError as error:
        data = file.data if isinstance(error, AmbiguousTraceError) else b""  # only a question leads to another try
        state.part(_Desk).refused.append(file._replace(data=data, error=error.with_traceback(None)))
        return
    content = digest(repr(file.answers), np.frombuffer(file.data, np.uint8))
    state.part(Shelf).add(PurePath(file.answers.get("member", file.name).removesuffix(".gz")).stem, content, frame)
    _show_upload(content)


def _show_upload(content: str) -> None:
    desk = state.part(_Desk)
    desk.shown, desk.as_written = content, False


def _refusal(file: _File, at: int) -> None:
    st.warning(f"**{md(file.name)}** was not opened. {md(file.error)}")
    if isinstance(question := file.error, AmbiguousTraceError):
        desk = state.part(_Desk)

        def answer(choice: str) -> None:
            desk.refused = [each for each in desk.refused if each is not file]
            desk.due.append(_File(file.name, file.data, {**file.answers, question.option: choice}))

        with st.container(horizontal=True):
            for choice in question.choices:
                st.button(md(choice), f"schedule_{at}_{choice}", on_click=answer, args=(choice,), type="primary")


def _chooser(judged: dict[str, Judged], current: Judged) -> None:
    labels = {content: f"{each.name}: {each.status}" for content, each in judged.items()}
    # A widget keeps the label that it was chosen by, so other labels need another widget.
    binding = state.bound(f"shown_upload_{digest(repr(labels))}", current.upload.digest, _show_upload)
    st.selectbox("Schedule", list(labels), format_func=labels.__getitem__, label_visibility="collapsed", **binding)


def _options(judged: Judged) -> None:
    upload, shelf = judged.upload, state.part(Shelf)

    def editing(what: str, value: object, change: Callable[[Any], None]) -> dict[str, Any]:
        """Bind a widget. One in a closed popover misses what `state.bound` tells it, so its value is in its key."""
        key = f"upload_{what}_{digest(repr((upload.digest, value)))}"
        return {"value": value, "key": key, "on_change": lambda: change(st.session_state[key])}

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
            help="The paper's model allows this. Our lower bound is for whole flows, and does not apply then.",
            **editing("splits", conventions.allow_splits, lambda on: read_with(replace(conventions, allow_splits=on))),
        )
        if conventions:
            st.button("Read it as written", on_click=read_with, args=(Conventions(),))
        st.caption(md(f"{counted(len(upload.frame), 'row')}. {' '.join(upload.frame.attrs['notices'])}"))


def _verdict(context: Context, judged: Judged) -> Verdict:
    """Say how an upload stands, offer what can be done about that, and return the reading of it to draw."""
    upload, verdict, shelf = judged.upload, judged.verdict, state.part(Shelf)
    with st.container(horizontal=True, vertical_alignment="center"):
        if best := judged.suggestion:
            left = f"That leaves {counted(len(best.violations), 'violation')}."
            words = f"**{best.sentence}**" if best.feasible else f"**It looks as if {best.conventions}.** {left}"
            st.info(f"{words} As written it is far too slow. {verdict.warning}" if verdict.warning else words)
            st.button("Read it that way", on_click=_adopt, args=(upload, best.conventions), type="primary")
            return _either(verdict, best, "As written")
        if judged.made_for:
            st.info(f"**Made for {md(judged.made_for)}**, so it is not ranked in this setting.")
            if judged.elsewhere:
                st.button("Go to that setting", on_click=_go_to, args=(judged.elsewhere,), type="primary")
            if verdict.feasible:
                help = "It is feasible here too."
                st.button("Rank it here", None, help, partial(shelf.change, upload, home=context.setting))
            if judged.elsewhere:
                return _either(verdict, verdict_of(Context.of(judged.elsewhere), upload), "In this setting")
            return verdict
        _plain_verdict(verdict)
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
        unbounded = ", without the lower bound, which is for flows that stay on one core" if verdict.splits else ""
        st.success(f"{text} It is on the Compare screen{unbounded}.")


def _either(here: Verdict, better: Verdict, where: str) -> Verdict:
    """Return the reading that fits better, unless the visitor asks for the violations of the other."""
    if here.feasible:
        return better
    desk = state.part(_Desk)
    binding = state.bound("as_written", desk.as_written, partial(setattr, desk, "as_written"))
    st.toggle(f"{where}: {counted(len(here.violations), 'violation')}", **binding)
    return here if desk.as_written else better


def _adopt(upload: Upload, conventions: Conventions) -> None:
    """Read an upload under some conventions. Those that describe the workload or the fabric go to the sidebar."""
    if conventions.jitter is not None:
        state.change_recipe(jitter=conventions.jitter)
    if conventions.keeps_circuits:
        state.change_fabric(keeps_circuits=True)
    state.part(Shelf).change(upload, conventions=replace(conventions, jitter=None, keeps_circuits=False))
    _show_upload(upload.digest)


def _go_to(home: Setting) -> None:
    state.put(replace(home, algorithm=state.setting().algorithm, reading=state.setting().reading))
    state.part(_Desk).as_written = False
