"""Reading a file of runs: as any version of ocsviz wrote it, or as a spreadsheet saved it again."""

import csv
import io
import json
import math
import re
from collections.abc import Iterator
from typing import Any, NamedTuple

from ocsviz.analysis import METRICS
from ocsviz.experiments.parameters import PARAMETERS
from ocsviz.experiments.tasks import COUNT_COLUMNS, Row
from ocsviz.model import SettingError, TraceError
from ocsviz.model.wording import counted, exact
from ocsviz.scheduling.algorithms import BOUNDS
from ocsviz.traces.files.text import decode, shown
from ocsviz.traces.tables.cells import unguard

_REQUIRED = ("seed", "algorithm", *METRICS, "coflows", "flows", "error", "run")
_COUNTS = ("seed", *COUNT_COLUMNS, "N", "M", "K", "K_capacity")
_NUMBERS = {*_COUNTS, *METRICS, *PARAMETERS, "offered_load"}
_SPELLINGS = {name.lower(): name for name in (*PARAMETERS, "K_meaning")}
_SWITCHES = ("jitter", "use_arrivals", "keeps_circuits")
_TRUTHS = dict.fromkeys(("true", "wahr", "vrai", "1"), True) | dict.fromkeys(("false", "falsch", "faux", "0"), False)
_HEADER = re.compile(r"(?im)^(?=.*\bseed\b)(?=.*\balgorithm\b).*[,;\t|].*")
_RUN_ID = re.compile(r"r[0-9a-f]{12}")
_NO_RUNS = "The command ocsviz sweep saves one, given -o runs.csv."


class SavedRun(NamedTuple):
    place: str  # its file and line, for messages
    row: Row


def read_runs(name: str, data: bytes) -> list[SavedRun]:
    """Return the rows of a CSV, JSON or JSON Lines file. Raises `SettingError`, with the line and the cause."""
    try:
        text = decode(data, None, [])
    except TraceError:
        raise SettingError(f"{name} is not text. If it is a workbook of runs, save it as CSV.") from None
    if not text.strip():
        raise SettingError(f"{name} is empty.")
    is_json = re.match(r"\s*(\[\s*)?[{\]]", text)
    rows = list(_json_rows(name, text) if is_json else _csv_rows(name, text))
    # Shares lie below 1, so their comma cannot be one between thousands.
    has_commas = any(row[share].startswith("0,") for _, row in rows for share in ("setup_share", "utilisation"))
    return [SavedRun(place, _typed(place, row, "," if has_commas else ".")) for place, row in rows]


def _json_rows(name: str, text: str) -> Iterator[tuple[str, dict[str, str]]]:
    is_list = text.lstrip().startswith("[")
    records: list[Any] = []
    for line, piece in enumerate([text] if is_list else text.split("\n")):
        try:
            records += json.loads(piece) if is_list else [json.loads(piece)] if piece.strip() else []
        except (ValueError, RecursionError) as error:
            line += getattr(error, "lineno", 1)
            raise SettingError(f"{name}, line {line} is cut off, or is not the JSON of a run.") from None
    for at, record in enumerate(records, 1):
        _check_columns(name, list(record) if isinstance(record, dict) else [])
        yield f"{name}, run {at}", {key: "" if value is None else str(value) for key, value in record.items()}


def _csv_rows(name: str, text: str) -> Iterator[tuple[str, dict[str, str]]]:
    """Yield the rows below the header. A later header, as where files were pasted together, takes its place."""
    if not (header := _HEADER.search(text, 0, 100_000)):
        raise SettingError(f"{name} is not a file of runs: it has no columns seed and algorithm. {_NO_RUNS}")
    delimiter, above = max(",;\t|", key=header[0].count), text.count("\n", 0, header.start())
    reader = csv.reader(io.StringIO(text[header.start() :]), delimiter=delimiter, skipinitialspace=True)
    columns: list[str] = []
    try:
        for record in reader:
            place, cells = f"{name}, line {above + reader.line_num}", [cell.strip() for cell in record]
            if not columns or {"seed", "algorithm"} <= set(cells):
                columns = [_SPELLINGS.get(cell.lower(), cell.lower()) for cell in cells]
                _check_columns(name, columns)
            elif any(cells):
                width = max(at for at, column in enumerate(columns, 1) if column)
                if len(cells) < width or any(cells[len(columns) :]):
                    raise SettingError(
                        f"{place} has {counted(len(cells), 'value')}, and the header has {width}. "
                        "Mend or remove that line. If it was cut off, the sweep's own command completes the file."
                    )
                yield place, {column: unguard(cell) for column, cell in zip(columns, cells, strict=False) if column}
    except csv.Error as error:
        raise SettingError(f"{name}, line {above + reader.line_num}: {error}. Check its quotes.") from None


def _check_columns(name: str, columns: list[str]) -> None:
    if missing := [column for column in _REQUIRED if column not in columns]:
        raise SettingError(f"{name} is not a whole file of runs: it has no column {', '.join(missing)}. {_NO_RUNS}")
    if twice := [column for column in columns if column and columns.count(column) > 1]:
        raise SettingError(f"{name} has two columns named {shown(twice[0])}. Remove one.")


def _typed(place: str, cells: dict[str, str], decimal: str) -> Row:
    row = {name: _value(place, name, cell, decimal) for name, cell in cells.items()}
    needed = ["seed", "algorithm"]
    if not row["error"]:
        needed += ["coflows", "flows", *(["weighted_cct"] if row["algorithm"] in BOUNDS else METRICS)]
    if empty := [name for name in needed if row[name] in (None, "")]:
        raise SettingError(f"{place} has no {empty[0]}. Fill it in, or remove that line.")
    if not _RUN_ID.fullmatch(row["run"]):
        raise SettingError(f"{place}: {shown(row['run'])} in the column run is cut off, or is no run's id.")
    return row | dict.fromkeys(METRICS) if row["error"] else row


def _value(place: str, name: str, cell: str, decimal: str) -> Any:
    if name == "core_rates":  # a spreadsheet leaves a list of several as it is
        return " ".join(exact(_number(place, name, rate.replace(",", "."), ".")) for rate in cell.split())
    if name in _SWITCHES:
        if cell and cell.lower() not in _TRUTHS:
            raise SettingError(f"{place}: {name} is {shown(cell)}, and must be True or False.")
        return _TRUTHS.get(cell.lower())
    if name in _NUMBERS:
        return _number(place, name, cell, decimal) if cell else None
    return cell


def _number(place: str, name: str, cell: str, decimal: str) -> float:
    is_plain = re.fullmatch(rf"\+?(\d+|\d*[{decimal}]\d+)([eE][-+]?\d+)?", cell)
    number = float(cell.replace(",", ".")) if is_plain else math.nan
    if not math.isfinite(number) or (name in _COUNTS and not (number.is_integer() and number < 2**63)):
        kind = "a whole number" if name in _COUNTS else f"a number such as 1234{decimal}5"
        raise SettingError(f"{place}: {name} is {shown(cell)}, and must be {kind}, with no sign, unit or grouping.")
    if name in _COUNTS:
        return int(cell) if cell.isdecimal() else int(number)
    return number
