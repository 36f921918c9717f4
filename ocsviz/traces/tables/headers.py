"""What a table's column names mean: their role, and the unit they name."""

import re
import unicodedata
from collections.abc import Sequence
from dataclasses import dataclass
from fractions import Fraction
from typing import NamedTuple

from ocsviz.model import TraceError
from ocsviz.traces.files.text import shown

_PREFIXES = {"": 0, "k": 1, "kilo": 1, "m": 2, "mega": 2, "g": 3, "giga": 3, "t": 4, "tera": 4}
_MB = {
    **{p + u: Fraction(1000**n, 10**6) for p, n in _PREFIXES.items() for u in ("b", "byte", "bytes")},
    **{p + u: Fraction(1000**n, 8 * 10**6) for p, n in _PREFIXES.items() for u in ("bit", "bits")},
    **{p + "ib": Fraction(1024 ** _PREFIXES[p], 10**6) for p in "kmgt"},
}
_MS = {
    unit: Fraction(factor)
    for units, factor in {
        "ns nanoseconds": "1/1000000",
        "us μs usec micros microseconds": "1/1000",
        "ms msec millis milliseconds": "1",
        "s sec secs seconds": "1000",
        "min minutes": "60000",
        "h hours": "3600000",
    }.items()
    for unit in units.split()
}
_ID = ("", "id", "name", "no", "number", "index", "idx")
_PORT = (*_ID, "port", "portid", "host", "node", "rack", "server", "ip")
_TIME = ("", "time", "at")


@dataclass(frozen=True)
class Role:
    """A column's meaning. Its names are each stem with each suffix, and earlier ones win."""

    description: str
    stems: str
    suffixes: tuple[str, ...] = ("",)
    units: dict[str, Fraction] | None = None

    @property
    def names(self) -> list[str]:
        return [stem + suffix for stem in self.stems.split() for suffix in self.suffixes]


ROLES = {
    "coflow": Role("coflow", "coflow cf job cid group task id", _ID),
    "src": Role("source (src)", "src source sender ingress from mapper input in origin", _PORT),
    "dst": Role("destination (dst)", "dst destination dest receiver egress to reducer target output out sink", _PORT),
    "size": Role("size", "size flowsize datasize volume vol demand data amount length bandwidth", units=_MB),
    "weight": Role("weight", "weight coflowweight weights w"),
    "arrival": Role("arrival", "arrival coflowarrival arrive release submit", _TIME, _MS),
    "core": Role("core", "core switch ocs k", _ID),
    "start": Role("start", "start begin tstart setupstart", _TIME, _MS),
    "end": Role("end", "end finish stop tend completion", _TIME, _MS),
    "duration": Role("duration", "duration dur elapsed", ("", "time"), _MS),
    "setup_start": Role("set-up start", "setupstart setupbegin reconfigstart configstart", _TIME, _MS),
}
_RANKS = {role: {name: rank for rank, name in enumerate(ROLES[role].names)} for role in ROLES}


@dataclass(frozen=True)
class Schema:
    """The roles that one kind of table needs, and those it may have."""

    required: tuple[str, ...]
    optional: tuple[str, ...] = ()
    stand_ins: tuple[tuple[str, str], ...] = ()  # a required role, and one that will do in its place

    def score(self, header: Sequence[object]) -> int:
        """Return how many required roles a row names."""
        cells = [str(cell) for cell in header[:500] if isinstance(cell, str) and len(cell) < 80]
        return sum(any(_match(cell, each) for cell in cells for each in self.either(role)) for role in self.required)

    def either(self, role: str) -> list[str]:
        """Return a role and those that will do in its place."""
        return [role, *(other for wanted, other in self.stand_ins if wanted == role)]


FLOWS = Schema(("coflow", "src", "dst", "size"), ("weight", "arrival"))
CIRCUITS = Schema(("coflow", "src", "dst", "core", "start", "end"), ("size", "setup_start"), (("end", "duration"),))


class Match(NamedTuple):
    """How well a column name fits a role (0 is best), and its unit in MB or ms: None for an unknown unit."""

    rank: int
    factor: Fraction | None


def _match(cell: str, role: str) -> Match | None:
    cell = unicodedata.normalize("NFKC", cell).casefold()
    name, ranks, units = re.sub(r"[\W_]", "", cell), _RANKS[role], ROLES[role].units or {}
    if name in ranks:
        return Match(ranks[name], Fraction(1))
    for unit, factor in units.items():
        if name.endswith(unit):
            stem = name.removesuffix(unit)
            for known in (stem, stem.removesuffix("in")):
                if known in ranks:
                    return Match(ranks[known], factor)
            if role == "size" and stem in ("", "num", "total", "flow") and len(unit) > 1:
                return Match(_RANKS[role]["volume"], factor)
    if (stem := re.sub(r"[\W_]", "", re.split(r"[(\[]", cell)[0])) in ranks:
        return Match(ranks[stem], None if units else Fraction(1))
    return None


def assign_roles(
    header: Sequence[str], schema: Schema, place: str, notices: list[str]
) -> dict[str, tuple[int, Fraction]]:
    """Return each role's column and unit factor. Synonyms, conversions and unused columns become notices."""
    found: dict[str, tuple[int, Fraction]] = {}
    for role in (*schema.required, *schema.optional, *(other for _, other in schema.stand_ins)):
        free = [(at, cell) for at, cell in enumerate(header) if at not in {used for used, _ in found.values()}]
        matches = sorted((m.rank, at, m.factor) for at, cell in free if (m := _match(cell, role)))
        if not matches or any(wanted in found for wanted, other in schema.stand_ins if other == role):
            continue
        rank, at, factor = matches[0]
        if len(matches) > 1 and matches[1][0] == rank:
            both = f"{shown(header[at])} and {shown(header[matches[1][1]])}"
            raise TraceError(f"{place}: the columns {both} could both be the {role}. Rename or remove one.")
        unit = "MB" if role == "size" else "ms"
        if factor is None:
            raise TraceError(f"{place}: the unit of {shown(header[at])} is unknown. Convert the column to {unit}.")
        if factor != 1:
            notices.append(f"Took column {shown(header[at])} as {role}, converted to {unit} (× {float(factor):g}).")
        elif rank:
            notices.append(f"Took column {shown(header[at])} as {role}.")
        found[role] = (at, factor)
    if missing := [ROLES[role].description for role in schema.required if not found.keys() & schema.either(role)]:
        raise TraceError(
            f"{place}: the table has no column for the {', '.join(missing)}. It needs the columns "
            f"{', '.join(schema.required)}, and has {', '.join(shown(cell) for cell in header[:12])}."
        )
    used = {at for at, _ in found.values()}
    if unused := [shown(cell) for at, cell in enumerate(header) if at not in used and cell.strip()]:
        notices.append(f"Ignored the column{'s' * (len(unused) > 1)} {', '.join(unused[:12])}.")
    return found
