"""Pieces that several screens use."""

from collections.abc import Callable, Sequence
from typing import Any

import plotly.graph_objects as go
import streamlit as st

from ocsviz.model.labels import coflow_name
from ocsviz.plots.style import chart_config
from ocsviz.scheduling import algorithm_label, get_algorithm
from ocsviz.scheduling.optimal import MAX_FLOWS
from ocsviz.ui import jobs
from ocsviz.ui.context import STAND_IN, Context
from ocsviz.ui.text import md

_MOST_CHOICES = 2000


def heading(title: str, context: Context) -> Any:
    """Draw a screen's title and setting, and return the row, for controls at its right end."""
    row = st.container(horizontal=True, vertical_alignment="center")
    with row.container(gap="small"):
        st.title(title, anchor=False)
        st.caption(md(context.caption))
    return row


def section(row: Any, key: str, names: Sequence[str]) -> str:
    """Let the user choose one part of a screen. Only that part is computed, and the choice is kept."""
    options = {"required": True, "persist_state": "session", "label_visibility": "collapsed"}
    return str(row.segmented_control("Section", names, default=names[0], key=key, **options))


def chart(figure: go.Figure, key: str, **options: Any) -> Any:
    """Draw a figure, with a toolbar that saves it in the format chosen in the sidebar."""
    config = chart_config(st.session_state.get("image_format", "PNG").lower())
    return st.plotly_chart(figure, key=key, config=config, **options)


def download(label: str, file_name: str, content: Callable[[], str], help: str | None = None) -> None:
    """Offer a file, which is made only when it is asked for."""

    def encoded() -> bytes:
        text = content()
        # Without a byte-order mark, Excel reads a CSV file in the local code page.
        return text.encode("utf-8-sig" if file_name.endswith(".csv") and not text.isascii() else "utf-8")

    st.download_button(
        label, encoded, file_name, help=help, on_click="ignore", icon=":material/download:", type="tertiary"
    )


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
    elif job and not job.done.is_set():
        with st.container(width=260):
            jobs.watch(job, label)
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
    name, wanted = context.setting.algorithm, st.session_state.pop("wants_search", False)
    with st.container(horizontal=True, vertical_alignment="center"):
        if get_algorithm(name).on_request:
            if not context.found(name):
                if wanted:
                    context.request(name)
                st.markdown(
                    f"Showing **{algorithm_label(STAND_IN)}** until {algorithm_label(name)} has run.",
                    width="content",
                )
            search_control(context, name)
