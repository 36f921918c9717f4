"""Following blockers backwards from a coflow's last circuit, and the who-delays-whom matrix that results."""

from dataclasses import dataclass

import numpy as np

from ocsviz.analysis.rules import slack
from ocsviz.analysis.waits import last_circuit
from ocsviz.model import Floats, Ints, Schedule
from ocsviz.model.arrays import sums
from ocsviz.scheduling.algorithms import traits_of


@dataclass(frozen=True, eq=False)
class CriticalPath:
    """The chain of circuits, earliest first, that sets a coflow's CCT, and that CCT split four ways.

    `waiting` has the time on the path of every other coflow, by index. `idle` is the time between its circuits,
    of which `before_arrival` passes before the coflow of the next one has arrived.
    """

    coflow: int
    circuits: Ints
    own_transfer: float
    own_setup: float
    waiting: Floats
    idle: float
    before_arrival: float = 0.0


def critical_path(plan: Schedule, coflow: int) -> CriticalPath:
    """Return the critical path of the workload's coflow at this index.

    It is empty if the schedule is faulty and leaves that coflow out.
    """
    return _paths(plan, [coflow])[0]


def delay_matrix(plan: Schedule, coflows: Ints) -> Floats:
    """Return, for each of some coflows, the time that every other coflow takes up of its critical path."""
    return np.array([path.waiting for path in _paths(plan, list(coflows))])


def _paths(plan: Schedule, coflows: list[int]) -> list[CriticalPath]:
    served = np.bincount(plan.coflow, minlength=plan.workload.n_coflows) > 0
    lasts = {coflow: last_circuit(plan, coflow) for coflow in coflows if served[coflow]}
    chains = {core: _Chains(plan, core) for core in {plan.core[last] for last in lasts.values()}}
    paths = {coflow: chains[plan.core[last]].path(last) for coflow, last in lasts.items()}
    nothing = (np.zeros(0, np.int64), 0.0, 0.0, np.zeros(plan.workload.n_coflows), 0.0)
    return [paths.get(coflow) or CriticalPath(coflow, *nothing) for coflow in coflows]


class _Chains:
    """For each circuit of one core, the circuit that it waited for last."""

    def __init__(self, plan: Schedule, core: int) -> None:
        own = np.flatnonzero(plan.core == core)
        own = own[np.argsort(plan.start[own], kind="stable")]
        start, end = plan.start[own], np.append(plan.end[own], -np.inf)  # index -1 is "no circuit"
        by_end = np.argsort(end[:-1], kind="stable")
        by_ingress, by_egress = _previous(plan.src[own], by_end), _previous(plan.dst[own], by_end)
        before = np.where(end[by_ingress] >= end[by_egress], by_ingress, by_egress)
        if traits_of(plan).one_at_a_time:  # a coflow's first circuits wait for the core, not for a port
            latest = np.append(by_end, -1)[np.searchsorted(end[by_end], start + slack(plan, start), "right") - 1]
            ends_later = end[latest] > end[before] + slack(plan, start)
            before = np.where(ends_later & (latest < np.arange(len(own))), latest, before)
        self.plan, self.own, self.before = plan, own, before.tolist()

    def path(self, last: int) -> CriticalPath:
        plan, chain = self.plan, [int((self.own == last).argmax())]
        while self.before[chain[-1]] >= 0:
            chain.append(self.before[chain[-1]])
        coflow = int(plan.coflow[last])
        circuits, since = self.own[chain[::-1]], plan.release[coflow]
        circuits = circuits[(plan.end[circuits] > since) | (circuits == last)]
        # In a faulty schedule circuits overlap or start too early, so each counts only until the next one starts.
        done = plan.completion[coflow]
        start = np.clip(plan.start[circuits], since, done)
        end = np.clip(plan.end[circuits], start, np.append(start[1:], done))
        spent, mine = end - start, plan.coflow[circuits] == coflow
        setup = float(np.minimum(spent, plan.setup[circuits])[mine].sum())
        waiting = sums(plan.coflow[circuits], spent * ~mine, plan.workload.n_coflows)
        free = np.append(since, end[:-1])
        gaps = np.where(start - free > slack(plan, start), start - free, 0)
        early = np.clip(plan.release[plan.coflow[circuits]] - free, 0, gaps)
        transfer = float(spent[mine].sum()) - setup
        return CriticalPath(coflow, circuits, transfer, setup, waiting, float(gaps.sum()), float(early.sum()))


def _previous(port: Ints, by_end: Ints) -> Ints:
    """Return, of the earlier entries with the same port, the one that ends last, or -1.

    That is the entry just before, unless the schedule is faulty. `by_end` lists the entries by rising end.
    """
    order, place = np.argsort(port.astype(np.int16), kind="stable"), np.empty(len(port), np.int64)
    place[by_end] = np.arange(len(port))
    # Each port's places are lifted above those of the port before, so that one running maximum serves all.
    lift = port[order].astype(np.int64) * len(port)
    latest = by_end[np.maximum.accumulate(place[order] + lift) - lift]
    previous = np.full(len(port), -1)
    previous[order[1:]] = np.where(lift[1:] == lift[:-1], latest[:-1], -1)
    return previous
