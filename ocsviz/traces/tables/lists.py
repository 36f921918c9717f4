"""Cells that list several ports, such as ``[0, 1]``: their row is a flow from each source to each destination."""

import json
import re
from collections.abc import Callable
from dataclasses import replace
from itertools import chain
from typing import NamedTuple

import numpy as np
import pandas as pd

from ocsviz.model import Floats, Ints, TraceError
from ocsviz.model.arrays import offsets
from ocsviz.model.limits import check_counts
from ocsviz.traces.files.text import shown
from ocsviz.traces.tables.cells import cell_column, is_figure, shape_of
from ocsviz.traces.tables.grid import Grid
from ocsviz.traces.tables.headers import ask_for_columns
from ocsviz.traces.tables.named import PORT_ROLES
from ocsviz.traces.tables.names import bare, match, unit_in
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


_WHOLE = _Rule("the row's size is split evenly over them", lambda m, r: np.ones_like(m), lambda k, r: 0 * k)
_PER_DST = _Rule("each destination's size is split evenly over the sources", lambda m, r: r, lambda k, r: k % r)
_PER_SRC = _Rule("each source's size is split evenly over the destinations", lambda m, r: m, lambda k, r: k // r)
_PER_FLOW = _Rule("the sizes go source by source", lambda m, r: m * r, lambda k, r: k)
_IN_STEP = _Rule("", lambda m, r: np.where(m == r, m, -1), lambda k, r: k)


def expand_lists(table: Table, notices: list[str]) -> tuple[Table, Floats | None]:
    """Return a row per flow, and the number of flows that share each one's size: None if there are no lists."""
    listed = [role for role in PORT_ROLES if _holds_lists(table, role, notices)]
    if not listed:
        return table, None
    src, dst = (_lists(table, role, _ports if role in listed else lambda cell: [cell]) for role in PORT_ROLES)
    sizes = _lists(table, "size", _sizes)
    rule = _rule(table, src.length, dst.length, sizes.length)
    widths = src.length if rule is _IN_STEP else src.length * dst.length
    check_counts(flows=int(widths.sum()), place="The table")
    row = np.repeat(np.arange(len(widths)), widths)
    nth, n_dst = np.arange(len(row)) - offsets(widths)[row], dst.length[row]
    picks = (nth, nth) if rule is _IN_STEP else np.divmod(nth, n_dst)

    flows = table.take(row)
    labels = dict(flows.labels)
    for role, side, pick in zip(PORT_ROLES, (src, dst), picks, strict=True):
        codes, names = pd.factorize(cell_column(side.items))
        labels[role] = Labels(codes[side.first[row] + pick], names.tolist())
    size = cell_column(sizes.items).infer_objects().iloc[sizes.first[row] + rule.picks(nth, n_dst)]
    notices.append(
        "Took the lists in a row side by side: the first source sends the first size to the first destination."
        if rule is _IN_STEP
        else f"Took a row with lists as a flow from each source to each destination; {rule.wording}."
    )
    numbers = flows.numbers | {"size": size.reset_index(drop=True)}
    return replace(flows, labels=labels, numbers=numbers), (widths / sizes.length)[row]


def _holds_lists(table: Table, role: str, notices: list[str]) -> bool:
    column, name = table.roles[role], shown(table.name(role))
    if column.lists is not None:
        return column.lists
    texts = [text for text in _texts(table, role) if not text.isdigit()]
    both = [*_texts(table, "src"), *_texts(table, "dst")] if texts or column.loose else []
    if column.loose:
        if not any(_BRACKETED.fullmatch(text) or _RANGE.fullmatch(text) or len(_split(text)) > 1 for text in both):
            raise ask_for_columns(f"Column {name} lists nothing, so it may count ports rather than name them.")
        return True
    if any(_BRACKETED.fullmatch(text) or _is_bare_list(text) for text in texts):
        lengths = {len(_split(text)) if text.startswith("(") else 1 for text in both}
        if len(lengths) == 1 and lengths != {1}:
            raise ask_for_columns(f"Column {name}: {shown(texts[0])} may list ports, or name one by coordinates.")
        return True
    if example := next(filter(_RANGE.fullmatch, texts), None):
        notices.append(f"Took {shown(example)} in column {name} as the name of one port, not as a range.")
    return False


def _texts(table: Table, role: str) -> list[str]:
    labels = table.labels[role]
    used = np.flatnonzero(np.bincount(labels.codes + 1)[1:])
    return [str(labels.names[code]) for code in used if labels.names[code] != ""]


def _is_bare_list(text: str) -> bool:
    """Tell "0 1" and "h1;h2" from names such as "rack 1": the parts are numbered, and alike."""
    parts = _split(text)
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


def _sizes(cell: object) -> list[object]:
    if not isinstance(cell, str) or is_figure(cell) or not cell.strip():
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


def _rule(table: Table, n_src: Ints, n_dst: Ints, n_sizes: Ints) -> _Rule:
    """Return the first rule that fits every row. Where several do, the columns' names decide."""
    rules = [_WHOLE, _IN_STEP, _PER_DST, _PER_SRC, _PER_FLOW]
    if "mapper" in bare(table.name("size")):
        rules = [_PER_SRC, *rules]
    elif "reducer" in bare(table.name("size") + table.name("dst")):
        rules = [_PER_DST, *rules]
    misfits = [rule.expects(n_src, n_dst) != n_sizes for rule in rules]
    best = min(range(len(rules)), key=lambda at: np.count_nonzero(misfits[at]))
    if misfits[best].any():
        row = int(misfits[best].argmax())
        raise TraceError(
            f"{table.place(row, 'size')}: {n_sizes[row]} sizes for {n_src[row]} sources and {n_dst[row]} destinations. "
            "Give every row one size, or one for each destination."
        )
    return rules[best]


def with_listed_sizes(grid: Grid) -> Grid:
    """If the destinations carry their sizes, as in ``2:100 3:20`` or ``{"2": 100}``, give those a column."""
    at = next((at for at, name in enumerate(grid.header) if match(name, "dst")), None)
    if at is None or not (first := grid.first_cells(at)) or not _pairs(first[0]):
        return grid
    others = [other for other, name in enumerate(grid.header) if match(name, "size")]
    if others and not _BRACKETED.fullmatch(str(first[0])):
        return grid  # a host and its TCP port
    pairs = [_pairs(cell) or [] for cell in grid.columns[at]]
    ports, sizes = (cell_column([[pair[side] for pair in row] or None for row in pairs]) for side in (0, 1))
    in_mb = unit_in(str(first[0]), "size") or unit_in(grid.header[at], "size") or 1
    if in_mb != 1:
        sizes = cell_column([[_scaled(size, float(in_mb)) for _, size in row] or None for row in pairs])
    header = [f"{name} in all" if other in others else name for other, name in enumerate(grid.header)]
    columns = [*grid.columns[:at], ports, *grid.columns[at + 1 :], sizes]
    return replace(grid, header=[*header, "reducer sizes"], columns=columns)


def _scaled(size: object, factor: float) -> object:
    return size * factor if isinstance(size, int | float) and abs(size) < 1e300 else size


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
