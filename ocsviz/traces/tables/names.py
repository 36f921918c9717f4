"""What a column's name means: its role, and the unit that it names."""

import re
import unicodedata
from collections.abc import Iterable
from dataclasses import dataclass, field
from fractions import Fraction
from functools import cached_property, lru_cache
from itertools import product
from typing import NamedTuple

_PREFIXES = {"": 0, "k": 1, "kilo": 1, "m": 2, "mega": 2, "g": 3, "giga": 3, "t": 4, "tera": 4}
_MB = {
    **{p + u: Fraction(1000**n, 10**6) for p, n in _PREFIXES.items() for u in ("b", "byte", "bytes", "octets")},
    **{p + u: Fraction(1000**n, 8 * 10**6) for p, n in _PREFIXES.items() for u in ("bit", "bits")},
    **{p + "ib": Fraction(1024 ** _PREFIXES[p], 10**6) for p in "kmgt"},
}
_MS = {
    unit: Fraction(factor)
    for units, factor in {
        "ps psec picoseconds": "1/1000000000",
        "ns nsec nanos nanoseconds": "1/1000000",
        "us μs usec micros microseconds": "1/1000",
        "ms msec millis milliseconds": "1",
        "s sec secs second seconds": "1000",
        "min minutes": "60000",
        "h hours": "3600000",
    }.items()
    for unit in units.split()
}


def _joined(*parts: str) -> list[str]:
    """Return each word of one part joined to each word of the next. A dash stands for no word."""
    return ["".join(words).replace("-", "") for words in product(*(part.split() for part in parts))]


_ID = "- id name no number index idx"
_TIME = "- time at"
_HOST = "host node rack server ip addr address ipaddr ipaddress hostname machine tor pod rank gpu npu worker device nic"


@dataclass(frozen=True)
class Role:
    """A column's meaning.

    Attributes
    ----------
    names
        Without case, spaces or punctuation. Of two columns, the one with the earlier name wins.
    loose
        Further names, which may well mean something else. The cells must bear them out.
    units
        Each unit's worth in MB or ms.
    usual_units
        Those to offer in a list, our own first.
    """

    description: str
    names: list[str]
    loose: list[str] = field(default_factory=list)
    units: dict[str, Fraction] = field(default_factory=dict)
    usual_units: tuple[str, ...] = ()

    @cached_property
    def ranks(self) -> dict[str, int]:
        return {name: rank for rank, name in reversed(list(enumerate([*self.names, *self.loose])))}


def _port(description: str, stems: str, others: str, verbs: str) -> Role:
    names = [
        *_joined(stems, f"{_ID} port portid host node rack server ip"),
        *_joined("- flow", stems, f"- {_HOST} port", _ID),
        *_joined(f"{_HOST} ipv4 ipv6", stems, "- addr id"),
        *others.split(),
        *_joined(verbs, f"{_HOST} port", _ID),  # alone, "tx" may well count bytes
    ]
    # A column "mappers" may list them, or only count them.
    return Role(description, names, _joined(stems, f"- {_HOST} port id", "s list slist set"))


def _time(description: str, names: list[str], loose: Iterable[str] = ()) -> Role:
    return Role(description, names, list(loose), _MS, ("ms", "s", "μs", "ns", "ps", "min", "h"))


ROLES = {
    "coflow": Role(
        "coflow",
        [
            *_joined("coflow cf job cid group task id", _ID),
            *_joined("shuffle collective flowgroup stage app", _ID),
            *_joined("coflow job group task shuffle collective stage app", "ref reference key tag label uuid num nr"),
        ],
    ),
    "src": _port(
        "source (src)",
        "src source sender ingress from mapper input in origin",
        "saddr sip sa idorigh sendrank",
        "tx send sending",
    ),
    "dst": _port(
        "destination (dst)",
        "dst destination dest receiver egress to reducer target output out sink",
        "daddr dip da idresph recvrank",
        "rx recv receive receiving",
    ),
    "size": Role(
        "size",
        [
            *_joined("size flowsize datasize volume vol demand data amount"),
            *_joined("flow msg message payload transfer traffic comm reducer mapper shuffle", "size data volume len"),
            *_joined("payload traffic len length demandvalue bandwidth"),
        ],
        _joined("- flow reducer mapper", "size data volume", "s list"),
        _MB,
        ("MB", "bytes", "kB", "GB", "TB", "KiB", "MiB", "GiB", "TiB", "bits", "kbit", "Mbit", "Gbit", "Tbit"),
    ),
    "weight": Role("weight", _joined("weight coflowweight weights w")),
    "arrival": _time(
        "arrival",
        _joined("arrival coflowarrival arrive release submit", _TIME),
        [
            *_joined(
                "- coflow job flow",
                "arrival arrived arriving arr release released submit submitted submission start started begin ready "
                "launch issue issued created creation send",
                f"{_TIME} timestamp ts date datetime",
            ),
            *_joined("timestamp ts tstart tarrival timestart stime firstseen datetime time t date"),
            *_joined("t ts time", "arrival arrive arrived arr release released submit submitted ready start"),
        ],
    ),
    "core": Role("core", _joined("core switch ocs k", _ID)),
    "start": _time("start", _joined("start begin tstart setupstart", _TIME)),
    "end": _time("end", _joined("end finish stop tend completion", _TIME)),
    "duration": _time("duration", _joined("duration dur elapsed", "- time")),
    "setup_start": _time("set-up start", _joined("setupstart setupbegin reconfigstart configstart", _TIME)),
}

# What may stand beside a unit to name a size, as in "total bytes" and "bytes sent".
_COUNTING = ("", "num", "total", "flow")
_COUNTING_TOO = _joined("n sent tx transferred msg message shuffle reducer mapper")


class Match(NamedTuple):
    """How a column's name fits a role."""

    rank: int  # 0 is best
    factor: Fraction | None  # its unit in MB or ms; None for a unit that we do not know
    has_unit: bool = False
    loose: bool = False


def bare(name: str) -> str:
    """Return a name without case, spaces or punctuation."""
    return re.sub(r"[\W_]", "", unicodedata.normalize("NFKC", name).casefold())


@lru_cache(maxsize=20_000)
def match(cell: str, role: str) -> Match | None:
    """Return how a column's name fits a role, if it does."""
    name, ranks, units = bare(cell), ROLES[role].ranks, ROLES[role].units

    def found(known: str, factor: Fraction | None, has_unit: bool = False) -> Match:
        return Match(ranks[known], factor, has_unit, ranks[known] >= len(ROLES[role].names))

    seconds = re.search(r"[\W_][sS]\W*$|[a-z]S$", cell)
    if name in ranks and not (seconds and name[:-1] in ranks and "s" in units):
        return found(name, Fraction(1))
    if "s" in units and name[:-1] in ranks and name.endswith("s") and not seconds:
        return found(name[:-1], Fraction(1))  # "arrivals" is a plural, not a number of seconds
    for unit, factor in units.items():
        if name.endswith(unit):
            stem = name.removesuffix(unit)
            for known in (stem, stem.removesuffix("in")):
                if known in ranks:
                    return found(known, factor, True)
        if role == "size" and len(unit) > 1 and unit in name:
            if name.endswith(unit) and name.removesuffix(unit) in _COUNTING:
                return found("volume", factor, True)
            if name.replace(unit, "") in _COUNTING_TOO:
                return found("len", factor, True)
    if (stem := bare(re.split(r"[(\[]", cell)[0])) in ranks:
        return found(stem, None if units else Fraction(1))
    return None


def role_of(name: str, roles: Iterable[str]) -> str | None:
    """Return the first of some roles that a name fits."""
    return next((role for role in roles if match(name, role)), None)


def unit_name(name: str, role: str) -> str:
    """Return the unit that is a word of any name, as in "Größe (GB)", if there is one."""
    words = [bare(word) for word in re.split(r"[\W_]+|(?<=[a-z]{2})(?=[A-Z])", name)]
    units = ROLES[role].units
    # A lone letter is a unit only at the end of a longer name.
    return next((w for w in words if w in units and (len(w) > 1 or w in [*filter(None, words)][1:][-1:])), "")
