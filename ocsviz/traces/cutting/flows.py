"""The flows of a trace whose ports have been mapped: read from its list, or expanded from an outline."""

from collections.abc import Iterator
from dataclasses import dataclass
from functools import cached_property
from typing import NamedTuple, cast

import numpy as np
from numpy.random import PCG64, Generator
from numpy.typing import NDArray

from ocsviz.model import Floats, Ints, Workload
from ocsviz.model.arrays import group_ids, offsets

_JITTER = 0.05


class Flows(NamedTuple):
    """All that is kept of some coflows, in the trace's order. `coflow` counts the kept coflows only."""

    coflow: Ints
    src: Ints
    dst: Ints
    size: Floats


@dataclass(frozen=True, eq=False)
class Listed:
    """A trace that lists every flow, with the `src` and `dst` that a mapping gave them."""

    trace: Workload
    src: Ints
    dst: Ints

    def left(self) -> Ints:
        """Return how many flows each coflow has left."""
        return np.bincount(self.trace.coflow[self._is_left], minlength=self.trace.n_coflows)

    def flows(self, kept: Ints, jitter: Generator | None) -> Iterator[Flows]:
        """Yield the flows that some coflows have left, all at once."""
        trace, size = self.trace, self.trace.size
        if jitter:
            size = _jittered(size, trace.incidence.dst_entry, jitter.uniform(-1, 1, trace.n_flows))
        renumbered = np.full(trace.n_coflows, -1)
        renumbered[kept] = np.arange(len(kept))
        flows = np.flatnonzero(self._is_left & (renumbered >= 0)[trace.coflow])
        yield Flows(renumbered[trace.coflow[flows]], self.src[flows], self.dst[flows], size[flows])

    @cached_property
    def _is_left(self) -> NDArray[np.bool_]:
        return (self.src >= 0) & (self.dst >= 0)


@dataclass(frozen=True, eq=False)
class Shuffles:
    """An outline of complete shuffles, with the `src` and `dst` that a mapping gave its flows.

    In a complete shuffle every mapper sends to every reducer, and all flows to one reducer have one size. Its outline
    lists just enough flows to name each mapper and reducer. A mapping places racks, not single flows, so it treats
    the outline as it would the whole trace, whose flows are sorted by coflow, mapper and reducer.
    """

    outline: Workload
    src: Ints
    dst: Ints

    def left(self) -> Ints:
        """Return how many flows each coflow has left, once those between the same two ports are merged."""
        return self._count_ports(self.src) * self._count_ports(self.dst)

    def flows(self, kept: Ints, jitter: Generator | None) -> Iterator[Flows]:
        """Yield the flows that some coflows have left, one coflow at a time."""
        outline, table = self.outline, self.outline.incidence
        placed = np.empty(len(table.port), np.int32)
        placed[table.src_entry] = self.src
        placed[table.dst_entry] = self.dst
        sizes = np.empty(len(table.port))
        sizes[table.dst_entry] = outline.size
        n_mappers, n_reducers = self._count_ports(outline.src), self._count_ports(outline.dst)
        first_flow = offsets(n_mappers * n_reducers).tolist()

        passed = 0  # the jitter takes one number from its stream for each flow of the whole trace
        for number, m in enumerate(kept):
            start, middle, end = table.first[m], table.first[m] + n_mappers[m], table.first[m + 1]
            src, dst = placed[start:middle], placed[middle:end]
            rows, columns = np.flatnonzero(src >= 0), np.flatnonzero(dst >= 0)
            size = np.tile(sizes[middle:end][columns], (len(src), 1))  # dropped mappers count in a reducer's total
            if jitter:
                cast(PCG64, jitter.bit_generator).advance(first_flow[m] - passed)
                passed = first_flow[m + 1]
                change = jitter.uniform(-1, 1, (len(src), len(dst)))[:, columns]
                reducer = np.tile(np.arange(len(columns)), len(src))
                size = _jittered(size.ravel(), reducer, change.ravel()).reshape(size.shape)
            yield Flows(
                np.full(len(rows) * len(columns), number),
                np.repeat(src[rows], len(columns)),
                np.tile(dst[columns], len(rows)),
                size[rows].ravel(),
            )

    def _count_ports(self, port: Ints) -> Ints:
        """Return how many different ports each coflow has on one side."""
        coflows, ports = self.outline.n_coflows, self.outline.n_ports
        keys = self.outline.coflow.astype(np.int64) * ports + port
        distinct, _ = group_ids(keys[port >= 0], coflows * ports)
        return np.bincount(distinct // ports, minlength=coflows)


def _jittered(size: Floats, reducer: Ints, change: Floats) -> Floats:
    """Return sizes varied by a `change` from -1 to 1, which is overwritten. Each reducer keeps its total."""
    total = np.bincount(reducer, size)
    change -= np.bincount(reducer, change * size)[reducer] / total[reducer]
    largest = np.ones(len(total))
    np.maximum.at(largest, reducer, np.abs(change))
    return size * (1 + _JITTER * change / largest[reducer])
