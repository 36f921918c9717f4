"""Violations, kept as columns so that a million can be counted and filtered, and worded only when read."""

from collections.abc import Callable, Iterable, Iterator, Sequence
from dataclasses import dataclass
from functools import cached_property
from typing import Literal, NamedTuple, overload

import numpy as np

from ocsviz.checking.matching import Matched
from ocsviz.checking.table import Bools
from ocsviz.model import Ints
from ocsviz.model.arrays import offsets, ranges
from ocsviz.model.wording import readable

KINDS = (
    "ingress-overlap",
    "egress-overlap",
    "too-short",
    "negative-start",
    "before-arrival",
    "unknown-core",
    "unknown-port",
    "unknown-demand",
    "invalid-number",
    "missing-demand",
    "surplus-demand",
    "split-across-cores",
)
Grouping = Literal["kind", "port", "coflow"]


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


class Batch(NamedTuple):
    """The violations that one rule found.

    Attributes
    ----------
    kind
        Each one's index in `KINDS`.
    rows, counts
        The rows of all of them, joined, and how many each has.
    message
        Words the one at an index.
    flow
        For a rule about flows, each one's flow.
    side
        For a rule about one port, its side.
    """

    kind: Ints
    rows: Ints
    counts: Ints
    message: Callable[[int], str]
    flow: Ints | None = None
    side: str = ""


def kind_of(condition: Bools, if_true: str, if_false: str) -> Ints:
    """Return one of two kinds for each violation, as `Batch` holds them."""
    return np.where(condition, KINDS.index(if_true), KINDS.index(if_false))


def all_of_kind(kind: str, count: int) -> Ints:
    """Return the same kind for some violations, as `Batch` holds it."""
    return np.full(count, KINDS.index(kind))


def kind_words(kind: str) -> str:
    """Return a kind as it reads in a sentence."""
    return kind.replace("-", " ")


def figure(value: float) -> str:
    """Return a number for a message, with digits enough to show a fault also at Unix times."""
    return readable(value, 8 if abs(value) < 1e5 else len(f"{abs(value):.0f}") + 3)


class Findings(Sequence[Violation]):
    """All the violations of one table, as a sequence that can also be grouped and filtered.

    A group is an index: into `KINDS`, into ``workload.port_names()``, or into the workload's coflows. A violation
    belongs to every coflow that it names, and to both ports of its circuit unless it is about one of them.
    """

    def __init__(self, matched: Matched, batches: Iterable[Batch]) -> None:
        self._matched, self._batches = matched, list(batches)
        self._first_of_batch = offsets(np.array([len(batch.kind) for batch in self._batches]))
        self._kind = np.concatenate([batch.kind for batch in self._batches])
        self._rows = np.concatenate([batch.rows for batch in self._batches])
        self._counts = np.concatenate([batch.counts for batch in self._batches])
        self._first_row = offsets(self._counts)

    def __len__(self) -> int:
        return len(self._kind)

    @overload
    def __getitem__(self, index: int) -> Violation: ...
    @overload
    def __getitem__(self, index: slice) -> list[Violation]: ...
    def __getitem__(self, index: int | slice) -> Violation | list[Violation]:
        if isinstance(index, slice):
            return [self[at] for at in range(len(self))[index]]
        index = range(len(self))[index]
        batch = int(self._first_of_batch.searchsorted(index, "right")) - 1
        return self._violation(self._batches[batch], index - int(self._first_of_batch[batch]), index)

    def __iter__(self) -> Iterator[Violation]:
        for batch, first in zip(self._batches, self._first_of_batch.tolist(), strict=False):
            for at in range(len(batch.kind)):
                yield self._violation(batch, at, first + at)

    def _violation(self, batch: Batch, at: int, index: int) -> Violation:
        rows = self._rows[self._first_row[index] : self._first_row[index + 1]]
        return Violation(KINDS[self._kind[index]], batch.message(at), tuple(rows.tolist()))

    def rows(self, among: Ints) -> Ints:
        """Return the table's rows that are at fault in some violations, possibly with repeats."""
        return self._rows[ranges(self._first_row[among], self._counts[among])]

    def select(self, kind: int | None = None, port: int | None = None, coflow: int | None = None) -> Ints:
        """Return the indices of the violations that are in all the groups given."""
        chosen = np.ones(len(self), bool)
        for by, wanted in (("kind", kind), ("port", port), ("coflow", coflow)):
            if wanted is not None:
                violation, group = self._members[by]
                inside = np.zeros(len(self), bool)
                inside[violation[group == wanted]] = True
                chosen &= inside
        return np.flatnonzero(chosen)

    def count_by(self, by: Grouping, among: Ints | None = None) -> dict[int, int]:
        """Return how many violations each group has, of all or of some, from the largest group to the smallest."""
        group = self._kind if by == "kind" else self._members[by][1]
        if among is not None:
            group = group[np.isin(self._members[by][0], among, kind="table")]
        counts = np.bincount(group)
        largest_first = np.argsort(-counts, kind="stable")[: np.count_nonzero(counts)]
        return dict(zip(largest_first.tolist(), counts[largest_first].tolist(), strict=True))

    def summary(self) -> str:
        """Return the counts by kind in words, such as ``12 egress overlap, 1 too short``."""
        return ", ".join(f"{count:,} {kind_words(KINDS[kind])}" for kind, count in self.count_by("kind").items())

    def coflow_of(self, index: int) -> int | None:
        """Return the coflow most to blame for a violation: its flow's, or its last row's. None if it is unknown."""
        batch = int(self._first_of_batch.searchsorted(index, "right")) - 1
        if (flows := self._batches[batch].flow) is not None:
            return int(self._matched.workload.coflow[flows[index - self._first_of_batch[batch]]])
        coflow = int(self._matched.coflow[self._rows[self._first_row[index + 1] - 1]])
        return coflow if coflow >= 0 else None

    @cached_property
    def _members(self) -> dict[str, tuple[Ints, Ints]]:
        """For each grouping, two columns that pair a violation with a group that it is in."""
        workload = self._matched.workload
        coflows, ports = [], []
        for batch, first in zip(self._batches, self._first_of_batch, strict=False):
            violation = first + np.arange(len(batch.kind))
            if batch.flow is None:
                violation, source, at = np.repeat(violation, batch.counts), self._matched, batch.rows
                coflow, src, dst = source.coflow[at], source.src[at], source.dst[at]
            else:
                coflow, src, dst = workload.coflow[batch.flow], workload.src[batch.flow], workload.dst[batch.flow]
            coflows.append((violation, coflow))
            if batch.side != "egress":
                ports.append((violation, src))
            if batch.side != "ingress":
                ports.append((violation, np.where(dst >= 0, dst + workload.n_src, -1)))
        return {"kind": (np.arange(len(self)), self._kind), "port": _distinct(ports), "coflow": _distinct(coflows)}


def _distinct(parts: list[tuple[Ints, Ints]]) -> tuple[Ints, Ints]:
    """Join pairs of columns (violation, group), and drop unknown groups and repeats."""
    violation, group = (np.concatenate(column) for column in zip(*parts, strict=True))
    span = int(group.max(initial=0)) + 1
    keys = np.sort((violation * span + group)[group >= 0])
    return np.divmod(keys[np.diff(keys, prepend=-1) > 0], span)
