"""The last file that a visitor gave, and reading it. One that is refused changes nothing."""

from collections.abc import Mapping
from contextlib import AbstractContextManager
from dataclasses import dataclass, field, replace
from functools import cached_property

from ocsviz.export import read_scenario
from ocsviz.export.scenario import is_scenario
from ocsviz.model import AmbiguousTraceError, Guess, TraceError, Workload
from ocsviz.request import Setting, of_trace, tried
from ocsviz.traces import load, read_trace
from ocsviz.traces.fetch import FACEBOOK_FILE, fetch_facebook_trace
from ocsviz.traces.preview import Preview, is_schedule, member_kind, members_of, preview
from ocsviz.traces.tables.headers import IGNORED_COLUMN
from ocsviz.ui.compute.progress import BYTES_PER_FLOW, turn
from ocsviz.ui.session import state
from ocsviz.ui.session.address import with_workload_of

_OTHER_FLOWS = (
    "These are not the flows that the link was made with, so its N, M and seed were not applied. If it is the right "
    "file, ask the sender how they had it read, and choose the same under Guesses or Columns."
)


class ScheduleError(TraceError):
    """A file that was given as a trace, and looks like a schedule."""


@dataclass
class Upload:
    """A file, how to read it, and what came of it."""

    name: str
    data: bytes
    options: dict[str, str] = field(default_factory=dict)  # keywords of read_trace
    as_workload: bool = False  # even if it looks like a schedule
    outcome: Workload | TraceError | None = None
    members: tuple[str, ...] = ()
    member_kind: str = ""
    shown_on: str = ""  # the screen that shows the outcome, until it is dismissed or left behind
    panel: str = ""  # what is open below the outcome: "columns", "guesses" or nothing
    draft: Preview | None = None  # the columns, with the roles chosen so far

    @cached_property
    def tried_guesses(self) -> list[Guess]:
        guesses = self.outcome.guesses if isinstance(self.outcome, Workload) else ()
        with turn_to_read(self.data):
            return [Guess(each.notice, tried(self.data, each.alternatives)) for each in guesses]


@dataclass
class Files:
    upload: Upload | None = None


def with_trace(name: str, trace: Workload, *, whole: bool = False, options: dict[str, str] | None = None) -> Setting:
    """Return a trace's setting, on the fabric and with the algorithm that the visitor has."""
    return with_workload_of(state.setting(), replace(of_trace(name, trace, whole=whole), read_options=options or {}))


def turn_to_read(data: bytes) -> AbstractContextManager[object]:
    return turn("Reading the file", len(data) / BYTES_PER_FLOW)


def fetch_facebook() -> None:
    try:
        with turn("Fetching the Facebook trace", 0):
            state.soon(read, Upload(FACEBOOK_FILE, fetch_facebook_trace().read_bytes()))
    except TraceError as error:
        state.notify(str(error))


def read_again(**changes: str | None) -> None:
    """Read the last file with some options changed, or with None left to be detected."""
    files = state.part(Files)
    if files.upload:
        # What was said of the columns holds for one table only, and so does what was assumed.
        stale = {"columns": None, "assume": None} if changes.keys() & {"member", "format"} else {}
        options = {name: value for name, value in (files.upload.options | stale | changes).items() if value}
        as_workload = files.upload.as_workload and "member" not in changes
        state.soon(read, Upload(files.upload.name, files.upload.data, options, as_workload))


def read_so(upload: Upload, options: Mapping[str, str]) -> None:
    """Read a file with these options and no others. The list of guesses stays open."""
    panel = "guesses" if upload.panel == "guesses" else ""
    state.soon(read, Upload(upload.name, upload.data, dict(options), upload.as_workload, panel=panel))


def read(upload: Upload) -> None:
    """Read a file, and make it the workload."""
    with turn_to_read(upload.data):
        try:
            upload.outcome = _open(upload)
        except TraceError as error:
            upload.outcome = error.with_traceback(None)
            upload.draft = preview(upload.data, **upload.options)
            upload.panel = "columns" if isinstance(error, AmbiguousTraceError) and error.option == "columns" else ""
            error.alternatives = tried(upload.data, error.alternatives)
    state.part(Files).upload, upload.shown_on = upload, state.visitor().page.screen


def _take(opened: Setting) -> None:
    """Take a file's setting. If the visitor came by a link to this very file, cut it as the link says."""
    visitor = state.visitor()
    if visitor.missing and visitor.missing.is_in(opened):
        opened = replace(with_workload_of(visitor.setting, opened), recipe=visitor.missing.recipe)
        visitor.missing = None
    elif visitor.missing and visitor.setting.source == "sample":
        state.notify(_OTHER_FLOWS)
    state.start_afresh(opened)


def _open(upload: Upload) -> Workload:
    data = load(upload.data)
    if is_scenario(data):
        scenario = read_scenario(data)
        _take(Setting.of_scenario(upload.name, scenario))
        return scenario.workload
    upload.members = members_of(data)
    upload.member_kind = member_kind(data)
    try:
        trace = read_trace(data, **upload.options)
    except TraceError:
        _stop_at_schedule(upload, data)
        raise
    if any(notice.startswith(IGNORED_COLUMN) for notice in trace.notices):  # else a second look is not worth its time
        _stop_at_schedule(upload, data)
    _take(with_trace(upload.name, trace, options=upload.options))
    return trace


def _stop_at_schedule(upload: Upload, data: bytes) -> None:
    if not upload.as_workload and is_schedule(data, **upload.options):
        raise ScheduleError
