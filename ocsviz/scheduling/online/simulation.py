"""Let time pass on all cores, and tell a policy of each coflow only when it arrives."""

from abc import ABC, abstractmethod
from collections.abc import Iterator
from dataclasses import dataclass, field

import numpy as np

from ocsviz.model import Floats, Ints, Schedule
from ocsviz.model.arrays import offsets
from ocsviz.model.limits import TIE
from ocsviz.model.problem import Problem
from ocsviz.model.ties import tied_argsort
from ocsviz.scheduling.online.state import CIRCUIT, FLOW, NONE, PART, Core, deal
from ocsviz.scheduling.online.switch import carry_out


@dataclass
class Planner:
    """A core, the coflows that it has yet to finish, and what is left of its plan: reservations by start."""

    core: Core
    live: Ints = field(default_factory=lambda: np.empty(0, np.int64))
    starts: Floats = field(default_factory=lambda: np.empty(0))
    booked: Ints = field(default_factory=lambda: np.empty(0, np.int64))
    outdated: bool = True
    rows: list[Floats] = field(default_factory=lambda: [np.empty((0, 4))])


class Simulation(ABC):
    """One run of an online scheduler. A policy is a subclass that says how to admit coflows and how to plan.

    Attributes
    ----------
    original
        Each flow's index in the workload. Here flows are numbered by (coflow, src, dst).
    first
        Coflow m's flows are ``first[m]`` to ``first[m + 1]``.
    largest_first
        The same stretches, each by falling size.
    blindly
        Whether a reservation begins even though its flow has finished early.
    """

    blindly = False

    def __init__(self, problem: Problem) -> None:
        workload, fabric = problem.workload, problem.fabric
        self.problem, self.rates, self.first = problem, fabric.rate_array, offsets(workload.widths)
        self.original = np.lexsort((workload.dst, workload.src, workload.coflow))
        self.largest_first = np.argsort(self.original)[workload.largest_first]
        self.flows = flows = np.zeros(workload.n_flows, FLOW)
        flows["src"], flows["dst"] = ports = problem.ports(self.original)
        flows["pair"], _ = problem.pairs(*ports)
        flows["coflow"], flows["left"] = workload.coflow[self.original], workload.size[self.original]
        self.n_pairs = int(flows["pair"].max()) + 1
        self.members, owner = np.zeros(workload.n_flows, np.int64), np.zeros(self.n_pairs, np.int64)
        self.parts = np.zeros((fabric.n_cores, workload.n_coflows), PART)
        self.circuits = np.zeros((fabric.n_cores, problem.n_ports), CIRCUIT)
        self.circuits["peer"] = self.circuits["flow"] = NONE
        self.planners = [
            Planner(Core(rate, fabric.delta, fabric.keeps_circuits, flows, self.members, owner, parts, circuits))
            for rate, parts, circuits in zip(fabric.rates, self.parts, self.circuits, strict=True)
        ]
        self._sent, self._total = 0.0, workload.total_size

    @abstractmethod
    def admit(self, coflows: Ints, now: float) -> None:
        """Give the flows of some new coflows their cores, and outdate the plans that this concerns."""

    @abstractmethod
    def plan(self, planner: Planner, now: float) -> tuple[Floats, Ints]:
        """Bring a core's live coflows up to date, and return the starts and flows of its reservations."""

    def deal(self, coflows: Ints) -> None:
        """Tell the cores which flows of some coflows they have been given."""
        deal(self.flows, self.first, self.members, self.parts, coflows)

    def run(self) -> Schedule:
        """Return the schedule. Priorities change as it runs, so its order is that in which coflows completed."""
        for coflows, now, until in _arrivals(self.problem.release):
            self.parts["arrived"][:, coflows] = now
            self.admit(coflows, now)
            for planner in self.planners:
                self._advance(planner, now, until)

        tables = [np.concatenate(planner.rows) for planner in self.planners]
        core = np.repeat(np.arange(len(tables)), [len(table) for table in tables])
        flow, size, start, end = np.concatenate(tables).T
        flow = self.original[flow.astype(np.int64)]
        completion = np.zeros(self.problem.workload.n_coflows)
        np.maximum.at(completion, self.problem.workload.coflow[flow], end)
        return self.problem.result(tied_argsort(completion), flow, core, start, end, size)

    def _advance(self, planner: Planner, now: float, until: float) -> None:
        while now < until and len(planner.live):
            if planner.outdated:
                starts, booked = self.plan(planner, now)
                in_order = starts.argsort(kind="stable")
                planner.starts, planner.booked = starts[in_order], booked[in_order]
            rows, begun, now, planner.outdated = carry_out(
                planner.core, planner.starts, planner.booked, now, until, self.blindly
            )
            planner.starts, planner.booked = planner.starts[begun:], planner.booked[begun:]
            planner.rows.append(rows)
            if self.problem.progress:
                self._sent += rows[:, 1].sum()
                self.problem.report(self._sent / self._total)


def _arrivals(release: Floats) -> Iterator[tuple[Ints, float, float]]:
    """Yield the coflows that arrive together, in input order, with that instant and the next."""
    in_order = tied_argsort(release)
    times = np.sort(release)
    last = np.flatnonzero(np.append(np.diff(times) > TIE * times[1:], True))
    instants = times[last].tolist()
    yield from zip(np.split(in_order, last[:-1] + 1), instants, [*instants[1:], np.inf], strict=True)
