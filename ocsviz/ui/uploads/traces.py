"""The last file that a visitor gave, and reading it. One that is refused changes nothing."""

from collections.abc import Mapping
from contextlib import AbstractContextManager
from dataclasses import asdict, dataclass, field, replace
from functools import cached_property

from ocsviz.export import Scenario, read_scenario
from ocsviz.export.scenario import is_scenario
from ocsviz.model import AmbiguousTraceError, Guess, TraceError, Workload
from ocsviz.request import Setting, of_trace, tried
from ocsviz.scheduling import algorithm_label, is_saved
from ocsviz.traces import load, opening_recipe, read_trace
from ocsviz.traces.fetch import FACEBOOK_FILE, fetch_facebook_trace
from ocsviz.traces.preview import Preview, is_schedule, member_kind, members_of, preview
from ocsviz.traces.tables.headers import IGNORED_COLUMN
from ocsviz.ui.compute.circuits import Circuits
from ocsviz.ui.compute.progress import BYTES_PER_FLOW, turn
from ocsviz.ui.compute.tables import Table
from ocsviz.ui.session import state
from ocsviz.ui.session.address import with_workload_of
from ocsviz.ui.session.collection import Item, OwnWorkload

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
    item: str = ""  # the id of the workload that it has become, which another reading replaces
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
        is_same = "member" not in changes
        read_so(files.upload if is_same else Upload(files.upload.name, files.upload.data), options)


def read_so(upload: Upload, options: Mapping[str, str]) -> None:
    """Read a file with these options and no others. The list of guesses stays open."""
    panel = "guesses" if upload.panel == "guesses" else ""
    state.soon(read, Upload(upload.name, upload.data, dict(options), upload.as_workload, upload.item, panel=panel))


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


def _take(upload: Upload, opened: Setting) -> None:
    """Keep a file's workload, and take its setting. It is cut as a link to this very file says, or as it was before."""
    visitor, collection = state.visitor(), state.collection()
    earlier = collection.get(upload.item, OwnWorkload)
    is_linked = visitor.missing and visitor.missing.is_in(opened)
    if visitor.missing and is_linked:
        opened = replace(with_workload_of(visitor.setting, opened), recipe=visitor.missing.recipe)
    elif earlier and earlier.setting.trace:
        chosen = asdict(earlier.setting.recipe).items() - asdict(opening_recipe(earlier.setting.trace)).items()
        opened = replace(opened, recipe=replace(opened.recipe, **dict(chosen)))
    elif visitor.missing and visitor.setting.source == "sample":
        state.notify(_OTHER_FLOWS)
    if earlier:
        collection.add_version(earlier, opened)
    else:
        name = f"{upload.options['member']} in {upload.name}" if "member" in upload.options else upload.name
        upload.item = collection.add(OwnWorkload(name, "Uploaded", opened)).id
    visitor.missing = None if is_linked else visitor.missing
    state.start_afresh(opened)


def _open(upload: Upload) -> Workload:
    data = load(upload.data)
    if is_scenario(data):
        return _open_scenario(upload, read_scenario(data))
    upload.members = members_of(data)
    upload.member_kind = member_kind(data)
    try:
        trace = read_trace(data, **upload.options)
    except TraceError:
        _stop_at_schedule(upload, data)
        raise
    if any(notice.startswith(IGNORED_COLUMN) for notice in trace.notices):  # else a second look is not worth its time
        _stop_at_schedule(upload, data)
    opened = replace(of_trace(upload.name, trace), read_options=upload.options)
    _take(upload, with_workload_of(state.setting(), opened))
    return trace


def _open_scenario(upload: Upload, scenario: Scenario) -> Workload:
    """Open a scenario's workload. Any circuits in it become a schedule of the visitor's own."""
    label, missing = algorithm_label(scenario.algorithm).removesuffix(" (saved)"), state.visitor().missing
    algorithm = Setting().algorithm if is_saved(scenario.algorithm) else scenario.algorithm
    setting = Setting.of_scenario(upload.name, replace(scenario, algorithm=algorithm, plan=None, faulty=None))
    _take(upload, setting)
    name, origin, setting = f"{label} (saved)", f"From {upload.name}", replace(setting, label=state.setting().label)
    own: Item | None = None
    if scenario.plan:
        own = Circuits(name, origin, setting, "scenario", upload.item, scenario.plan)
    elif scenario.faulty is not None:
        own = Table(name, origin, setting, scenario.faulty)
    elif algorithm != scenario.algorithm:
        state.notify(f"The scenario is for {label}, but holds neither its code nor circuits. You see Algorithm 1.")
    if own:
        own = state.collection().add(own)
        if not (missing and missing.is_in(setting)) or missing.wants_circuits:
            state.show(own.id)
    return scenario.workload


def _stop_at_schedule(upload: Upload, data: bytes) -> None:
    if not upload.as_workload and is_schedule(data, **upload.options):
        raise ScheduleError
