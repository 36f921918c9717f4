"""A table as any container yields it, and the way from there to typed columns."""

from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass
from typing import Any

import numpy as np
import pandas as pd

from ocsviz.model import TraceError
from ocsviz.model.columns import Place
from ocsviz.model.limits import check_counts
from ocsviz.model.wording import counted
from ocsviz.traces.files.text import shown
from ocsviz.traces.tables.cells import read_numbers, typed_labels, unguard
from ocsviz.traces.tables.headers import Schema, assign_roles

LABEL_ROLES = ("coflow", "src", "dst", "core")
HEADER_SEARCH_ROWS = 60


@dataclass(frozen=True)
class Grid:
    """Raw cells under a header.

    Attributes
    ----------
    where
        Names a row (from 0; -1 is the header) and a column for an error message.
    usual_decimal
        The decimal mark that such a file usually has.
    guarded
        Whether text may carry the apostrophe that keeps spreadsheets from running it.
    """

    header: Sequence[str]
    columns: Sequence[pd.Series]
    where: Callable[[int, int], str]
    usual_decimal: str = "point"
    guarded: bool = False


def best_header(rows: Iterable[Sequence[object]], schema: Schema) -> tuple[int, int]:
    """Return the best score among some rows, and the first row that has it."""
    scores = [schema.score(row) for row in rows] or [0]
    return max(scores), scores.index(max(scores))


def typed_columns(grid: Grid, schema: Schema, decimal: str | None, notices: list[str]) -> tuple[dict[str, Any], Place]:
    """Return a column per role, in MB and ms, and a way to name their cells."""
    roles = assign_roles(grid.header, schema, grid.where(-1, 0), notices)
    raw = {role: grid.columns[at] for role, (at, _) in roles.items()}
    factored = {role: _factor(raw[role], grid.guarded) for role in LABEL_ROLES if role in raw}

    def rows_with(role: str, text: str) -> Any:
        codes, names = factored[role]
        return np.array([*(name == text for name in names), text == ""])[codes]

    blank = rows_with("coflow", "") & rows_with("src", "") & rows_with("dst", "")
    amount = "size" if "size" in raw else "start"
    blank[blank] = raw[amount][blank].map(lambda cell: pd.isna(cell) or not str(cell).strip()).to_numpy(bool)
    headers = rows_with("src", grid.header[roles["src"][0]].strip())
    headers[headers] = (raw[amount][headers].astype("str").str.strip() == grid.header[roles[amount][0]]).to_numpy()
    if headers.any():
        notices.append(f"Skipped {counted(int(headers.sum()), 'repeated header row')}.")
    rows = np.flatnonzero(~(blank | headers))
    check_counts(flows=len(rows), place="The table")

    def place(row: int, role: str) -> str:
        return f"{grid.where(int(rows[row]), roles[role][0])}, column {shown(grid.header[roles[role][0]])}"

    numeric = {role: cells.iloc[rows].reset_index(drop=True) for role, cells in raw.items() if role not in factored}
    columns: dict[str, Any] = read_numbers(numeric, place, decimal, grid.usual_decimal, notices)
    with np.errstate(over="ignore"):
        for role in numeric:
            columns[role] = columns[role] * roles[role][1].numerator / roles[role][1].denominator
    for role, (codes, names) in factored.items():
        if (missing := rows_with(role, "")[rows]).any():
            raise TraceError(f"{place(int(missing.argmax()), role)}: the value is missing. Fill in or remove the row.")
        columns[role] = typed_labels(codes[rows], names)
    return columns, place


def _factor(column: pd.Series, guarded: bool) -> tuple[Any, list[Any]]:
    codes, names = pd.factorize(column)
    if guarded:
        return codes, [unguard(name.strip()) for name in names.tolist()]
    return codes, [name.strip() if isinstance(name, str) else name for name in names.tolist()]
