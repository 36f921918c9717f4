"""The user's own word on which column is which: ``columns=`` and ``--columns``."""

import re
from collections.abc import Mapping, Sequence
from fractions import Fraction
from typing import NamedTuple

from ocsviz.model import TraceError
from ocsviz.traces.files.text import shown
from ocsviz.traces.tables.names import ROLES, bare, match, unit_in

Columns = str | Sequence[str | None] | Mapping[str, str | int | None]

FLOW_ROLES = ("coflow", "src", "dst", "size", "weight", "arrival")
PORT_ROLES = ("src", "dst")
_UNUSED = ("", "none", "skip", "ignore")
_HOW = f"Use {', '.join(FLOW_ROLES)}, with a unit if need be: src,dst,size:bytes or size:GB=payload."


class Column(NamedTuple):
    """The column that plays a role."""

    at: int
    factor: Fraction | None = Fraction(1)  # its unit in MB or ms; None for a unit that we do not know
    has_unit: bool = False
    loose: bool = False  # guessed from a name that may mean something else
    lists: bool | None = None  # whether its cells list several ports; None to judge by the cells
    named: bool = False  # by the user


def named_columns(columns: Columns, header: Sequence[str]) -> dict[str, Column | None]:
    """Return the roles that the user settled, with None for one that no column plays."""
    items = _items(columns)
    named: dict[str, Column | None] = {}
    if isinstance(items, list):
        if len(items) > len(header):
            raise TraceError(f"{len(items)} columns are named, but the table has {len(header)}. Name fewer.")
        pairs = [(word, at) for at, word in enumerate(items) if bare(word) not in _UNUSED]
    else:
        named = {_meaning(word)[0]: None for word, column in items.items() if column in (None, "")}
        pairs = [(word, _position(column, header)) for word, column in items.items() if column not in (None, "")]
    for word, at in pairs:
        role, column = _meaning(word)
        if role in named:
            raise TraceError(f"Two columns are named as the {role}. Name one, and write - for a column to leave out.")
        if any(other and other.at == at for other in named.values()):
            raise TraceError(f"Column {shown(header[at])} is given two roles. Give it one.")
        own = match(header[at], role)
        if not column.has_unit and (factor := own.factor if own and own.has_unit else unit_in(header[at], role)):
            column = column._replace(factor=factor, has_unit=True)
        named[role] = column._replace(at=at, loose=role == "arrival" and bool(own and own.loose))
    return dict.fromkeys(FLOW_ROLES) | named if isinstance(items, list) else named


def size_unit(columns: Columns | None) -> Fraction | None:
    """Return the unit's worth in MB if `columns` is only a size with its unit, which is all that a matrix needs."""
    items = _items(columns or [])
    if isinstance(items, list) and len(items) == 1 and bare(items[0]) not in _UNUSED:
        role, column = _meaning(items[0])
        return column.factor if role == "size" else None
    return None


def _items(columns: Columns) -> list[str] | dict[str, str | int | None]:
    """Return a word per column in the file's order, or each word's column."""
    if isinstance(columns, Mapping):
        if all(isinstance(word, str) and _role_of(word) for word in columns.values()) and not all(
            _role_of(str(word)) for word in columns
        ):
            return {str(word): column for column, word in columns.items()}  # written as for DataFrame.rename
        return {str(word): column for word, column in columns.items()}
    words = [str(word or "").strip() for word in (columns.split(",") if isinstance(columns, str) else columns)]
    if not any("=" in word for word in words):
        return words
    if lone := [word for word in words if word and "=" not in word]:
        raise TraceError(f"{shown(lone[0])} names no column, though others do. Write each as role=column, or none.")
    return _items({word.partition("=")[0].strip(): word.partition("=")[2].strip() for word in words if word})


def _role_of(word: str) -> str | None:
    return next((role for role in FLOW_ROLES if match(word, role)), None)


def _meaning(word: str) -> tuple[str, Column]:
    stem, _, kind = word.partition(":")
    if (role := _role_of(stem)) in PORT_ROLES and kind in ("list", "name"):
        return str(role), Column(0, lists=kind == "list", named=True)
    role = _role_of(word)
    found = match(word, role) if role else None
    if not role or not found or found.factor is None:
        role = _role_of(re.split(r"[:(\[]", word)[0])
        if role and ROLES[role].units:
            raise TraceError(f"The unit of {shown(word)} is unknown. Use one of {', '.join(ROLES[role].usual_units)}.")
        raise TraceError(f"{shown(word)} is not a role that a column can have. {_HOW}")
    lists = True if found.loose and role in PORT_ROLES else None
    return role, Column(0, found.factor, found.has_unit, lists=lists, named=True)


def _position(column: str | int | None, header: Sequence[str]) -> int:
    """Find a column by its name, or by its number from 1."""
    if isinstance(column, str):
        for same in (str.strip, bare):
            if same(column) and (found := [at for at, cell in enumerate(header) if same(cell) == same(column)]):
                return found[0]
    if re.fullmatch("[0-9]{1,9}", str(column)) and 1 <= int(str(column)) <= len(header):
        return int(str(column)) - 1
    raise TraceError(
        f"The table has no column {shown(column)}. Give one of {', '.join(shown(cell) for cell in header[:12])}, "
        f"or a number from 1 to {len(header)}."
    )
