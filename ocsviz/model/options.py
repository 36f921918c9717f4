"""Checks for options that users give, with errors that name the option."""

import re
from collections.abc import Collection
from typing import Any

from ocsviz.model.errors import SettingError
from ocsviz.model.limits import MAX_VALUE

MAX_SEED = 2**32 - 1
GROUPED = re.compile(r"(?<![\d.,])[1-9]\d{0,2}(?:,\d{3})+(?![\d,])")  # with commas between thousands, as we print it


def ungrouped(value: Any) -> Any:
    """Return text with ``20,000`` as ``20000``. Any other comma stays, and so does a value that is no text."""
    return GROUPED.sub(lambda number: number[0].replace(",", ""), value) if isinstance(value, str) else value


def real_number(value: Any, what: str, *, positive: bool = False, most: float = MAX_VALUE) -> float:
    """Return a finite number that is not negative, or raise `SettingError`."""
    try:
        number = float(ungrouped(value))
    except (TypeError, ValueError, OverflowError):
        hint = " Write decimals with a point." if isinstance(value, str) and re.search(r"\d,\d", value) else ""
        raise SettingError(f"{what} must be a number, not {value!r:.40}.{hint}") from None
    if not (1 / MAX_VALUE if positive else 0) <= number <= most:
        wanted = "above 0" if positive else "0 or more"
        raise SettingError(f"{what} must be {wanted} and at most {most:g}, not {number:g}.")
    return number + 0.0


def whole_number(value: Any, what: str, least: int, most: int) -> int:
    """Return a whole number in a range, or raise `SettingError`."""
    try:
        if least <= (number := float(ungrouped(value))) <= most and number.is_integer():
            return int(number)
    except (TypeError, ValueError, OverflowError):
        pass
    raise SettingError(f"{what} must be a whole number from {least:,} to {most:,}, not {value!r:.40}.")


def one_of(value: Any, what: str, choices: Collection[str]) -> str:
    """Return a name among some choices, or raise `SettingError`."""
    if not isinstance(value, str) or value not in choices:
        raise SettingError(f"{what} must be one of {', '.join(choices)}, not {value!r:.40}.")
    return value
