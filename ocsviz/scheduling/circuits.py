"""The circuit stage: times for one core's flows, which come in priority order."""

from dataclasses import replace
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from ocsviz.model import Floats, Ints
from ocsviz.model.pairs import Pairs
from ocsviz.model.problem import Problem


class CoreCircuits(NamedTuple):
    """One core's circuits, as columns."""

    flow: Ints
    size: Floats
    start: Floats
    end: Floats


def greedy(problem: Problem, flows: Ints, rate: float) -> CoreCircuits:
    """Whenever ports fall idle, start every waiting flow that can start, in priority order."""
    return _start_by_priority(problem, flows, rate)


def guarded(problem: Problem, flows: Ints, rate: float) -> CoreCircuits:
    """Greedy, but a flow also waits while a higher-priority coflow has a flow waiting on either of its ports."""
    return _start_by_priority(problem, flows, rate, guard=True)


def serial(problem: Problem, flows: Ints, rate: float) -> CoreCircuits:
    """One coflow at a time on each core, greedy inside it."""
    return _start_by_priority(problem, flows, rate, one_at_a_time=True)


def serial_list(problem: Problem, flows: Ints, rate: float) -> CoreCircuits:
    """One coflow at a time on each core, each flow as soon as the earlier ones on its two ports have ended."""
    coflow, size = problem.workload.coflow.take(flows), problem.workload.size.take(flows)
    return CoreCircuits(flows, size, *_in_sequence(problem, flows, size, rate, _changes(coflow)[:-1]))


def reservation_table(problem: Problem, flows: Ints, rate: float) -> CoreCircuits:
    """Sunflow as published: coflows reserve ports in order, and a flow is cut short by a reservation."""
    from ocsviz.scheduling.kernels.reservation import reserve_table

    pairs, (edges, release) = _pairs(problem, flows), _coflows(problem, flows)
    demand = (*pairs, problem.n_ports, problem.workload.size.take(flows), edges, release)
    room = 3 * len(flows)
    while not len(rows := reserve_table(*demand, rate, problem.fabric.delta, room)):
        room *= 4
    flow, size, start, end = flows[rows[:, 0].astype(np.int64)], rows[:, 1], rows[:, 2], rows[:, 3]
    if problem.fabric.keeps_circuits:  # each was booked as if it paid δ, so close the gaps
        turn, no_barrier = np.lexsort((end, start)), np.zeros(len(flow), bool)
        start[turn], end[turn] = _in_sequence(problem, flow[turn], size[turn], rate, no_barrier)
    return CoreCircuits(flow, size, start, end)


def _in_sequence(
    problem: Problem, flows: Ints, size: Floats, rate: float, barrier: NDArray[np.bool_]
) -> tuple[Floats, Floats]:
    """Start each circuit once the earlier ones on its ports have ended, or at a `barrier` all earlier ones."""
    from ocsviz.scheduling.kernels.earliest import earliest_times

    release = problem.release.take(problem.workload.coflow.take(flows))
    return earliest_times(*problem.ports(flows), problem.n_ports, *_durations(problem, size, rate), release, barrier)


def _start_by_priority(
    problem: Problem, flows: Ints, rate: float, *, guard: bool = False, one_at_a_time: bool = False
) -> CoreCircuits:
    from ocsviz.scheduling.kernels.greedy import GREEDY, GUARDED, SERIAL, start_by_priority

    edges, release = _coflows(problem, flows)
    turn = np.arange(len(release))
    if not one_at_a_time:
        # By release, and the lowest priority first among equals, which is the cheapest way into the heaps.
        turn = np.lexsort((-turn, release))
    rule, size = SERIAL if one_at_a_time else GUARDED if guard else GREEDY, problem.workload.size.take(flows)
    demand = (*_pairs(problem, flows), problem.n_ports, *_durations(problem, size, rate), edges, release)
    return CoreCircuits(flows, size, *start_by_priority(rule, *demand, turn))


def _durations(problem: Problem, size: Floats, rate: float) -> tuple[Floats, Floats]:
    """Return how long flows hold their ports on a core of this rate: as a rule, and after one on the same pair."""
    alone = replace(problem.fabric, rates=(rate,))
    usual = alone.circuit_time(size, 0)
    return usual, alone.circuit_time(size, 0, kept=True) if alone.keeps_circuits else usual


def _pairs(problem: Problem, flows: Ints) -> Pairs:
    """Return the flows' pairs: numbered as in the whole workload, unless that has many more."""
    known = problem.workload.pairs
    if len(known.ports) > len(flows):
        return problem.pairs(*problem.ports(flows))
    return Pairs(known.of_flow.take(flows), known.ports)


def _coflows(problem: Problem, flows: Ints) -> tuple[Ints, Floats]:
    """Return where each coflow's flows begin and where the last one's end, and each one's release."""
    coflow = problem.workload.coflow.take(flows)
    edges = np.flatnonzero(_changes(coflow))
    return edges, problem.release[coflow[edges[:-1]]]


def _changes(values: Ints) -> NDArray[np.bool_]:
    """Mark the first of each run of equal values, and one place past the end."""
    return np.concatenate(([True], values[1:] != values[:-1], [True]))
