"""The circuit stage: times for one core's flows, which come in priority order."""

from dataclasses import replace
from typing import NamedTuple

import numpy as np

from ocsviz.model import Floats, Ints
from ocsviz.model.arrays import offsets
from ocsviz.scheduling.closing import close_gaps
from ocsviz.scheduling.problem import Problem


class Circuits(NamedTuple):
    """One core's circuits, as columns."""

    flow: Ints
    size: Floats
    start: Floats
    end: Floats


def greedy(problem: Problem, flows: Ints, rate: float) -> Circuits:
    """Whenever ports fall idle, start every waiting flow that can start, in priority order."""
    batches, release = _coflow_batches(problem, flows)
    # By release, and the lowest priority first among equals, which is the cheapest way into the queues.
    turn = np.lexsort((-batches[:, 0], release))
    return _list_schedule(problem, flows, rate, batches[turn], release[turn], one_at_a_time=False)


def guarded(problem: Problem, flows: Ints, rate: float) -> Circuits:
    """Greedy, but a flow also waits while a higher-priority coflow has a flow waiting on either of its ports."""
    from ocsviz.scheduling.kernels import guarded as loop

    batches, release = _coflow_batches(problem, flows)
    size, first_flow = problem.workload.size[flows], np.append(batches[:, 0], len(flows))
    turn = np.lexsort((-batches[:, 0], release))
    durations = _durations(problem, size, rate)
    times = loop.guarded(*problem.ports(flows), problem.n_ports, *durations, first_flow, release, turn)
    return Circuits(flows, size, *times)


def serial(problem: Problem, flows: Ints, rate: float) -> Circuits:
    """One coflow at a time on each core, greedy inside it."""
    return _list_schedule(problem, flows, rate, *_coflow_batches(problem, flows), one_at_a_time=True)


def serial_list(problem: Problem, flows: Ints, rate: float) -> Circuits:
    """One coflow at a time on each core, each flow as soon as the earlier ones on its two ports have ended."""
    from ocsviz.scheduling.kernels.in_turn import in_turn

    coflow, size = problem.workload.coflow[flows], problem.workload.size[flows]
    release, opens_coflow = problem.release[coflow], np.diff(coflow, prepend=-1) != 0
    times = in_turn(*problem.ports(flows), problem.n_ports, *_durations(problem, size, rate), release, opens_coflow)
    return Circuits(flows, size, *times)


def reservation_table(problem: Problem, flows: Ints, rate: float) -> Circuits:
    """Sunflow as published: coflows reserve ports in order, and a flow is cut short by a reservation."""
    from ocsviz.scheduling.kernels.reservation import reserve_table

    arguments = (*problem.ports(flows), problem.workload.size[flows], problem.n_ports)
    batches, release = _coflow_batches(problem, flows)
    room = 3 * len(flows)
    while not len(rows := reserve_table(*arguments, batches, release, rate, problem.fabric.delta, room)):
        room *= 4
    flow, size, start, end = flows[rows[:, 0].astype(np.int64)], rows[:, 1], rows[:, 2], rows[:, 3]
    core = np.full(len(flow), problem.fabric.rates.index(rate))  # cores differ in nothing but their rate
    return Circuits(flow, size, *close_gaps(problem, flow, core, start, end, size))


def _durations(problem: Problem, size: Floats, rate: float) -> tuple[Floats, Floats]:
    """Return how long flows hold their ports on a core of this rate: as a rule, and after one on the same pair."""
    core = replace(problem.fabric, rates=(rate,))
    return core.circuit_time(size, 0), core.circuit_time(size, 0, kept=True)


def _coflow_batches(problem: Problem, flows: Ints) -> tuple[Ints, Floats]:
    """Return where each coflow's flows begin and end, and its release."""
    coflow = problem.workload.coflow[flows]
    first = np.flatnonzero(np.diff(coflow, prepend=-1))
    return np.column_stack([first, np.append(first[1:], len(flows))]), problem.release[coflow[first]]


def _list_schedule(
    problem: Problem, flows: Ints, rate: float, batches: Ints, release: Floats, *, one_at_a_time: bool
) -> Circuits:
    from ocsviz.scheduling.kernels import greedy as loop

    src, dst = problem.ports(flows)
    pair, degree = problem.pairs(src, dst)
    size = problem.workload.size[flows]
    durations = _durations(problem, size, rate)
    start, end = loop.greedy(src, dst, pair, *durations, offsets(degree), batches, release, one_at_a_time)
    return Circuits(flows, size, start, end)
