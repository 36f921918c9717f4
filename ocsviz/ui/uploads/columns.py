"""A table's first rows, with a box above each column to say what it is and in what unit."""

import re
from functools import partial

import streamlit as st

from ocsviz.model.wording import shortened
from ocsviz.traces.preview import ROLE_UNITS, ColumnView, Preview, preview
from ocsviz.ui.uploads.traces import Upload, read_again, turn_to_read
from ocsviz.ui.widgets.controls import select
from ocsviz.ui.widgets.text import md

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
        with turn_to_read(upload.data):
            upload.draft = preview(upload.data, **upload.options)
    draft = upload.draft
    with st.container(border=True, gap="small"):
        if draft.columns:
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
    st.markdown(f":small[**{md(name)}**]")
    # A screen reader gets a label as it is written, so these have no Markdown and nothing that needs escaping.
    spoken = " ".join(re.findall(r"[^\W_]+", name)) or f"column {at + 1}"
    unlabelled = partial(select, label_visibility="collapsed")
    unlabelled(f"Role of {spoken}", f"column_role_{at}", _ROLES, column.role, partial(draft.give_role, at))
    units = ROLE_UNITS.get(column.role, ("",))
    unit, give_unit = column.unit or units[0], partial(draft.give_unit, at)
    labels = _PORT_KINDS if "list" in units else {each: f"in {each}" if each else "–" for each in (*units, unit)}
    unlabelled(f"Unit of {spoken}", f"column_unit_{at}", labels, unit, give_unit, disabled=len(units) == 1)
    st.code("\n".join(_short(cell) or "·" for cell in column.cells), language=None)


def _short(text: str) -> str:
    return shortened(" ".join(text[: 2 * _CELL].split()), _CELL)


def _table_controls(draft: Preview) -> None:
    roles = {column.role for column in draft.columns}
    missing = [_ROLES[role].lower() for role in _NEEDED if role not in roles]
    with st.container(horizontal=True, vertical_alignment="center"):
        as_table = {"format": None, "columns": draft.as_option()}
        st.button(
            "Open with these columns", type="primary", on_click=read_again, kwargs=as_table, disabled=bool(missing)
        )
        if missing:
            st.caption(f"Still to choose: {', '.join(missing)}.")
        elif "coflow" not in roles:
            st.caption("With no coflow column, each row is its own coflow.")
