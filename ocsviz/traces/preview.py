"""A first look at a file, so that a person can say how to read it."""

from contextlib import suppress
from dataclasses import dataclass, replace
from typing import NamedTuple

import pandas as pd

from ocsviz.model import TraceError
from ocsviz.traces.files.source import Source
from ocsviz.traces.formats.content import Content, Options
from ocsviz.traces.formats.table import flow_grid
from ocsviz.traces.matrices.blocks import label_text
from ocsviz.traces.tables.headers import FLOWS, guess_roles
from ocsviz.traces.tables.named import Column
from ocsviz.traces.tables.names import ROLES

_ROWS = 5


class ColumnView(NamedTuple):
    """A column's first cells, and what it is taken for: empty strings where it has no role, or no unit."""

    name: str
    cells: list[str]
    role: str = ""
    unit: str = ""  # for ports: ``list`` or ``name``, if the user said so

    @property
    def word(self) -> str:
        """The column's word in ``columns=``."""
        return f"{self.role}:{self.unit}" if self.role and self.unit else self.role or "-"


@dataclass(frozen=True)
class Preview:
    """What a file offers to choose from.

    Attributes
    ----------
    members
        Its files, sheets or arrays, if it has several.
    columns
        Those of its table, or none if it cannot be seen as one.
    """

    members: tuple[str, ...] = ()
    columns: tuple[ColumnView, ...] = ()


def preview(source: Source | pd.DataFrame, options: Options) -> Preview:
    """Return as much as can be told of a file, even of one that `read_trace` refuses."""
    found = Preview()
    with suppress(TraceError):
        members = Content.of(source, replace(options, member=None)).members
        found = Preview(tuple(members) if len(members) > 1 else ())
        grid = flow_grid(Content.of(source, options))
        views = [
            ColumnView(name, [label_text(cell) for cell in cells.iloc[:_ROWS].tolist()])
            for name, cells in zip(grid.header, grid.columns, strict=True)
        ]
        found = replace(found, columns=tuple(views))
        for role, column in guess_roles(grid, FLOWS, options.columns)[0].items():
            views[column.at] = views[column.at]._replace(role=role, unit=_unit(role, column))
        found = replace(found, columns=tuple(views))
    return found


def _unit(role: str, column: Column) -> str:
    if column.lists is not None:
        return "list" if column.lists else "name"
    if not column.has_unit:
        return ""
    return next((unit for unit in ROLES[role].usual_units if ROLES[role].units[unit.casefold()] == column.factor), "")
