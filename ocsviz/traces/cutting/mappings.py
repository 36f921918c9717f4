"""Ways to map a trace's racks onto N ports. Each mapping's docstring is its help text.

A mapping returns every flow's new src and dst, with -1 where the flow is dropped.
"""

from collections.abc import Callable

import numpy as np
from numpy.random import Generator

from ocsviz.model import Ints, Workload


def _subset(trace: Workload, ports: int, rng: Generator) -> tuple[Ints, Ints]:
    """Draw N racks and keep the flows among them. Closest to the paper's words."""
    src, dst = _shuffled_racks(trace, rng)
    return np.where(src < ports, src, -1)[trace.src], np.where(dst < ports, dst, -1)[trace.dst]


def _fold(trace: Workload, ports: int, rng: Generator) -> tuple[Ints, Ints]:
    """Deal the racks onto N ports at random and add up."""
    src, dst = _shuffled_racks(trace, rng)
    return (src % ports)[trace.src], (dst % ports)[trace.dst]


def _truncate(trace: Workload, ports: int, rng: Generator) -> tuple[Ints, Ints]:
    """Each coflow keeps up to N mappers and N reducers, on random ports."""
    return _place_each(trace, ports, rng, only_fitting=False)


def _narrow(trace: Workload, ports: int, rng: Generator) -> tuple[Ints, Ints]:
    """Only the coflows that fit N×N, on random ports."""
    return _place_each(trace, ports, rng, only_fitting=True)


MAPPINGS: dict[str, Callable[[Workload, int, Generator], tuple[Ints, Ints]]] = {
    "subset": _subset,
    "fold": _fold,
    "truncate": _truncate,
    "narrow": _narrow,
}


def _shuffled_racks(trace: Workload, rng: Generator) -> tuple[Ints, Ints]:
    """Return a random place for each ingress and egress: the same for both, where they name the same racks."""
    src, dst = ([str(label) for label in side] for side in (trace.src_labels, trace.dst_labels))
    if 2 * len(set(src) & set(dst)) <= max(len(src), len(dst)):
        return rng.permutation(len(src)).astype(np.int32), rng.permutation(len(dst)).astype(np.int32)
    racks = list(dict.fromkeys(src + dst))
    place = dict(zip(racks, rng.permutation(len(racks)), strict=True))
    return np.array([place[rack] for rack in src], np.int32), np.array([place[rack] for rack in dst], np.int32)


def _place_each(trace: Workload, ports: int, rng: Generator, *, only_fitting: bool) -> tuple[Ints, Ints]:
    table = trace.incidence
    counts = np.bincount(2 * table.coflow + (table.port >= trace.n_src)).reshape(-1, 2)
    placed = np.full(len(table.port), -1, np.int32)
    for first, sides in zip(table.first.tolist(), counts.tolist(), strict=False):
        if only_fitting and max(sides) > ports:
            continue
        for count in sides:
            placed[first : first + count] = rng.choice(max(count, ports), count, replace=False)
            first += count
    placed[placed >= ports] = -1
    return placed[table.src_entry], placed[table.dst_entry]
