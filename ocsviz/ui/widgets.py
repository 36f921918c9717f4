"""Pieces that several screens use."""

import re
from collections.abc import Callable, Sequence
from contextlib import suppress
from dataclasses import replace
from html import escape
from typing import Any

import plotly.graph_objects as go
import streamlit as st
from streamlit.runtime.memory_uploaded_file_manager import MemoryUploadedFileManager
from streamlit.runtime.scriptrunner import get_script_run_ctx
from streamlit.runtime.uploaded_file_manager import UploadedFile

from ocsviz.model import OcsvizError
from ocsviz.model.labels import coflow_name
from ocsviz.plots.style import chart_config
from ocsviz.scheduling import algorithm_label, get_algorithm, is_saved
from ocsviz.scheduling.optimal import MAX_FLOWS
from ocsviz.ui import jobs, live, plugins, state
from ocsviz.ui.context import STAND_IN, Context
from ocsviz.ui.text import md

_MOST_CHOICES = 2000


def heading(title: str, context: Context) -> Any:
    """Draw a screen's title and setting, and return the row, for controls at its right end."""
    with st.container(gap=None):
        row = st.container(horizontal=True, vertical_alignment="center")
        row.title(title, anchor=False)
        live.html(context, "caption", _caption)
    return row


def _caption(context: Context) -> str:
    line, provenance = context.setting.caption_parts(context.workload)
    return f'<p class="ocsviz-caption">{escape(line)}<br>{escape(provenance[0].upper() + provenance[1:])}</p>'


def section(row: Any, key: str, names: Sequence[str]) -> str:
    """Let the user choose one part of a screen. Only that part is computed, and the choice is kept in the address.

    A screen's main choice, whose key ends in ``_section``, is the address's ``tab``.
    """
    name = "tab" if key.endswith("_section") else key
    chosen = next((each for each in names if _slug(each) == state.view(name)), names[0])
    binding = state.bound(key, chosen, lambda new: state.set_view(name, None if new == names[0] else _slug(new)))
    row.segmented_control("Section", names, required=True, label_visibility="collapsed", **binding)
    return chosen


def open_section(key: str, name: str) -> None:
    """Choose a part of this screen as if the user had."""
    state.set_view("tab" if key.endswith("_section") else key, _slug(name))


def _slug(name: str) -> str:
    return "-".join(re.findall(r"[^\W_]+", name.lower().replace("'", "")))


def pin_button() -> None:
    """Draw the button that pins the current setting, to compare later ones with, or lets it go."""
    visitor = state.visitor()

    def pin() -> None:
        context = visitor.page.context  # the live channel may have moved it on since this button was drawn
        assert context
        visitor.pinned, visitor.pinned_plan = context.setting, None
        with suppress(OcsvizError):
            visitor.pinned_plan = context.shown_plan()
            visitor.pinned = replace(context.setting, algorithm=visitor.pinned_plan.algorithm)

    def unpin() -> None:
        visitor.pinned = visitor.pinned_plan = None

    if visitor.pinned:
        st.button("Unpin", "pin", "Stop comparing with the pinned setting.", unpin, icon=":material/keep_off:")
    else:
        help = "Keep this setting. Then change anything, and see each figure's change from it."
        st.button("Pin", "pin", help, pin, icon=":material/keep:")


def chart(figure: go.Figure, key: str, **options: Any) -> Any:
    """Draw a figure, with a toolbar that saves it in the format chosen in the sidebar."""
    config = chart_config(st.session_state.get("image_format", "PNG").lower())
    return st.plotly_chart(figure, key=key, config=config, **options)


def download(label: str, file_name: str, content: Callable[[], str | bytes], help: str | None = None) -> None:
    """Offer a file, which is made only when it is asked for."""

    def encoded() -> bytes:
        if isinstance(text := content(), bytes):
            return text
        # Without a byte-order mark, Excel reads a CSV file in the local code page.
        return text.encode("utf-8-sig" if file_name.endswith(".csv") and not text.isascii() else "utf-8")

    st.download_button(
        label, encoded, file_name, help=help, on_click="ignore", icon=":material/download:", type="tertiary"
    )


def release_upload(file: UploadedFile) -> None:
    """Let Streamlit forget a file that we have taken. It would else keep every one until the session ends."""
    if (run := get_script_run_ctx()) and isinstance(run.uploaded_file_mgr, MemoryUploadedFileManager):
        run.uploaded_file_mgr.remove_file(run.session_id, file.file_id)


def choice(label: str, key: str, chosen: bool, on_click: Callable[[], object], *, wide: bool = True) -> None:
    """Draw one of a list of buttons, of which the chosen one stands out. The label is Markdown."""

    def clicked() -> None:
        on_click()

    width: Any = "stretch" if wide else "content"
    st.button(label, key, on_click=clicked, type="primary" if chosen else "secondary", width=width, wrap=True)


def coflow_choices(context: Context, first: Sequence[int] = ()) -> tuple[list[int], Callable[[int], str]]:
    """Return coflow indices for a select box, as many as it can hold, and a way to name them."""
    workload = context.workload
    indices = list(range(min(workload.n_coflows, _MOST_CHOICES)))
    return [*indices, *(m for m in first if m >= _MOST_CHOICES)], lambda m: coflow_name(workload.coflow_labels[m])


def search_control(context: Context, name: str) -> None:
    """Draw the button that runs an on-request algorithm, or its progress, or what it proved."""
    label, job = algorithm_label(name), jobs.current(name, context.key)
    if plan := context.found(name):
        st.caption(f"{label}: {plan.proof or 'done.'}", width="content")
    elif job and not (job.done.is_set() or job.stop.is_set()):
        with st.container(width=260):
            jobs.watch(job, label)
        st.button("Cancel", f"cancel_{name}", on_click=job.cancel, type="tertiary")
    else:
        too_large = name == "optimal" and context.workload.n_flows > MAX_FLOWS
        help = f"It takes at most {MAX_FLOWS} flows." if too_large else get_algorithm(name).summary
        st.button(
            f"Run {label}",
            f"run_{name}",
            help,
            context.request,
            (name,),
            icon=":material/play_arrow:",
            disabled=too_large,
        )
        if job and job.error:
            st.warning(md(job.error))


def search_banner(context: Context) -> None:
    """If the chosen algorithm runs on request, say what is shown meanwhile, and offer to run it."""
    visitor = state.visitor()
    name, wanted, visitor.wants_search = context.setting.algorithm, visitor.wants_search, False
    with st.container(horizontal=True, vertical_alignment="center"):
        if plugins.owns(context, name) or not get_algorithm(name).on_request:
            return
        if not context.found(name):
            until = f"until {md(algorithm_label(name))} has run"
            if is_saved(name):
                until = "instead: the scenario holds a plug-in's circuits for its own setting only"
            elif wanted:
                context.request(name)
            st.markdown(f"Showing **{algorithm_label(STAND_IN)}** {until}.", width="content")
        if not is_saved(name):
            search_control(context, name)
