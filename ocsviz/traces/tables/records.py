"""Tables in JSON: records, JSON Lines, a list per column, or rows as lists."""

import json
import re
from collections.abc import Callable, Iterator
from dataclasses import replace
from functools import partial
from itertools import islice
from typing import Any

from ocsviz.model import TraceError
from ocsviz.model.guesses import Notices
from ocsviz.model.limits import check_counts
from ocsviz.traces.files.archive import pick
from ocsviz.traces.files.text import shown
from ocsviz.traces.options import Options
from ocsviz.traces.tables.cells import cell_column
from ocsviz.traces.tables.grid import Grid, Sheet
from ocsviz.traces.tables.names import match, role_of
from ocsviz.traces.tables.nested import flatten, is_rows, keys_in, only

_MOST_KEYS = 500
_LONE_SURROGATE = re.compile("[\ud800-\udfff]")
_COMMENT = r"(?://|#)[^\n]*+|/\*.*?\*/"
_OPENING = re.compile(
    rf'(?:\s|{_COMMENT})*+(?:\{{(?:\s|{_COMMENT})*+["}}]|\[(?:[\s\[]|{_COMMENT})*+(?:[{{\]]|$)'
    r'|\[\s*\[[\s\[]*+(?:"|(?:[-0-9.eE+]+|null|NaN)\s*[,\]]))',
    re.DOTALL,
)
_NOT_JSON = re.compile(rf'("(?:[^"\\\n]|\\.)*+")|{_COMMENT}|,(?=\s*[\]}}])', re.DOTALL)


def looks_like_json(text: str) -> bool:
    return bool(_OPENING.match(text[:10_000]))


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


def read_json(text: str, options: Options, notices: Notices) -> Grid | list[Sheet]:
    """Return the table, or plain rows where the JSON has only lists. Comments and trailing commas are passed over."""
    check_counts(flows=text.count("{") - 10, place="The table")
    if "/" in text or "#" in text or re.search(r",\s*[\]}]", text):
        text = _NOT_JSON.sub(lambda found: found[1] or "\n" * found[0].count("\n"), text)
    if re.match(r"\s*\{.*\}[ \t]*\n\s*\{", text):
        lines = [(number, line) for number, line in enumerate(text.split("\n"), 1) if line.strip()]
        records = [parse_json(line, number) for number, line in lines]
        records = _picked(records, options.member)
        return _from_records(*flatten(records, lambda row: f"Line {lines[row][0]}", options, notices))
    value = _picked(parse_json(text), options.member)
    notes = list(_notes(value))
    if sheets := _sheets(value, notices):
        return [sheet._replace(notes=[*notes, sheet.name]) for sheet in sheets]
    if isinstance(value, dict) and (columns := _columns(value)):
        return replace(_from_columns(columns), notes=notes)
    return replace(_from_records(*flatten(value, lambda row: f"Record {row + 1}", options, notices)), notes=notes)


def _notes(node: Any, depth: int = 3) -> Iterator[str]:
    """Yield a file's word on itself: its texts, and such keys to its rows as ``demand_gb``. Names are left out."""
    for key, item in islice(node.items(), _MOST_KEYS) if isinstance(node, dict) and depth else ():
        if key == "setting" or role_of(key, ("coflow", "src", "dst")):
            continue
        if isinstance(item, str):
            yield f"{key}: {item}"
        elif isinstance(item, list) and item and isinstance(item[0], list | dict):
            yield from (each for each in (key, *keys_in(item)) if not each.isalpha())
        else:
            yield from _notes(item, depth - 1)


def _picked(value: Any, member: str | None) -> Any:
    return only(value, pick(member, list(dict.fromkeys(keys_in(value))), "key")) if member else value


def _sheets(value: Any, notices: Notices) -> list[Sheet]:
    """Return each list of rows: the value itself, its items, or those under an object's keys."""
    tables: dict[str, Any] = {}
    if isinstance(value, list):
        tables = {str(at): rows for at, rows in enumerate([value] if is_rows(value) else value)}
    elif isinstance(value, dict) and not any(match(key, "src") for key in value):
        if is_rows(value.get("data")) and isinstance(header := value.get("columns"), list):
            rows, index = [header, *value["data"]], value.get("index")
            if isinstance(index, list) and len(index) == len(rows) - 1 and index != list(range(len(index))):
                levels = [f"index {at + 1}" for at in range(len(index[0]))] if is_rows(index) else [""]
                names = index if is_rows(index) else [[name] for name in index]
                rows = [[*name, *row] for name, row in zip([levels, *names], rows, strict=True)]
            return [Sheet("data", rows, lambda row, _: f"Record {max(row, 1)}")]
        lists = {key: item for key, item in value.items() if isinstance(item, list) and item}
        tables = {key: item for key, item in lists.items() if isinstance(item[0], list | dict)}
        if len(tables) == 1 and not is_rows(lone := next(iter(tables.values()))):
            tables = {str(at): rows for at, rows in enumerate(lone[:1] if isinstance(lone[0], dict) else lone)}
        if tables and all(map(is_rows, tables.values())):
            others = [shown(key) for key in value if key not in lists or not isinstance(lists[key][0], list)]
            notices += [f"Ignored {', '.join(others[:12])} in the JSON."] if others else []
    if not all(map(is_rows, tables.values())):
        return []
    return [Sheet(name, rows, partial(_cell, name if len(tables) > 1 else "")) for name, rows in tables.items()]


def _cell(name: str, row: int, column: int) -> str:
    place = f"List {shown(name)}, row {row + 1}" if name else f"Row {row + 1}"
    return place if column < 0 else f"{place}, value {column + 1}"


def _columns(value: dict[str, Any]) -> dict[str, list[Any]] | None:
    """Return the columns of an object that has a list, or an object by row number, for each."""
    if any((found := match(key, "src")) and found.loose for key in value):
        return None  # one coflow, with lists of its ports
    if any(match(key, "src") for key in value) and all(isinstance(item, dict) for item in value.values()):
        rows = dict.fromkeys(row for cells in value.values() for row in cells)
        return {key: [cells.get(row) for row in rows] for key, cells in value.items()}
    lists = {key: item for key, item in value.items() if isinstance(item, list)}
    has_records = any(item and isinstance(item[0], dict) for item in lists.values())
    return lists if len(lists) > 1 and not has_records else None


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
    columns: dict[str, list[Any]] = {}
    for key, example in keys.items():
        cells = [record.get(key) for record in records]
        # {"src": {"host": 1, "port": 80}} has the columns "src host" and "src port".
        inner = list(example) if isinstance(example, dict) else []
        if any(match(f"{key} {part}", role) for part in inner for role in ("src", "dst", "coflow")):
            columns |= {f"{key} {part}": [_part(cell, part) for cell in cells] for part in inner[:_MOST_KEYS]}
        else:
            columns[key] = cells
    return Grid(list(columns), [cell_column(cells) for cells in columns.values()], lambda row, _: name(max(row, 0)))


def _part(cell: object, key: str) -> object:
    return cell.get(key) if isinstance(cell, dict) else None


def _from_columns(lists: dict[str, list[Any]]) -> Grid:
    if len({len(cells) for cells in lists.values()}) > 1:
        raise TraceError("The JSON's columns differ in length. Give each a value per row.")
    columns = [cell_column(cells) for cells in lists.values()]
    return Grid(list(lists), columns, lambda row, _: f"Record {max(row, 0) + 1}")
