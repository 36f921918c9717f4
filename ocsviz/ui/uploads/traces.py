"""A file that a visitor gave, and reading it. One that is refused changes nothing."""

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
from ocsviz.traces.preview import Preview, is_schedule, preview
from ocsviz.traces.tables.headers import IGNORED_COLUMN
from ocsviz.ui.compute.circuits import Circuits
from ocsviz.ui.compute.progress import BYTES_PER_FLOW, working
from ocsviz.ui.compute.tables import Table
from ocsviz.ui.session import state
from ocsviz.ui.session.address import with_workload_of
from ocsviz.ui.session.collection import Item, OwnWorkload

_OTHER_FLOWS = (
    "These are not the flows that the link was made with, so its N, M and seed were not applied. If it is the right "
    "file, ask the sender how they had it read, and choose the same under How it was read."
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
    shown_on: str = ""  # the screen that shows the outcome, until it is dismissed or left behind
    is_panel_open: bool = False

    @cached_property
    def draft(self) -> Preview:
        """The file as it stands, with the roles chosen so far for its columns."""
        with reading_file(self.data):
            return preview(self.data, **self.options)

    @cached_property
    def tried_guesses(self) -> list[Guess]:
        guesses = self.outcome.guesses if isinstance(self.outcome, Workload) else ()
        with reading_file(self.data):
            return [Guess(each.notice, tried(self.data, each.alternatives)) for each in guesses]


@dataclass(frozen=True, eq=False)
class UploadedWorkload(OwnWorkload):
    """A workload that keeps its file, so that it can be read again in another way."""

    data: bytes = b""


@dataclass
class Files:
    """The upload that the top of the screen is about."""

    upload: Upload | None = None


def upload_on_show() -> Upload | None:
    """Return the file from which the sidebar's workload was read."""
    setting = state.setting()
    for item in [] if setting.saved else state.collection().all(UploadedWorkload):
        if any(version.trace is setting.trace for version in (item.setting, *item.earlier)):
            return Upload(setting.name, item.data, setting.read_options, True, item.id, setting.trace)
    return None


def reading_file(data: bytes) -> AbstractContextManager[object]:
    return working("Reading the file", len(data) / BYTES_PER_FLOW)


def fetch_facebook() -> None:
    try:
        with working("Fetching the Facebook trace", 0):
            state.defer(read, Upload(FACEBOOK_FILE, fetch_facebook_trace().read_bytes()))
    except TraceError as error:
        state.notify(str(error))


def read_again(upload: Upload, options: Mapping[str, str]) -> None:
    """Read a file with these options and no others. Another member of it is another workload."""
    given = {name: value for name, value in options.items() if value}
    same_file = (item for item in state.collection().all(UploadedWorkload) if item.data is upload.data)
    item = next((each.id for each in same_file if each.setting.read_options.get("member") == given.get("member")), "")
    state.defer(read, replace(upload, options=given, item=item, outcome=None))


def read(upload: Upload) -> None:
    """Read a file, and make it the workload."""
    with reading_file(upload.data):
        try:
            upload.outcome = _open(upload)
        except TraceError as error:
            upload.outcome = error.with_traceback(None)
            upload.is_panel_open |= isinstance(error, AmbiguousTraceError) or bool(error.alternatives)
            error.alternatives = tried(upload.data, error.alternatives)
    state.instance(Files).upload, upload.shown_on = upload, state.visitor().page.screen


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
        upload.item = collection.add(UploadedWorkload(name, "Uploaded", opened, data=upload.data)).id
    visitor.missing = None if is_linked else visitor.missing
    state.start_afresh(opened)


def _open(upload: Upload) -> Workload:
    data = load(upload.data)
    if is_scenario(data):
        return _open_scenario(upload, read_scenario(data))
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
