"""Is a schedule feasible? This shares no code with the schedulers, and takes n log n time."""

from collections.abc import Iterator
from dataclasses import dataclass

import numpy as np
import pandas as pd

from ocsviz.checking.outside import Matched, match
from ocsviz.model import Fabric, Ints, Schedule, Workload
from ocsviz.model.kept import follows_same_pair
from ocsviz.model.labels import coflow_name
from ocsviz.model.options import real_number
from ocsviz.model.wording import readable

TOLERANCE = 0.001
_FLOAT_ERROR = 1e-11  # relative; always allowed


@dataclass(frozen=True, slots=True)
class Violation:
    """One thing wrong with a schedule.

    Attributes
    ----------
    kind
        ``ingress-overlap``, ``egress-overlap``, ``too-short``, ``missing-demand``, ``surplus-demand``,
        ``unknown-demand``, ``split-across-cores``, ``unknown-core``, ``unknown-port``, ``negative-start``,
        ``before-arrival`` or ``invalid-number``.
    rows
        The positions, from 0, of the table's rows at fault. A flow with no circuit has none.
    """

    kind: str
    message: str
    rows: tuple[int, ...] = ()

    def __str__(self) -> str:
        return f"{self.kind}: {self.message}"


def default_tolerance(workload: Workload, fabric: Fabric) -> float:
    """Return `TOLERANCE`, or a twentieth of the median flow's size or time if that is less."""
    size = float(np.median(workload.size))
    return min(TOLERANCE, size / 20, (fabric.delta + size / max(fabric.rates)) / 20)


def check(
    workload: Workload,
    fabric: Fabric,
    frame: pd.DataFrame | Schedule,
    *,
    tolerance: float | None = None,
    use_arrivals: bool | None = None,
) -> list[Violation]:
    """Return what is wrong with a table of circuits: nothing, if it is feasible.

    Parameters
    ----------
    frame
        A `Schedule`, or a table with the columns of `Schedule.to_frame`. A flow may have several circuits, on one core.
    tolerance
        The last place kept in the saved times (ms) and sizes (MB). See `default_tolerance`.
    use_arrivals
        Whether a circuit must wait for its coflow's arrival. By default a `Schedule` says so, and a table need not.
    """
    if isinstance(frame, Schedule):
        use_arrivals = frame.use_arrivals if use_arrivals is None else use_arrivals
        frame = frame.to_frame()
    slack = default_tolerance(workload, fabric) if tolerance is None else real_number(tolerance, "The tolerance")
    audit = _Audit(workload, fabric, frame, match(workload, fabric, frame), slack)
    return [
        *audit.overlaps("ingress"),
        *audit.overlaps("egress"),
        *audit.durations(),
        *audit.starts(bool(use_arrivals)),
        *audit.unknowns(),
        *audit.demand(),
        *audit.splits(),
    ]


def _figure(value: float) -> str:
    return readable(value, 8)


class _Audit:
    def __init__(self, workload: Workload, fabric: Fabric, frame: pd.DataFrame, table: Matched, slack: float) -> None:
        self.workload, self.fabric, self.table, self.slack = workload, fabric, table, slack
        self.cells = {name: frame[name].to_numpy() for name in ("coflow", "src", "dst", "core")}
        self.placed = table.sound[table.core[table.sound] >= 0]
        self.serving = table.sound[table.flow[table.sound] >= 0]

    def name(self, row: int) -> str:
        coflow, src, dst = (self.cells[name][row] for name in ("coflow", "src", "dst"))
        return f"{coflow_name(coflow)} ({src}→{dst}, row {row + 1})"

    def overlaps(self, side: str) -> Iterator[Violation]:
        """Pair each circuit that starts too soon with the earlier one that holds its port longest."""
        table = self.table
        port, labels = (
            (table.src, self.workload.src_labels) if side == "ingress" else (table.dst, self.workload.dst_labels)
        )
        rows = self.placed[port[self.placed] >= 0]
        lane = table.core.astype(np.int64) * len(labels) + port
        rows = rows[np.lexsort((table.end[rows], table.start[rows], lane[rows]))]
        by_end = np.lexsort((table.end[rows], lane[rows]))
        holders, rows = rows[by_end[np.maximum.accumulate(np.argsort(by_end))]][:-1], rows[1:]
        until = np.minimum(table.end[holders], table.end[rows])
        excess = until - table.start[rows] - _FLOAT_ERROR * np.abs(until)
        clash = (lane[holders] == lane[rows]) & (excess > self.slack)
        for first, second, end in zip(*(column[clash].tolist() for column in (holders, rows, until)), strict=True):
            yield Violation(
                f"{side}-overlap",
                f"{self.name(first)} and {self.name(second)} both hold {side} {labels[port[first]]} of core "
                f"{table.core[first]} from {_figure(table.start[second])} to {_figure(end)} ms.",
                (first, second),
            )

    def durations(self) -> Iterator[Violation]:
        table, rows = self.table, self.placed
        rate = self.fabric.rate_array[table.core[rows]]
        kept = self.fabric.keeps_circuits and follows_same_pair(
            table.core[rows], table.src[rows], table.dst[rows], table.start[rows]
        )
        needs = self.fabric.circuit_time(table.size[rows], table.core[rows], kept)
        lasts = table.end[rows] - table.start[rows]
        # A size that is the flow's own, to the last digit, was not rounded.
        rounded = table.size[rows] != self.workload.size[table.flow[rows]]
        short = needs - lasts > self.slack * (1 + rounded / (2 * rate)) + _FLOAT_ERROR * np.abs(table.end[rows])
        for row, has, need in zip(rows[short].tolist(), lasts[short], needs[short], strict=True):
            yield Violation(
                "too-short",
                f"{self.name(row)} lasts {_figure(has)} ms, but δ and {_figure(table.size[row])} MB on core "
                f"{table.core[row]} take {_figure(need)} ms.",
                (row,),
            )

    def starts(self, use_arrivals: bool) -> Iterator[Violation]:
        table = self.table
        arrival = np.append(self.workload.release(use_arrivals), 0)[table.coflow]
        for row in np.flatnonzero(table.start < arrival * (1 - _FLOAT_ERROR) - self.slack).tolist():
            kind, limit = (
                ("before-arrival", f"its arrival at {_figure(arrival[row])}")
                if arrival[row]
                else ("negative-start", "0")
            )
            yield Violation(kind, f"{self.name(row)} starts at {_figure(table.start[row])} ms, before {limit}.", (row,))

    def unknowns(self) -> Iterator[Violation]:
        table = self.table
        cores = f"The cores count from 0 to {self.fabric.n_cores - 1}."
        for row in np.flatnonzero(table.core < 0).tolist():
            yield Violation("unknown-core", f"{self.name(row)} is on core {self.cells['core'][row]}. {cores}", (row,))
        for row in np.flatnonzero(table.flow < 0).tolist():
            if table.src[row] < 0 or table.dst[row] < 0:
                port = f"ingress {self.cells['src'][row]}" if table.src[row] < 0 else f"egress {self.cells['dst'][row]}"
                yield Violation("unknown-port", f"{self.name(row)} uses {port}, which the workload lacks.", (row,))
            else:
                yield Violation("unknown-demand", f"{self.name(row)} is not a flow of the workload.", (row,))
        for row in np.setdiff1d(np.arange(len(table.flow)), table.sound, assume_unique=True).tolist():
            yield Violation(
                "invalid-number",
                f"{self.name(row)} has a negative size, or a value that is no finite number.",
                (row,),
            )

    def demand(self) -> Iterator[Violation]:
        workload, flows = self.workload, self.table.flow[self.serving]
        sent = np.bincount(flows, self.table.size[self.serving], workload.n_flows)
        pieces = np.bincount(flows, minlength=workload.n_flows)
        wrong = np.flatnonzero(np.abs(sent - workload.size) > self.slack * pieces + _FLOAT_ERROR * workload.size)
        for flow, name, rows in self._flows(wrong):
            yield Violation(
                "missing-demand" if sent[flow] < workload.size[flow] else "surplus-demand",
                f"{name} has {_figure(workload.size[flow])} MB, but its circuits carry {_figure(sent[flow])} MB.",
                rows,
            )

    def splits(self) -> Iterator[Violation]:
        rows = self.placed[self.table.flow[self.placed] >= 0]
        cores = np.zeros(self.workload.n_flows, np.int32)
        np.bitwise_or.at(cores, self.table.flow[rows], 1 << self.table.core[rows])
        for flow, name, own in self._flows(np.flatnonzero(cores & (cores - 1))):
            used = ", ".join(str(k) for k in range(self.fabric.n_cores) if cores[flow] >> k & 1)
            yield Violation("split-across-cores", f"{name} uses cores {used}. A flow must stay on one core.", own)

    def _flows(self, flows: Ints) -> Iterator[tuple[int, str, tuple[int, ...]]]:
        """Yield each of some flows with its name and its rows."""
        rows: dict[int, list[int]] = {flow: [] for flow in flows.tolist()}
        for row in self.serving[np.isin(self.table.flow[self.serving], flows)].tolist():
            rows[self.table.flow[row]].append(row)
        for flow, own in rows.items():
            yield flow, self.workload.flow_name(flow), tuple(own)
