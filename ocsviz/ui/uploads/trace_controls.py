"""The controls for opening a trace or scenario file, and what the page says about it."""

from dataclasses import replace

import streamlit as st

from ocsviz.model import AmbiguousTraceError, TraceError, Workload
from ocsviz.model.wording import counted, readable
from ocsviz.traces.tables.table import LOOKS_LIKE_BYTES
from ocsviz.ui.session import state
from ocsviz.ui.uploads.box import upload_box
from ocsviz.ui.uploads.panel import panel
from ocsviz.ui.uploads.schedules import check_file
from ocsviz.ui.uploads.traces import Files, ScheduleError, Upload, fetch_facebook, read, read_again, upload_on_show
from ocsviz.ui.widgets.text import md

_HOW = "How it was read"


def uploader() -> None:
    with st.container(key="uploader", width=104):
        upload_box("Upload a trace or scenario", "trace_file", lambda name, data: state.defer(read, Upload(name, data)))


def fetch_button(key: str) -> None:
    help = "Download the public trace (138 kB) from GitHub, check its hash, and keep it for next time."
    st.button("Fetch the Facebook trace", key, help, state.defer, (fetch_facebook,), icon=":material/cloud_download:")


def panel_button(key: str) -> None:
    """Draw the button that shows how the sidebar's workload was read, if it was read from a file."""
    if upload := upload_on_show():
        st.button(_HOW, key, on_click=_open_panel, args=(upload,), icon=":material/table_view:")


def _open_panel(upload: Upload) -> None:
    state.instance(Files).upload = upload
    upload.is_panel_open, upload.shown_on = True, state.visitor().page.screen


def _dismiss(upload: Upload) -> None:
    upload.is_panel_open, upload.shown_on = False, ""


def upload_outcome() -> None:
    """Say what was understood of a file, or ask what was not. Only a question follows the visitor to other screens."""
    upload = state.instance(Files).upload
    if not upload or not (outcome := upload.outcome):
        return
    is_replaced = isinstance(outcome, Workload) and state.setting().trace is not outcome
    is_unanswered = isinstance(outcome, AmbiguousTraceError) and upload.shown_on and not upload.item
    if is_replaced or (upload.shown_on != state.visitor().page.screen and not is_unanswered):
        _dismiss(upload)
        return
    is_scenario = isinstance(outcome, Workload) and state.setting().saved
    has_a_panel = not is_scenario and not isinstance(outcome, ScheduleError)
    with st.container(horizontal=True, vertical_alignment="center", wrap=False):
        if isinstance(outcome, ScheduleError):
            _offer_check(upload)
        elif isinstance(outcome, AmbiguousTraceError):
            standing = "stays as it was read before" if upload.item else "is not open yet"
            st.warning(f"**{md(upload.name)}** {standing}. {md(outcome)}")
        elif isinstance(outcome, TraceError):
            st.error(f"**{md(upload.name)}** was not opened. {md(outcome)} The previous workload stays.")
        else:
            _understood(upload, outcome)
        if has_a_panel:
            icon = ":material/expand_less:" if upload.is_panel_open else ":material/expand_more:"
            st.button(_HOW, on_click=setattr, args=(upload, "is_panel_open", not upload.is_panel_open), icon=icon)
        st.button("Dismiss", on_click=_dismiss, args=(upload,), type="tertiary")
    if has_a_panel and upload.is_panel_open:
        panel(upload)


def _understood(upload: Upload, workload: Workload) -> None:
    counts = map(counted, (workload.n_coflows, workload.n_flows, workload.n_ports), ("coflow", "flow", "port"))
    facts = f"{', '.join(counts)}, {readable(workload.total_size)} MB"
    read = f"Read **{md(upload.name)}** as {workload.format or 'scenario'}: {facts}."
    in_the_panel = [guess.notice for guess in workload.guesses if upload.is_panel_open]
    others = [notice for notice in workload.notices if notice not in (LOOKS_LIKE_BYTES, *in_the_panel)]
    notices = "" if upload.shown_on == "workload" else " ".join(map(md, others))
    doubt = next((guess for guess in workload.guesses if guess.notice == LOOKS_LIKE_BYTES), None)
    if not doubt or upload.is_panel_open:
        st.success(f"{read}  \n{notices}")
        return
    st.warning(f"{read}  \n**{LOOKS_LIKE_BYTES}** {notices}")
    st.button("Read as bytes", on_click=read_again, args=(upload, doubt.alternatives[0].options), type="primary")


def _offer_check(upload: Upload) -> None:
    def check() -> None:
        _dismiss(upload)
        answers = {name: value for name, value in upload.options.items() if name in ("encoding", "decimal", "member")}
        check_file(upload.name, upload.data, answers)

    st.info(f"**{md(upload.name)}** looks like a schedule. Check it? Your workload stays as it is.")
    st.button("Check it", on_click=check, type="primary")
    as_workload = (replace(upload, as_workload=True), upload.options)
    st.button("Open its flows as a workload", on_click=read_again, args=as_workload)
