"""What every stage is given."""

from dataclasses import dataclass
from functools import cached_property

import numpy as np

from ocsviz.model import Fabric, Floats, Ints, Progress, Schedule, Workload
from ocsviz.model.arrays import offsets, ranges
from ocsviz.model.clock import Clock
from ocsviz.model.pairs import Pairs

DEFAULT_EFFORT = 1000
DEFAULT_TIME_LIMIT = 10.0


@dataclass(frozen=True, eq=False)
class Problem:
    """A workload on a fabric, with the options of one run. See `ocsviz.schedule`."""

    workload: Workload
    fabric: Fabric
    seed: int = 0
    use_arrivals: bool = False
    effort: int = DEFAULT_EFFORT
    time_limit: float = DEFAULT_TIME_LIMIT
    progress: Progress | None = None

    @cached_property
    def clock(self) -> Clock:
        """The clock that a solver counts on. It starts at the first arrival, so that large times lose no precision."""
        return Clock.of(self.workload, self.fabric, self.use_arrivals)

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
