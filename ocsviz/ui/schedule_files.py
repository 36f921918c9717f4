"""Taking in the files that hold a visitor's own schedules."""

from dataclasses import dataclass, field
from pathlib import PurePath
from typing import Any, NamedTuple

import numpy as np
import streamlit as st

from ocsviz.model import AmbiguousTraceError, TraceError
from ocsviz.model.arrays import digest
from ocsviz.request import Setting
from ocsviz.traces import read_schedule
from ocsviz.traces.samples import BROKEN_SCHEDULE
from ocsviz.ui import cache, state
from ocsviz.ui.text import md
from ocsviz.ui.uploaded import Shelf
from ocsviz.ui.widgets import release_upload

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
class Desk:
    """The files on their way in, and the upload on show.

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


def uploader(desk: Desk) -> None:
    """Draw the box that takes schedules."""
    st.html(_STYLE)
    key = f"schedule_files_{desk.batches}"

    def received() -> None:
        files = st.session_state[key] or ()
        desk.due = [_File(file.name, file.getvalue(), {}) for file in files]
        desk.refused, desk.batches = [], desk.batches + 1
        for file in files:
            release_upload(file)

    with st.container(key="schedule_uploader", width=290):
        label = "Your scheduler's circuits"
        st.file_uploader(label, key=key, on_change=received, accept_multiple_files=True, label_visibility="collapsed")


def try_sample() -> None:
    """Open a faulty schedule, with the workload that it was made for."""
    state.start_afresh(Setting(algorithm=state.setting().algorithm))
    desk = state.part(Desk)
    desk.due, desk.refused = [_File(BROKEN_SCHEDULE.name, BROKEN_SCHEDULE.read_bytes(), {})], []


def check_file(name: str, data: bytes, answers: dict[str, Any]) -> None:
    """From any screen, go and check a file. `answers` are keywords of `read_schedule`."""
    desk, visitor = state.part(Desk), state.visitor()
    desk.due, desk.refused = [_File(name, data, answers)], []
    visitor.views.setdefault("conflicts", {})["tab"] = "check-a-schedule"
    visitor.next_screen = "conflicts"


def open_due_files() -> None:
    """Read the files that have just come, and say why any was not opened."""
    desk = state.part(Desk)
    while desk.due:
        with cache.turn("Reading the schedule", flows=len(desk.due[0].data) // _BYTES_PER_ROW):
            _open(desk.due[0])
        desk.due.pop(0)
    for at, file in enumerate(desk.refused):
        _refusal(file, at)


def _open(file: _File) -> None:
    try:
        frame = read_schedule(file.data, **file.answers)
    except TraceError as error:
        data = file.data if isinstance(error, AmbiguousTraceError) else b""  # only a question leads to another try
        state.part(Desk).refused.append(file._replace(data=data, error=error.with_traceback(None)))
        return
    content = digest(repr(file.answers), np.frombuffer(file.data, np.uint8))
    state.part(Shelf).add(PurePath(file.answers.get("member", file.name).removesuffix(".gz")).stem, content, frame)
    show_upload(content)


def show_upload(content: str) -> None:
    """Put the upload with this digest on show."""
    desk = state.part(Desk)
    desk.shown, desk.as_written = content, False


def _refusal(file: _File, at: int) -> None:
    st.warning(f"**{md(file.name)}** was not opened. {md(file.error)}")
    if isinstance(question := file.error, AmbiguousTraceError):
        desk = state.part(Desk)

        def answer(choice: str) -> None:
            desk.refused = [each for each in desk.refused if each is not file]
            desk.due.append(_File(file.name, file.data, {**file.answers, question.option: choice}))

        with st.container(horizontal=True):
            for choice in question.choices:
                st.button(md(choice), f"schedule_{at}_{choice}", on_click=answer, args=(choice,), type="primary")
