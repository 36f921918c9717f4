"""Simulated annealing over one window's list of flows and their cores.

The search sweeps along the list, and each move changes only the list from the sweep's place on. So only that
suffix is booked again, and only on the cores that the move touches. See `packing` for the arrays.
"""

from typing import NamedTuple

import numpy as np

from ocsviz.model import Floats, Ints
from ocsviz.scheduling.kernels import kernel, wide
from ocsviz.scheduling.kernels.packing import (
    ALL_CORES,
    ANY_CORE,
    Demand,
    Discount,
    Machines,
    copy_gaps,
    pack,
    time_used,
)

_OVERHEAD = 20  # the cost of judging a move, in bookings
_PULL, _OVERTAKE, _TRADE, _MOVE, _BLOCK = 20, 50, 76, 92, 98  # the moves' cumulative percentages


class Goal(NamedTuple):
    """What the search minimises.

    That is the window's completion times by their `weight`, none before `done`, plus each machine's used time at its
    price, which stands for the harm to later coflows.
    """

    weight: Floats
    done: Floats
    prices: Floats
    discount: Discount


class Effort(NamedTuple):
    """How to search: at a temperature that falls from `heat` to the share `cooling` of it, over `budget` bookings."""

    heat: float
    cooling: float
    budget: int
    random_state: Ints


@kernel
def _draw(state: Ints, count: int) -> int:
    """Return a random number in range(count), from a linear congruential generator."""
    state[0] = state[0] * 6364136223846793005 + 1442695040888963407
    return int(((state[0] >> 33) & 0x7FFFFFFF) * count >> 31)


@kernel
def _rival(flows: Ints, at: int, k: int, side: int, ports: Ints, core: Ints, state: Ints) -> int:
    """Return the place of a random later flow on core k that shares a port with the flow at `at`, or -1."""
    n_later = len(flows) - at - 1
    offset = _draw(state, n_later)
    for step in range(offset, offset + n_later):
        place = at + 1 + (step if step < n_later else step - n_later)
        if ports[flows[place], side] == ports[flows[at], side] and core[flows[place]] == k:
            return place
    return -1


@kernel
def _propose(flows: Ints, at: int, core: Ints, demand: Demand, slack: Floats, state: Ints, spare: Ints) -> int:
    """Change ``flows[at:]`` and their cores. Return the bit mask of the cores touched."""
    coflow, ports, n_cores = demand.coflow, demand.ports, demand.times.shape[1] - 1
    f, kind, side, n_left = flows[at], _draw(state, 100), _draw(state, 2), len(flows) - at
    other_core = (core[f] + 1 + _draw(state, n_cores - 1)) % n_cores
    if kind < _PULL:  # pull forward a flow that ends late in its coflow, perhaps onto another core
        place = at + _draw(state, n_left)
        for _ in range(12):
            rival = at + _draw(state, n_left)
            place = rival if slack[flows[rival]] < slack[flows[place]] else place
        g = flows[place]
        for p in range(place, at, -1):
            flows[p] = flows[p - 1]
        flows[at], was = g, core[g]
        core[g] = _draw(state, n_cores) if side else was
        return 1 << was | 1 << core[g]
    if kind < _OVERTAKE:  # let a rival for the same port go first
        place = _rival(flows, at, core[f], side, ports, core, state)
        if place < 0:
            return 0
        flows[at], flows[place] = flows[place], f
        return 1 << core[f]
    if kind < _TRADE:  # trade cores with a flow on the same port
        place = _rival(flows, at, other_core, side, ports, core, state)
        if place < 0:
            return 0
        g = flows[place]
        core[f], core[g] = other_core, core[f]
        if _draw(state, 2):
            flows[at], flows[place] = g, f
        return 1 << core[f] | 1 << core[g]
    if kind < _MOVE:  # move to another core
        was, core[f] = core[f], other_core
        return 1 << was | 1 << other_core
    # Pull forward a coflow, or its flows on one port, and let them choose cores; or put this coflow last.
    last, whole = kind >= _BLOCK, _draw(state, 3) == 0
    g = f if last else flows[at + _draw(state, n_left)]
    kept, n_spare = at, 0
    for p in range(at, len(flows)):
        h = flows[p]
        chosen = coflow[h] == coflow[g] and (last or whole or ports[h, side] == ports[g, side])
        if chosen:
            core[h] = ANY_CORE
        if chosen != last:
            flows[kept] = h
            kept += 1
        else:
            spare[n_spare] = h
            n_spare += 1
    for p in range(n_spare):
        flows[kept + p] = spare[p]
    return ALL_CORES


@kernel
def anneal(flows: Ints, core: Ints, demand: Demand, machines: Machines, goal: Goal, effort: Effort) -> None:
    """Improve `flows` and `core` in place. The machines stay as they are."""
    (weight, done, prices, discount), (heat, cooling, budget, state) = goal, effort
    coflow, (gaps, counts) = demand.coflow, machines
    n, n_cores = len(flows), demand.times.shape[1] - 1
    n_ports = len(counts) // n_cores
    # `base` has the flows before the sweep's place booked, and `trial` those of the move being judged as well.
    base, trial = Machines(gaps.copy(), counts.copy()), Machines(gaps.copy(), counts.copy())
    new_flows, new_core, spare = flows.copy(), core.copy(), flows.copy()
    now_flows, now_core = flows.copy(), core.copy()
    span, new_span, slack = np.zeros((n, 2)), np.zeros((n, 2)), np.zeros(n)
    used, new_used, finish = np.zeros(len(counts)), np.zeros(len(counts)), done.copy()
    cost, best, spent, at = np.inf, np.inf, 0, wide(0)
    every = wide(ALL_CORES)
    stride = 1 + n * n * 4 // (budget + 1)  # a window too wide for its budget is swept in longer steps

    while spent < budget:
        cores = every if cost == np.inf else _propose(new_flows, at, new_core, demand, slack, state, spare)
        spent += 1
        if cores:
            copy_gaps(cores, n_cores, base, trial)
            spent += pack(new_flows[at:], cores, demand, trial, new_core, new_span)
            spent += _OVERHEAD + n // 16 + n_ports // 4
            time_used(cores, n_cores, trial, discount, new_used)
            for m in range(len(done)):
                finish[m] = done[m]
            for f in range(n):
                finish[coflow[f]] = max(finish[coflow[f]], new_span[f, 1])
            new_cost = 0.0
            for m in range(len(done)):
                new_cost += weight[m] * finish[m]
            for m in range(len(used)):
                new_cost += prices[m] * new_used[m]

            luck = -np.log((_draw(state, 1 << 20) + 1) / (1 << 20))
            if new_cost <= cost + heat * cooling ** (spent / budget) * luck or cost == np.inf:
                cost = new_cost
                for f in range(n):
                    now_flows[f], now_core[f], span[f, 1] = new_flows[f], new_core[f], new_span[f, 1]
                    slack[f] = finish[coflow[f]] - span[f, 1]
                for m in range(len(used)):
                    used[m] = new_used[m]
                if cost < best:
                    best = cost
                    for f in range(n):
                        flows[f], core[f] = now_flows[f], now_core[f]
            else:
                for f in range(n):
                    new_flows[f], new_core[f], new_span[f, 1] = now_flows[f], now_core[f], span[f, 1]
                for m in range(len(used)):
                    new_used[m] = used[m]

        step = 1 + _draw(state, stride)
        if at + step < n:
            pack(now_flows[at : at + step], every, demand, base, now_core, span)
            at += step
        else:
            copy_gaps(every, n_cores, machines, base)
            at = wide(0)
