"""Someone's table of circuits as it is written, before any workload, fabric or convention gives it meaning."""

from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property
from typing import NamedTuple

import numpy as np
import pandas as pd
from numpy.typing import NDArray

from ocsviz.checking.conventions import SIZE_UNITS, TIME_UNITS
from ocsviz.model import Floats, Ints, Label, Schedule, TraceError
from ocsviz.model.labels import encode, label_value

Bools = NDArray[np.bool_]

COLUMNS = ("coflow", "src", "dst", "core", "size", "start", "end")
_PLACES = 10.0 ** np.arange(7, -13, -1)
_PRINTF_DIGITS = 6  # the significant digits that C, C++ and awk print by default
_FIRST_LOOK = 256  # values; most decimal places are ruled out by these alone


class Labels(NamedTuple):
    """A column of names: each row's index among the distinct `labels`, or -1 for an empty cell."""

    codes: Ints
    labels: list[Label]

    def cell(self, row: int) -> Label:
        """Return what a row says."""
        return self.labels[self.codes[row]] if self.codes[row] >= 0 else "nothing"

    def indices(self, known: Sequence[Label], offset: int = 0) -> Ints:
        """Return each row's index among some known labels, or -1."""
        return self.lookup(known, offset)[self.codes]

    def lookup(self, known: Sequence[Label], offset: int = 0) -> Ints:
        """Return each distinct label's index among some known ones, or -1, and a last -1 for empty cells.

        Labels match by their text, or else by their value: a spreadsheet turns 007 into 7, and pandas 7 into 7.0.
        With an `offset`, only numbers match, each with the known one that is so much lower.
        """
        by_text = {} if offset else {str(label): index for index, label in enumerate(known)}
        found = [by_text.get(str(label), -1) for label in self.labels]
        if -1 in found:
            by_value: dict[object, int] = {}
            for index, value in enumerate(map(label_value, known)):
                by_value[value] = -1 if value in by_value else index
            for at, value in enumerate(map(label_value, self.labels)):
                if found[at] < 0 and isinstance(value, int | float):
                    found[at] = by_value.get(value - offset, -1)
        return np.array([*found, -1], np.int32)


@dataclass(frozen=True, eq=False)
class Table:
    """The columns of a table, in its own units. A cell that is no finite number is NaN.

    Attributes
    ----------
    size
        None if the table has no such column.
    start, sending
        If it has both ``setup_start`` and ``start``, these two. Otherwise its one start, and None.
    last, has_duration
        Its column ``end``, or else its column ``duration``, and which of the two that is.
    """

    coflow: Labels
    src: Labels
    dst: Labels
    core: Labels
    size: Floats | None
    start: Floats
    sending: Floats | None
    last: Floats
    has_duration: bool

    @classmethod
    def of(cls, frame: pd.DataFrame | Schedule) -> "Table":
        """Take the columns of a data frame or a schedule. Raises `TraceError` if one is missing."""
        if isinstance(frame, Schedule):
            frame = frame.to_frame()
        if not isinstance(frame, pd.DataFrame):
            raise TraceError(f"Expected a Schedule or a DataFrame, not a {type(frame).__name__}. See read_schedule.")
        names = list(frame.columns)
        starts = [name for name in ("setup_start", "start") if name in names] or ["start"]
        last = "duration" if "duration" in names and "end" not in names else "end"
        needed = [*COLUMNS[:4], *(["size"] if "size" in names else []), *starts, last]
        if faulty := [name for name in needed if names.count(name) != 1]:
            raise TraceError(f"The schedule needs one column each for {', '.join(COLUMNS)}. Check {', '.join(faulty)}.")
        coflow, src, dst, core = (Labels(*encode(frame[name])) for name in COLUMNS[:4])
        size = _numbers(frame["size"]) if "size" in names else None
        sending = _numbers(frame["start"]) if len(starts) == 2 else None
        start = _numbers(frame[starts[0]])
        return cls(coflow, src, dst, core, size, start, sending, _numbers(frame[last]), last == "duration")

    def __len__(self) -> int:
        return len(self.start)

    def time_step(self, unit: str) -> float:
        """Return the ms to which the times may have been rounded, going by the last decimal place that they use."""
        return _step(self._time_place, TIME_UNITS[unit])

    def coarsest_time_step(self, unit: str) -> float:
        """Like `time_step`, but for times with six significant digits, go by the last place of the latest."""
        return max(self.time_step(unit), self._sixth_digit * TIME_UNITS[unit])

    def size_step(self, unit: str) -> float:
        """Return the MB to which the sizes may have been rounded."""
        return _step(self._size_place, SIZE_UNITS[unit])

    @cached_property
    def _time_place(self) -> float:
        return min(_last_place(self.start), _last_place(self.last))

    @cached_property
    def _size_place(self) -> float:
        return 0.0 if self.size is None else _last_place(self.size)

    @cached_property
    def _sixth_digit(self) -> float:
        """The place of the latest time's sixth digit, if some times use six digits and none uses more. Or else 0."""
        times = self.last[self.last > 0]
        if not len(times):
            return 0.0
        times = np.append(times[spread_sample(len(times), _FIRST_LOOK)], times.max())
        places = 10.0 ** (np.floor(np.log10(times)) - _PRINTF_DIGITS + 1)
        return float(places[-1]) if off_grid(times, 10 * places).any() and not off_grid(times, places).any() else 0.0


def _step(place: float, unit: float) -> float:
    """Convert a decimal place to ms or MB. Nobody rounds to tens of ms or of MB, so those count as ones."""
    return float(f"{min(place * unit, max(unit, 1)):.6g}")


def spread_sample(count: int, most: int) -> Ints:
    """Return all of ``range(count)``, or `most` numbers spread evenly over it."""
    return np.arange(count) if count <= most else np.linspace(0, count - 1, most).astype(np.int64)


def _numbers(column: pd.Series) -> Floats:
    values = pd.to_numeric(column, errors="coerce").to_numpy(float, na_value=np.nan)
    return np.where(np.isfinite(values), values, np.nan)


def _last_place(values: Floats) -> float:
    """Return the largest power of ten of which all values are multiples, or 0 if they were not rounded."""
    possible = _PLACES[~off_grid(values[:_FIRST_LOOK, None], _PLACES).any(axis=0)]
    return next((float(place) for place in possible if not off_grid(values, place).any()), 0.0)


def off_grid(values: Floats, step: float | NDArray[np.floating]) -> Bools:
    """Tell which values are no multiple of a step, floating point aside."""
    return np.abs(np.rint(values / step) * step - values) > 2 * np.spacing(np.abs(values))
