"""From raw per-flow columns to a workload's fields: check, drop, merge, and say so."""

from collections.abc import Callable, Sequence
from typing import Any

import numpy as np
import pandas as pd

from ocsviz.model.arrays import Floats, Ints, sums
from ocsviz.model.errors import TraceError
from ocsviz.model.labels import Label, as_labels, encode, label_value, port_key
from ocsviz.model.limits import MAX_VALUE, check_counts
from ocsviz.model.wording import counted

# Names a cell for an error message, given its row (from 0) and its column's standard name.
Place = Callable[[int, str], str]


def _row_place(row: int, column: str) -> str:
    return f"Row {row + 1}, column {column}"


def tidy_columns(
    coflow: Any,
    src: Any,
    dst: Any,
    size: Any,
    weight: Any = None,
    arrival: Any = None,
    *,
    place: Place = _row_place,
    ports: Sequence[Label] = (),
) -> dict[str, Any]:
    """Return the arguments of `Workload` for columns with one entry per flow.

    `weight` and `arrival` may be NaN in some rows. `ports` exist on both sides, even if idle.
    """
    check_counts(flows=len(size))
    sizes = _numbers(size, "size", place, required=True)
    if not sizes.any():
        raise TraceError("There are no flows with a size above 0. Give at least one.")
    coflows, names = _labels(coflow, "coflow", place)
    check_counts(coflows=len(names))
    srcs, src_labels = _ports(src, "src", place, ports)
    dsts, dst_labels = _ports(dst, "dst", place, ports)

    notices: list[str] = []
    for what, labels in (("coflows", names), ("ingress ports", src_labels), ("egress ports", dst_labels)):
        if twins := _equal_in_value(labels):
            notices.append(f"Took {twins[0]} and {twins[1]} as different {what}, as written.")
    weights = _weights(weight, coflows, names, place, notices)
    arrivals = _arrivals(arrival, coflows, len(names), place, notices)

    if zeros := int(np.count_nonzero(sizes == 0)):
        notices.append(f"Dropped {counted(zeros, 'flow')} of size zero.")
        keep = sizes > 0
        kept, coflows = np.unique(coflows[keep], return_inverse=True)
        if len(kept) < len(names):
            notices.append(f"Dropped {counted(len(names) - len(kept), 'coflow')} left without flows.")
        srcs, dsts, sizes = srcs[keep], dsts[keep], sizes[keep]
        names, weights, arrivals = [names[m] for m in kept], weights[kept], arrivals[kept]

    if has_repeats(coflows, srcs, dsts):
        group, _ = pd.factorize(flow_keys(coflows, srcs, dsts))
        first = np.unique(group, return_index=True)[1]
        merged = counted(len(sizes) - len(first), "repeated flow")
        notices.append(f"Merged {merged} (same coflow, source and destination) by adding the sizes.")
        coflows, srcs, dsts, sizes = coflows[first], srcs[first], dsts[first], sums(group, sizes)

    return {
        "coflow": coflows,
        "src": srcs,
        "dst": dsts,
        "size": sizes,
        "weight": weights,
        "arrival": arrivals,
        "coflow_labels": names,
        "src_labels": src_labels,
        "dst_labels": dst_labels,
        "notices": notices,
    }


def has_repeats(coflow: Ints, src: Ints, dst: Ints) -> bool:
    """Tell whether some (coflow, src, dst) occurs twice."""
    keys = flow_keys(coflow, src, dst)
    keys.sort()
    return bool((keys[1:] == keys[:-1]).any())


def flow_keys(coflow: Ints, src: Ints, dst: Ints) -> Ints:
    """Return one number per flow that sorts by coflow, then src, then dst."""
    keys = coflow.astype(np.int64)
    for port in (src, dst):
        keys <<= 16
        keys |= port
    return keys


def _labels(column: Any, name: str, place: Place) -> tuple[Ints, list[Label]]:
    codes, labels = encode(column)
    blank = [code for code, label in enumerate(labels) if label == ""]
    if blank or codes.min() < 0:
        row = int(np.isin(codes, [-1, *blank]).argmax())
        raise TraceError(f"{place(row, name)}: the value is missing. Give a number or a name.")
    return codes, labels


def _equal_in_value(labels: list[Label]) -> tuple[Label, Label] | None:
    """Return two labels such as 7 and 007, or 1 and 1.0, if there are any."""
    seen: dict[object, Label] = {}
    for label in labels if isinstance(labels[0], str) else ():
        if (first := seen.setdefault(label_value(label), label)) != label:
            return first, label
    return None


def _ports(column: Any, name: str, place: Place, declared: Sequence[Label]) -> tuple[Ints, list[Label]]:
    codes, used = _labels(column, name, place)
    check_counts(ports=len(used))
    every = as_labels([*used, *declared])
    labels = sorted(set(every), key=port_key)
    position = {label: index for index, label in enumerate(labels)}
    return np.array([position[label] for label in every[: len(used)]], np.int32)[codes], labels


def _numbers(column: Any, name: str, place: Place, *, required: bool = False) -> Floats:
    raw = pd.Series(column, copy=False)
    if raw.dtype.kind in "mMc":
        raise TraceError(f"{place(0, name)}: {raw.iloc[0]} is not a plain number. Give MB or ms as numbers.")
    try:
        values = raw.to_numpy(dtype=np.float64, na_value=np.nan)
    except (TypeError, ValueError, OverflowError):
        values = np.array([_number(value, name, place, row) for row, value in enumerate(raw)])
    bad = (values < 0) | (values > MAX_VALUE)
    if required:
        bad |= np.isnan(values)
    if name == "weight":
        bad |= values == 0
    if bad.any():
        row = int(bad.argmax())
        raise TraceError(f"{place(row, name)}: {_complaint(name, values[row])}")
    return values


def _number(value: Any, name: str, place: Place, row: int) -> float:
    if value is None or value is pd.NA:
        return np.nan
    try:
        return float(value)
    except (TypeError, ValueError, OverflowError):
        raise TraceError(f"{place(row, name)}: '{str(value)[:40]}' is not a number. Correct it.") from None


def _complaint(name: str, value: float) -> str:
    if np.isnan(value):
        return f"the {name} is missing or not a number. Give a finite number."
    if value > MAX_VALUE:
        return f"the {name} {value:g} is not finite or too large. Give a number up to {MAX_VALUE:g}."
    if name == "weight":
        return f"the weight {value:g} is zero or negative. Give a weight above 0."
    return f"the {name} {value:g} is negative. Give 0 or more."


def _extremes(values: Floats, coflows: Ints, count: int) -> tuple[Floats, Floats]:
    """Return each coflow's least and greatest value: inf and -inf where all are NaN."""
    if (missing := np.isnan(values)).any():
        values, coflows = values[~missing], coflows[~missing]
    least, greatest = np.full(count, np.inf), np.full(count, -np.inf)
    np.minimum.at(least, coflows, values)
    np.maximum.at(greatest, coflows, values)
    return least, greatest


def _weights(column: Any, coflows: Ints, names: list[Label], place: Place, notices: list[str]) -> Floats:
    if column is None:
        return np.ones(len(names))
    values = _numbers(column, "weight", place)
    least, greatest = _extremes(values, coflows, len(names))
    if (least < greatest).any():
        clash = int((least < greatest).argmax())
        rows = np.flatnonzero((coflows == clash) & ~np.isnan(values))
        first, other = int(rows[0]), int(rows[values[rows] != values[rows[0]]][0])
        raise TraceError(
            f"{place(other, 'weight')}: coflow {names[clash]} has two different weights, "
            f"{values[other]:.15g} here and {values[first]:.15g} before ({place(first, 'weight')}). "
            "Give each coflow one weight."
        )
    if absent := int(np.isinf(least).sum()):
        notices.append(f"Assumed weight 1 for {counted(absent, 'coflow')} without one.")
    return np.where(np.isinf(least), 1.0, least)


def _arrivals(column: Any, coflows: Ints, count: int, place: Place, notices: list[str]) -> Floats:
    if column is None:
        return np.zeros(count)
    least, greatest = _extremes(_numbers(column, "arrival", place), coflows, count)
    if mixed := int((least < greatest).sum()):
        notices.append(f"Took the earliest arrival for {counted(mixed, 'coflow')} whose flows arrive apart.")
    if absent := int(np.isinf(least).sum()):
        notices.append(f"Assumed arrival 0 for {counted(absent, 'coflow')} without one.")
    return np.where(np.isinf(least), 0.0, least)
