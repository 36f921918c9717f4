"""A grid whose columns have their roles, the way from there to typed columns, and doubts about those."""

from __future__ import annotations

import unicodedata
from collections.abc import Callable
from dataclasses import dataclass, replace
from typing import Any, NamedTuple

import numpy as np
import pandas as pd
from numpy.typing import NDArray

from ocsviz.model import Alternative, Floats, Ints, TraceError
from ocsviz.model.columns import Place
from ocsviz.model.guesses import Guess, Notices
from ocsviz.model.limits import check_counts
from ocsviz.model.wording import counted
from ocsviz.traces.files.text import shown
from ocsviz.traces.tables.cells import converted, is_blank, is_figure, read_numbers, typed_labels, unguard
from ocsviz.traces.tables.grid import Grid
from ocsviz.traces.tables.named import Column

LABEL_ROLES = ("coflow", "src", "dst", "core")
LOOKS_LIKE_BYTES = "The sizes have no unit and were taken as MB, but they are so large that they look like bytes."
_UNLIKELY_MEAN = 100_000  # MB a flow


class Labels(NamedTuple):
    """A column of labels: each row's index into the distinct names, or -1 where it has none."""

    codes: Ints
    names: list[Any]

    def rows_with(self, *wanted: object) -> NDArray[np.bool_]:
        """Mark the rows that hold one of some names. The empty string stands for none."""
        among = set(wanted)
        marked: NDArray[np.bool_] = np.array([*(name in among for name in self.names), "" in among])[self.codes]
        return marked

    def rows_like(self, fits: Callable[[str], object]) -> NDArray[np.bool_]:
        return self.rows_with(*(name for name in self.names if fits(str(name))))

    def of(self, row: int) -> Any:
        return self.names[self.codes[row]] if self.codes[row] >= 0 else ""


@dataclass(frozen=True)
class Table:
    """The cells of each role, as labels or as numbers still to be read, and the grid's row that each comes from."""

    grid: Grid
    roles: dict[str, Column]
    labels: dict[str, Labels]
    numbers: dict[str, pd.Series]
    rows: Ints

    @classmethod
    def of(cls, grid: Grid, roles: dict[str, Column], notices: Notices) -> Table:
        """Return the grid's rows but for blank ones and repeats of the header."""
        raw = {role: grid.columns[column.at] for role, column in roles.items()}
        labels = {role: _factor(raw[role], grid.guarded) for role in LABEL_ROLES if role in raw}
        amount = "size" if "size" in raw else "start"
        blank = np.logical_and.reduce([column.rows_with("") for column in labels.values()])
        blank[blank] = raw[amount][blank].map(is_blank).to_numpy(bool)
        repeats = labels["src"].rows_with(grid.header[roles["src"].at].strip()) & grid.headed
        repeats[repeats] = (raw[amount][repeats].astype("str").str.strip() == grid.header[roles[amount].at]).to_numpy()
        if repeats.any():
            notices.append(f"Skipped {counted(int(repeats.sum()), 'repeated header row')}.")
        rows = np.flatnonzero(~(blank | repeats))
        check_counts(flows=len(rows), place="The table")
        numbers = {role: cells for role, cells in raw.items() if role not in labels}
        return cls(grid, roles, labels, numbers, np.arange(len(blank))).take(rows)

    def take(self, rows: Ints) -> Table:
        """Return some of the rows, each as often as it is given."""
        labels = {role: column._replace(codes=column.codes[rows]) for role, column in self.labels.items()}
        numbers = {role: cells.iloc[rows].reset_index(drop=True) for role, cells in self.numbers.items()}
        return replace(self, labels=labels, numbers=numbers, rows=self.rows[rows])

    @property
    def names(self) -> Labels:
        """What the rows are called: their coflow, or else their source."""
        return self.labels.get("coflow") or self.labels["src"]

    def without(self, role: str) -> Table:
        return replace(self, numbers={other: cells for other, cells in self.numbers.items() if other != role})

    def first_cells(self, role: str) -> list[object]:
        return self.grid.first_cells(self.roles[role].at)

    def name(self, role: str) -> str:
        """Return the file's own name for a role's column."""
        return self.grid.header[self.roles[role].at]

    def place(self, row: int, role: str) -> str:
        """Name a cell for a message."""
        return f"{self.grid.where(int(self.rows[row]), self.roles[role].at)}, column {shown(self.name(role))}"

    def typed(self, decimal: str | None, notices: Notices) -> dict[str, Any]:
        """Return a column per role: labels as categories, and numbers in MB and ms."""
        columns: dict[str, Any] = read_numbers(self.numbers, self.place, decimal, self.grid.usual_decimal, notices)
        for role in self.numbers:
            columns[role] = converted(columns[role], self.roles[role].factor)
        for role, labels in self.labels.items():
            if (missing := labels.rows_with("")).any():
                place = self.place(int(missing.argmax()), role)
                raise TraceError(f"{place}: the value is missing. Fill in or remove the row.")
            columns[role] = typed_labels(*labels)
        return columns


def _factor(column: pd.Series, guarded: bool) -> Labels:
    codes, names = pd.factorize(column)
    if guarded:
        return Labels(codes, [unguard(name.strip()) for name in names.tolist()])
    return Labels(codes, [name.strip() if isinstance(name, str) else name for name in names.tolist()])


def doubt_unit(sizes: Floats, notices: Notices) -> bool:
    """Tell whether sizes without a unit are more likely bytes than MB, and if so add a notice."""
    if is_unlikely := bool(sizes.mean() >= _UNLIKELY_MEAN):
        notices.append(Guess(LOOKS_LIKE_BYTES, [Alternative("Read as bytes", {"assume": "size=bytes"})]))
    return is_unlikely


def doubt_names(role: str, column: pd.Categorical, place: Place, notices: Notices) -> None:
    """Add a notice if a column of coflows or ports has two spellings of one name, or one word among numbers."""
    names = column.categories.tolist()
    if not names or not isinstance(names[0], str):
        return
    kind = "coflow" if role == "coflow" else "port"
    if twins := _twins(names):
        first, odd = twins
        doubt = f"is not spelled like {shown(first)}, so it was taken as another {kind}"
    elif len(words := [name for name in names if not is_figure(name)]) == 1 and len(names) > 2:
        odd = words[0]
        doubt = f"is the only {kind} that is not a number, and was taken as a name"
    else:
        return
    notices.append(f"{place(int((column == odd).argmax()), role)}: {shown(odd)} {doubt}.")


def _twins(names: list[str]) -> tuple[str, str] | None:
    """Return the first two names that differ only in case, Unicode form, spacing or a final full stop."""
    seen: dict[str, str] = {}
    for name in names:
        plain = "".join(unicodedata.normalize("NFKC", name).casefold().split()).removesuffix(".")
        if (first := seen.setdefault(plain, name)) != name:
            return first, name
    return None
