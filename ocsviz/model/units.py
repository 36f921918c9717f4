"""Times and rates as people type them, such as ``20us`` and ``400 Gb/s``. A bare number is in ms, or in MB/ms."""

import re
from decimal import Decimal
from typing import Any

from ocsviz.model.errors import SettingError
from ocsviz.model.options import real_number, ungrouped

_MS = {"ns": "1e-6", "us": "1e-3", "µs": "1e-3", "μs": "1e-3", "ms": "1", "s": "1e3", "sec": "1e3", "min": "6e4"}
_PREFIXES = {"": "1e-9", "k": "1e-6", "m": "1e-3", "g": "1", "t": "1e3"}  # bytes a second, in MB/ms
_QUANTITY = re.compile(r"\s*([-+]?(?:\d+\.?\d*|\.\d+)(?:[eE][-+]?\d{1,3})?)\s*([^\W\d_][^\d]*?)\s*")
_RATE = re.compile(r"([kKmMgGtT]?)((?i:bits?|b|bytes?))(?:ps|/s|/sec)")
_SHORT_UNITS = {"MB/ms": "GB/s", "G": "Gb/s", "g": "Gb/s", "T": "Tb/s"}


def time_in_ms(value: Any, what: str, *, bare: float = 1, positive: bool = False) -> float:
    """Return a time in ms, or raise `SettingError`. A number without a unit counts as `bare` ms."""
    if not (typed := _QUANTITY.fullmatch(ungrouped(value)) if isinstance(value, str) else None):
        return bare * real_number(value, what, positive=positive)
    if (unit := typed[2].lower()) not in _MS:
        raise SettingError(f"{what} has the unknown unit {typed[2]!r:.20}. Use ns, us, ms or s, as in 20us.")
    return real_number(Decimal(typed[1]) * Decimal(_MS[unit]), f"{what}, in ms,", positive=positive)


def rate_in_mb_per_ms(value: Any, what: str) -> float:
    """Return a rate in MB/ms, which is GB/s, or raise `SettingError`. A small b is a bit, and a capital B a byte."""
    if not (typed := _QUANTITY.fullmatch(ungrouped(value)) if isinstance(value, str) else None):
        return real_number(value, what, positive=True)
    if not (unit := _RATE.fullmatch(_SHORT_UNITS.get(typed[2], typed[2]))):
        raise SettingError(
            f"{what} has the unknown unit {typed[2]!r:.20}. Use Gb/s or Gbps for bits, GB/s for bytes, or MB/ms."
        )
    per_byte = 1 if unit[2] == "B" or unit[2].lower().startswith("byte") else 8
    rate = Decimal(typed[1]) * Decimal(_PREFIXES[unit[1].lower()]) / per_byte
    return real_number(rate, f"{what}, in MB/ms,", positive=True)
