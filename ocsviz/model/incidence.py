"""The sparse table of which coflow uses which port."""

from __future__ import annotations

from dataclasses import dataclass

import numpy as np

from ocsviz.model.arrays import Floats, Ints, group_ids, offsets


@dataclass(frozen=True, eq=False)
class Incidence:
    """One entry per (coflow, port) with demand, sorted by both. Egress j is port ``n_src + j``.

    Attributes
    ----------
    coflow, port
        Per entry.
    first
        Coflow m's entries are ``first[m]`` to ``first[m + 1]``.
    src_entry, dst_entry
        Per flow, its two entries.
    n_ports
        Ingress and egress ports together.
    """

    coflow: Ints
    port: Ints
    first: Ints
    src_entry: Ints
    dst_entry: Ints
    n_ports: int

    @classmethod
    def of(cls, coflow: Ints, src: Ints, dst: Ints, n_coflows: int, n_src: int, n_dst: int) -> Incidence:
        n_ports = n_src + n_dst
        row = coflow.astype(np.int64) * n_ports
        keys, entry = group_ids(np.concatenate([row + src, row + (dst + n_src)]), n_coflows * n_ports)
        owner, port = np.divmod(keys, n_ports)
        first = offsets(np.bincount(owner, minlength=n_coflows))
        return cls(owner, port, first, entry[: len(src)], entry[len(src) :], n_ports)

    def add_up(self, per_flow: Floats | None = None) -> Floats:
        """Return each entry's sum of a per-flow value, or its number of flows."""
        sides = [np.bincount(side, per_flow, len(self.port)) for side in (self.src_entry, self.dst_entry)]
        return (sides[0] + sides[1]).astype(np.float64, copy=False)

    def peak(self, per_entry: Floats) -> Floats:
        """Return each coflow's greatest value over its ports."""
        return np.maximum.reduceat(per_entry, self.first[:-1])
