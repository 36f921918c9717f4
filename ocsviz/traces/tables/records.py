"""Tables in JSON: a list of records, JSON Lines, or an object that holds such a list or a list per column."""

import json
import re
from collections.abc import Callable
from typing import Any

from ocsviz.model import TraceError
from ocsviz.model.limits import check_counts
from ocsviz.traces.tables.cells import cell_column
from ocsviz.traces.tables.grid import Grid

_MOST_KEYS = 500
_LONE_SURROGATE = re.compile("[\ud800-\udfff]")


def looks_like_json(text: str) -> bool:
    return bool(re.match(r'\s*(\{\s*["}]|\[\s*([{\]]|$))', text[:10_000]))


def parse_json(text: str, first_line: int = 1) -> Any:
    """Return the value of a JSON text, or raise `TraceError` with the line."""
    try:
        value = json.loads(text)
        if "\\ud" in text.lower() and _LONE_SURROGATE.search(json.dumps(value, ensure_ascii=False)):
            raise ValueError("a name holds half a Unicode character")
    except json.JSONDecodeError as error:
        place = f"Line {first_line + error.lineno - 1}, character {error.colno}"
        raise TraceError(f"{place}: not valid JSON ({error.msg}). It may be cut off; correct it.") from None
    except (ValueError, RecursionError) as error:
        raise TraceError(f"Line {first_line}: not valid JSON ({str(error)[:80]}). Correct it.") from None
    return value


def read_json(text: str) -> Grid:
    check_counts(flows=text.count("{") - 10, place="The table")
    if re.match(r"\s*\{.*\}[ \t]*\n\s*\{", text):
        lines = [(number, line) for number, line in enumerate(text.split("\n"), 1) if line.strip()]
        records = [parse_json(line, number) for number, line in lines]
        return _from_records(records, lambda row: f"Line {lines[row][0]}")
    value = parse_json(text)
    if isinstance(value, dict):
        lists = {key: item for key, item in value.items() if isinstance(item, list)}
        tables = [item for item in lists.values() if item and isinstance(item[0], dict)]
        if len(tables) > 1:
            raise TraceError("The JSON holds several lists of records. Keep only the one with the flows.")
        if not tables and len(lists) > 1:
            return _from_columns(lists)
        value = tables[0] if tables else [] if lists else [value]
    return _from_records(value, lambda row: f"Record {row + 1}")


def _from_records(records: list[Any], name: Callable[[int], str]) -> Grid:
    if not records:
        raise TraceError("The file has no flows. Give at least one record.")
    keys: dict[str, Any] = {}
    for row, record in enumerate(records):
        if not isinstance(record, dict):
            raise TraceError(f"{name(row)}: expected an object with a key per column. Correct it.")
        keys.update(record)
        if len(keys) > _MOST_KEYS:
            raise TraceError(f"{name(row)}: the records have over {_MOST_KEYS} keys. Give each the same few.")
    columns = [cell_column([record.get(key) for record in records]) for key in keys]
    return Grid(list(keys), columns, lambda row, _: name(max(row, 0)))


def _from_columns(lists: dict[str, list[Any]]) -> Grid:
    if len({len(cells) for cells in lists.values()}) > 1:
        raise TraceError("The JSON's columns differ in length. Give each a value per row.")
    columns = [cell_column(cells) for cells in lists.values()]
    return Grid(list(lists), columns, lambda row, _: f"Record {max(row, 0) + 1}")
