"""Algorithm 1's decisions, one step at a time, as the real scheduler made them."""

from dataclasses import dataclass
from typing import NamedTuple

import numpy as np
import pandas as pd

from ocsviz.analysis.rules import slack
from ocsviz.bounds.paper import global_bounds, rho
from ocsviz.model import Fabric, Floats, Ints, Schedule, Workload
from ocsviz.model.problem import Problem, flow_priority
from ocsviz.model.readings import PSEUDOCODE
from ocsviz.scheduling.assignments import least_bound
from ocsviz.scheduling.orders import scores
from ocsviz.scheduling.run import run

PHASES = ("score", "sort", "assign", "scan", "done")
OUTCOMES = (
    "starts",
    "waits: ingress held",
    "waits: egress held",
    "waits: both held",
    "waits: a higher priority is waiting",
)
STARTS, GIVES_WAY = 0, 4


class Step(NamedTuple):
    """A phase, and which of its steps: for ``assign`` a flow's place in priority, for ``scan`` an instant's."""

    phase: str
    at: int


@dataclass(frozen=True, eq=False)
class Walkthrough:
    """A recorded run.

    Attributes
    ----------
    flows, circuits
        The flows in priority order, and the circuit of each.
    candidates
        For each of those flows, every core's bound if the flow went there.
    instants, instant_cores
        Each time that a core scans its waiting flows, in order.
    """

    plan: Schedule
    scores: Floats
    flows: Ints
    circuits: Ints
    candidates: Floats
    instants: Floats
    instant_cores: Ints

    def first_step(self, phase: str) -> int:
        counts = (1, 1, len(self.flows), len(self.instants))
        return sum(counts[: PHASES.index(phase)])

    def __len__(self) -> int:
        return self.first_step("done") + 1

    def step(self, number: int) -> Step:
        phase = next(phase for phase in reversed(PHASES) if self.first_step(phase) <= number)
        return Step(phase, number - self.first_step(phase))

    def score_table(self) -> pd.DataFrame:
        """Return a row per coflow, in input order: ``coflow, weight, rho, bound, score``."""
        workload = self.plan.workload
        bound = global_bounds(workload, self.plan.fabric)
        columns = (workload.coflow_labels, workload.weight, rho(workload), bound, self.scores)
        return pd.DataFrame(dict(zip(("coflow", "weight", "rho", "bound", "score"), columns, strict=True)))

    def not_yet_started(self, instant: int) -> Ints:
        """Return the circuits that start after a scan. Cores that scan at the same time go in turn."""
        plan, now = self.plan, self.instants[instant]
        before, after = now - slack(plan, now), now + slack(plan, now)
        scanned = np.zeros(plan.fabric.n_cores, bool)
        scanned[self.instant_cores[: instant + 1][self.instants[: instant + 1] >= before]] = True
        return np.flatnonzero(np.where(scanned[plan.core], plan.start > after, plan.start >= before))

    def scan(self, instant: int) -> tuple[Ints, Ints]:
        """Return the circuits still to start at an instant, in priority order, and each's index in `OUTCOMES`."""
        plan, now = self.plan, self.instants[instant]
        own = self.circuits[plan.core[self.circuits] == self.instant_cores[instant]]
        before, after = now - slack(plan, now), now + slack(plan, now)
        begun = plan.start[own] < before
        waiting = own[~begun & (plan.release[plan.coflow[own]] <= after)]
        starts, place = plan.start[waiting] <= after, np.arange(len(waiting))
        outcome = np.zeros(len(waiting), np.int64)
        for bit, port in ((1, plan.src), (2, plan.dst)):
            taken_at = np.full(port.max() + 1, len(waiting))  # the place in the scan from which a port is held
            taken_at[port[own[begun & (plan.end[own] > after)]]] = -1
            taken_at[port[waiting[starts]]] = place[starts]
            outcome += bit * (taken_at[port[waiting]] < place)
        outcome[~starts & (outcome == STARTS)] = GIVES_WAY
        return waiting, outcome

    def gives_way_to(self, waiting: Ints, circuit: int) -> int:
        """Return the first of a scan's circuits to share a port with one whose outcome is `GIVES_WAY`."""
        plan = self.plan
        return int(
            waiting[((plan.src[waiting] == plan.src[circuit]) | (plan.dst[waiting] == plan.dst[circuit])).argmax()]
        )


def walkthrough(
    workload: Workload, fabric: Fabric, *, use_arrivals: bool = False, reading: str = PSEUDOCODE
) -> Walkthrough:
    """Run Algorithm 1 under a reading of the paper, and record its decisions."""
    return walkthrough_of(Problem(workload, fabric, use_arrivals=use_arrivals, reading=reading))


def walkthrough_of(problem: Problem) -> Walkthrough:
    """Return a problem's `walkthrough`."""
    workload, fabric, plan = problem.workload, problem.fabric, run(problem, "paper")
    flows = flow_priority(workload, plan.order)
    candidates = np.zeros((len(flows), fabric.n_cores))
    least_bound(problem, flows, fabric.delta, record=candidates)
    circuits = np.argsort(plan.flow)[flows]
    times = [_scan_times(plan, np.flatnonzero(plan.core == core)) for core in range(fabric.n_cores)]
    cores = np.repeat(np.arange(fabric.n_cores), [len(each) for each in times])
    turn = np.argsort(np.concatenate(times), kind="stable")
    return Walkthrough(plan, scores(problem), flows, circuits, candidates, np.concatenate(times)[turn], cores[turn])


def _scan_times(plan: Schedule, own: Ints) -> Floats:
    """Return the releases and the ends of circuits, where some flow of this core is waiting."""
    release = np.sort(plan.release[plan.coflow[own]])
    times = np.unique(np.append(release, plan.end[own]))
    times = times[np.diff(times, append=np.inf) > slack(plan, times)]
    begun = np.searchsorted(np.sort(plan.start[own]), times - slack(plan, times))
    return times[np.searchsorted(release, times + slack(plan, times), "right") > begun]
