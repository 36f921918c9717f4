"""Matching someone else's table of circuits to a workload and a fabric."""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np
import pandas as pd

from ocsviz.model import Fabric, Floats, Ints, Label, Schedule, TraceError, Workload
from ocsviz.model.columns import flow_keys
from ocsviz.model.labels import encode, label_value

COLUMNS = ("coflow", "src", "dst", "core", "size", "start", "end")
UPLOADED = "uploaded"


@dataclass(frozen=True, eq=False)
class Matched:
    """Per row: indices into the workload and fabric, or -1 where there is no such thing, and its numbers."""

    coflow: Ints
    src: Ints
    dst: Ints
    core: Ints
    flow: Ints
    size: Floats
    start: Floats
    end: Floats

    @property
    def sound(self) -> Ints:
        """The rows whose numbers are finite, and whose size is not negative."""
        finite = np.isfinite(self.size) & np.isfinite(self.start) & np.isfinite(self.end)
        return np.flatnonzero(finite & (self.size >= 0))


def match(workload: Workload, fabric: Fabric, frame: pd.DataFrame) -> Matched:
    if missing := [name for name in COLUMNS if list(frame.columns).count(name) != 1]:
        raise TraceError(f"The schedule needs one column each for {', '.join(COLUMNS)}. Check {', '.join(missing)}.")
    known = (workload.coflow_labels, workload.src_labels, workload.dst_labels, range(fabric.n_cores))
    coflow, src, dst, core = (_indices(frame[name], labels) for name, labels in zip(COLUMNS, known, strict=False))
    keys = pd.Index(flow_keys(workload.coflow, workload.src, workload.dst))
    flow = keys.get_indexer(flow_keys(coflow, src, dst))  # any -1 makes a negative key
    numbers = (pd.to_numeric(frame[name], errors="coerce").to_numpy(float, na_value=np.nan) for name in COLUMNS[4:])
    return Matched(coflow, src, dst, core, flow, *numbers)


def _indices(column: pd.Series, known: Sequence[Label]) -> Ints:
    """Match labels by their text, or else by their value: a spreadsheet turns 007 into 7, and pandas 7 into 7.0."""
    by_text = {str(label): index for index, label in enumerate(known)}
    by_value: dict[object, int] = {}
    for index, label in enumerate(known):
        by_value[label_value(label)] = -1 if label_value(label) in by_value else index
    codes, labels = encode(column)
    found = [by_text.get(str(label), by_value.get(label_value(label), -1)) for label in labels]
    return np.array([*found, -1], np.int32)[codes]


def as_schedule(
    workload: Workload, fabric: Fabric, frame: pd.DataFrame, *, use_arrivals: bool = False
) -> tuple[Schedule, Ints]:
    """Return the rows that name a real flow and core as a schedule, feasible or not, and those rows' positions.

    The table says nothing of priority, so coflows rank in the order in which they complete.
    """
    table = match(workload, fabric, frame)
    rows = table.sound[(table.flow[table.sound] >= 0) & (table.core[table.sound] >= 0)]
    done = np.zeros(workload.n_coflows)
    np.maximum.at(done, table.coflow[rows], table.end[rows])
    columns = (table.flow[rows], table.core[rows], table.size[rows], table.start[rows], table.end[rows])
    order = np.argsort(done, kind="stable")
    return Schedule(workload, fabric, *columns, order, UPLOADED, use_arrivals), rows
