"""The values of a swept parameter as people type them: lists, ranges and units."""

import re
from collections.abc import Iterable

import numpy as np

from ocsviz.model import SettingError
from ocsviz.model.options import real_number, ungrouped, whole_number
from ocsviz.model.units import rate_in_mb_per_ms, time_in_ms

RANGE_HELP = "0..32:5 is five evenly spaced values, and 1us..10ms:5log is five on a logarithmic scale."
_WHOLE = ("K", "K_capacity", "M", "N")
_USUAL_COUNT, _MOST_COUNT = 9, 1000
_RANGE = re.compile(r"([^:]+?)\.\.([^:.][^:]*)(?::\s*(\d*)\s*(log)?)?")
# What surely parts two values: not a space before a unit or inside a range, nor a comma between two digits.
_BETWEEN = re.compile(r";|,(?!\d)|(?<!\d),|(?<![.:\s])\s+(?=\d|\.\d)")


def one_value(parameter: str, value: float | str) -> float:
    """Return a value in ms, in MB/ms, or as the plain number that the parameter takes."""
    what = f"A value of {parameter}"
    if parameter == "load" and isinstance(value, str) and value.strip().endswith("%"):
        return real_number(value.strip()[:-1], what) / 100
    return {"delta": time_in_ms, "total_rate": rate_in_mb_per_ms}.get(parameter, real_number)(value, what)


def values_of(parameter: str, given: str | Iterable[float | str]) -> list[float]:
    """Return the distinct values, in rising order, that some numbers, ranges or one text of those stand for."""
    items = _items(parameter, given) if isinstance(given, str) else given
    numbers = sorted({number for item in items if item != "" for number in _expanded(parameter, item)})
    if not numbers:
        raise SettingError(f"Give at least one value of {parameter}.")
    return [int(number) for number in numbers] if all(number.is_integer() for number in numbers) else numbers


def _items(parameter: str, text: str) -> list[str]:
    """Cut a list into its items. A comma between two digits may part values, group thousands or mark decimals.

    People list values in order, so a reading that puts them out of order gives way to one that does not.
    """
    items = [item.strip() for item in _BETWEEN.split(text.strip("[] ")) if item.strip()]
    parted = [piece for item in items for piece in item.split(",")]
    can_part = not re.search(r"\d,0\d\d", text)  # nobody lists 000 or 050
    if parted == items or (len(items) == 1 and can_part):
        return parted
    grouped, decimals = list(map(ungrouped, items)), [item.replace(",", ".") for item in items]
    parts_in_order = can_part and _is_in_order(parameter, parted)
    if grouped != items:
        if parts_in_order != _is_in_order(parameter, grouped):
            return parted if parts_in_order else grouped
    elif len(items) == text.count(";") + 1 > 1 and all(item.count(",") <= 1 for item in items):
        return decimals
    elif parts_in_order or (can_part and not _is_in_order(parameter, decimals)):
        return parted
    raise SettingError(
        f"The commas in {text!r:.60} can be read in several ways. Write decimals with a point and thousands without a "
        "comma, as in 0.5, 10, 1500."
    )


def _is_in_order(parameter: str, items: list[str]) -> bool:
    """Tell whether items are values that rise, or three or more that fall."""
    try:
        steps = np.diff([number for item in items for number in _expanded(parameter, item)])
    except SettingError:
        return False
    return bool((steps > 0).all() or (len(steps) > 1 and (steps < 0).all()))


def _expanded(parameter: str, item: float | str) -> list[float]:
    if not isinstance(item, str) or not (".." in item or ":" in item):
        return [one_value(parameter, item)]
    if not (parts := _RANGE.fullmatch(item.strip())):
        raise SettingError(f"{item!r:.40} is no range. {RANGE_HELP}")
    low, high, is_log = one_value(parameter, parts[1]), one_value(parameter, parts[2]), bool(parts[4])
    if is_log and not (low and high):
        raise SettingError(
            f"A logarithmic range cannot reach 0. List 0 before it, as in 0, 1..{max(low, high):g}:5log."
        )
    every = abs(high - low) + 1 if parameter in _WHOLE and not is_log and abs(high - low) < 16 else _USUAL_COUNT
    count = whole_number(parts[3] or round(every), "The number of values in a range", 1, _MOST_COUNT)
    inner = (np.geomspace if is_log else np.linspace)(low, high, count)[1:-1]
    rounded = [float(round(each)) if parameter in _WHOLE else float(f"{each:.{4 if is_log else 9}g}") for each in inner]
    return [low, *rounded, high][:count]
