"""Matching someone else's table of circuits to a workload and a fabric."""

from dataclasses import dataclass, replace
from functools import cached_property
from typing import NamedTuple

import numpy as np
import pandas as pd

from ocsviz.checking.conventions import AS_WRITTEN, SIZE_UNITS, TIME_UNITS, Conventions
from ocsviz.checking.lanes import Lanes, sort_into_lanes, still_joined
from ocsviz.checking.table import Bools, Table
from ocsviz.model import Fabric, Floats, Ints, Schedule, SettingError, Workload
from ocsviz.model.arrays import sums
from ocsviz.model.columns import flow_keys
from ocsviz.model.labels import coflow_name
from ocsviz.model.problem import Problem

UPLOADED = "uploaded"


class Names(NamedTuple):
    """Per row, indices into a workload, or -1 where it has no such thing."""

    coflow: Ints
    src: Ints
    dst: Ints
    flow: Ints


def flow_index(workload: Workload) -> pd.Index:
    """Return the means to look a workload's flows up by their `flow_keys`."""
    return pd.Index(flow_keys(workload.coflow, workload.src, workload.dst))


def identify(workload: Workload, table: Table, conventions: Conventions, flows: pd.Index) -> Names:
    """Find each row's coflow, ports and flow, given the workload's `flow_index`."""
    coflow = table.coflow.indices(workload.coflow_labels, conventions.coflow_offset)
    src = table.src.indices(workload.src_labels, conventions.port_offset)
    dst = table.dst.indices(workload.dst_labels, conventions.port_offset)
    return Names(coflow, src, dst, flows.get_indexer(flow_keys(coflow, src, dst)))  # any -1 makes a negative key


@dataclass(frozen=True, eq=False)
class Matched:
    """A table in our own terms: per row, indices that are -1 where there is no such thing, MB and ms.

    `start` is when set-up begins. `sending` is when transfer begins, if the table says that too.
    """

    problem: Problem
    table: Table
    conventions: Conventions
    coflow: Ints
    src: Ints
    dst: Ints
    flow: Ints
    core: Ints
    size: Floats
    start: Floats
    sending: Floats | None
    end: Floats

    @property
    def workload(self) -> Workload:
        return self.problem.workload

    @property
    def fabric(self) -> Fabric:
        return self.problem.fabric

    @cached_property
    def sound(self) -> Bools:
        """The rows whose numbers are finite, and whose size is not negative."""
        times = self.start + self.end + (0 if self.sending is None else self.sending)
        return np.isfinite(times) & (self.size >= 0)

    @cached_property
    def placed(self) -> Bools:
        """The sound rows that are on a real core."""
        return self.sound & (self.core >= 0)

    @cached_property
    def serving(self) -> Bools:
        """The sound rows that name a real flow."""
        return self.sound & (self.flow >= 0)

    @cached_property
    def pieces(self) -> Ints:
        """Each flow's number of rows."""
        return np.bincount(self.flow[self.serving], minlength=self.workload.n_flows)

    @cached_property
    def sent(self) -> Floats:
        """The MB that each flow's rows carry."""
        return sums(self.flow[self.serving], self.size[self.serving], self.workload.n_flows)

    @cached_property
    def cores_used(self) -> Ints:
        """Each flow's cores, with bit k for core k."""
        rows, cores = self.placed & self.serving, np.zeros(self.workload.n_flows, np.int32)
        np.bitwise_or.at(cores, self.flow[rows], 1 << self.core[rows])
        return cores

    @cached_property
    def split(self) -> Bools:
        """The flows that use several cores."""
        return np.bitwise_count(self.cores_used) > 1

    @cached_property
    def lanes(self) -> tuple[Lanes, Lanes]:
        """The placed rows by ingress and by egress."""
        return sort_into_lanes(np.where(self.placed, self.core, -1), self.src, self.dst, self.start, self.end)

    @cached_property
    def setup(self) -> Floats:
        """The ms of set-up that each row needs."""
        kept = self.fabric.keeps_circuits and still_joined(self.lanes, len(self.table))
        return np.broadcast_to(self.fabric.setup_time(kept), len(self.table))

    @cached_property
    def transfer(self) -> Floats:
        """The ms that it takes to send each row's size."""
        return self.fabric.transfer_time(self.size, self.core)

    @cached_property
    def length(self) -> Floats:
        """The ms for which each row holds its ports."""
        return self.end - self.start

    @property
    def release(self) -> Floats:
        """When each row may start."""
        return np.append(self.problem.arrival, 0)[self.coflow]

    def name(self, row: int) -> str:
        """Return ``coflow (src→dst, row n)``, in the workload's words where it has them."""
        workload, table = self.workload, self.table
        coflow = workload.coflow_labels[self.coflow[row]] if self.coflow[row] >= 0 else table.coflow.cell(row)
        src = workload.src_labels[self.src[row]] if self.src[row] >= 0 else table.src.cell(row)
        dst = workload.dst_labels[self.dst[row]] if self.dst[row] >= 0 else table.dst.cell(row)
        return f"{coflow_name(coflow)} ({src}→{dst}, row {row + 1})"

    def to_schedule(self) -> tuple[Schedule, Ints]:
        """Return the rows that name a real flow and core as a schedule, and those rows' positions."""
        rows = np.flatnonzero(self.placed & self.serving)
        done = np.zeros(self.workload.n_coflows)
        np.maximum.at(done, self.coflow[rows], self.end[rows])
        columns = (self.flow[rows], self.core[rows], self.size[rows], self.start[rows], self.end[rows])
        order = np.argsort(done, kind="stable")
        return Schedule(self.workload, self.fabric, *columns, order, UPLOADED, self.problem.use_arrivals), rows


def match(problem: Problem, table: Table, conventions: Conventions = AS_WRITTEN, names: Names | None = None) -> Matched:
    """Read a table under some conventions. Give its `names` if they are known already."""
    if conventions.keeps_circuits:
        problem = replace(problem, fabric=replace(problem.fabric, keeps_circuits=True))
    names = names or identify(problem.workload, table, conventions, flow_index(problem.workload))
    unit = TIME_UNITS[conventions.time_unit]
    start, end = table.start * unit, table.last * unit
    sending = None if table.sending is None else table.sending * unit
    if table.has_duration or conventions.end_is_duration:
        end += sending if sending is not None and conventions.duration_is_transfer else start
    size = np.zeros(len(table)) if table.size is None else table.size * SIZE_UNITS[conventions.size_unit]
    core = _cores(problem.fabric, table, conventions)
    matched = Matched(problem, table, conventions, *names, core, size, start, sending, end)
    if sending is None and conventions.start_is_transfer:
        matched = replace(matched, start=start - matched.setup)
    elif sending is None and conventions.duration_is_transfer:
        matched = replace(matched, end=end + matched.setup)
    return replace(matched, size=_implied_sizes(matched)) if table.size is None else matched


def _cores(fabric: Fabric, table: Table, conventions: Conventions) -> Ints:
    cores = range(fabric.n_cores)
    order = conventions.core_order or cores
    if sorted(order) != list(cores):
        raise SettingError(f"The order of the cores must name each of 0 to {cores[-1]} once, not {order}.")
    return np.array([*order, -1], np.int32)[table.core.indices(cores, conventions.first_core)]


def _implied_sizes(matched: Matched) -> Floats:
    """Share each flow among its rows by how much each has time to send. A flow's only row carries all of it."""
    rows, size = matched.serving, np.zeros(len(matched.table))
    flow = matched.flow[rows]
    room = np.maximum(matched.length - matched.setup, 0)[rows] * matched.fabric.rate_array[matched.core[rows]]
    total = sums(flow, room)[flow]
    size[rows] = matched.workload.size[flow] * np.divide(room, total, out=1 / matched.pieces[flow], where=total > 0)
    return size


def as_schedule(
    workload: Workload, fabric: Fabric, frame: pd.DataFrame, *, use_arrivals: bool = False
) -> tuple[Schedule, Ints]:
    """Return the rows that name a real flow and core as a schedule, feasible or not, and those rows' positions.

    The table says nothing of priority, so coflows rank in the order in which they complete.
    """
    return match(Problem(workload, fabric, use_arrivals=use_arrivals), Table.of(frame)).to_schedule()
