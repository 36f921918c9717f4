"""The controls for opening a trace or scenario file, and what the page says about it."""

from collections.abc import Sequence
from dataclasses import replace
from functools import partial

import streamlit as st

from ocsviz.model import Alternative, AmbiguousTraceError, Guess, TraceError, Workload
from ocsviz.model.wording import counted, readable
from ocsviz.traces import DECIMALS, FORMATS
from ocsviz.traces.files.text import CODE_PAGES
from ocsviz.traces.preview import ROLE_UNITS
from ocsviz.traces.tables.plausible import LOOKS_LIKE_BYTES
from ocsviz.ui.session import state
from ocsviz.ui.uploads.box import upload_box
from ocsviz.ui.uploads.columns import chooser
from ocsviz.ui.uploads.schedules import check_file
from ocsviz.ui.uploads.traces import Files, ScheduleError, Upload, fetch_facebook, read, read_again, read_so
from ocsviz.ui.widgets.controls import named, select
from ocsviz.ui.widgets.text import md

_OPTIONS = {"format": FORMATS, "decimal": DECIMALS, "encoding": ("utf-8", "utf-16", *CODE_PAGES)}
_OPTION_LABELS = {"format": "Format", "decimal": "Decimal mark", "encoding": "Encoding"}
_MOST_MEMBERS = 5000


def uploader() -> None:
    with st.container(key="uploader", width=104):
        upload_box("Upload a trace or scenario", "trace_file", lambda name, data: state.soon(read, Upload(name, data)))


def fetch_button(key: str) -> None:
    help = "Download the public trace (138 kB) from GitHub, check its hash, and keep it for next time."
    st.button("Fetch the Facebook trace", key, help, state.soon, (fetch_facebook,), icon=":material/cloud_download:")


def reading_controls() -> None:
    """Let the user overrule what was detected of the last file."""
    if upload := state.part(Files).upload:
        for option, values in _OPTIONS.items():
            label, chosen = f"{_OPTION_LABELS[option]} of the file", upload.options.get(option, "")
            choices = named(["", *values, chosen]) | {"": "detect"}
            select(label, f"read_{option}", choices, chosen, partial(_overrule, option))
        before = f"{upload.options['assume']}," if "assume" in upload.options else ""
        units = {"": "unchanged"} | named(ROLE_UNITS["size"])
        select("Unit of its sizes", "read_unit", units, "", lambda unit: read_again(assume=f"{before}size={unit}"))
        if upload.members or _has_columns(upload):
            label, panel = ("Choose its columns…", "columns") if _has_columns(upload) else ("Pick another member…", "")
            st.button(label, on_click=_open_panel, args=(upload, panel))


def _overrule(option: str, value: str) -> None:
    read_again(**{option: value})


def _has_columns(upload: Upload) -> bool:
    """Tell whether saying which column is which could help."""
    if isinstance(upload.outcome, Workload):
        return upload.outcome.format == "table"
    return bool(upload.draft and upload.draft.columns) and not isinstance(upload.outcome, ScheduleError)


def _open_panel(upload: Upload, panel: str) -> None:
    upload.panel, upload.shown_on = panel, state.visitor().page.screen


def _dismiss(upload: Upload) -> None:
    upload.panel = upload.shown_on = ""


def guesses_button(*, is_in_outcome: bool = False) -> None:
    """Offer the list of what was guessed of the last file: in its outcome while that is shown, and else here."""
    upload, trace = state.part(Files).upload, state.setting().trace
    is_due = upload and upload.panel != "guesses" and bool(upload.shown_on) == is_in_outcome
    if is_due and upload and trace and trace is upload.outcome and trace.guesses:
        st.button(f"Guesses ({len(trace.guesses)})…", on_click=_open_panel, args=(upload, "guesses"))


def upload_outcome() -> None:
    """Say what was understood of the last file, or ask what was not, until it is dismissed or left behind."""
    upload = state.part(Files).upload
    if not upload or not (outcome := upload.outcome):
        return
    is_replaced = isinstance(outcome, Workload) and state.setting().trace is not outcome and upload.panel != "columns"
    if upload.shown_on != state.visitor().page.screen or is_replaced:
        _dismiss(upload)
        return
    with st.container(horizontal=True, vertical_alignment="center", wrap=False):
        if isinstance(outcome, ScheduleError):
            _offer_check(upload)
        elif isinstance(outcome, AmbiguousTraceError):
            st.warning(f"**{md(upload.name)}** is not open yet. {md(outcome)}")
        elif isinstance(outcome, TraceError):
            st.error(f"**{md(upload.name)}** was not opened. {md(outcome)} The previous workload stays.")
        else:
            _understood(upload, outcome)
        if upload.members:
            _member_box(upload)
        guesses_button(is_in_outcome=True)
        if _has_columns(upload) and upload.panel != "columns":
            st.button("Columns…", help="Correct how the file is read.", on_click=_open_panel, args=(upload, "columns"))
        st.button("Dismiss", on_click=_dismiss, args=(upload,), type="tertiary")
    if isinstance(outcome, TraceError):
        _alternatives(upload, outcome.alternatives, "answer")
    if upload.panel == "columns":
        chooser(upload)
    elif upload.panel == "guesses":
        _guesses(upload, upload.tried_guesses)


def _understood(upload: Upload, workload: Workload) -> None:
    counts = map(counted, (workload.n_coflows, workload.n_flows, workload.n_ports), ("coflow", "flow", "port"))
    facts = f"{', '.join(counts)}, {readable(workload.total_size)} MB"
    read = f"Read **{md(upload.name)}** as {workload.format or 'scenario'}: {facts}."
    others = [notice for notice in workload.notices if notice != LOOKS_LIKE_BYTES]
    notices = "" if upload.shown_on == "workload" or upload.panel == "guesses" else " ".join(map(md, others))
    if not (doubt := next((guess for guess in workload.guesses if guess.notice == LOOKS_LIKE_BYTES), None)):
        st.success(f"{read}  \n{notices}")
        return
    st.warning(f"{read}  \n**{LOOKS_LIKE_BYTES}** {notices}")
    st.button("Read as bytes", on_click=read_so, args=(upload, doubt.alternatives[0].options), type="primary")


def _guesses(upload: Upload, guesses: Sequence[Guess]) -> None:
    with st.container(border=True, gap="xsmall"):
        for at, guess in enumerate(guesses):
            st.markdown(md(guess.notice))
            _alternatives(upload, guess.alternatives, f"guess_{at}")
        st.button("Undo my choices", on_click=read_so, args=(upload, {}), type="tertiary", disabled=not upload.options)


def _alternatives(upload: Upload, alternatives: Sequence[Alternative], key: str) -> None:
    for at, each in enumerate(alternatives):
        with st.container(horizontal=True, vertical_alignment="center", wrap=False):
            st.button(md(each.label), f"{key}_{at}", on_click=read_so, args=(upload, each.options))
            st.caption(md(each.outcome and f"gives {each.outcome}"))


def _offer_check(upload: Upload) -> None:
    def check() -> None:
        _dismiss(upload)
        answers = {name: value for name, value in upload.options.items() if name in ("encoding", "decimal", "member")}
        check_file(upload.name, upload.data, answers)

    st.info(f"**{md(upload.name)}** looks like a schedule. Check it? Your workload stays as it is.")
    st.button("Check it", on_click=check, type="primary")
    as_workload = (replace(upload, as_workload=True), upload.options)
    st.button("Open its flows as a workload", on_click=read_so, args=as_workload)


def _member_box(upload: Upload) -> None:
    unpicked = "As detected" if isinstance(upload.outcome, Workload) else "Pick one"
    chosen = upload.options.get("member", "")
    members = named(["", *upload.members[:_MOST_MEMBERS], chosen]) | {"": unpicked}
    select(upload.member_kind, "read_member", members, chosen, lambda new: read_again(member=new), width=220)
