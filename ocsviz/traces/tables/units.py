"""Units that no column's name gives: in a second header row, or in a title."""

import re
from collections.abc import Iterable
from dataclasses import replace
from fractions import Fraction

from ocsviz.model import AmbiguousTraceError
from ocsviz.model.guesses import Guess, Notices, assuming
from ocsviz.traces.files.text import shown
from ocsviz.traces.tables.cells import is_blank
from ocsviz.traces.tables.grid import Grid
from ocsviz.traces.tables.named import PORT_ROLES, unit_of
from ocsviz.traces.tables.names import ROLES, bare, match

_UNITS = {unit for role in ROLES.values() for unit in role.units}
_NO_UNIT = ("", "id", "name")
# "Traffic in GB", "(GB)" and "Bytes sent", but not "80 GB", "in GB/s", "in GB racks" or the setting "HBM (GB) 80".
_PLAIN_UNIT = re.compile(
    r"(?i)(?:\b(?:in|en|em|units?|sizes?|demands?|traffic|volumes?|matrix)[\W_]+|[(\[]|^\W*)"
    r"([kmgt]i?b|(?:kilo|mega|giga|tera|[kmgt])?(?:bytes?|bits)|[kmgt]bit)(?![)\]]?[ :=,]+[0-9.]+$)"
    r"(?=\s*$|\s*[,;.:()\]]| - | (?:sent|transferred|per(?! s\b| sec)|between|from|for|of|on|by|rows?)\b)"
)
_OF_THE_HARDWARE = re.compile(
    r"(?i)\b(?:memory|ram|hbm|buffers?|capacit\w+|mtu|speeds?|rates?)(?: sizes?| per \w+)?\W*$"
)
_LONGEST_TITLE = 400


def title_unit(titles: Iterable[str], notices: Notices) -> Fraction | None:
    """Return the worth of the unit that titles plainly give for the sizes, as "in GB" and "(GB)" do."""
    units = {
        unit_of(f"size:{found[1]}"): (found[1], shown(title, 60))
        for title in titles
        for found in _PLAIN_UNIT.finditer(title[:_LONGEST_TITLE])
        if not _OF_THE_HARDWARE.search(title[: found.start()])
    }
    if len(units) > 1:
        names, places = zip(*units.values(), strict=True)
        message = f"Several units are named, in {' and '.join(dict.fromkeys(places))}. Say which the sizes have."
        raise AmbiguousTraceError(message, "assume", (), assuming("size", *names))
    unit = next(iter(units), None)
    if unit and unit != 1:
        name, title = units[unit]
        notice = f"Took the sizes as {name}, as {title} says, and converted them to MB (× {float(unit):g})."
        notices.append(Guess(notice, assuming("size", "MB")))
    return unit


def with_units_row(grid: Grid, notices: Notices) -> Grid:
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
