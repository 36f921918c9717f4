"""The demand: coflows and their flows, as flat columns."""

from __future__ import annotations

from collections.abc import Iterable
from copy import copy
from dataclasses import dataclass
from functools import cached_property

import numpy as np
import pandas as pd

from ocsviz.model.arrays import Floats, Ints, digest, frozen
from ocsviz.model.columns import flow_keys, has_repeats, tidy_columns
from ocsviz.model.errors import TraceError
from ocsviz.model.guesses import Guess
from ocsviz.model.incidence import Incidence
from ocsviz.model.labels import Label, coflow_name, label_array, port_key
from ocsviz.model.limits import MAX_VALUE, check_counts
from ocsviz.model.pairs import Pairs
from ocsviz.model.ties import tied_argsort


@dataclass(frozen=True, eq=False, repr=False)
class Workload:
    """Coflows to be scheduled. Make one with `from_frame` or `ocsviz.read_trace`.

    Attributes
    ----------
    coflow, src, dst
        Per flow, an index into the matching labels. No (coflow, src, dst) occurs twice.
    size
        Per flow, in MB.
    weight, arrival
        Per coflow. Arrivals are in ms, and count only with ``use_arrivals``.
    coflow_labels
        In order of first appearance. Every coflow has a flow.
    src_labels, dst_labels
        Sorted by `port_key`. A port may be idle.
    notices
        What the reader merged, dropped or assumed.
    format
        The format of the file this was read from, if any.
    guesses
        Those of the notices that the reader could have decided otherwise, each with the ways to overrule it.
    """

    coflow: Ints
    src: Ints
    dst: Ints
    size: Floats
    weight: Floats
    arrival: Floats
    coflow_labels: tuple[Label, ...]
    src_labels: tuple[Label, ...]
    dst_labels: tuple[Label, ...]
    notices: tuple[str, ...] = ()
    format: str = ""
    guesses: tuple[Guess, ...] = ()

    def __post_init__(self) -> None:
        for name in ("coflow", "src", "dst"):
            object.__setattr__(self, name, frozen(getattr(self, name), np.int32))
        for name in ("size", "weight", "arrival"):
            object.__setattr__(self, name, frozen(getattr(self, name), np.float64))
        for name in ("coflow_labels", "src_labels", "dst_labels", "notices"):
            object.__setattr__(self, name, tuple(getattr(self, name)))
        self._validate()

    def _validate(self) -> None:
        _require(self.size.ndim == 1 and self.n_flows > 0, "it has no flows")
        check_counts(flows=self.n_flows, coflows=self.n_coflows, ports=self.n_ports)
        for name in ("coflow", "src", "dst"):
            codes, labels = getattr(self, name), getattr(self, f"{name}_labels")
            _require(codes.shape == self.size.shape, f"{name} and size differ in length")
            _require(codes.min() >= 0 and codes.max() < len(labels), f"a {name} index has no label")
            _require(len(set(labels)) == len(labels), f"two {name} labels are the same")
            _require(name == "coflow" or list(labels) == sorted(labels, key=port_key), "ports are not sorted")
        _require(self.weight.shape == self.arrival.shape == (self.n_coflows,), "a coflow lacks weight or arrival")
        for name, values in (("size", self.size), ("weight", self.weight)):
            _require(values.min() > 0 and values.max() <= MAX_VALUE, f"a {name} is not in (0, {MAX_VALUE:g}]")
        _require(
            self.arrival.min() >= 0 and self.arrival.max() <= MAX_VALUE,
            "an arrival is negative or not finite",
        )
        _require(self.widths.min() > 0, "a coflow has no flows")
        _require(not has_repeats(self.coflow, self.src, self.dst), "a (coflow, src, dst) occurs twice")

    @classmethod
    def from_frame(cls, frame: pd.DataFrame) -> Workload:
        """Build a workload from columns ``coflow, src, dst, size`` and optionally ``weight, arrival``.

        Repeated flows are added up and zero sizes dropped, with notices. Raises `TraceError`.
        """
        names = list(frame.columns)
        if missing := [name for name in ("coflow", "src", "dst", "size") if name not in names]:
            raise TraceError(f"The table has no column {', '.join(missing)}. It needs coflow, src, dst and size.")
        used = [name for name in ("coflow", "src", "dst", "size", "weight", "arrival") if name in names]
        if twice := [name for name in used if names.count(name) > 1]:
            raise TraceError(f"The table has two columns named {twice[0]}. Remove one.")
        return cls(**tidy_columns(**{name: frame[name] for name in used}))

    def to_frame(self) -> pd.DataFrame:
        """Return a row per flow: ``coflow, src, dst, size, weight, arrival``."""
        frame = self.flow_names(np.arange(self.n_flows))
        return frame.assign(size=self.size, weight=self.weight[self.coflow], arrival=self.arrival[self.coflow])

    def flow_names(self, flows: Ints) -> pd.DataFrame:
        """Return the labels ``coflow, src, dst`` of some flows."""
        return pd.DataFrame(
            {
                "coflow": label_array(self.coflow_labels)[self.coflow[flows]],
                "src": label_array(self.src_labels)[self.src[flows]],
                "dst": label_array(self.dst_labels)[self.dst[flows]],
            }
        )

    def flow_name(self, flow: int) -> str:
        """Return ``coflow (src→dst)``."""
        coflow = self.coflow_labels[self.coflow[flow]]
        return f"{coflow_name(coflow)} ({self.src_labels[self.src[flow]]}→{self.dst_labels[self.dst[flow]]})"

    def port_names(self, ingress: str = "in", egress: str = "out") -> list[str]:
        """Return every port's label behind a word for its side, the ingress ports first."""
        return [f"{ingress} {label}" for label in self.src_labels] + [f"{egress} {label}" for label in self.dst_labels]

    def described(self, format: str, notices: Iterable[str], guesses: Iterable[Guess] = ()) -> Workload:
        """Return the same demand with another format, and other notices and guesses."""
        twin = copy(self)  # the columns need no second validation
        object.__setattr__(twin, "format", format)
        object.__setattr__(twin, "notices", tuple(notices))
        object.__setattr__(twin, "guesses", tuple(guesses))
        return twin

    def release(self, use_arrivals: bool) -> Floats:
        """Return when each coflow may start: its arrival, or 0."""
        return np.array(self.arrival) if use_arrivals else np.zeros(self.n_coflows)

    @property
    def n_flows(self) -> int:
        return len(self.size)

    @property
    def n_coflows(self) -> int:
        """M."""
        return len(self.coflow_labels)

    @property
    def n_src(self) -> int:
        return len(self.src_labels)

    @property
    def n_dst(self) -> int:
        return len(self.dst_labels)

    @property
    def n_ports(self) -> int:
        """N, the number of ports on the larger side."""
        return max(self.n_src, self.n_dst)

    @property
    def total_size(self) -> float:
        """All demand, in MB."""
        return float(self.size.sum())

    @cached_property
    def widths(self) -> Ints:
        """Each coflow's number of flows."""
        return frozen(np.bincount(self.coflow, minlength=self.n_coflows), np.int64)

    @cached_property
    def incidence(self) -> Incidence:
        """Which coflow uses which port."""
        return Incidence.of(self.coflow, self.src, self.dst, self.n_coflows, self.n_src, self.n_dst)

    @cached_property
    def pairs(self) -> Pairs:
        """Which flow uses which (src, dst) pair."""
        return Pairs.of(self.src, self.dst + np.int32(self.n_src), self.n_src + self.n_dst)

    @cached_property
    def largest_first(self) -> Ints:
        """Flow indices by coflow, then falling size, then src, then dst."""
        flows = np.argsort(flow_keys(self.coflow, self.src, self.dst), kind="stable")
        return frozen(flows[tied_argsort(-self.size[flows], self.widths)], np.int32)

    @cached_property
    def fingerprint(self) -> str:
        """A hash of the demand and its labels, to key caches with."""
        labels = repr((self.coflow_labels, self.src_labels, self.dst_labels))
        return digest(labels, self.coflow, self.src, self.dst, self.size, self.weight, self.arrival)

    def __repr__(self) -> str:
        return f"Workload({self.n_coflows} coflows, {self.n_flows} flows, {self.n_src}×{self.n_dst} ports)"


def _require(condition: object, fault: str) -> None:
    if not condition:
        raise TraceError(f"Not a valid workload: {fault}.")
