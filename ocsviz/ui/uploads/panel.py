"""How a file was read: its first rows as it has them and as flows, and a control for each decision."""

import re
from collections.abc import Mapping, Sequence
from functools import partial
from typing import Any

import streamlit as st

from ocsviz.model import Alternative, Guess, TraceError, Workload
from ocsviz.model.guesses import ASSUMPTIONS, assuming
from ocsviz.model.wording import shortened
from ocsviz.request.alternatives import first_flows
from ocsviz.traces import DECIMALS, FORMATS
from ocsviz.traces.files.text import CODE_PAGES
from ocsviz.traces.options import Options
from ocsviz.traces.preview import ROLE_UNITS, ColumnView, Preview
from ocsviz.ui.uploads.traces import Upload, read_again
from ocsviz.ui.widgets.controls import named, select
from ocsviz.ui.widgets.text import md

_MEMBERS = {"workbook": "Sheet", "archive": "File in the zip", "arrays": "Array"}
_MOST_MEMBERS = 5000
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
_WIDTH, _BOX = 138, 165  # px for a column, and for a decision
_CELL, _CELLS = 16, 2  # characters, and cells under a column's boxes


def panel(upload: Upload) -> None:
    """Draw it for a file that has been read, or refused, or asked about."""
    workload, draft = upload.outcome if isinstance(upload.outcome, Workload) else None, upload.draft
    with st.container(border=True, gap="small"):
        left, right = st.columns([3, 2])
        _excerpt(left, "In the file", draft.lines)
        _excerpt(right, "As flows", first_flows(workload) if workload else ["Not read yet"])
        if isinstance(upload.outcome, TraceError):
            _alternatives(upload, upload.outcome.alternatives, "answer")
        with st.container(horizontal=True):
            _boxes(upload, workload)
        if draft.columns and (workload is None or workload.format == "table"):
            _columns(draft)
            _table_controls(upload)
        for at, guess in enumerate(_decisions(upload)):
            st.markdown(md(guess.notice))
            _alternatives(upload, guess.alternatives, f"guess_{at}")
        if upload.options:
            st.button("Undo my choices", on_click=read_again, args=(upload, {}), type="tertiary")


def _decisions(upload: Upload) -> list[Guess]:
    """Return the reader's guesses, and in place of each that was overruled, the way to take that back."""
    assumed = Options(**upload.options).assumed

    def topic_of(guess: Guess) -> str:
        others = (Options(**each.options).assumed.items() - assumed.items() for each in guess.alternatives)
        return next((topic for changed in others for topic, _ in changed), "")

    rows = [(topic_of(guess), guess) for guess in upload.tried_guesses]
    for topic in assumed.keys() - {topic for topic, _ in rows}:
        label = assuming(topic, assumed[topic])[0].label
        undo = Alternative(f"Undo “{label}”", _assuming(upload.options, {topic: ""}))
        rows.append((topic, Guess(f"You chose “{label}”.", [undo])))
    order = ["", *ASSUMPTIONS]
    return [guess for _, guess in sorted(rows, key=lambda row: order.index(row[0]))]


def _assuming(options: dict[str, str], changes: Mapping[str, str]) -> dict[str, str]:
    """Return reading options with some assumptions changed, or with "" taken back."""
    assumed = {**Options(**options).assumed, **changes}
    return options | {"assume": ",".join(f"{topic}={said}" for topic, said in assumed.items() if said)}


def _excerpt(place: Any, title: str, lines: Sequence[str]) -> None:
    with place.container(gap="xxsmall"):
        st.caption(title)
        st.code("\n".join(lines) or "Nothing that can be shown", language=None)


def _boxes(upload: Upload, workload: Workload | None) -> None:
    """Draw a box for each of the decisions that any file of its kind needs."""
    draft, assumed = upload.draft, Options(**upload.options).assumed

    def box(label: str, name: str, choices: Mapping[str, str], detected: str = "As detected") -> None:
        chosen = (assumed if name in ASSUMPTIONS else upload.options).get(name, "")
        choices = {"": detected, **choices} | ({} if chosen in ("", *choices) else {chosen: chosen})
        select(label, f"read_{name}", choices, chosen, partial(_decide, upload, name), width=_BOX)

    box("Format", "format", named(FORMATS))
    if len(draft.members) > 1:
        members, is_open = named(draft.members[:_MOST_MEMBERS]), workload or "member" in upload.options
        box(_MEMBERS[draft.kind], "member", members, "As detected" if is_open else "Pick one")
    box("Sizes in", "size", named(ROLE_UNITS["size"]))
    if workload and workload.format.startswith("matri"):
        box("Direction", "rows", ASSUMPTIONS["rows"])
    if draft.kind in ("text", "archive", ""):
        box("Decimal mark", "decimal", named(DECIMALS))
        box("Encoding", "encoding", named(("utf-8", "utf-16", *CODE_PAGES)))


def _decide(upload: Upload, name: str, value: str) -> None:
    """Read the file again with one option or assumption changed, or with "" left to be detected."""
    if name == "size" and upload.draft.is_changed:  # it takes effect with the columns
        upload.options = {key: each for key, each in _assuming(upload.options, {name: value}).items() if each}
        upload.draft.give_size_unit(value)
        return
    options = upload.options | ({"columns": upload.draft.as_option()} if upload.draft.is_changed else {})
    if name in ("member", "format"):  # of what was said, only the unit may hold for another table
        others = Options(**options).assumed.keys() - {"size"}
        options = _assuming(options, dict.fromkeys(others, "")) | {"columns": ""}
    read_again(upload, _assuming(options, {name: value}) if name in ASSUMPTIONS else options | {name: value})


def _alternatives(upload: Upload, alternatives: Sequence[Alternative], key: str) -> None:
    for at, each in enumerate(alternatives):
        with st.container(horizontal=True, vertical_alignment="center", wrap=False):
            st.button(md(each.label), f"{key}_{at}", on_click=read_again, args=(upload, each.options))
            st.caption(md(each.outcome and f"gives {each.outcome}"))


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
    st.code("\n".join(_short(cell) or "·" for cell in column.cells[:_CELLS]), language=None)


def _short(text: str) -> str:
    return shortened(" ".join(text[: 2 * _CELL].split()), _CELL)


def _table_controls(upload: Upload) -> None:
    roles = {column.role for column in upload.draft.columns}
    missing = [_ROLES[role].lower() for role in _NEEDED if role not in roles]
    with st.container(horizontal=True, vertical_alignment="center"):
        kind: Any = "secondary" if isinstance(upload.outcome, Workload) else "primary"
        st.button("Open with these columns", type=kind, on_click=_open_as_table, args=(upload,), disabled=bool(missing))
        if missing:
            st.caption(f"Still to choose: {', '.join(missing)}.")
        elif "coflow" not in roles | Options(**upload.options).assumed.keys():
            st.caption("With no coflow column, each row is its own coflow.")


def _open_as_table(upload: Upload) -> None:
    """Read the file with the columns on show, which overrule what was assumed of their roles."""
    assumed = Options(**upload.options).assumed
    overruled = {each.role: "" for each in upload.draft.columns if assumed.get(each.role) != each.unit}
    options = _assuming(upload.options, overruled)
    read_again(upload, options | {"format": "", "columns": upload.draft.as_option()})
