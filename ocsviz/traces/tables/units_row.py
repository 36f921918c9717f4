"""A second header row that gives the columns' units."""

from dataclasses import replace

from ocsviz.traces.tables.cells import is_blank
from ocsviz.traces.tables.grid import Grid
from ocsviz.traces.tables.named import PORT_ROLES
from ocsviz.traces.tables.names import ROLES, bare, match

_UNITS = {unit for role in ROLES.values() for unit in role.units}
_NO_UNIT = ("", "id", "name")


def with_units_row(grid: Grid, notices: list[str]) -> Grid:
    """If the first row holds only units and dashes, move the units into the header."""
    if not grid.headed or not grid.columns or len(grid.columns[0]) < 2:
        return grid
    cells = ["" if is_blank(column.iloc[0]) else str(column.iloc[0]) for column in grid.columns]
    words = [bare(cell) for cell in cells]
    ports = [word for name, word in zip(grid.header, words, strict=True) if any(match(name, r) for r in PORT_ROLES)]
    if not any(cells) or not set(words) <= {*_UNITS, *_NO_UNIT} or not set(ports) <= set(_NO_UNIT):
        return grid
    notices.append(f"{grid.where(0, 0)}: took the row as the columns' units.")
    header = [
        f"{name} ({word})" if word in _UNITS and not bare(name).endswith(word) else name
        for name, word in zip(grid.header, words, strict=True)
    ]
    return replace(
        grid,
        header=header,
        columns=[column.iloc[1:].reset_index(drop=True) for column in grid.columns],
        where=lambda row, column: grid.where(row if row < 0 else row + 1, column),
    )
