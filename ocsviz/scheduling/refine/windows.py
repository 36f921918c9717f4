"""The search: a window slides along the coflow order, is annealed, and has its first third booked for good."""

from typing import NamedTuple

import numpy as np

from ocsviz.model import Floats, Ints, Schedule
from ocsviz.model.arrays import offsets
from ocsviz.model.problem import Problem, flow_priority
from ocsviz.scheduling.refine.outlook import Outlook
from ocsviz.scheduling.sequencing import close_gaps

_WINDOW_FLOWS, _WINDOW_COFLOWS = 120, 10
_GAPS = 24  # kept per machine
_GAP_REUSE = 0.85
_HEAT = 0.01  # the first temperature, as a share of a typical weight times a typical duration
_COOLING = 0.2  # the last temperature, as a share of the first


class _Window(NamedTuple):
    """Places in the coflow order: `first` to `last` are searched, and those before `settled` then booked."""

    first: int
    settled: int
    last: int


def search_windows(problem: Problem, order: Ints, bookings: int, rng: np.random.Generator) -> Schedule:
    """Return the schedule found from this coflow order, within a budget counted in flows booked."""
    windows = _windows(problem.workload.widths[order])
    search = _Search(problem, order, rng)
    shares = search.importance(windows)
    for window, share, done in zip(windows, shares, np.cumsum(shares), strict=True):
        search.settle(window, int(share * bookings))
        problem.report(done)
    flows = np.arange(problem.workload.n_flows)
    completion_order = order[np.argsort(search.done[order], kind="stable")]
    times = close_gaps(problem, flows, search.core, search.span[:, 0], search.span[:, 1])
    return problem.result(completion_order, flows, search.core, *times)


def _windows(widths: Ints) -> list[_Window]:
    edges, windows, first = offsets(widths), [], 0
    while first < len(widths):
        fitting = int(np.searchsorted(edges, edges[first] + _WINDOW_FLOWS, "right")) - 1
        last = fitting if fitting == len(widths) else max(first + 1, min(fitting, first + _WINDOW_COFLOWS))
        settled = last if last == len(widths) else first + max(1, (last - first) // 3)
        windows.append(_Window(first, settled, last))
        first = settled
    return windows


class _Search:
    """The list of flows, and what has been booked of it."""

    def __init__(self, problem: Problem, order: Ints, rng: np.random.Generator) -> None:
        workload, fabric = problem.workload, problem.fabric
        self.problem, self.order, self.outlook = problem, order, Outlook(problem)
        self.flows, self.edges = flow_priority(workload, order), offsets(workload.widths[order])
        self.core, self.span = np.full(workload.n_flows, -1), np.zeros((workload.n_flows, 2))
        self.done = problem.release.copy()
        # With arrivals, a port has a gap between any two of its coflows.
        room = _GAPS + (min(np.bincount(workload.incidence.port).max(), 1000) if self.done.any() else 0)
        self.gaps = np.zeros((fabric.n_cores, problem.n_ports, room, 2))
        self.gaps[:, :, 0, 1] = np.inf
        self.counts = np.ones((fabric.n_cores, problem.n_ports), np.int64)
        self.used = np.zeros((fabric.n_cores, problem.n_ports))
        self.shortest = fabric.circuit_times(workload.size.min(keepdims=True)).min() * (1 - 1e-9)
        self.random_state = rng.integers(2**62, size=1)

    def importance(self, windows: list[_Window]) -> Floats:
        """Return each window's share of the effort, which grows with its flows and with its cost."""
        workload = self.problem.workload
        busy = np.cumsum(workload.incidence.peak(self.outlook.loads[:, 0])[self.order])
        cost = workload.weight[self.order] * busy
        shares = [(self.edges[last] - self.edges[first]) * cost[first:last].sum() ** 0.5 for first, _, last in windows]
        return np.array(shares) / sum(shares)

    def settle(self, window: _Window, budget: int) -> None:
        """Anneal a window, on arrays of its own ports and flows alone, and book its settled part."""
        from ocsviz.scheduling.kernels.anneal import Effort, Goal, anneal
        from ocsviz.scheduling.kernels.packing import ALL_CORES, Demand, Discount, Machines, pack, time_used

        workload, fabric = self.problem.workload, self.problem.fabric
        low, middle, high = self.edges[list(window)]
        flows = self.flows[low:high].copy()
        coflows, coflow = np.unique(workload.coflow[flows], return_inverse=True)
        own, ports = np.unique(np.column_stack(self.problem.ports(flows)), return_inverse=True)
        durations = fabric.circuit_times(workload.size[flows])
        times = np.column_stack([durations, self.problem.release[coflows][coflow]])
        demand, discount = Demand(coflow, ports, times, self.shortest), Discount(_GAP_REUSE, fabric.delta / 2)
        turn, core, span = np.arange(len(flows)), self.core[flows], np.zeros((len(flows), 2))

        def machines() -> Machines:
            return Machines(self.gaps[:, own].reshape(-1, *self.gaps.shape[2:]).copy(), self.counts[:, own].flatten())

        def book(count: int) -> Machines:
            booked, used = machines(), np.zeros(fabric.n_cores * len(own))
            pack(turn[:count], ALL_CORES, demand, booked, core, span)
            time_used(ALL_CORES, fabric.n_cores, booked, discount, used)
            self.used[:, own] = used.reshape(fabric.n_cores, -1)
            return booked

        book(len(flows))
        prices = self.outlook.prices(self.order[window.last :], self.used)[:, own].flatten()
        goal = Goal(workload.weight[coflows], self.done[coflows], prices, discount)
        heat = _HEAT * goal.weight.mean() * np.median(durations)
        anneal(turn, core, demand, machines(), goal, Effort(heat, _COOLING, budget, self.random_state))

        gaps, counts = book(middle - low)
        self.gaps[:, own] = gaps.reshape(fabric.n_cores, len(own), -1, 2)
        self.counts[:, own] = counts.reshape(fabric.n_cores, -1)
        self.flows[low:high], self.core[flows], self.span[flows] = flows[turn], core, span
        booked = turn[: middle - low]
        np.maximum.at(self.done, coflows[coflow[booked]], span[booked, 1])
