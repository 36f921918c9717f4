"""The controls for opening a trace or scenario file, and what the page says about it."""

from functools import partial

import streamlit as st

from ocsviz.model import AmbiguousTraceError, TraceError, Workload
from ocsviz.model.wording import counted, readable
from ocsviz.traces import DECIMALS, FORMATS
from ocsviz.traces.files.text import CODE_PAGES
from ocsviz.traces.tables.plausible import LOOKS_LIKE_BYTES
from ocsviz.ui.session import state
from ocsviz.ui.uploads.box import upload_box
from ocsviz.ui.uploads.columns import chooser
from ocsviz.ui.uploads.schedules import check_file
from ocsviz.ui.uploads.traces import (
    Files,
    ScheduleError,
    Upload,
    fetch_facebook,
    read,
    read_again,
    read_as_bytes,
    read_as_workload,
)
from ocsviz.ui.widgets.controls import named, select
from ocsviz.ui.widgets.text import md

_DETECT = "detect"
_OPTIONS = {"format": FORMATS, "decimal": DECIMALS, "encoding": ("utf-8", "utf-16", *CODE_PAGES)}
_OPTION_LABELS = {"format": "Format", "decimal": "Decimal mark", "encoding": "Encoding"}
_MOST_MEMBERS = 5000


def uploader() -> None:
    with st.container(key="uploader"):
        upload_box("Upload a trace or scenario", "trace_file", lambda name, data: read(Upload(name, data)))


def fetch_button(key: str) -> None:
    help = "Download the public trace (138 kB) from GitHub, check its hash, and keep it for next time."
    st.button("Fetch the Facebook trace", key, help, state.soon(fetch_facebook), icon=":material/cloud_download:")


def reading_controls() -> None:
    """Let the user overrule what was detected of the last file."""
    if upload := state.part(Files).upload:
        for option, choices in _OPTIONS.items():
            label, chosen = f"{_OPTION_LABELS[option]} of the file", upload.options.get(option, _DETECT)
            select(label, f"read_{option}", named([_DETECT, *choices, chosen]), chosen, partial(_overrule, option))
        if upload.members or _has_columns(upload):
            st.button("Choose its columns…" if _has_columns(upload) else "Pick another member…", on_click=_choose)


def _overrule(option: str, value: str) -> None:
    read_again(**{option: None if value == _DETECT else value})


def _has_columns(upload: Upload) -> bool:
    """Tell whether saying which column is which could help."""
    if isinstance(upload.outcome, Workload):
        return upload.outcome.format in ("table", "matrices")
    return bool(upload.draft and upload.draft.columns) and not isinstance(upload.outcome, ScheduleError)


def _choose() -> None:
    if upload := state.part(Files).upload:
        upload.choosing, upload.shown_on = _has_columns(upload), state.visitor().page.screen


def _dismiss(upload: Upload) -> None:
    upload.choosing, upload.shown_on = False, ""


def upload_outcome() -> None:
    """Say what was understood of the last file, or ask what was not, until it is dismissed or left behind."""
    upload = state.part(Files).upload
    if not upload or not (outcome := upload.outcome):
        return
    is_replaced = isinstance(outcome, Workload) and state.setting().trace is not outcome and not upload.choosing
    if upload.shown_on != state.visitor().page.screen or is_replaced:
        _dismiss(upload)
        return
    with st.container(horizontal=True, vertical_alignment="center", wrap=False):
        if isinstance(outcome, ScheduleError):
            _offer_check(upload)
        elif isinstance(outcome, TraceError):
            _refusal(upload, outcome)
        else:
            _understood(upload, outcome)
        if upload.members:
            _member_box(upload)
        if _has_columns(upload) and not upload.choosing:
            is_matrix = isinstance(outcome, Workload) and outcome.format == "matrices"
            st.button("Unit…" if is_matrix else "Columns…", help="Correct how the file is read.", on_click=_choose)
        st.button("Dismiss", on_click=_dismiss, args=(upload,), type="tertiary")
    if upload.choosing:
        chooser(upload)


def _understood(upload: Upload, workload: Workload) -> None:
    counts = map(counted, (workload.n_coflows, workload.n_flows, workload.n_ports), ("coflow", "flow", "port"))
    facts = f"{', '.join(counts)}, {readable(workload.total_size)} MB"
    read = f"Read **{md(upload.name)}** as {workload.format or 'scenario'}: {facts}."
    others = [notice for notice in workload.notices if notice != LOOKS_LIKE_BYTES]
    notices = "" if upload.shown_on == "workload" else " ".join(map(md, others))  # it lists them
    if LOOKS_LIKE_BYTES not in workload.notices or not _has_columns(upload):
        st.success(f"{read}  \n{notices}")
        return
    st.warning(f"{read}  \n**{LOOKS_LIKE_BYTES}** {notices}")
    st.button("Read as bytes", on_click=state.soon(read_as_bytes, upload), type="primary")


def _offer_check(upload: Upload) -> None:
    def check() -> None:
        _dismiss(upload)
        answers = {name: value for name, value in upload.options.items() if name in ("encoding", "decimal", "member")}
        check_file(upload.name, upload.data, answers)

    st.info(f"**{md(upload.name)}** looks like a schedule. Check it? Your workload stays as it is.")
    st.button("Check it", on_click=check, type="primary")
    st.button("Open its flows as a workload", on_click=read_as_workload, args=(upload,))


def _refusal(upload: Upload, error: TraceError) -> None:
    if not isinstance(error, AmbiguousTraceError):
        st.error(f"**{md(upload.name)}** was not opened. {md(error)} The previous workload stays.")
        return
    st.warning(f"**{md(upload.name)}** is not open yet. {md(error)}")
    for choice in error.choices if error.option != "member" else ():
        st.button(choice, on_click=read_again, kwargs={error.option: choice}, type="primary")


def _member_box(upload: Upload) -> None:
    unpicked = "As detected" if isinstance(upload.outcome, Workload) else "Pick one"
    chosen = upload.options.get("member", "")
    members = named(["", *upload.members[:_MOST_MEMBERS], chosen]) | {"": unpicked}
    select(upload.member_kind, "read_member", members, chosen, lambda new: read_again(member=new), width=220)
