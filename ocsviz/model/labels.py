"""Names of coflows and ports: whole numbers or text, kept as the input gave them."""

import re
from collections.abc import Iterable, Sequence
from typing import Any

import numpy as np
import pandas as pd
from numpy.typing import NDArray

from ocsviz.model.arrays import Ints

Label = int | str

_NUMBER = re.compile(r"[+-]?[0-9]{1,300}(\.[0-9]+)?")


def as_labels(values: Iterable[Any]) -> list[Label]:
    """Return whole numbers if every value is one, else every value as trimmed text."""
    labels: list[Label] = [int(value) if _is_whole(value) else str(value).strip() for value in values]
    return labels if all(isinstance(label, int) for label in labels) else [str(label) for label in labels]


def _is_whole(value: Any) -> bool:
    if isinstance(value, float | np.floating):
        return float(value).is_integer() and abs(float(value)) < 2**53
    return isinstance(value, int | np.integer) and not isinstance(value, bool) and abs(int(value)) < 2**63


def port_key(label: Label) -> tuple[int, float, str]:
    """Sort key for ports: numbers in numeric order, then names in code-point order."""
    if isinstance(label, int):
        return (0, label, "")
    return (0, float(label), label) if _NUMBER.fullmatch(label) else (1, 0, label)


def encode(column: Any) -> tuple[Ints, list[Label]]:
    """Return each row's index among the column's labels (-1 if missing), and those by first appearance."""
    codes, values = pd.factorize(column if hasattr(column, "dtype") else np.array(column, dtype=object))
    # 1 and "1" are one label.
    merged, labels = pd.factorize(label_array(as_labels(values)))
    return np.append(merged, -1).astype(np.int32)[codes], labels.tolist()


def label_array(labels: Sequence[Label]) -> NDArray[Any]:
    """Return labels as an array that can be indexed by a column of codes."""
    return np.array(labels, dtype=np.int64 if all(isinstance(label, int) for label in labels) else object)


def coflow_name(label: object) -> str:
    """Return a coflow's label for use in a sentence, where a bare number would puzzle."""
    return f"coflow {label}" if str(label).isdigit() else str(label)


def label_value(label: Label) -> object:
    """Return the number that a label spells, or else its text."""
    is_name, number, text = port_key(label)
    return text if is_name else number
