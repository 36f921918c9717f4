"""Arrivals given as dates, clock times or Unix time, which become ms after the earliest."""

import re
import warnings
from dataclasses import replace

import numpy as np
import pandas as pd

from ocsviz.model import Floats, TraceError
from ocsviz.model.guesses import Guess, Notices, assuming
from ocsviz.traces.files.text import shown
from ocsviz.traces.options import Options
from ocsviz.traces.tables.cells import cell_column, is_blank, label_text
from ocsviz.traces.tables.grid import Grid
from ocsviz.traces.tables.names import match
from ocsviz.traces.tables.table import Table

_SPAN = r"(?:-?[0-9]+ days?,? )?[0-9]{1,4}:[0-9]{2}:[0-9]{2}(?:[.,][0-9]+)?"
_CLOCK = r"[0-9]{1,2}:[0-9]{2}(?::[0-9]{2}(?:[.,][0-9]+)?)?(?: ?[AaPp][Mm])?"
_YEAR_LAST = r"^([0-9]{1,2})([/.-])([0-9]{1,2})[/.-]([0-9]{4})"
_DATE = (
    rf"[0-9]{{4}}[/.-][0-9]{{1,2}}[/.-][0-9]{{1,2}}(?![0-9])|[0-9]{{8}}T|{_YEAR_LAST}|[A-Za-z]{{3}}.*\b[12][0-9]{{3}}\b"
)
_MS = pd.Timedelta(1, "ms")
_HOUR = 3_600_000  # ms
_UNIX_SECONDS = (1.2e9, 2e9)  # the years 2008 to 2033
_SHEET_DAYS = (39_500, 48_600)  # the same years, as a spreadsheet numbers their days
_UNIX_UNITS = {"seconds": 1.0, "ms": 1e3, "μs": 1e6, "ns": 1e9}  # in a second


def with_dates(grid: Grid, options: Options, notices: Notices) -> Grid:
    """If one column has the dates and another the clock times, put each date before its time."""
    columns = [
        at for at, name in enumerate(grid.header) if match(name, "arrival") and options.assumed.get("dates") != "apart"
    ]
    firsts = {at: _day(cell) for at in columns for cell in grid.first_cells(at)[:1]}
    date = next((at for at, cell in firsts.items() if re.search(_DATE, cell[:80]) and ":" not in cell), None)
    clock = next((at for at, cell in firsts.items() if re.fullmatch(_CLOCK, cell)), None)
    if date is None or clock is None:
        return grid
    notice = f"Joined the dates in {shown(grid.header[date])} to the times in {shown(grid.header[clock])}."
    notices.append(Guess(notice, assuming("dates", "apart")))
    header, cells = list(grid.header), list(grid.columns)
    both = zip(cells[date], cells[clock], strict=True)
    cells[clock] = cell_column([f"{_day(day)} {label_text(time)}" for day, time in both])
    header[date] = header[date] if options.roles else ""  # it is used up
    return replace(grid, header=header, columns=cells)


def _day(cell: object) -> str:
    """Return a date as text. A spreadsheet may give it as a day's number, or as its midnight."""
    text = label_text(cell).removesuffix(" 00:00:00")
    is_number = re.fullmatch("[0-9]{5}", text) and _SHEET_DAYS[0] <= int(text) < _SHEET_DAYS[1]
    return str(np.datetime64("1899-12-30") + int(text)) if is_number else text


def holds_times(table: Table) -> bool:
    """Tell whether the arrivals are written as dates or clock times, judging by the first."""
    first = next((str(cell).strip() for cell in table.numbers["arrival"].iloc[:1000] if not is_blank(cell)), "")
    return bool(re.fullmatch(_SPAN, _in_24_hours(first)) or re.search(_DATE, first[:80]))


def _in_24_hours(text: str) -> str:
    found = re.fullmatch(r"(?i)([0-9]{1,2})(:[0-9]{2})(:[0-9.,]+)?\s?([ap])m", text)
    return f"{int(found[1]) % 12 + 12 * (found[4] in 'pP')}{found[2]}{found[3] or ':00'}" if found else text


def read_times(table: Table, options: Options, notices: Notices) -> Floats:
    """Return the arrivals in ms, with NaN for a blank cell."""
    codes, cells = pd.factorize(table.numbers["arrival"])
    text = pd.Series([_in_24_hours(str(cell).strip()) for cell in cells], dtype=object)
    text = text.str.replace(r"(:[0-9]{2}),([0-9])", r"\1.\2", regex=True)
    name, filled = shown(table.name("arrival")), text != ""
    if re.fullmatch(_SPAN, text[filled].iloc[0]):
        spans = text.where(text.str.fullmatch(_SPAN)).str.replace(",", "")
        clock = (pd.to_timedelta(spans, errors="coerce") / _MS).to_numpy(float)
        readings = [clock if "dates" in options.assumed else _past_midnight(clock, name, notices)]
    else:
        readings = [_dates(each) for each in _in_either_order(text.where(text.str.count(_DATE) > 0, ""))]
    faults = [filled.to_numpy() & np.isnan(each) for each in readings]
    whole = [each for each, fault in zip(readings, faults, strict=True) if not fault.any()]
    if not whole:
        code = int(min(faults, key=np.count_nonzero).argmax())
        raise TraceError(
            f"{table.place(int((codes == code).argmax()), 'arrival')}: {shown(text[code])} is not a date or time "
            "like the others. Write it as 2024-01-31 12:00:00."
        )
    if not np.array_equal(whole[0], whole[-1], equal_nan=True):
        raise TraceError(
            f"{table.place(0, 'arrival')}: the dates, such as {shown(text[filled].iloc[0])}, may have the day or the "
            "month first. Write them as 2024-01-31, or leave the column out."
        )
    times = whole[0] - np.nanmin(whole[0]) if np.nanmin(whole[0]) >= _HOUR else whole[0]
    notices.append(f"Counted the times in {name} in ms{'' if np.nanmin(times) else ' from the earliest'}.")
    arrivals: Floats = np.append(times, np.nan)[codes]
    return arrivals


def _past_midnight(clock: Floats, name: str, notices: Notices) -> Floats:
    """Add a day where clock times that otherwise only rise fall back once, by over twelve hours."""
    back = np.flatnonzero(np.diff(clock) < 0)
    if len(back) != 1 or clock[back[0]] - clock[back[0] + 1] <= 12 * _HOUR or clock[back[0]] >= 24 * _HOUR:
        return clock
    notices.append(Guess(f"Took the times in {name} as passing midnight.", assuming("dates", "same-day")))
    return clock + 24 * _HOUR * (np.arange(len(clock)) > back[0])


def _in_either_order(text: pd.Series) -> list[pd.Series]:
    """Return the dates with the year first: twice, if either the day or the month may lead."""
    if not (marks := {found[2] for cell in text if (found := re.match(_YEAR_LAST, cell))}):
        return [text]
    orders = [r"\4-\3-\1"] if marks == {"."} else [r"\4-\3-\1", r"\4-\1-\3"]
    return [text.str.replace(_YEAR_LAST, order, regex=True) for order in orders]


def _dates(text: pd.Series) -> Floats:
    """Return the ms after the earliest date, with NaN for what is no date."""
    dates = pd.to_datetime(text, format="ISO8601", utc=True, errors="coerce")
    if (dates.isna() & (text != "")).any():
        # The lenient parser would take a 13th month for a day.
        months = text.str.extract(r"^[0-9]{4}[/.-]([0-9]{1,2})")[0].astype(float)
        with warnings.catch_warnings(action="ignore"):
            dates = pd.to_datetime(text.mask(months > 12, ""), format="mixed", utc=True, errors="coerce")
    after: Floats = ((dates - dates.min()) / _MS).to_numpy(float) if dates.notna().any() else np.full(len(text), np.nan)
    return after


def from_timestamps(table: Table, arrivals: Floats, notices: Notices) -> Floats:
    """Count a column such as "timestamp" from its earliest value, if it plainly holds Unix time or a date."""
    column, name = table.roles["arrival"], shown(table.name("arrival"))
    known = arrivals[~np.isnan(arrivals)]
    if not column.loose or not len(known) or np.isinf(known).any():
        return arrivals
    others = [] if column.has_unit else assuming("arrival", "ms", "us", "ns")
    is_dated = re.search("date|stamp", name.lower()) and not column.has_unit and (known % 1).any()
    if is_dated and _SHEET_DAYS[0] <= known.min() and known.max() < _SHEET_DAYS[1]:
        notices.append(Guess(f"Took {name} as a spreadsheet's dates, which count days, from the earliest on.", others))
        return np.round((arrivals - known.min()) * 24 * _HOUR)
    for unit, per_second in {"ms": 1e3}.items() if column.has_unit else _UNIX_UNITS.items():
        if _UNIX_SECONDS[0] <= known.min() / per_second and known.max() / per_second < _UNIX_SECONDS[1]:
            notice = f"Took {name} as Unix time{'' if column.has_unit else f' in {unit}'}, from the earliest on."
            notices.append(Guess(notice, others))
            return (arrivals - known.min()) * 1e3 / per_second
    if not column.has_unit:
        notices.append(Guess(f"Assumed that {name} is in ms.", assuming("arrival", "s", "us", "ns")))
    return arrivals
