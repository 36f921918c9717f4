"""A workload on a fabric, with every option that decides a result.

Each public function makes one `Problem` of its arguments. The schedulers, the bounds and the checker take that problem
whole, so that no option can be left out on the way.
"""

from __future__ import annotations

from collections.abc import Hashable
from dataclasses import dataclass, fields
from functools import cached_property
from typing import Any

import numpy as np

from ocsviz.model.arrays import Floats, Ints, offsets, ranges
from ocsviz.model.clock import Clock
from ocsviz.model.errors import SettingError
from ocsviz.model.fabric import Fabric
from ocsviz.model.options import MAX_SEED, one_of, real_number, whole_number
from ocsviz.model.pairs import Pairs
from ocsviz.model.progress import Progress
from ocsviz.model.readings import PSEUDOCODE, READINGS
from ocsviz.model.schedule import Schedule
from ocsviz.model.workload import Workload

DEFAULT_EFFORT = 1000
DEFAULT_TIME_LIMIT = 10.0


@dataclass(frozen=True, eq=False)
class Problem:
    """The fields are the arguments of `ocsviz.schedule`. Making one checks them, and raises `SettingError`."""

    workload: Workload
    fabric: Fabric
    seed: int = 0
    use_arrivals: bool = False
    effort: int = DEFAULT_EFFORT
    time_limit: float = DEFAULT_TIME_LIMIT
    progress: Progress | None = None
    reading: str = PSEUDOCODE

    def __post_init__(self) -> None:
        if not isinstance(self.workload, Workload) or not isinstance(self.fabric, Fabric):
            raise SettingError("This function takes a Workload and then a Fabric. See read_trace and Fabric.")
        one_of(self.reading, "The reading", READINGS)
        object.__setattr__(self, "seed", whole_number(self.seed, "The seed", 0, MAX_SEED))
        object.__setattr__(self, "use_arrivals", bool(self.use_arrivals))
        object.__setattr__(self, "effort", whole_number(self.effort, "The effort", 0, 10**9))
        object.__setattr__(self, "time_limit", real_number(self.time_limit, "The time limit", positive=True))

    @classmethod
    def solved_by(cls, plan: Schedule) -> Problem:
        """Return the problem that a schedule solves, with the default seed and limits on a search."""
        return cls(plan.workload, plan.fabric, use_arrivals=plan.use_arrivals, reading=plan.reading)

    @property
    def options(self) -> dict[str, Any]:
        """The fields but for the workload and `progress`. They are small, so they suit a key or a message."""
        names = (each.name for each in fields(self) if each.name not in ("workload", "progress"))
        return {name: getattr(self, name) for name in names}

    @property
    def constraints(self) -> Hashable:
        """A key that is equal for two problems in which the same schedules are feasible, at the same costs."""
        return self.workload.fingerprint, self.fabric, self.use_arrivals

    @cached_property
    def arrival(self) -> Floats:
        """When each coflow may start, in real time. It is 0 for all unless arrivals are in use."""
        return self.workload.release(self.use_arrivals)

    @property
    def has_arrivals(self) -> bool:
        """Whether some coflows may start later than others."""
        return bool(np.ptp(self.arrival))

    @cached_property
    def clock(self) -> Clock:
        """The clock that a solver counts on. It starts at the first arrival, so that large times lose no precision."""
        return Clock.of(self.workload, self.fabric, self.arrival)

    @property
    def release(self) -> Floats:
        """When each coflow may start, on `clock`."""
        return self.clock.release

    @property
    def n_ports(self) -> int:
        """Ingress and egress ports together."""
        return self.workload.n_src + self.workload.n_dst

    def report(self, share: float) -> None:
        """Tell the caller what share of the work is done."""
        if self.progress:
            self.progress(min(share, 1.0))

    def ports(self, flows: Ints) -> tuple[Ints, Ints]:
        """Return some flows' two ports, numbered in one range: ingress first, then egress."""
        return self.workload.src.take(flows), self.workload.dst.take(flows) + np.int32(self.workload.n_src)

    def pairs(self, src: Ints, dst: Ints) -> Pairs:
        """Return the distinct pairs among some flows' `ports`."""
        return Pairs.of(src, dst, self.n_ports)

    def result(
        self, order: Ints, flow: Ints, core: Ints, start: Floats, end: Floats, size: Floats | None = None
    ) -> Schedule:
        """Return circuits timed on `clock` as a schedule, in real time. Without `size`, each carries its whole flow."""
        workload, clock, cct = self.workload, self.clock, None
        if not clock.is_real_time:
            completion = self.release.copy()
            np.maximum.at(completion, workload.coflow[flow], end)
            cct = clock.since_release(completion)
        size = workload.size[flow] if size is None else size
        columns = (flow, core, size, clock.real_time(start), clock.real_time(end), order)
        return Schedule(workload, self.fabric, *columns, use_arrivals=self.use_arrivals, unrounded_cct=cct)


def flow_priority(workload: Workload, order: Ints) -> Ints:
    """Return flow indices by coflow order, then falling size, then src, then dst."""
    return workload.largest_first[ranges(offsets(workload.widths)[order], workload.widths[order])]
