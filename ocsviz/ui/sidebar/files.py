"""Opening a trace or scenario file. One that is refused changes nothing."""

from dataclasses import dataclass, field, replace
from typing import Any

import streamlit as st

from ocsviz.export import read_scenario
from ocsviz.export.scenario import is_scenario
from ocsviz.model import AmbiguousTraceError, TraceError, Workload
from ocsviz.model.wording import counted
from ocsviz.request import Setting
from ocsviz.traces import DECIMALS, FORMATS, Recipe, opening_recipe, read_trace
from ocsviz.traces.fetch import FACEBOOK_FILE, fetch_facebook_trace
from ocsviz.traces.source import load
from ocsviz.traces.summary import describe
from ocsviz.traces.text import CODE_PAGES
from ocsviz.ui import cache, state
from ocsviz.ui.text import md

_DETECT = "detect"
_OPTIONS = {"format": FORMATS, "decimal": DECIMALS, "encoding": ("utf-8", "utf-16", *CODE_PAGES)}
_OPTION_LABELS = {"format": "Format", "decimal": "Decimal mark", "encoding": "Encoding"}


@dataclass
class _Upload:
    """The last file given, how to read it, and what came of it."""

    name: str
    data: bytes
    options: dict[str, Any] = field(default_factory=dict)
    due: bool = True
    screen: str = ""
    outcome: Workload | TraceError | None = None


@dataclass
class _Files:
    upload: _Upload | None = None
    wants_fetch: bool = False


def use_trace(name: str, trace: Workload, *, whole: bool = False) -> None:
    """Make a trace the workload, and keep it in the list to come back to."""
    state.change(source="file", name=name, trace=trace, recipe=Recipe() if whole else opening_recipe(trace))


def uploader() -> None:
    def received() -> None:
        if file := st.session_state.get("uploader"):
            state.part(_Files).upload = _Upload(file.name, file.getvalue())

    st.file_uploader("Upload a trace or scenario", key="uploader", on_change=received, label_visibility="collapsed")


def read_pending_file() -> None:
    if state.part(_Files).wants_fetch:
        state.part(_Files).wants_fetch = False
        try:
            with st.spinner("Fetching the Facebook trace", show_time=True):
                state.part(_Files).upload = _Upload(FACEBOOK_FILE, fetch_facebook_trace().read_bytes())
        except TraceError as error:
            state.notify(str(error))
    upload = state.part(_Files).upload
    if upload and upload.due:
        with cache.turn("Reading the file", flows=len(upload.data)):  # a few bytes can make many flows
            try:
                upload.outcome = _open(upload)
            except TraceError as error:
                upload.outcome = error.with_traceback(None)
        upload.due, upload.screen = False, state.visitor().page.screen


def _open(upload: _Upload) -> Workload:
    data = load(upload.data)
    if not is_scenario(data):
        trace = read_trace(data, **upload.options)
        use_trace(upload.name, trace)
        return trace
    scenario = read_scenario(data)
    state.start_afresh(Setting.of_scenario(upload.name, scenario))
    return scenario.workload


def fetch_button(key: str) -> None:
    help = "Download the public trace (138 kB) from GitHub, check its hash, and keep it for next time."
    st.button(
        "Fetch the Facebook trace",
        key,
        help,
        lambda: setattr(state.part(_Files), "wants_fetch", True),
        icon=":material/cloud_download:",
    )


def _read_again(option: str, value: str) -> None:
    upload = state.part(_Files).upload
    assert upload
    state.part(_Files).upload = replace(
        upload, options=upload.options | {option: None if value == _DETECT else value}, due=True
    )


def reading_controls() -> None:
    """Let the user overrule what was detected of the last file."""
    if upload := state.part(_Files).upload:
        for option, choices in _OPTIONS.items():
            value = upload.options.get(option) or _DETECT
            binding = state.bound(f"read_{option}", value, lambda new, option=option: _read_again(option, new))  # type: ignore[misc]
            st.selectbox(f"{_OPTION_LABELS[option]} of the file", [_DETECT, *choices], **binding)


def upload_outcome() -> None:
    """Say what was understood of the last file, or why it was refused, until it is dismissed or left behind."""
    upload = state.part(_Files).upload
    if upload and upload.screen != state.visitor().page.screen:
        upload.outcome = None
    if not upload or not (outcome := upload.outcome):
        return
    if isinstance(outcome, Workload) and state.setting().trace is not outcome:
        return
    with st.container(horizontal=True, vertical_alignment="center", wrap=False):
        if isinstance(outcome, TraceError):
            st.error(f"**{md(upload.name)}** was not opened. {md(outcome)} The previous workload stays.")
            if isinstance(outcome, AmbiguousTraceError):
                for choice in outcome.choices:
                    st.button(choice, on_click=_read_again, args=(outcome.option, choice), type="primary")
        else:
            facts = describe(outcome)
            counts = ", ".join(
                [
                    *map(counted, (outcome.n_coflows, outcome.n_flows, outcome.n_ports), ("coflow", "flow", "port")),
                    facts["Total size"],
                ]
            )
            notices = "".join(f"  \n{md(notice)}" for notice in outcome.notices)
            st.success(f"Read **{md(upload.name)}** as {facts['Format']}: {counts}.{notices}")
        st.button("Dismiss", on_click=setattr, args=(upload, "outcome", None), type="tertiary")
