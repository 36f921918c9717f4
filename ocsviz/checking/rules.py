"""The rules of a feasible schedule, each applied to whole columns. `adding_up` has those for sums of small errors."""

from collections.abc import Callable
from functools import cached_property

import numpy as np
import pandas as pd

from ocsviz.checking.findings import Batch, all_of_kind, figure, kind_of
from ocsviz.checking.lanes import Lanes
from ocsviz.checking.matching import Matched
from ocsviz.checking.table import Bools
from ocsviz.checking.tolerance import Tolerance, float_drift, float_spacing
from ocsviz.model import Floats, Ints

SUM_ERROR = 1e-11  # relative: what adding up a flow's pieces in floating point may lose
# The errors of n rounded pieces mostly cancel, and stay within this many times √n errors. Equal pieces all round the
# same way, which excuses up to this share of the flow.
_SPREADS = 3
_MOST_LOST = 0.01


class Rules:
    """One table's numbers, and a method per rule that returns the violations of it."""

    def __init__(self, matched: Matched, tolerance: Tolerance) -> None:
        self.matched, self.tolerance = matched, tolerance
        self.drift, self.noise = float_drift(matched), 2 * float_spacing(matched)

    @cached_property
    def wrong_demand(self) -> Bools:
        """The flows whose rows carry too little or too much."""
        matched, size, piece = self.matched, self.matched.workload.size, self.tolerance.piece
        likely = np.maximum(_SPREADS * np.sqrt(matched.pieces) * piece, _MOST_LOST * size)
        forgiven = np.maximum(self.tolerance.size, np.minimum(matched.pieces * piece, likely)) + SUM_ERROR * size
        return (np.abs(matched.sent - size) > forgiven) | (matched.pieces == 0)

    @cached_property
    def least_size(self) -> Floats:
        """The fewest MB that each row can really carry. A flow's only row carries the flow, however it was rounded."""
        matched, flow = self.matched, self.matched.flow
        whole = matched.serving & (matched.pieces[flow] == 1) & ~self.wrong_demand[flow]
        return np.where(whole, matched.workload.size[flow], np.maximum(matched.size - self.tolerance.piece, 0))

    @cached_property
    def need(self) -> Floats:
        """The ms that each row needs at least."""
        return self.matched.setup + self.matched.fabric.transfer_time(self.least_size, self.matched.core)

    @cached_property
    def shortfall(self) -> Floats:
        """By how many ms each row is too short, beyond floating point. Negative if it has time to spare."""
        return self.need - self.matched.length - self.drift

    def port_name(self, side: str, row: int) -> str:
        """Return ``ingress 3 of core 0``."""
        matched, workload = self.matched, self.matched.workload
        label = workload.src_labels[matched.src[row]] if side == "ingress" else workload.dst_labels[matched.dst[row]]
        return f"{side} {label} of core {matched.core[row]}"

    def overlaps(self, lanes: Lanes) -> Batch:
        """Pair each circuit that starts too soon with the earlier one that holds its port longest."""
        matched, tolerance = self.matched, self.tolerance
        start, end = matched.start[lanes.rows], matched.end[lanes.rows]
        nested = (~lanes.opens[1:] & (end[1:] < end[:-1])).any()
        held_until = pd.Series(end).groupby(lanes.lane, sort=False).cummax().to_numpy() if nested else end
        # A row that ends last of its lane so far is the holder, until the next such row.
        holder = np.maximum.accumulate(np.where(end == held_until, np.arange(len(end)), 0))
        late = np.flatnonzero(~lanes.opens[1:] & (start[1:] < held_until[:-1])) + 1
        first, second = lanes.rows[holder[late - 1]], lanes.rows[late]

        until = np.minimum(matched.end[first], matched.end[second])
        shorter = np.maximum(np.minimum(matched.length[first], matched.length[second]), 0)
        forgiven = tolerance.overlap if tolerance.derived else np.minimum(tolerance.overlap, shorter / 2)
        noise = self.noise[second] + self.drift[second]
        # A circuit so short that it was rounded to no length shares no time, but cannot lie deep inside another.
        depth = np.minimum(matched.start[second] - matched.start[first], matched.end[first] - matched.end[second])
        inside = (matched.length[second] == 0) & (self.need[second] > 0) & (depth > tolerance.stretch + noise)
        clash = (until - matched.start[second] > forgiven + noise) | inside
        first, second, until = first[clash], second[clash], until[clash]

        def message(at: int) -> str:
            return (
                f"{matched.name(first[at])} and {matched.name(second[at])} both hold "
                f"{self.port_name(lanes.side, first[at])} from {figure(matched.start[second[at]])} to "
                f"{figure(until[at])} ms."
            )

        kinds, rows = all_of_kind(f"{lanes.side}-overlap", len(first)), np.column_stack([first, second]).ravel()
        return Batch(kinds, rows, np.full(len(first), 2), message, side=lanes.side)

    def durations(self) -> Batch:
        """Find the circuits that are too short for their set-up and their size, together or each on its own."""
        matched, forgiven = self.matched, self.tolerance.time + self.noise
        short = self.shortfall > forgiven
        hasty = late = np.zeros(len(short), bool)
        if (sending := matched.sending) is not None:
            hasty = matched.setup - (sending - matched.start) - self.drift > forgiven
            late = self.need - matched.setup - (matched.end - sending) - self.drift > forgiven + self.tolerance.time

        def message(row: int) -> str:
            name, setup, transfer = matched.name(row), matched.setup[row], matched.transfer[row]
            load = f"{figure(matched.size[row])} MB on core {matched.core[row]}"
            if sending is not None and hasty[row]:
                has = sending[row] - matched.start[row]
                return f"{name} sets up for {figure(has)} ms, but δ is {figure(setup)} ms."
            if sending is not None and late[row]:
                has = matched.end[row] - sending[row]
                return f"{name} sends for {figure(has)} ms, but {load} take {figure(transfer)} ms."
            lasts = f"{name} lasts {figure(matched.length[row])} ms, but {'δ and ' if setup else ''}{load} take"
            bare = setup and abs(matched.length[row] - transfer) <= min(forgiven[row], setup / 2)
            return f"{lasts} {figure(setup + transfer)} ms.{' It lacks its set-up.' if bare else ''}"

        return _each_row("too-short", matched.placed & (short | hasty | late), message)

    def starts(self) -> Batch:
        """Find the circuits that start before 0 or before their coflow's arrival."""
        matched, release = self.matched, self.matched.release
        early = release - matched.start
        # Cutting off decimals moves a start by less than one step, never by a whole one.
        too_early = (early > self.tolerance.overlap + self.noise + self.drift) & (
            early >= self.tolerance.time - self.noise
        )
        rows = np.flatnonzero(too_early)

        def message(at: int) -> str:
            row = rows[at]
            limit = f"its arrival at {figure(release[row])}" if release[row] else "0"
            return f"{matched.name(row)} starts at {figure(matched.start[row])} ms, before {limit}."

        return Batch(kind_of(release[rows] > 0, "before-arrival", "negative-start"), rows, np.ones_like(rows), message)

    def unknown_cores(self) -> Batch:
        """Find the rows on a core that the fabric lacks."""
        matched, first = self.matched, self.matched.conventions.first_core
        cores = f"The cores count from {first} to {first + matched.fabric.n_cores - 1}."
        return _each_row(
            "unknown-core",
            matched.core < 0,
            lambda row: f"{matched.name(row)} is on core {matched.table.core.cell(row)}. {cores}",
        )

    def unknown_flows(self) -> Batch:
        """Find the rows with a port or a flow that the workload lacks."""
        matched, table = self.matched, self.matched.table
        rows = np.flatnonzero(matched.flow < 0)
        no_port = (matched.src[rows] < 0) | (matched.dst[rows] < 0)

        def message(at: int) -> str:
            row = rows[at]
            if not no_port[at]:
                return f"{matched.name(row)} is not a flow of the workload."
            port = f"ingress {table.src.cell(row)}" if matched.src[row] < 0 else f"egress {table.dst.cell(row)}"
            return f"{matched.name(row)} uses {port}, which the workload lacks."

        return Batch(kind_of(no_port, "unknown-port", "unknown-demand"), rows, np.ones_like(rows), message)

    def numbers(self) -> Batch:
        """Find the rows with a number that makes no sense."""
        return _each_row(
            "invalid-number",
            ~self.matched.sound,
            lambda row: f"{self.matched.name(row)} has a negative size, or a value that is no finite number.",
        )

    def demand(self) -> Batch:
        """Find the flows whose circuits carry too little or too much."""
        workload, sent = self.matched.workload, self.matched.sent
        return self.each_flow(
            self.wrong_demand,
            kind_of(sent < workload.size, "missing-demand", "surplus-demand"),
            lambda flow: f"has {figure(workload.size[flow])} MB, but its circuits carry {figure(sent[flow])} MB.",
        )

    def splits(self) -> Batch:
        """Find the flows that use several cores."""
        matched = self.matched

        def predicate(flow: int) -> str:
            used = ", ".join(str(k) for k in range(matched.fabric.n_cores) if matched.cores_used[flow] >> k & 1)
            return f"uses cores {used}. A flow must stay on one core."

        return self.each_flow(matched.split, all_of_kind("split-across-cores", len(matched.split)), predicate)

    def each_flow(self, faulty: Bools, kinds: Ints, predicate: Callable[[int], str]) -> Batch:
        """Return a violation for each faulty flow, with all its rows. `predicate` words what follows its name."""
        matched, flows = self.matched, np.flatnonzero(faulty)
        rows = np.flatnonzero(matched.serving & faulty[matched.flow])
        return Batch(
            kinds[flows],
            rows[np.argsort(matched.flow[rows], kind="stable")],
            matched.pieces[flows],
            lambda at: f"{matched.workload.flow_name(flows[at])} {predicate(flows[at])}",
            flow=flows,
        )


def _each_row(kind: str, faulty: Bools, message: Callable[[int], str]) -> Batch:
    rows = np.flatnonzero(faulty)
    return Batch(all_of_kind(kind, len(rows)), rows, np.ones_like(rows), lambda at: message(rows[at]))
