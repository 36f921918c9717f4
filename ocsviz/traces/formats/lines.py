"""What the line-based formats share: their lines, numbers, header, and the way to a workload."""

import math
import re
from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass, field
from fractions import Fraction
from typing import NamedTuple

import numpy as np
import pandas as pd

from ocsviz.model import AmbiguousTraceError, Floats, Ints, Label, TraceError, Workload
from ocsviz.model.arrays import offsets
from ocsviz.model.columns import tidy_columns
from ocsviz.model.guesses import Guess, Notices, assuming
from ocsviz.model.limits import MAX_PORTS, MAX_VALUE, check_counts
from ocsviz.model.wording import counted
from ocsviz.traces.files.text import shown
from ocsviz.traces.options import Options
from ocsviz.traces.tables.cells import converted, told_apart, typed_labels

_LINE = re.compile(r"[^\n]+")
_COMMENT = re.compile(r"\s(?:#|//|%)(?!\s*[^\s:]+:[0-9])")  # ximulator's own # precedes a reducer
_FIGURES = re.compile(r"[-+0-9.,:#]*[0-9][-+0-9.,:#eE]*")
_GROUPED = re.compile(r"[1-9][0-9]{0,2},[0-9]{3}")
_MOST_TITLE_LINES = 20
_BYTE = Fraction(1, 10**6)  # MB


class Line(NamedTuple):
    """A line that holds data, and its place in the file."""

    number: int
    text: str

    def error(self, cause: str) -> TraceError:
        return TraceError(f"Line {self.number}: {cause}")

    def whole(self, token: str, what: str) -> int:
        """Read a count."""
        if token.isascii() and token.isdigit() and len(token) < 19:
            return int(token)
        value = self.real(token, what)
        if not value.is_integer():
            raise self.error(f"{what} is {shown(token)}, not a whole number. Correct it.")
        return int(value)

    def real(self, token: str, what: str, decimal: str | None = None) -> float:
        """Read a finite number that is not negative."""
        written = token
        if "," in token:
            if decimal is None and _GROUPED.fullmatch(token):
                raise AmbiguousTraceError(
                    f"Line {self.number}: {what} {shown(token)} is ambiguous: its comma may mark decimals or "
                    "thousands. Choose the decimal mark.",
                    "decimal",
                    ("comma", "point"),
                )
            token = token.replace(",", "" if decimal == "point" and _GROUPED.match(token) else ".")
        try:
            value = float(token.replace("_", "?"))
        except ValueError:
            raise self.error(f"{what} is {shown(written)}, which is not a number. Correct it.") from None
        if not 0 <= value <= MAX_VALUE:
            fault = "negative" if value < 0 else "too large" if math.isfinite(value) else "not finite"
            raise self.error(f"{what} {shown(written)} is {fault}. Give a number from 0 to {MAX_VALUE:g}.")
        return value

    def cut_off(self, cause: str) -> TraceError:
        return self.error(f"{cause}. The line is cut off or miscounted: complete it or remove it.")


def data_lines(text: str, notices: Notices, *, has_words: bool = False) -> Iterator[Line]:
    """Yield the lines that are not blank, comments, or a title above the data. Where data has words, titles stay."""
    number, position, titles, begun = 1, 0, 0, has_words
    for match in _LINE.finditer(text):
        number += text.count("\n", position, match.start())
        position = match.end()
        line = match[0].replace(";", " ").strip()
        if not line or line.startswith(("#", "//", "%")):
            continue
        if ("#" in line or "%" in line or "/" in line) and (comment := _COMMENT.search(line)):
            line = line[: comment.start()].rstrip()
        if not begun and titles < _MOST_TITLE_LINES and _is_title(line):
            titles += 1
            notices.append(f"Skipped line {number} as a title: {shown(line)}.")
            continue
        begun = True
        yield Line(number, line)


def mostly(lines: Sequence[Line], fits: Callable[[Line], object]) -> bool:
    """Tell whether at least half of some lines fit a format, so that its reader can name those that do not."""
    return 2 * sum(bool(fits(line)) for line in lines) >= max(len(lines), 1)


def below_header(lines: Sequence[Line]) -> Sequence[Line]:
    """Return the lines after a first line of two values, if there is one."""
    return lines[1:] if lines and len(lines[0].text.split(maxsplit=2)) == 2 else lines


def is_square(lines: Sequence[Line]) -> bool:
    """Tell whether some lines could be the rows of square matrices."""
    widths = {len(line.text.split()) for line in lines}
    return len(widths) == 1 and len(lines) % widths.pop() == 0


def _is_title(line: str) -> bool:
    figures = [bool(_FIGURES.fullmatch(token)) for token in line[:400].split()]
    if (len(figures) >= 4 and figures[1] and ":" in line) or figures[1:5] == [True] * 4:
        return False  # a coflow whose ports have names
    return sum(figures) <= len(figures) / 2 and not (figures[0] and len(figures) == 2)


@dataclass
class Coflows:
    """Collects coflows line by line, counting their flows before any is expanded."""

    options: Options
    notices: Notices
    header: tuple[int, int] | None = None  # the ports and coflows that the file declares
    names: list[str] = field(default_factory=list)
    lines: list[int] = field(default_factory=list)
    widths: list[int] = field(default_factory=list)
    weights: list[float] = field(default_factory=list)
    arrivals: list[float] = field(default_factory=list)
    ports: dict[str, int] = field(default_factory=dict)
    lone_flows: list[tuple[str, str, float]] = field(default_factory=list)
    n_flows: int = 0

    def read_header(self, line: Line) -> bool:
        """Take a first line of two numbers as ``ports coflows``, and tell whether it was one."""
        tokens = line.text.split(maxsplit=2)
        if self.names or self.header or len(tokens) != 2:
            return False
        self.header = (line.whole(tokens[0], "the port count"), line.whole(tokens[1], "the coflow count"))
        return True

    def add(self, line: Line, name: str, arrival: str, width: int, weight: str = "1") -> None:
        """Note a coflow of `width` flows."""
        self.n_flows += width
        check_counts(flows=self.n_flows, coflows=len(self.names) + 1, place=f"Line {line.number}")
        self.weights.append(line.real(weight, "the weight", self.options.decimal))
        if self.weights[-1] == 0:
            raise line.error("the weight is zero. Give a weight above 0.")
        self.arrivals.append(line.real(arrival, "the arrival time", self.options.decimal))
        self.names.append(name)
        self.lines.append(line.number)
        self.widths.append(width)

    def port_codes(self, line: Line, tokens: Sequence[str]) -> Ints:
        """Return a code for each port name."""
        if "" in tokens:
            raise line.cut_off("a port is missing")
        codes = np.array([self.ports.setdefault(token, len(self.ports)) for token in tokens], np.int32)
        if len(self.ports) > 2 * MAX_PORTS:
            check_counts(ports=(len(self.ports) + 1) // 2, place=f"Line {line.number}")
        return codes

    def sizes(self, line: Line, tokens: Sequence[str]) -> Floats:
        return np.array([line.real(token, "the size", self.options.decimal) for token in tokens])

    def workload(
        self,
        src: Sequence[Ints],
        dst: Sequence[Ints],
        size: Sequence[Floats],
        units: Sequence[Fraction | None] = (None, None),
    ) -> Workload:
        """Return the workload, given the flows' port codes and sizes in pieces, and the format's own units."""
        if not self.n_flows:
            raise TraceError("The file has no flows. Give at least one coflow with a sender and a receiver.")
        self._note_counts()
        edges = offsets(np.array(self.widths))
        is_apart = self.options.assumed.get("same-names") == "apart"
        codes, names = pd.factorize(np.array(told_apart(self.names) if is_apart else self.names, object))
        ports = pd.Index(list(self.ports), dtype=object)
        fields = tidy_columns(
            typed_labels(np.repeat(codes.astype(np.int32), self.widths), names),
            typed_labels(np.concatenate(src), ports),
            typed_labels(np.concatenate(dst), ports),
            converted(np.concatenate(size), self.options.unit("size") or units[0]),
            np.repeat(self.weights, self.widths),
            converted(np.repeat(self.arrivals, self.widths), self.options.unit("arrival") or units[1]),
            place=lambda row, _: f"Line {self.lines[np.searchsorted(edges, row, 'right') - 1]}",
            ports=self._declared_ports(),
        )
        return Workload(**fields)

    def add_lone_flow(self, line: Line, src: str, dst: str, size: str, arrival: str) -> None:
        """Note a flow that belongs to no coflow, and so is one."""
        self.add(line, str(len(self.names)), arrival, 1)
        self.lone_flows.append((src, dst, line.real(size, "the size", self.options.decimal)))

    def lone_workload(self, last: Line, unit: Fraction) -> Workload:
        """Return the workload of the lone flows, whose sizes are in bytes, given their unit of time in ms."""
        self.notices.append("The format has no coflows, so each flow is its own coflow.")
        src, dst, size = zip(*self.lone_flows, strict=True) if self.lone_flows else ((), (), ())
        return self.workload(
            [self.port_codes(last, src)], [self.port_codes(last, dst)], [np.array(size)], (_BYTE, unit)
        )

    def _note_counts(self) -> None:
        if self.header and self.header[1] != len(self.names):
            found = counted(len(self.names), "coflow")
            self.notices.append(f"The header says {self.header[1]} coflows, but the file holds {found}.")
        if empty := self.widths.count(0):
            self.notices.append(f"Dropped {counted(empty, 'coflow')} without flows.")
        if (repeats := len(self.names) - len(set(self.names))) and self.options.assumed.get("same-names") != "apart":
            notice = f"Merged {counted(repeats, 'line')} into an earlier coflow with the same id."
            self.notices.append(Guess(notice, assuming("same-names", "apart")))

    def _declared_ports(self) -> Sequence[Label]:
        """Return the header's ports, idle ones too, if the file numbers them from 0 or from 1."""
        if not self.header:
            return ()
        count = self.header[0]
        if count > MAX_PORTS:
            self.notices.append(f"Ignored the header's {count:,} ports, and kept only the ports in use.")
            return ()
        for first in (0, 1):
            if self.ports.keys() <= {str(port) for port in range(first, first + count)}:
                return range(first, first + count)
        if len(self.ports) > 2 * count:
            self.notices.append(f"The header says {count} ports, but the file names {len(self.ports)}.")
        return ()
