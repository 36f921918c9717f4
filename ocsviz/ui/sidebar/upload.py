"""The last file that a visitor gave, and reading it. One that is refused changes nothing."""

from dataclasses import dataclass, field, replace

import streamlit as st

from ocsviz.export import read_scenario
from ocsviz.export.scenario import is_scenario
from ocsviz.model import AmbiguousTraceError, TraceError, Workload
from ocsviz.request import Setting, of_trace
from ocsviz.traces import load, read_trace
from ocsviz.traces.fetch import FACEBOOK_FILE, fetch_facebook_trace
from ocsviz.traces.preview import Preview, members_of
from ocsviz.ui import cache, state


@dataclass
class Upload:
    """A file, how to read it, and what came of it."""

    name: str
    data: bytes
    options: dict[str, str] = field(default_factory=dict)  # keywords of read_trace
    due: bool = True
    outcome: Workload | TraceError | None = None
    members: tuple[str, ...] = ()
    shown_on: str = ""  # the screen that shows the outcome, until it is dismissed or left behind
    choosing: bool = False  # whether the columns are on show
    draft: Preview | None = None  # the columns, with the roles chosen so far


@dataclass
class Files:
    upload: Upload | None = None
    wants_fetch: bool = False


def use_trace(name: str, trace: Workload, *, whole: bool = False, options: dict[str, str] | None = None) -> None:
    """Make a trace the workload, on the fabric and with the algorithm that the visitor has."""
    recipe = of_trace(name, trace, whole=whole).recipe
    setting = replace(state.setting(), source="file", name=name, trace=trace, recipe=recipe, saved=None)
    state.start_afresh(replace(setting, read_options=options or {}))


def read_again(**changes: str | None) -> None:
    """Read the last file with some options changed, or with None left to be detected."""
    files = state.part(Files)
    if files.upload:
        # What was said of the columns holds for one table only.
        stale = {"columns": None} if changes.keys() & {"member", "format"} else {}
        options = {name: value for name, value in (files.upload.options | stale | changes).items() if value}
        files.upload = Upload(files.upload.name, files.upload.data, options)


def read_pending_file() -> None:
    """Fetch or read what the visitor has just asked for."""
    files = state.part(Files)
    if files.wants_fetch:
        files.wants_fetch = False
        try:
            with st.spinner("Fetching the Facebook trace", show_time=True):
                files.upload = Upload(FACEBOOK_FILE, fetch_facebook_trace().read_bytes())
        except TraceError as error:
            state.notify(str(error))
    if (upload := files.upload) and upload.due:
        with cache.turn("Reading the file", flows=len(upload.data)):  # a few bytes can make many flows
            try:
                upload.outcome = _open(upload)
            except TraceError as error:
                upload.outcome = error.with_traceback(None)
                upload.choosing = isinstance(error, AmbiguousTraceError) and error.option == "columns"
            upload.due, upload.shown_on = False, state.visitor().page.screen


def _open(upload: Upload) -> Workload:
    data = load(upload.data)
    if is_scenario(data):
        scenario = read_scenario(data)
        state.start_afresh(Setting.of_scenario(upload.name, scenario))
        return scenario.workload
    upload.members = members_of(data)
    trace = read_trace(data, **upload.options)
    use_trace(upload.name, trace, options=upload.options)
    return trace
