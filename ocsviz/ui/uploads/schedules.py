"""Taking in the files that hold a visitor's own schedules."""

from pathlib import PurePath
from typing import Any, NamedTuple

import numpy as np
import streamlit as st

from ocsviz.model import AmbiguousTraceError, TraceError
from ocsviz.model.arrays import digest
from ocsviz.request import Setting
from ocsviz.traces import read_schedule
from ocsviz.traces.samples import MISTIMED_SCHEDULE
from ocsviz.ui.compute.tables import CHECK_TAB, Table
from ocsviz.ui.session import state
from ocsviz.ui.uploads.box import upload_box
from ocsviz.ui.uploads.traces import reading_file
from ocsviz.ui.widgets.text import md


class _File(NamedTuple):
    """A file to open, with the answers given so far to the reader's questions, or why it was not opened."""

    name: str
    data: bytes
    answers: dict[str, Any]
    error: TraceError | None = None


class _Refused(list[_File]):
    """The files that the last attempt could not open."""


def uploader() -> None:
    """Draw the box that takes schedules."""
    with st.container(key="schedule_uploader", width=290):
        upload_box("Your scheduler's circuits", "schedule_files", _receive, several=True)


def _receive(name: str, data: bytes, **answers: Any) -> None:
    state.instance(_Refused).clear()
    state.defer(_open, _File(name, data, answers))


def try_sample() -> None:
    """Open a faulty schedule that can be repaired, with the workload that it was made for."""
    needed = Setting(algorithm=state.setting().algorithm)
    if needed != state.setting():
        st.toast("The sidebar now has the setting that this sample was made for.")
        state.borrow(needed)
    _receive(MISTIMED_SCHEDULE.name, MISTIMED_SCHEDULE.read_bytes())


def check_file(name: str, data: bytes, answers: dict[str, Any]) -> None:
    """From any screen, go and check a file. `answers` are keywords of `read_schedule`."""
    _receive(name, data, **answers)
    state.set_view("tab", CHECK_TAB, "conflicts")
    state.go_to("conflicts")


def refusals() -> None:
    """Say why any of the last files was not opened."""
    for at, file in enumerate(state.instance(_Refused)):
        _refusal(file, at)


def _open(file: _File) -> None:
    try:
        with reading_file(file.data):
            frame = read_schedule(file.data, **file.answers)
    except TraceError as error:
        data = file.data if isinstance(error, AmbiguousTraceError) else b""  # only a question leads to another try
        state.instance(_Refused).append(file._replace(data=data, error=error.with_traceback(None)))
        return
    id = digest(repr((file.name, file.answers)), np.frombuffer(file.data, np.uint8))[:10]
    name = PurePath(file.answers.get("member", file.name).removesuffix(".gz")).stem
    state.show(state.collection().add(Table(name, f"From {file.name}", state.setting(), frame, id=id)).id)


def _refusal(file: _File, at: int) -> None:
    st.warning(f"**{md(file.name)}** was not opened. {md(file.error)}")
    if isinstance(question := file.error, AmbiguousTraceError):

        def answer(choice: str) -> None:
            state.instance(_Refused)[:] = [each for each in state.instance(_Refused) if each is not file]
            state.defer(_open, _File(file.name, file.data, {**file.answers, question.option: choice}))

        with st.container(horizontal=True):
            for choice in question.choices:
                st.button(md(choice), f"schedule_{at}_{choice}", on_click=answer, args=(choice,), type="primary")
