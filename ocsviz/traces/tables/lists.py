"""Cells that list several ports, such as ``[0, 1]``: their row is a flow from each source to each destination."""

import json
import re
from collections.abc import Callable
from dataclasses import replace
from functools import partial
from itertools import chain
from typing import NamedTuple

import numpy as np
import pandas as pd

from ocsviz.model import Floats, Ints, TraceError
from ocsviz.model.arrays import offsets
from ocsviz.model.guesses import Guess, Notices, assuming
from ocsviz.model.limits import check_counts
from ocsviz.traces.files.text import shown
from ocsviz.traces.options import Options
from ocsviz.traces.tables.cells import ListText, cell_column, is_figure, shape_of
from ocsviz.traces.tables.grid import Grid
from ocsviz.traces.tables.headers import ask_for_columns
from ocsviz.traces.tables.named import PORT_ROLES
from ocsviz.traces.tables.names import bare, match, unit_name
from ocsviz.traces.tables.table import Labels, Table

_BRACKETED = re.compile(r"(?:array\(|c(?=\())?(\[.*\]|\(.*\)|\{.*\})\)?", re.DOTALL)
_SEPARATORS = re.compile(r"[,;|\n]")
_RANGE = re.compile(r"([0-9]{1,9}) ?(?:-|–|\.\.) ?([0-9]{1,9})")


class _Lists(NamedTuple):
    """A column of lists, laid end to end."""

    items: list[object]
    first: Ints  # per row, where its items begin
    length: Ints  # per row


class _Rule(NamedTuple):
    """What a row's sizes stand for. The functions take its counts of sources and destinations, m and r."""

    wording: str
    expects: Callable[[Ints, Ints], Ints]  # how many sizes the row must list
    picks: Callable[[Ints, Ints], Ints]  # which of them the k-th flow has, given k and r


_RULES = {
    "whole": _Rule("the row's size is split evenly over them", lambda m, r: np.ones_like(m), lambda k, r: 0 * k),
    "paired": _Rule("", lambda m, r: np.where(m == r, m, -1), lambda k, r: k),
    "per-dst": _Rule("each destination's size is split evenly over the sources", lambda m, r: r, lambda k, r: k % r),
    "per-src": _Rule("each source's size is split evenly over the destinations", lambda m, r: m, lambda k, r: k // r),
    "per-flow": _Rule("the sizes go source by source", lambda m, r: m * r, lambda k, r: k),
}


def expand_lists(table: Table, options: Options, notices: Notices) -> tuple[Table, Floats | None]:
    """Return a row per flow, and the number of flows that share each one's size: None if there are no lists."""
    listed = [role for role in PORT_ROLES if _holds_lists(table, role, options, notices)]
    if not listed:
        return table, None
    src, dst = (_lists(table, role, _ports if role in listed else lambda cell: [cell]) for role in PORT_ROLES)
    is_plural = table.roles["size"].loose and table.grid.usual_decimal != "comma"
    sizes = _lists(table, "size", partial(_sizes, is_plural=is_plural))
    name, *others = _fitting_rules(table, options, src.length, dst.length, sizes.length)
    rule, is_paired = _RULES[name], name == "paired"
    widths = src.length if is_paired else src.length * dst.length
    check_counts(flows=int(widths.sum()), place="The table")
    row = np.repeat(np.arange(len(widths)), widths)
    nth, n_dst = np.arange(len(row)) - offsets(widths)[row], dst.length[row]
    picks = (nth, nth) if is_paired else np.divmod(nth, n_dst)

    flows = table.take(row)
    labels = dict(flows.labels)
    for role, side, pick in zip(PORT_ROLES, (src, dst), picks, strict=True):
        codes, names = pd.factorize(cell_column(side.items))
        labels[role] = Labels(codes[side.first[row] + pick], names.tolist())
    size = cell_column(sizes.items).infer_objects().iloc[sizes.first[row] + rule.picks(nth, n_dst)]
    notice = (
        "Took the lists in a row side by side: the first source sends the first size to the first destination."
        if is_paired
        else f"Took a row with lists as a flow from each source to each destination; {rule.wording}."
    )
    is_open = ((src.length > 1) & (dst.length > 1) & (sizes.length > 1)).any()
    as_names = assuming("ports", "names") if name == "whole" and "ports" not in options.assumed else []
    notices.append(Guess(notice, assuming("sizes", *others) if is_open else as_names))
    numbers = flows.numbers | {"size": size.reset_index(drop=True)}
    return replace(flows, labels=labels, numbers=numbers), (widths / sizes.length)[row]


def _holds_lists(table: Table, role: str, options: Options, notices: Notices) -> bool:
    """Go by the user's word, the header, or lists that cannot be names. All else is a name, however it looks."""
    column, name = table.roles[role], shown(table.name(role))
    if column.lists is not None or "ports" in options.assumed:
        return column.lists if column.lists is not None else options.assumed["ports"] == "lists"
    if column.loose and all(text.isdigit() for each in PORT_ROLES for text in _texts(table, each)):
        raise ask_for_columns(f"Column {name} lists nothing, so it may count ports rather than name them.")
    if not (example := next((text for text in _texts(table, role) if _looks_listed(text, column.loose)), None)):
        return False
    typed = [cell for each in PORT_ROLES for cell in table.first_cells(each) if isinstance(cell, ListText)]
    lengths = {len(_ports(cell)) for cell in typed}  # coordinates all have the same, and more than one
    if (
        column.loose
        or (_says_several(table.name(role), role) and not _RANGE.fullmatch(example))
        or (example.startswith("[") and (len(lengths) > 1 or lengths == {1}))
        or any(len(_sizes(cell)) > 1 or isinstance(cell, ListText) for cell in table.first_cells("size"))
    ):
        is_forced = column.loose or typed
        notices += [] if is_forced else [Guess(f"Took {shown(example)} as a list.", assuming("ports", "names"))]
        return True
    notice = f"Took {shown(example)} in column {name} as the name of one port, not as a range or list."
    notices.append(Guess(notice, assuming("ports", "lists")))
    return False


def _says_several(name: str, role: str) -> bool:
    """Tell whether a column is called mapper or reducer, or has a plural for its name."""
    found = match(name, role)
    return bool(found and (found.loose or re.search("mapper|reducer", bare(name))))


def _texts(table: Table, role: str) -> list[str]:
    labels = table.labels[role]
    used = np.flatnonzero(np.bincount(labels.codes + 1)[1:])
    return [str(labels.names[code]) for code in used if labels.names[code] != ""]


def _looks_listed(text: str, is_plural: bool) -> bool:
    """Tell "0 1" and "h1;h2" from names such as "rack 1". Under a plural, the parts need not be numbered alike."""
    if text.isdigit() or _BRACKETED.fullmatch(text) or _RANGE.fullmatch(text):
        return not text.isdigit()
    parts = _split(text)
    if is_plural:
        return len(parts) > 1 and bool(_SEPARATORS.search(text) or len(set(map(is_figure, parts))) == 1)
    return len(parts) > 1 and len({shape_of(part) for part in parts}) == 1 and bool(re.search("[0-9]", parts[0]))


def _split(text: str) -> list[str]:
    if found := _BRACKETED.fullmatch(text):
        text = re.sub(r"np\.\w+\(|[\[\](){}]", " ", found[1])
    if quoted := re.findall(r"""(?:^|(?<=[\s,;|]))(["'])(.*?)\1""", text):
        return [item for _, item in quoted]
    parts = _SEPARATORS.split(text) if _SEPARATORS.search(text.strip()) else text.split()
    return [part.strip() for part in parts if part.strip()]


def _parsed(text: str) -> object:
    """Return a cell's value as JSON, or None."""
    try:
        return json.loads(text) if text.startswith(("[", "{")) else None
    except (ValueError, RecursionError):
        return None


def _ports(cell: object) -> list[object]:
    if not isinstance(cell, str):
        return [cell]
    if isinstance(items := _parsed(cell), list):
        return [_port_of(item) for item in items]
    ports: list[object] = []
    for part in [cell] if _RANGE.fullmatch(cell) else _split(cell):
        if (ends := _RANGE.fullmatch(part)) and int(ends[1]) <= int(ends[2]):
            check_counts(ports=len(ports) + int(ends[2]) - int(ends[1]) + 1, place=f"The range {shown(part)}")
            ports += range(int(ends[1]), int(ends[2]) + 1)
        else:
            ports.append(part)
    return ports


def _port_of(item: object) -> object:
    """Return the port that an item of a JSON list names: an object names it in its first value that is no size."""
    if isinstance(item, dict):
        return next((value for key, value in item.items() if not match(key, "size")), None)
    return item


def _sizes(cell: object, *, is_plural: bool = False) -> list[object]:
    """Return a cell's sizes. Only under a plural are "40,60" and "100 200" two, and not 40.6 and 100,200."""
    is_pair = is_plural and re.fullmatch(r"[0-9.]+(?:[, ][1-9][0-9.]*)+", str(cell))
    if not isinstance(cell, str) or not cell.strip() or (is_figure(cell) and not is_pair):
        return [cell]
    parts = _split(cell.strip())
    if not _BRACKETED.fullmatch(cell.strip()):
        return list(parts) if all(map(is_figure, parts)) else [cell]
    parts = [word for part in parts for word in part.split()]
    return [float(part) if is_figure(part) and part.count(".") < 2 and part.isascii() else part for part in parts]


def _lists(table: Table, role: str, parse: Callable[[object], list[object]]) -> _Lists:
    codes, cells = table.labels[role] if role in table.labels else pd.factorize(table.numbers[role])
    lists, total = [], 0
    for cell in [*cells, None]:
        lists.append(parse(cell))
        total += len(lists[-1])
        check_counts(flows=total, place="The table")
    lengths = np.array([len(each) for each in lists])
    if not lengths[codes].all():
        place = table.place(int(lengths[codes].argmin()), role)
        raise TraceError(f"{place}: the list is empty or missing. Fill in or remove the row.")
    return _Lists(list(chain.from_iterable(lists)), offsets(lengths)[:-1][codes], lengths[codes])


def _fitting_rules(table: Table, options: Options, n_src: Ints, n_dst: Ints, n_sizes: Ints) -> list[str]:
    """Return the rules that fit every row. The user's word comes first, or the one that the columns' names suggest."""
    names = list(_RULES)
    if "sizes" in options.assumed:
        names = [options.assumed["sizes"]]
    elif "mapper" in bare(table.name("size")):
        names.sort(key=lambda name: name != "per-src")
    elif "reducer" in bare(table.name("size") + table.name("dst")):
        names.sort(key=lambda name: name != "per-dst")
    misfits = {name: _RULES[name].expects(n_src, n_dst) != n_sizes for name in names}
    if fitting := [name for name in names if not misfits[name].any()]:
        return fitting
    row = int(min(misfits.values(), key=np.count_nonzero).argmax())
    raise TraceError(
        f"{table.place(row, 'size')}: {n_sizes[row]} sizes for {n_src[row]} sources and {n_dst[row]} destinations. "
        "Give every row one size, or one for each destination."
    )


def with_listed_sizes(grid: Grid) -> Grid:
    """If the destinations carry their sizes, as in ``2:100 3:20`` or ``{"2": 100}``, give those a column."""
    at = next((at for at, name in enumerate(grid.header) if match(name, "dst")), None)
    if at is None or not (first := grid.first_cells(at)) or not _pairs(first[0]):
        return grid
    others = [other for other, name in enumerate(grid.header) if match(name, "size")]
    is_listed = _BRACKETED.fullmatch(str(first[0])) or any(len(_pairs(cell) or ()) > 1 for cell in first)
    if sum(map(bool, (is_listed, _says_several(grid.header[at], "dst"), not others))) < 2:
        return grid  # names such as host:0, or coordinates
    pairs = [_pairs(cell) or [] for cell in grid.columns[at]]
    ports, sizes = (cell_column([[pair[side] for pair in row] or None for row in pairs]) for side in (0, 1))
    keys = [*(key for key in re.findall('"([^"]*)":', str(first[0])) if match(key, "size")), grid.header[at]]
    unit = next(filter(None, (unit_name(key, "size") for key in keys)), "")
    header = [f"{name} in all" if other in others else name for other, name in enumerate(grid.header)]
    columns = [*grid.columns[:at], ports, *grid.columns[at + 1 :], sizes]
    return replace(grid, header=[*header, f"reducer sizes {unit}".strip()], columns=columns)


def _pairs(cell: object) -> list[tuple[object, object]] | None:
    """Return the (port, size) that a cell lists, if it does."""
    text = str(cell).strip()
    items = _parsed(text)
    if isinstance(items, dict):
        return list(items.items()) if all(map(is_figure, items.values())) else None
    if isinstance(items, list) and all(isinstance(item, list) and len(item) == 2 for item in items):
        return [(port, size) for port, size in items]
    if isinstance(items, list) and all(isinstance(item, dict) for item in items):
        sizes = [next((value for key, value in item.items() if match(key, "size")), None) for item in items]
        return list(zip(map(_port_of, items), sizes, strict=True)) if any(sizes) else None
    text = re.sub("[\"']", "", text)
    found = re.findall(r"([^\s:,;|\[{(]+)\s*:\s*([0-9.eE+]+)", text)
    return found if found and len(found) == text.count(":") == len(_split(re.sub(r"\s*:\s*", ":", text))) else None
