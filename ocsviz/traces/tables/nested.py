"""Flows nested in coflows, as JSON often has them, laid out as one record per flow."""

from collections import defaultdict
from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass, field
from functools import lru_cache
from itertools import zip_longest
from typing import Any

import numpy as np

from ocsviz.model import AmbiguousTraceError, TraceError
from ocsviz.model.guesses import Guess, Notices, assuming
from ocsviz.model.limits import check_counts
from ocsviz.model.wording import counted
from ocsviz.traces.files.archive import NETWORK, TRAFFIC, as_coflows
from ocsviz.traces.files.text import shown
from ocsviz.traces.matrices.squares import may_be_flows
from ocsviz.traces.options import Options
from ocsviz.traces.tables.cells import is_figure, is_missing, told_apart
from ocsviz.traces.tables.names import bare, match

Record = dict[str, Any]

_MOST_DEPTH = 12
_TRIPLE = ("src", "dst", "size")
_FLOW_LISTS = ("flows", "flow", "flowlist", "edges", "links", "transfers")


@dataclass(eq=False)
class _Holder:
    """What holds some flows: a coflow, unless its path is empty."""

    path: tuple[Any, ...] = ()  # the names of what holds it, and last its own
    shared: Record = field(default_factory=dict)  # its values, which its flows inherit

    def inner(self, name: Any, values: Record | None = None) -> "_Holder":
        return _Holder((*self.path, name), self.shared | (values or {}))


def is_rows(value: Any) -> bool:
    """Tell whether a value is a list of lists of plain values."""
    if not isinstance(value, list) or not value or not all(isinstance(row, list) for row in value):
        return False
    return bool(value[0]) and not isinstance(value[0][0], list | dict)


def keys_in(node: Any, depth: int = _MOST_DEPTH) -> Iterator[str]:
    """Yield the keys that hold a list or an object, at any depth. Of a list, only the first item is looked at."""
    items = node.items() if isinstance(node, dict) else [("", node[0])] if isinstance(node, list) and node else []
    for key, item in items:
        if depth and isinstance(item, list | dict):
            yield from filter(None, (key, *keys_in(item, depth - 1)))


def only(node: Any, key: str) -> Any:
    """Return a value without the lists and objects that do not lead to a key."""
    if key not in keys_in(node):
        return node
    if isinstance(node, list):
        return [only(item, key) for item in node]
    kept = (name for name, item in node.items() if not isinstance(item, list | dict) or key in (name, *keys_in(item)))
    return {name: node[name] if name == key else only(node[name], key) for name in kept}


def flatten(
    value: Any, name: Callable[[int], str], options: Options, notices: Notices
) -> tuple[list[Any], Callable[[int], str]]:
    """Return a record per flow, and a way to name each. `name` names the items of a list that is flat already."""
    if isinstance(value, list) and not any(isinstance(item, list) or _groups(item) for item in value[:100]):
        return value, name
    walk = _Walk(options, notices)
    walk.visit(value, _Holder(), None, 0)
    flows = walk.records()
    if walk.empty:
        notices.append(f"Dropped {counted(walk.empty, 'coflow')} without flows.")
    holders = list(dict.fromkeys(holder for holder, _ in flows if holder.path))
    if not holders:
        return [record for _, record in flows], lambda row: f"Record {row + 1}"

    # Two jobs may each have a coflow 0.
    is_clear = len({str(each.path[-1]) for each in holders}) == len({str(each.path) for each in holders})
    names = [each.path[-1] if is_clear else "/".join(map(str, each.path)) for each in holders]
    if (repeats := len(names) - len(set(map(str, names)))) and options.assumed.get("same-names") != "merged":
        names = told_apart(names)
        notice = f"Kept {counted(repeats, 'coflow')} apart from an earlier one of the same name, and numbered it."
        notices.append(Guess(notice, assuming("same-names", "merged")))
    labels = dict(zip(holders, names, strict=True))
    is_file_id = len(holders) == 1 and isinstance(value, dict) and _coflow_key(tuple(value)) == "id"
    records = [_inherit(record, holder.shared, labels.get(holder), is_file_id) for holder, record in flows]

    def place(row: int) -> str:
        own = flows[row][0]
        return f"Coflow {shown(labels.get(own))}, flow {sum(holder is own for holder, _ in flows[: row + 1])}"

    return records, place


@dataclass
class _Walk:
    """A walk through nested JSON."""

    options: Options
    notices: Notices
    found: list[tuple[_Holder, str | None, Any]] = field(default_factory=list)  # a flow, or a key and its rows
    empty: int = 0

    def visit(self, node: Any, holder: _Holder, key: Any, depth: int, parent: str = "") -> None:
        """Note each flow under a node. `key` tells the node from its siblings, if it has any."""
        if depth > _MOST_DEPTH:
            raise TraceError("The JSON is nested too deeply. Give a list of coflows, each with a list of flows.")
        if isinstance(node, list):
            inner = holder if key is None else holder.inner(key)
            for at, item in enumerate(node):
                self.visit(item, inner, at, depth + 1)
        elif groups := _groups(node):
            self._visit_groups(node, groups, holder, key, depth, are_coflows=parent == "coflows")
        elif isinstance(node, dict) and not _names_ports(tuple(node)) and [] in node.values():
            self.empty += 1
        elif _is_columns(node):
            self.found += [(holder, None, _named(row, tuple(node))) for row in zip_longest(*node.values())]
        else:  # a flow; under a key of its own and in no coflow, it is one
            is_alone = isinstance(key, str) and not holder.path and not _names_its_coflow(node)
            self.found.append((holder.inner(key) if is_alone else holder, None, node))

    def _visit_groups(
        self, node: Record, groups: Record, holder: _Holder, key: Any, depth: int, *, are_coflows: bool
    ) -> None:
        wanted = {name: item for name, item in groups.items() if _leads_to_flows(name, item)} or groups
        if all(map(NETWORK.fullmatch, wanted)):  # links are traffic only if nothing else may be
            wanted |= {name: item for name, item in groups.items() if is_rows(item) or _leads_to_traffic(name, item)}
        are_flows = all(isinstance(item, dict) and _names_ports(tuple(item)) for item in wanted.values())
        if not are_coflows and not are_flows:
            as_coflows(list(wanted), "key", self.options, self.notices)
        values = {name: item for name, item in node.items() if name not in groups}
        id_key = _coflow_key(tuple(values)) or ("name" if key is not None and "name" in values else None)
        label = values.pop(id_key) if id_key else key
        ignored = [name for name in groups if name not in wanted]
        if label is None:
            ignored += values
        else:
            holder = holder.inner(str(label) if isinstance(label, list | dict) else label, values)
        if ignored and not str(values.get("format")).startswith("ocsviz"):
            self.notices.append(f"Ignored {', '.join(map(shown, ignored[:12]))} in the JSON.")
        for name, item in wanted.items():
            is_keyed = are_coflows or len(wanted) > 1
            if is_rows(item) or (TRAFFIC.fullmatch(name) and _is_keyed_matrix(item)):
                self.found.append((holder.inner(name) if is_keyed else holder, name, item))
            else:
                is_keyed |= isinstance(item, dict) and not _groups(item)
                self.visit(item, holder, name if is_keyed else None, depth + 1, name)

    def records(self) -> list[tuple[_Holder, Any]]:
        """Return each flow that was found, after its holder."""
        tables = defaultdict(list)
        for _, name, rows in self.found:
            if name is not None and isinstance(rows, list):
                tables[name].append(rows)
        cells = sum(len(row) for each in tables.values() for rows in each for row in rows)
        check_counts(flows=cells // len(_TRIPLE), place="The JSON")
        matrices = {name for name, each in tables.items() if self._are_matrices(name, each)}
        flows: list[tuple[_Holder, Any]] = []
        for holder, name, item in self.found:
            if name is None:
                flows.append((holder, item))
            elif isinstance(item, dict) or name in matrices:
                inner = holder if holder.path else holder.inner(0)
                flows += [(inner, record) for record in self._matrix_flows(name, item)]
            else:
                flows += [(holder, _named(row, _TRIPLE)) for row in item]
        return flows

    def _are_matrices(self, key: str, tables: list[list[list[Any]]]) -> bool:
        """Tell whether the lists of lists that coflows have under a key are matrices, or lists of flows."""
        name, said = shown(key), self.options.assumed.get("lists")
        are_triples = all(len(row) == len(_TRIPLE) for rows in tables for row in rows)
        are_square = all(len(row) == len(rows) for rows in tables for row in rows)
        are_matrices = said == "matrices" if said else are_square and bare(key) not in _FLOW_LISTS
        if are_matrices and are_triples and not said and all(_looks_like_flows(key, rows) for rows in tables):
            message = f"Each {name} may be a 3×3 matrix, or three flows. Say which."
            raise AmbiguousTraceError(message, "assume", (), assuming("lists", "flows", "matrices"))
        if are_matrices or are_triples:
            kind = "a demand matrix" if are_matrices else "a list of source, destination and size"
            others = assuming("lists", "flows" if are_matrices else "matrices") if are_triples and are_square else []
            self.notices.append(Guess(f"Took {name} as {kind}.", others))
        return are_matrices

    def _matrix_flows(self, name: str, rows: Any) -> list[Record]:
        is_turned = self.options.assumed.get("rows") == "dst"
        notice = f"Took the rows of {shown(name)} as {'egress' if is_turned else 'ingress'} ports."
        self.notices.append(Guess(notice, assuming("rows", "src" if is_turned else "dst")))
        keys = ("dst", "src", "size") if is_turned else _TRIPLE
        cells = ((i, j, size) for i, row in _items(rows) for j, size in _items(row))
        return [_named(cell, keys) for cell in cells if cell[2] and not is_missing(cell[2])]


def _items(container: Any) -> Iterator[tuple[Any, Any]]:
    return iter(container.items()) if isinstance(container, dict) else enumerate(container)


def _named(cells: Sequence[Any], keys: tuple[str, ...]) -> Record:
    if len(keys) != len(cells):
        return {f"value {at + 1}": cell for at, cell in enumerate(cells)}
    return dict(zip(keys, cells, strict=True))


def _looks_like_flows(key: str, rows: list[list[Any]]) -> bool:
    if not all(type(cell) in (int, float) and abs(cell) < 1e300 for row in rows for cell in row):
        return True
    return all(row[-1] for row in rows) if key.endswith("s") else may_be_flows(np.array(rows, float))


def _is_columns(node: Any) -> bool:
    """Tell whether an object has a list for each column, the coflow's too."""
    is_lists = isinstance(node, dict) and all(isinstance(cells, list) for cells in node.values())
    return is_lists and bool(_coflow_key(tuple(node)))


def _is_keyed_matrix(item: Any) -> bool:
    """Tell whether a value is as in ``{"a": {"b": 5}, "b": {"a": 3}}``: sizes by destination, by source."""
    if not isinstance(item, dict) or not all(isinstance(row, dict) for row in item.values()):
        return False
    return all(not _names_ports(tuple(row)) and all(map(is_figure, row.values())) for row in item.values())


def _groups(node: Any) -> Record:
    """Return those of an object's values that hold further records. A flow has none."""
    if not isinstance(node, dict) or _names_ports(tuple(node)):
        return {}
    if all(isinstance(item, dict) for item in node.values()):
        return node
    return {name: item for name, item in node.items() if _holds_records(item, _MOST_DEPTH)}


def _holds_records(item: Any, depth: int) -> bool:
    if isinstance(item, list):
        return bool(item) and isinstance(item[0], dict | list)
    if not isinstance(item, dict) or not item or not depth:
        return False
    inner = item.values()
    return all(isinstance(each, dict) for each in inner) or any(_holds_records(each, depth - 1) for each in inner)


def _leads_to_traffic(name: str, item: Any) -> bool:
    return any(map(TRAFFIC.fullmatch, (name, *keys_in(item))))


def _leads_to_flows(name: str, item: Any, depth: int = _MOST_DEPTH) -> bool:
    if bare(name) in _FLOW_LISTS or (isinstance(item, dict) and _names_ports(tuple(item))):
        return True
    inner = item.items() if isinstance(item, dict) else [("", item[0])] if isinstance(item, list) and item else []
    return depth > 0 and any(_leads_to_flows(key, each, depth - 1) for key, each in inner)


@lru_cache(maxsize=1000)
def _names_ports(keys: tuple[str, ...]) -> bool:
    return all(any(match(key, role) for key in keys) for role in ("src", "dst"))


@lru_cache(maxsize=1000)
def _coflow_key(keys: tuple[str, ...]) -> str | None:
    ranked = [(found.rank, key) for key in keys if (found := match(key, "coflow"))]
    return min(ranked)[1] if ranked else None


def _names_its_coflow(record: Any) -> bool:
    return isinstance(record, dict) and any(match(key, "coflow") and bare(key) != "id" for key in record)


def _inherit(record: Any, shared: Record, label: Any, is_file_id: bool) -> Any:
    """Return a flow with its coflow's name and values. Its own id names the flow, and its own size is the size.

    The id of a whole file names no coflow if its flows name their own job or group.
    """
    if not isinstance(record, dict):
        return record
    own = {"flow id" if bare(key) == "id" else key: item for key, item in record.items()}
    has_size = any(match(key, "size") for key in own)
    inherited = {f"coflow's {key}" if has_size and match(key, "size") else key: item for key, item in shared.items()}
    key = bare(_coflow_key(tuple(own)) or "")
    is_named = key.startswith(("coflow", "cf", "cid")) or (is_file_id and key.startswith(("job", "group")))
    return ({} if is_named else {"coflow": label}) | inherited | own
