"""The user's own word on which column is which: ``columns=`` and ``--columns``."""

import re
from collections.abc import Collection, Mapping, Sequence
from fractions import Fraction
from typing import NamedTuple

from ocsviz.model import TraceError
from ocsviz.traces.files.text import shown
from ocsviz.traces.tables.names import ROLES, bare, match, role_of, unit_name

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


def named_columns(columns: Columns, header: Sequence[str], empty: Collection[int] = ()) -> dict[str, Column | None]:
    """Return the roles that the user settled, with None for one that no column plays.

    Names in the file's order need not mention the `empty` columns, such as two tabs in a row make.
    """
    items = _items(columns)
    named: dict[str, Column | None] = {}
    if isinstance(items, list):
        if len(items) > len(header):
            raise TraceError(f"{len(items)} columns are named, but the table has {len(header)}. Name fewer.")
        pairs = [(word, at) for at, word in enumerate(items) if bare(word) not in _UNUSED]
        filled = [at for at in range(len(header)) if at not in empty]
        if len(items) <= len(filled) and any(at in empty for _, at in pairs):
            pairs = [(word, filled[at]) for word, at in pairs]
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
        factor = own.factor if own and own.has_unit else ROLES[role].units.get(unit_name(header[at], role))
        if factor and not column.has_unit:
            column = column._replace(factor=factor, has_unit=True)
        named[role] = column._replace(at=at, loose=role == "arrival" and bool(own and own.loose))
    return dict.fromkeys(FLOW_ROLES) | named if isinstance(items, list) else named


def only_units(columns: Columns | None) -> dict[str, Fraction]:
    """Return each unit's worth in MB or ms, if `columns` has only such words as ``size:GB`` and ``arrival:ns``."""
    items = _items(columns or [])
    if not isinstance(items, list) or not all(role_of(word, ("size", "arrival")) for word in items):
        return {}
    return {str(role_of(word, FLOW_ROLES)): unit_of(word) for word in items}


def unit_of(word: str) -> Fraction:
    """Return the worth of the unit in a word such as ``size:GB``."""
    return _meaning(word)[1].factor or Fraction(1)


def _items(columns: Columns) -> list[str] | dict[str, str | int | None]:
    """Return a word per column in the file's order, or each word's column."""
    if isinstance(columns, Mapping):
        if all(isinstance(word, str) and role_of(word, FLOW_ROLES) for word in columns.values()) and not all(
            role_of(str(word), FLOW_ROLES) for word in columns
        ):
            return {str(word): column for column, word in columns.items()}  # written as for DataFrame.rename
        return {str(word): column for word, column in columns.items()}
    words = [str(word or "").strip() for word in (columns.split(",") if isinstance(columns, str) else columns)]
    if not any("=" in word for word in words):
        return words
    if lone := [word for word in words if word and "=" not in word]:
        raise TraceError(f"{shown(lone[0])} names no column, though others do. Write each as role=column, or none.")
    return _items({word.partition("=")[0].strip(): word.partition("=")[2].strip() for word in words if word})


def _meaning(word: str) -> tuple[str, Column]:
    stem, _, kind = word.partition(":")
    if (role := role_of(stem, FLOW_ROLES)) in PORT_ROLES and kind in ("list", "name"):
        return str(role), Column(0, lists=kind == "list", named=True)
    role = role_of(word, FLOW_ROLES)
    found = match(word, role) if role else None
    if not role or not found or found.factor is None:
        role = role_of(re.split(r"[:(\[]", word)[0], FLOW_ROLES)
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
