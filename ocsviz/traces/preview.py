"""A first look at a file, so that a person can say how to read it."""

from collections.abc import Iterable
from contextlib import suppress
from dataclasses import dataclass, field
from itertools import islice
from typing import NamedTuple

from ocsviz.model import TraceError
from ocsviz.model.wording import shortened
from ocsviz.traces.formats.content import Content
from ocsviz.traces.formats.table import flow_grid
from ocsviz.traces.options import Options
from ocsviz.traces.tables.cells import label_text
from ocsviz.traces.tables.grid import Grid
from ocsviz.traces.tables.headers import CIRCUITS, FLOWS, guess_roles
from ocsviz.traces.tables.named import PORT_ROLES, Column, named_columns
from ocsviz.traces.tables.names import ROLES
from ocsviz.traces.tables.sheets import grid_sheet, tables_in
from ocsviz.traces.tables.units import table_unit

# What can be said of a column beside its role. The first holds if nothing is said.
ROLE_UNITS = {
    **dict.fromkeys(PORT_ROLES, ("", "name", "list")),
    **{role: ROLES[role].usual_units for role in ("size", "arrival")},
}
_ROWS, _LINE = 5, 80


class ColumnView(NamedTuple):
    """A column's first cells, and what it is taken for: empty strings where it has no role, or no unit is stated."""

    name: str
    cells: list[str]
    role: str = ""
    unit: str = ""


@dataclass
class Preview:
    """A file as it stands: its first lines, its columns if it can be seen as a table, and any members to pick from."""

    lines: list[str] = field(default_factory=list)
    members: list[str] = field(default_factory=list)
    kind: str = ""  # of container
    columns: list[ColumnView] = field(default_factory=list)
    headed: bool = True
    size_unit: str = ""  # which a title gives
    is_changed: bool = False  # by `give_role` or `give_unit`

    def give_role(self, at: int, role: str) -> None:
        """Give a column a role, which any other loses, and the unit that its name or a title suggests."""
        self.columns = [each._replace(role="", unit="") if each.role == role else each for each in self.columns]
        column = named_columns([role], [self.columns[at].name]).get(role)
        unit = (_unit(role, column) if column else "") or (self.size_unit if role == "size" else "")
        self.columns[at] = self.columns[at]._replace(role=role)
        self.give_unit(at, unit)

    def give_unit(self, at: int, unit: str) -> None:
        self.columns[at], self.is_changed = self.columns[at]._replace(unit=unit), True

    def give_size_unit(self, unit: str) -> None:
        """Give the sizes a unit: the column that has them now, and any that gets them later."""
        self.size_unit = unit
        self.columns = [each._replace(unit=unit) if each.role == "size" else each for each in self.columns]

    def as_option(self) -> str:
        """Return the roles as `read_trace` takes them in ``columns``."""
        return ",".join(f"{each.role}:{each.unit}" if each.unit else each.role or "-" for each in self.columns)


def is_schedule(data: bytes, **options: str) -> bool:
    """Tell whether a file is a table with the columns of a schedule."""
    with suppress(TraceError):
        return CIRCUITS.is_met(Content.of(data, Options(**options)).grid(CIRCUITS).header)
    return False


def preview(data: bytes, **options: str) -> Preview:
    """Return a file's first rows and the guesses about them, even if `read_trace` refuses it with these options."""
    found = Preview()
    with suppress(TraceError):
        whole = Content.of(data, Options())
        found.kind, found.members = whole.kind, whole.members
    with suppress(TraceError):
        content = Content.of(data, given := Options(**options))
        found.lines = [shortened(line, _LINE) for line in islice(filter(str.strip, _lines(content)), _ROWS + 2)]
        grid = flow_grid(content)
        found.headed = grid.headed
        for name, cells in zip(grid.header, grid.columns, strict=True):
            found.columns.append(ColumnView(name, [label_text(cell) for cell in cells.iloc[:_ROWS].tolist()]))
        for role, column in guess_roles(grid, FLOWS, given, [])[0].items():
            found.columns[column.at] = found.columns[column.at]._replace(role=role, unit=_unit(role, column))
        factor = given.unit("size") or table_unit(grid, [])
        found.size_unit = _unit("size", Column(0, factor, has_unit=bool(factor)))
    return found


def _lines(content: Content) -> Iterable[str]:
    if content.kind in ("text", "json", "market"):
        return content.text[:10_000].expandtabs().split("\n")
    if content.kind == "arrays":
        return "\n".join(f"{name}:\n{array}" for name, array in islice(content.arrays.items(), _ROWS)).split("\n")
    cells = content.cells
    sheets = [grid_sheet(cells, _ROWS)] if isinstance(cells, Grid) else cells
    sheet = next((sheet for sheet, _ in tables_in(sheets, FLOWS)), next(iter(sheets), None))
    return (" | ".join(map(label_text, row[:_LINE])).rstrip(" |") for row in (sheet.rows if sheet else ()))


def _unit(role: str, column: Column) -> str:
    if column.lists is not None:
        return "list" if column.lists else "name"
    units = ROLES[role].usual_units if column.has_unit else ()
    return next((unit for unit in units if ROLES[role].units[unit.casefold()] == column.factor), "")
