"""The words that the lessons' questions and explanations share."""

from collections.abc import Iterable
from typing import NamedTuple

from ocsviz.model.wording import readable


class Question(NamedTuple):
    """`right` is one of `choices`. If it `is_number`, the explanation states it."""

    text: str
    choices: list[str]
    right: str
    is_number: bool = False


def in_ms(time: float) -> str:
    return f"{readable(time)} ms"


def listed(items: Iterable[str]) -> str:
    *most, last = items
    return f"{', '.join(most)} and {last}" if most else last
