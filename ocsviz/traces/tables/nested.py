"""Flows nested in coflows, as JSON often has them, laid out as one record per flow."""

from collections import Counter
from collections.abc import Callable, Iterator
from dataclasses import dataclass, field
from functools import lru_cache
from typing import Any, NamedTuple

from ocsviz.model import TraceError
from ocsviz.model.limits import check_counts
from ocsviz.model.wording import counted
from ocsviz.traces.files.text import shown
from ocsviz.traces.tables.names import bare, match

Record = dict[str, Any]

_MOST_DEPTH = 12
_TRIPLE = ("src", "dst", "size")
_FLOW_LISTS = ("flows", "flow", "flowlist", "edges", "links", "transfers")


class _Holder(NamedTuple):
    """What holds some flows: a coflow, unless its path is empty."""

    path: tuple[Any, ...] = ()  # the names of what holds it, and last its own
    shared: Record = {}  # noqa: RUF012  (never changed) its values, which its flows inherit


def is_rows(value: Any) -> bool:
    """Tell whether a value is a list of lists of plain values."""
    if not isinstance(value, list) or not value or not all(isinstance(row, list) for row in value):
        return False
    return bool(value[0]) and not isinstance(value[0][0], list | dict)


def flatten(value: Any, name: Callable[[int], str], notices: list[str]) -> tuple[list[Any], Callable[[int], str]]:
    """Return a record per flow, and a way to name each. `name` names the items of a list that is flat already."""
    if isinstance(value, list) and not any(isinstance(item, list) or _groups(item) for item in value[:100]):
        return value, name
    walk = _Walk()
    flows = list(walk.flows(value, _Holder(), None, 0))
    notices += dict.fromkeys(walk.notices)
    if walk.empty:
        notices.append(f"Dropped {counted(walk.empty, 'coflow')} without flows.")
    paths = dict.fromkeys(holder.path for holder, _ in flows)
    if not any(paths):
        return [record for _, record in flows], lambda row: f"Record {row + 1}"

    # Two jobs may each have a coflow 0.
    is_clear = max(Counter(str(path[-1:]) for path in paths).values()) == 1
    labels = {path: path and (path[-1] if is_clear else "/".join(map(str, path))) for path in paths}
    records = [_inherit(record, holder.shared, labels[holder.path]) for holder, record in flows]

    def place(row: int) -> str:
        path = flows[row][0].path
        return f"Coflow {shown(labels[path])}, flow {sum(holder.path == path for holder, _ in flows[: row + 1])}"

    return records, place


@dataclass
class _Walk:
    """A walk through nested JSON."""

    notices: list[str] = field(default_factory=list)
    empty: int = 0
    cells: int = 0

    def flows(self, node: Any, holder: _Holder, key: Any, depth: int) -> Iterator[tuple[_Holder, Any]]:
        """Yield each flow under a node. `key` tells the node from its siblings, if it has any."""
        if depth > _MOST_DEPTH:
            raise TraceError("The JSON is nested too deeply. Give a list of coflows, each with a list of flows.")
        if isinstance(node, list):
            inner = holder if key is None else holder._replace(path=(*holder.path, key))
            for at, item in enumerate(node):
                yield from self.flows(item, inner, at, depth + 1)
        elif groups := _groups(node):
            yield from self._grouped(node, groups, holder, key, depth)
        elif isinstance(node, dict) and not _names_ports(tuple(node)) and [] in node.values():
            self.empty += 1
        else:  # a flow; under a key of its own and in no coflow, it is one
            yield holder._replace(path=(key,)) if isinstance(key, str) and not holder.path else holder, node

    def _grouped(
        self, node: Record, groups: Record, holder: _Holder, key: Any, depth: int
    ) -> Iterator[tuple[_Holder, Any]]:
        wanted = {name: item for name, item in groups.items() if _leads_to_flows(name, item)} or groups
        values = {name: item for name, item in node.items() if name not in groups}
        id_key = _coflow_key(tuple(values)) or ("name" if key is not None and "name" in values else None)
        label = values.pop(id_key) if id_key else key
        ignored = [name for name in groups if name not in wanted]
        if label is None:
            ignored += values
        else:
            label = str(label) if isinstance(label, list | dict) else label
            holder = _Holder((*holder.path, label), holder.shared | values)
        if ignored and not str(values.get("format")).startswith("ocsviz"):
            self.notices.append(f"Ignored {', '.join(map(shown, ignored[:12]))} in the JSON.")
        for name, item in wanted.items():
            is_keyed = len(wanted) > 1 or (isinstance(item, dict) and not _groups(item))
            if is_rows(item):
                inner = holder._replace(path=(*holder.path, name)) if is_keyed else holder
                yield from ((inner, record) for record in self._from_rows(name, item))
            else:
                yield from self.flows(item, holder, name if is_keyed else None, depth + 1)

    def _from_rows(self, name: str, rows: list[list[Any]]) -> list[Record]:
        """Return the flows of a coflow's matrix, or of its list of lists."""
        self.cells += sum(map(len, rows))
        check_counts(flows=self.cells // len(_TRIPLE), place="The JSON")
        widths = set(map(len, rows))
        if bare(name) not in _FLOW_LISTS and widths == {len(rows)}:
            self.notices.append(f"Took {shown(name)} as a demand matrix, with a row per ingress port.")
            cells = ((src, dst, size) for src, row in enumerate(rows) for dst, size in enumerate(row) if size != 0)
            return [dict(zip(_TRIPLE, cell, strict=True)) for cell in cells]
        if widths == {len(_TRIPLE)}:
            self.notices.append(f"Took the three values of each of {shown(name)} as source, destination and size.")
            return [dict(zip(_TRIPLE, row, strict=True)) for row in rows]
        return [{f"value {at + 1}": cell for at, cell in enumerate(row)} for row in rows]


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


def _inherit(record: Any, shared: Record, label: Any) -> Any:
    """Return a flow with its coflow's name and values. Its own id names the flow, and its own size is the size."""
    if not isinstance(record, dict):
        return record
    own = {"flow id" if bare(key) == "id" else key: item for key, item in record.items()}
    has_size = any(match(key, "size") for key in own)
    inherited = {f"coflow's {key}" if has_size and match(key, "size") else key: item for key, item in shared.items()}
    key = _coflow_key(tuple(own))
    return ({} if key and bare(key).startswith(("coflow", "cf", "cid")) else {"coflow": label}) | inherited | own
