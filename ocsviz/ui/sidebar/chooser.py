"""A table's first rows, with a box above each column to say what it is and in what unit."""

import re
from functools import partial

import streamlit as st

from ocsviz.model import Workload
from ocsviz.traces.preview import ROLE_UNITS, ColumnView, Preview, preview
from ocsviz.ui import cache, state
from ocsviz.ui.sidebar.upload import Upload, read_again
from ocsviz.ui.text import md

_ROLES = {
    "": "Not used",
    "coflow": "Coflow",
    "src": "Source",
    "dst": "Destination",
    "size": "Size",
    "weight": "Weight",
    "arrival": "Arrival",
}
_NEEDED = ("src", "dst", "size")
_PORT_KINDS = {"": "as detected", "name": "one port", "list": "list of ports"}
_PAGE = 24  # columns
_WIDTH = 138  # px for a column
_CELL = 16  # characters


def chooser(upload: Upload) -> None:
    """Let the user say how to read a file, and read it so."""
    if upload.draft is None:
        with cache.turn("Reading the first rows", flows=len(upload.data)):
            upload.draft = preview(upload.data, **upload.options)
    draft = upload.draft
    with st.container(border=True, gap="small"):
        if isinstance(upload.outcome, Workload) and upload.outcome.format == "matrices":
            _matrix_controls(upload)
        elif draft.columns:
            _columns(draft)
            _table_controls(draft)
        else:
            st.markdown("No table can be made out in this file. Try another format or encoding, under **More**.")


def _columns(draft: Preview) -> None:
    pages = range(0, len(draft.columns), _PAGE)
    first = 0
    if len(pages) > 1:
        first = st.selectbox("Show", pages, format_func=lambda at: f"Columns from {at + 1}", width=2 * _WIDTH)
    with st.container(horizontal=True, gap="xsmall"):
        for at, column in enumerate(draft.columns[first : first + _PAGE], first):
            with st.container(width=_WIDTH, gap="xxsmall"):
                _column(draft, at, column)


def _column(draft: Preview, at: int, column: ColumnView) -> None:
    name = _short(column.name) if draft.headed and column.name else f"Column {at + 1}"
    role = state.bound(f"column_role_{at}", column.role, partial(draft.give_role, at))
    st.markdown(f":small[**{md(name)}**]")
    # A screen reader gets a label as it is written, so these have no Markdown and nothing that needs escaping.
    spoken = " ".join(re.findall(r"[^\W_]+", name)) or f"column {at + 1}"
    st.selectbox(
        f"Role of {spoken}", list(_ROLES), format_func=_ROLES.__getitem__, label_visibility="collapsed", **role
    )
    units = ROLE_UNITS.get(column.role, ("",))
    unit = state.bound(f"column_unit_{at}_{column.role}", column.unit or units[0], partial(draft.give_unit, at))
    st.selectbox(
        f"Unit of {spoken}",
        units,
        format_func=lambda each: _PORT_KINDS[each] if "list" in units else f"in {each}" if each else "–",
        disabled=len(units) == 1,
        label_visibility="collapsed",
        **unit,
    )
    st.code("\n".join(_short(cell) or "·" for cell in column.cells), language=None)


def _short(text: str) -> str:
    text = " ".join(text[: 2 * _CELL].split())
    return text if len(text) <= _CELL else text[: _CELL - 1] + "…"


def _table_controls(draft: Preview) -> None:
    roles = {column.role for column in draft.columns}
    missing = [_ROLES[role].lower() for role in _NEEDED if role not in roles]
    with st.container(horizontal=True, vertical_alignment="center"):
        as_table = {"format": None, "columns": draft.as_option()}
        st.button(
            "Open with these columns", type="primary", on_click=read_again, kwargs=as_table, disabled=bool(missing)
        )
        help = "A row for each ingress port, a column for each egress port, and the sizes in the cells."
        st.button("It is a demand matrix", help=help, on_click=read_again, kwargs={"format": "matrices"})
        if missing:
            st.caption(f"Still to choose: {', '.join(missing)}.")
        elif "coflow" not in roles:
            st.caption("With no coflow column, each row is its own coflow.")


def _matrix_controls(upload: Upload) -> None:
    def give_unit(unit: str) -> None:
        read_again(columns=f"size:{unit}" if unit else None)

    with st.container(horizontal=True, vertical_alignment="bottom"):
        unit = state.bound("matrix_unit", upload.options.get("columns", "").partition(":")[2], give_unit)
        units = ("", *ROLE_UNITS["size"])
        st.selectbox("The cells are in", units, format_func=lambda each: each or "as detected", width=_WIDTH, **unit)
        st.button("It is a list of flows", on_click=read_again, kwargs={"format": "table"})
