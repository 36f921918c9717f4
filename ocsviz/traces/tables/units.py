"""Units that no column's name gives: in a title, a comment or another row of the header."""

import re
import unicodedata
from collections.abc import Iterable
from dataclasses import replace
from fractions import Fraction

from ocsviz.model import AmbiguousTraceError
from ocsviz.model.guesses import Guess, Notices, assuming
from ocsviz.traces.files.text import shown
from ocsviz.traces.tables.cells import is_blank, label_text
from ocsviz.traces.tables.grid import Grid
from ocsviz.traces.tables.named import PORT_ROLES, unit_of
from ocsviz.traces.tables.names import ROLES, bare, match

_UNITS = {unit for role in ROLES.values() for unit in role.units}
_NO_UNIT = ("", "id", "name")
_LETTER = r"[^\W_\u2e80-\uffff]"  # of a script that puts spaces between words
_UNIT = re.compile(
    rf"(?i)(?<!{_LETTER})(?:[kmgt]i?b|(?:kilo|mega|giga|tera|[kmgt])(?:byte|bit)s?|bytes|bits)(?!{_LETTER})"
)
# What ties a unit to a number, as in "80 GB" and "Disk (TB): 2", or makes it a rate.
_NUMBER_BEFORE = re.compile(r"(?<![\w.])[0-9.,]*[0-9][ -]?$")
_NUMBER_AFTER = re.compile(
    r'[)\]]?[ :=,;\t"]+(?!(?:19|20)[0-9]{2}\b)[0-9.]+(?:\W*$| per )|[)\]]? ?[:=] ?[0-9.]++(?:[,;]| \(|[^:=]*[:=])'
)
_RATE_AFTER = re.compile(r"(?i) ?(?:/|per )(?:[mµun]?s|sec\w*)\b")
# In a long sentence, "bytes" is often just a word, as in "…, where set-ups outweigh bytes".
_SENTENCE = re.compile(r"^\W*(?:\w++\W++){8,}+(?<![(:=])(?<!: )(?<! in )(?<! are )$")
# What leaves that in doubt: a number that may be another word's, or a word for the hardware. Both together settle it.
_DOUBT_AFTER = re.compile(r"[)\]]? ?[:=] ?[0-9]")
_DOUBT_BEFORE = re.compile(r"(?i)\b(?:memory|ram|hbm|buffers?|capacit\w+|mtu|bandwidths?|speeds?|rates?)\b[^,;.]*$")
_LONGEST_TITLE = 400


def title_unit(titles: Iterable[str], notices: Notices) -> Fraction | None:
    """Return the worth of the unit of size in some titles that belongs to no number. Two are a question."""
    units: dict[Fraction, tuple[str, str]] = {}
    doubted: dict[Fraction, tuple[str, str]] = {}
    for title in (unicodedata.normalize("NFKC", each) for each in titles):
        for found in _UNIT.finditer(title, 0, _LONGEST_TITLE):
            before, after = title[: found.start()], title[found.end() : _LONGEST_TITLE]
            is_a_word = found[0].lower() in ("bytes", "bits") and _SENTENCE.search(before)
            if not (
                is_a_word or _NUMBER_BEFORE.search(before) or _NUMBER_AFTER.match(after) or _RATE_AFTER.match(after)
            ):
                doubts = [_DOUBT_BEFORE.search(before), _DOUBT_AFTER.match(after)]
                if not all(doubts):
                    (doubted if any(doubts) else units)[unit_of(f"size:{found[0]}")] = found[0], shown(title, 60)
    if not units and doubted.keys() - {1}:
        names, places = zip(*doubted.values(), strict=True)
        message = f"The unit in {places[0]} may be that of the sizes, or of something else. Say which the sizes have."
        raise AmbiguousTraceError(message, "assume", (), assuming("size", *dict.fromkeys(["MB", *names])))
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


def table_unit(grid: Grid, notices: Notices) -> Fraction | None:
    """Return the `title_unit` of the text around a table, and of a column that is called unit."""
    columns = (at for at, name in enumerate(grid.header) if bare(name).removeprefix("size") in ("unit", "units"))
    cells = (f"{grid.header[at]}: {cell}" for at in columns for cell in grid.columns[at].unique()[:_LONGEST_TITLE])
    return title_unit([*grid.notes, *cells], notices)


def with_whole_header(grid: Grid, notices: Notices) -> Grid:
    """Complete the header: with names that stand above its empty cells, and with a first row of units and dashes."""
    if not grid.headed or not grid.columns or len(grid.columns[0]) < 2:
        return grid
    above = [row for row in grid.above if len(row) == len(grid.header) and is_blank(row[0])]
    names = [next(filter(None, map(label_text, cells)), "") for cells in zip(grid.header, *above, strict=True)]
    grid = replace(grid, header=names)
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
