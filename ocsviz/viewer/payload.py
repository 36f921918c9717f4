"""A schedule as the bytes that the timeline's JavaScript reads. See ``web/plan.js``."""

from typing import Any

import numpy as np
from numpy.typing import NDArray

from ocsviz.analysis.rules import order_words
from ocsviz.model import Floats, Schedule
from ocsviz.viewer.colours import COFLOW_COLOURS, PRIORITY_RAMP, VIOLATION
from ocsviz.viewer.drawing import Drawing, Editing, Look, Marks
from ocsviz.viewer.framing import pack

MAX_CIRCUITS = 5_000_000  # of up to 39 bytes each, in a message of 200 MB
_CLOCK_TIME = 1e7  # ms. A first arrival this late is a time of day or a date, and the axis counts from it.
_EXACT_IN_FLOAT32 = 2**24  # MB; every digit of a larger size is shown, so it needs a float64
_MOST_WITH_LONG_SIZES = 4_000_000  # circuits, for the same reason
# The picture of servers and cores stays readable up to these sizes.
_PICTURE_PORTS, _PICTURE_COFLOWS, _PICTURE_CIRCUITS = 8, 12, 100


def fits_picture(plan: Schedule) -> bool:
    """Tell whether a schedule is small enough for the picture of servers and cores."""
    few_names = plan.workload.n_ports <= _PICTURE_PORTS and plan.workload.n_coflows <= _PICTURE_COFLOWS
    return few_names and plan.n_circuits <= _PICTURE_CIRCUITS


def zero_of(plan: Schedule) -> float:
    """Return the instant from which the columns count time."""
    first_arrival = float(plan.release.min())
    return first_arrival if first_arrival >= _CLOCK_TIME else 0.0


def options(plan: Schedule, look: Look, marks: Marks, editing: Editing | None = None) -> dict[str, Any]:
    """Return what ``Options`` in ``web/plan.js`` takes from a look and marks."""
    return look._asdict() | {
        "player": "crossbars" if look.player and not fits_picture(plan) else look.player,
        "editing": editing and editing._asdict(),
        "scored": marks.scored and not len(marks.faulty),
        "focus": marks.focus and marks.focus._asdict(),
    }


def columns_of(drawing: Drawing, marks: Marks | None = None) -> dict[str, NDArray[Any]]:
    """Return the columns, with circuits sorted by start.

    A frame of a drag has no `marks`. Its circuits cannot be picked, so it leaves out their indices.
    """
    plan, _, ghost = drawing
    workload, order, zero = plan.workload, np.argsort(plan.start), zero_of(plan)
    fits_a_float32 = plan.size.max(initial=0) < _EXACT_IN_FLOAT32 or plan.n_circuits > _MOST_WITH_LONG_SIZES
    columns = {
        "weight": workload.weight,
        "release": plan.release - zero,
        "completion": plan.completion - zero,
        "rank": narrow(plan.rank, workload.n_coflows),
        "start": plan.start[order] - zero,
        "end": plan.end[order] - zero,
        "setup": _one_if_equal(plan.setup[order]),
        "size": (plan.size.astype(np.float32) if fits_a_float32 else plan.size)[order],
        "coflow": narrow(plan.coflow, workload.n_coflows)[order],
        "src": narrow(plan.src, workload.n_src)[order],
        "dst": narrow(plan.dst, workload.n_dst)[order],
        "core": narrow(plan.core, plan.fabric.n_cores)[order],
    }
    if ghost is not None:
        columns["ghostCct"] = _matched_ccts(plan, ghost)
    if marks is not None:
        flags = np.zeros(plan.n_circuits, np.uint8)
        for bit, circuits in enumerate((marks.lit, marks.faulty, marks.selected, marks.hidden)):
            flags[np.asarray(circuits, np.int64)] |= 1 << bit
        columns |= {"flags": _one_if_equal(flags[order]), "id": narrow(order, plan.n_circuits)}
    return columns


def workload_header(plan: Schedule) -> dict[str, Any]:
    """Return the part of ``Header`` in ``web/plan.js`` that is the same on every fabric."""
    workload = plan.workload
    return {
        "workload": workload.fingerprint,
        "zero": zero_of(plan),
        "coflows": [str(label) for label in workload.coflow_labels],
        "ports": [[str(label) for label in side] for side in (workload.src_labels, workload.dst_labels)],
        "palette": {"hues": COFLOW_COLOURS, "ramp": PRIORITY_RAMP, "violation": VIOLATION},
    }


def schedule_header(drawing: Drawing) -> dict[str, Any]:
    plan, title, ghost = drawing
    return {
        "count": plan.n_circuits,
        "rates": plan.fabric.rates,
        "delta": plan.fabric.delta,
        "keepsCircuits": plan.fabric.keeps_circuits,
        "title": title,
        "rankedBy": order_words(plan),
        "weightedCct": plan.weighted_cct,
        "ghostWeightedCct": None if ghost is None else ghost.weighted_cct,
    }


def packed(header: dict[str, Any], columns: dict[str, NDArray[Any]]) -> bytes:
    """Return a header and columns as ``decode`` in ``web/plan.js`` reads them."""
    kinds = {name: column.dtype.name for name, column in columns.items()}
    return pack(header | {"kinds": kinds}, {name: column.tobytes() for name, column in columns.items()})


def narrow(indices: NDArray[Any], count: int) -> NDArray[Any]:
    return indices.astype(np.min_scalar_type(count))


def _one_if_equal(column: NDArray[Any]) -> NDArray[Any]:
    """Return a column, or only its first value if all are the same."""
    return column[:1] if (column == column[:1]).all() else column


def _matched_ccts(plan: Schedule, ghost: Schedule) -> Floats:
    """Return the CCT in `ghost` of each of the plan's coflows, matched by label, or NaN where it has none."""
    ccts = dict(zip(map(str, ghost.workload.coflow_labels), ghost.cct.tolist(), strict=True))
    return np.array([ccts.get(str(label), np.nan) for label in plan.workload.coflow_labels])
