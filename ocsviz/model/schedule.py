"""The result: circuits in time, as flat columns."""

from dataclasses import dataclass
from functools import cached_property
from importlib import import_module

import numpy as np
import pandas as pd
from numpy.typing import NDArray

from ocsviz.model.arrays import Floats, Ints, digest, frozen
from ocsviz.model.errors import OcsvizError
from ocsviz.model.fabric import Fabric
from ocsviz.model.readings import PSEUDOCODE
from ocsviz.model.workload import Workload

OUT_OF_TIME, ROUNDED = "time", "rounding"
_CAUSES = {OUT_OF_TIME: " in the time allowed", ROUNDED: ", because the solver had to round times or weights"}
_FLOATS_ROUNDED = 4  # steps from one float to the next by which a CCT can move on its way to real time


@dataclass(frozen=True)
class Proof:
    """What the exact solver established about whole-flow schedules.

    Attributes
    ----------
    bound
        No whole-flow schedule has a lower weighted CCT.
    proven
        Whether the schedule is optimal.
    gap
        The share of the schedule's cost that lies above `bound`.
    cause
        Why it is not proven: ``time`` if the search ran out of time, ``rounding`` if it finished on rounded numbers.
        Empty if it is proven, or if the cause is not known.
    """

    bound: float
    proven: bool
    gap: float
    cause: str = ""

    def __str__(self) -> str:
        if self.proven:
            return "proven optimal among whole-flow schedules."
        return f"not proven optimal{_CAUSES.get(self.cause, '')}; the optimum is at most {100 * self.gap:.3g}% lower."


@dataclass(frozen=True, eq=False, repr=False)
class Schedule:
    """Circuits that serve a workload on a fabric.

    Construction checks that the columns are well formed. `ocsviz.check` checks that they are feasible.

    Attributes
    ----------
    flow, core, size, start, end
        Per circuit: its flow's index in the workload, its core, the MB it carries, and the time over which it
        holds its two ports. `start` is when set-up begins.
    order
        Coflow indices, from the highest priority to the lowest.
    algorithm
        The name of what made it.
    use_arrivals
        Whether coflows wait for their arrival, and CCT is counted from it.
    proof
        Set by ``optimal`` only.
    reading
        The reading of the paper that was in force: ``pseudocode`` or ``fitted``.
    unrounded_cct
        Each coflow's CCT as its scheduler counted it. At times as large as a date in ms, `end` is rounded to about
        0.0002 ms. `cct` takes these values where they differ from the rows' by no more than that rounding.
    rule
        For a plug-in, whose name does not say so, what decided its times: a circuit stage, ``reserve``, or
        ``priorities`` for a rule of its own that follows `order`. The explanations of waits go by it.
    """

    workload: Workload
    fabric: Fabric
    flow: Ints
    core: Ints
    size: Floats
    start: Floats
    end: Floats
    order: Ints
    algorithm: str = ""
    use_arrivals: bool = False
    proof: Proof | None = None
    reading: str = PSEUDOCODE
    unrounded_cct: Floats | None = None
    rule: str = ""

    def __post_init__(self) -> None:
        for name in ("flow", "core", "order"):
            object.__setattr__(self, name, frozen(getattr(self, name), np.int32))
        for name in ("size", "start", "end"):
            object.__setattr__(self, name, frozen(getattr(self, name), np.float64))
        if any(column.shape != (len(self.flow),) for column in (self.core, self.size, self.start, self.end)):
            raise OcsvizError("Not a valid schedule: its columns differ in length.")
        for name, count in (("flow", self.workload.n_flows), ("core", self.fabric.n_cores)):
            column = getattr(self, name)
            if len(column) and not 0 <= column.min() <= column.max() < count:
                raise OcsvizError(f"Not a valid schedule: a circuit names a {name} that does not exist.")
        if not all(np.isfinite(column).all() for column in (self.size, self.start, self.end)):
            raise OcsvizError("Not a valid schedule: a size or time is not finite.")
        if not np.array_equal(np.sort(self.order), np.arange(self.workload.n_coflows)):
            raise OcsvizError("Not a valid schedule: its order does not list each coflow once.")

    @property
    def n_circuits(self) -> int:
        return len(self.flow)

    @cached_property
    def coflow(self) -> Ints:
        """Each circuit's coflow index."""
        return frozen(self.workload.coflow[self.flow], np.int32)

    @cached_property
    def src(self) -> Ints:
        """Each circuit's ingress index."""
        return frozen(self.workload.src[self.flow], np.int32)

    @cached_property
    def dst(self) -> Ints:
        """Each circuit's egress index."""
        return frozen(self.workload.dst[self.flow], np.int32)

    @cached_property
    def spreads_flows(self) -> bool:
        """Whether some flow has circuits on more than one core."""
        some_core = np.zeros(self.workload.n_flows, self.core.dtype)
        some_core[self.flow] = self.core
        return bool((some_core[self.flow] != self.core).any())

    @cached_property
    def setup(self) -> Floats:
        """How many ms at the start of each circuit are set-up. The rest is transfer.

        A circuit that was kept up needs none, but one that sets up again all the same counts as doing so.
        """
        fabric, held = self.fabric, np.maximum(self.end - self.start, 0)
        setup = np.minimum(fabric.delta, held)
        if fabric.keeps_circuits:
            kept = follows_same_pair(self.core, self.src, self.dst, self.start, self.end)
            spare = held - fabric.transfer_time(self.size, self.core)
            setup[kept & (spare < fabric.delta / 2)] = 0
        return frozen(setup, np.float64)

    @cached_property
    def rank(self) -> Ints:
        """Each coflow's place in `order`; 0 is the highest priority."""
        return frozen(np.argsort(self.order), np.int32)

    @cached_property
    def release(self) -> Floats:
        """When each coflow may start."""
        return frozen(self.workload.release(self.use_arrivals), np.float64)

    @cached_property
    def completion(self) -> Floats:
        """When each coflow's last circuit ends."""
        last = self.release.copy()
        np.maximum.at(last, self.coflow, self.end)
        return frozen(last, np.float64)

    @cached_property
    def cct(self) -> Floats:
        """Each coflow's completion time, counted from its release."""
        cct, unrounded = self.completion - self.release, self.unrounded_cct
        if unrounded is not None and unrounded.shape == cct.shape:
            cct = np.where(np.abs(unrounded - cct) <= _FLOATS_ROUNDED * np.spacing(self.completion), unrounded, cct)
        return frozen(cct, np.float64)

    @property
    def weighted_cct(self) -> float:
        """The objective, Σ weight·CCT."""
        return float((self.workload.weight * self.cct).sum())

    @property
    def makespan(self) -> float:
        """When the last circuit ends."""
        return float(self.end.max(initial=0))

    @property
    def first_sending(self) -> float:
        """An instant at which a picture has something to show: halfway through the first transfer to end."""
        first = self.end.argmin()
        return float(self.start[first] + self.setup[first] + self.end[first]) / 2

    @cached_property
    def fingerprint(self) -> str:
        """A hash of the circuits and their setting, to key caches with."""
        setting = repr((self.workload.fingerprint, self.fabric, self.algorithm, self.use_arrivals, self.reading))
        return digest(setting + self.rule, self.flow, self.core, self.size, self.start, self.end, self.order)

    def to_frame(self) -> pd.DataFrame:
        """Return a row per circuit: ``coflow, src, dst, core, size, start, end``."""
        names = self.workload.flow_names(self.flow)
        return names.assign(core=self.core.astype(np.int64), size=self.size, start=self.start, end=self.end)

    # A notebook asks for these by name. They lie in a layer above, so they are loaded only then.
    def _repr_html_(self) -> str:
        return str(import_module("ocsviz.plots.notebook").notebook_html(self))

    def _repr_png_(self) -> bytes:
        return bytes(import_module("ocsviz.standalone.still").still_png(self))

    def __repr__(self) -> str:
        return f"Schedule({self.algorithm!r}, {self.n_circuits} circuits, weighted CCT {self.weighted_cct:g})"


def follows_same_pair(core: Ints, src: Ints, dst: Ints, start: Floats, end: Floats | None = None) -> NDArray[np.bool_]:
    """Tell, per row, whether the row before it on its ingress and the one before it on its egress join its pair.

    Given `end`, a row so short that it ends when it starts counts as before a longer one from the same instant.
    """
    times = (start,) if end is None else (end, start)
    kept = np.ones(len(core), bool)
    for port in (src, dst):
        in_order = np.lexsort((*times, port, core))
        same = np.zeros(len(core), bool)
        same[1:] = np.logical_and.reduce([np.diff(column[in_order]) == 0 for column in (core, src, dst)])
        kept[in_order] &= same
    return kept
