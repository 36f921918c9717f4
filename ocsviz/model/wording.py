"""Numbers as they appear in messages and on screens."""

import math
import unicodedata
from itertools import takewhile


def counted(count: int, noun: str) -> str:
    """Return ``1 flow`` or ``1,024 flows``."""
    return f"{count:,} {noun}{'' if count == 1 else 's'}"


def capitalised(text: str) -> str:
    """Return text with a capital first letter, and the rest as it is."""
    return text[:1].upper() + text[1:]


def readable(value: float, digits: int = 4) -> str:
    """Return a number with thousands separators, rounded to some significant digits but never above units."""
    if value == 0 or not 1e-4 <= abs(value) < 1e15:
        return f"{value + 0:.{digits}g}"
    decimals = max(0, digits - 1 - math.floor(math.log10(abs(value))))
    text = f"{value:,.{decimals}f}"
    return text.rstrip("0").rstrip(".") if decimals else text


def for_a_list(value: float, digits: int = 4) -> str:
    """Return `readable` without its commas, which would read as the list's own."""
    return readable(value, digits).replace(",", "")


def shortened(text: str, most: int) -> str:
    """Return text of at most some length. A longer one ends in "…", and is not cut inside an emoji or at an accent."""
    if len(text) <= most:
        return text
    return text[: next(at for at in range(most - 1, -1, -1) if at == 0 or not _is_joined(text, at))] + "…"


def without_middle(text: str, most: int) -> str:
    """Return a name of at most some length. A longer one keeps its end, where an edit differs from its source."""
    if len(text) <= most:
        return text
    end = next(at for at in range(len(text) - most // 3, len(text) + 1) if at == len(text) or not _is_joined(text, at))
    return shortened(text, most - len(text[end:])) + text[end:]


def _is_joined(text: str, at: int) -> bool:
    """Tell whether a character is drawn as one with that before it."""
    if _is_flag_letter(text[at]):  # they go in pairs
        return sum(1 for _ in takewhile(_is_flag_letter, reversed(text[:at]))) % 2 == 1
    return text[at - 1] == "\u200d" or unicodedata.category(text[at]) in ("Mn", "Mc", "Me", "Sk", "Cf")


def _is_flag_letter(character: str) -> bool:
    return unicodedata.name(character, "").startswith("REGIONAL INDICATOR")


def exact(value: float) -> str:
    """Return the shortest text that reads back as the same float."""
    return repr(float(value)).removesuffix(".0")


def time_words(ms: float, digits: int = 4) -> str:
    """Return a time in a fitting unit. That is ms, like the timeline's axis, unless it is very short or very long."""
    size = abs(ms)
    unit, per_ms = ("ms", 1) if size == 0 or 0.1 <= size < 1e7 else ("s", 1e-3) if size > 1 else ("µs", 1e3)
    if 0 < size < 1e-3:
        unit, per_ms = "ns", 1e6
    return f"{readable(ms * per_ms, digits)} {unit}"
