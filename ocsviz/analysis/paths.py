"""Following blockers backwards from a coflow's last circuit, and the who-delays-whom matrix that results."""

from dataclasses import dataclass

import numpy as np

from ocsviz.analysis.rules import rule_of
from ocsviz.analysis.waits import last_circuit
from ocsviz.model import Floats, Ints, Schedule
from ocsviz.model.arrays import sums
from ocsviz.model.limits import TIE


@dataclass(frozen=True, eq=False)
class CriticalPath:
    """The chain of circuits, earliest first, that sets a coflow's CCT, and that CCT split four ways.

    `waiting` has the time on the path of every other coflow, by index. `idle` is the time between its circuits.
    """

    coflow: int
    circuits: Ints
    own_transfer: float
    own_setup: float
    waiting: Floats
    idle: float


def critical_path(plan: Schedule, coflow: int) -> CriticalPath:
    """Return the critical path of the workload's coflow at this index."""
    last = last_circuit(plan, coflow)
    return _Chains(plan, plan.core[last]).path(last)


def delay_matrix(plan: Schedule, coflows: Ints) -> Floats:
    """Return, for each of some coflows, the time that every other coflow takes up of its critical path."""
    lasts = [last_circuit(plan, coflow) for coflow in coflows]
    chains = {core: _Chains(plan, core) for core in set(plan.core[lasts])}
    return np.array([chains[plan.core[last]].path(last).waiting for last in lasts])


class _Chains:
    """For each circuit of one core, the circuit that it waited for last."""

    def __init__(self, plan: Schedule, core: int) -> None:
        own = np.flatnonzero(plan.core == core)
        own = own[np.argsort(plan.start[own], kind="stable")]
        start, end = plan.start[own], np.append(plan.end[own], -np.inf)
        by_ingress, by_egress = _previous(plan.src[own]), _previous(plan.dst[own])
        before = np.where(end[by_ingress] >= end[by_egress], by_ingress, by_egress)
        if rule_of(plan).one_at_a_time:  # a coflow's first circuits wait for the core, not for a port
            by_end = np.argsort(end, kind="stable")
            latest = by_end[np.searchsorted(end[by_end], start * (1 + 4 * TIE), "right") - 1]
            before = np.where(
                (end[latest] > end[before] * (1 + 4 * TIE)) & (latest < np.arange(len(own))), latest, before
            )
        self.plan, self.own, self.before = plan, own, before.tolist()

    def path(self, last: int) -> CriticalPath:
        plan, chain = self.plan, [int((self.own == last).argmax())]
        while self.before[chain[-1]] >= 0:
            chain.append(self.before[chain[-1]])
        coflow = int(plan.coflow[last])
        circuits, since = self.own[chain[::-1]], plan.release[coflow]
        circuits = circuits[(plan.end[circuits] > since) | (circuits == last)]
        start = np.maximum(plan.start[circuits], since)
        spent = np.maximum(np.minimum(plan.end[circuits], np.append(start[1:], np.inf)) - start, 0)
        mine = plan.coflow[circuits] == coflow
        setup = float(np.minimum(spent[mine], plan.fabric.delta).sum())
        waiting = sums(plan.coflow[circuits], spent * ~mine, plan.workload.n_coflows)
        idle = float(plan.cct[coflow] - spent.sum())
        idle = idle if idle > 1e-9 * plan.completion[coflow] else 0.0
        return CriticalPath(coflow, circuits, float(spent[mine].sum()) - setup, setup, waiting, idle)


def _previous(port: Ints) -> Ints:
    """Return the index of the previous entry with the same port, or -1."""
    order = np.argsort(port.astype(np.int16), kind="stable")
    previous = np.full(len(port), -1)
    previous[order[1:]] = np.where(port[order[1:]] == port[order[:-1]], order[:-1], -1)
    return previous
