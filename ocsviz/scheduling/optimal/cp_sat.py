"""The CP-SAT model, in whole ticks.

Where a common tick makes all durations whole, the model is exact. Otherwise everything is rounded down. Any
true schedule, with its times rounded down, is then feasible in the model, so the model's bound stays valid.
"""

import math
from collections import defaultdict
from fractions import Fraction
from itertools import combinations
from typing import Any, NamedTuple

import numpy as np
from ortools.sat.python import cp_model

from ocsviz.bounds.alone import counting_bounds
from ocsviz.bounds.pooled import load_matrix, rate_powers
from ocsviz.model import Floats, Ints, Schedule
from ocsviz.scheduling.problem import Problem

_MOST_TICKS = 10**11
_MOST_WEIGHT = 10**7
_EXACT_OBJECTIVE = 2**52  # the solver reports its bound as a float
_DOWN = 1 - 1e-12


class Solution(NamedTuple):
    """Flows in order of start, each flow's core, and a bound on the true optimum."""

    sequence: list[int]
    core: Ints
    bound: float


def solve(problem: Problem, known: Schedule) -> Solution | None:
    """Search for a schedule at least as good as a known one. Return None if time ran out before any."""
    workload, fabric = problem.workload, problem.fabric
    durations = fabric.delta + workload.size[:, None] / fabric.rate_array
    # No optimum leaves everything idle, and none lets one coflow cost more than the whole known schedule.
    in_turn = problem.release.max() + durations.max(axis=1).sum()
    latest = np.minimum(in_turn, problem.release + known.weighted_cct / workload.weight)
    weight, weight_scale = _whole(workload.weight, _MOST_WEIGHT / workload.weight.sum())
    finest = min(_MOST_TICKS, _EXACT_OBJECTIVE / weight.sum()) / latest.max()
    ticks, scale = _whole(np.append(np.minimum(durations, 2 * latest.max()), problem.release), finest)
    length: Any = ticks[: durations.size].reshape(durations.shape).tolist()
    release = ticks[durations.size :].tolist()

    model = cp_model.CpModel()
    earliest = (problem.release + counting_bounds(workload, fabric)) * scale * _DOWN
    horizon = [math.ceil(limit * scale / _DOWN) for limit in latest]
    done = [model.new_int_var(int(low), high, "") for low, high in zip(earliest, horizon, strict=True)]
    starts = [model.new_int_var(release[m], horizon[m], "") for m in workload.coflow]
    chosen = [[model.new_bool_var("") for _ in fabric.rates] for _ in starts]
    circuits: dict[tuple[int, int], list[Any]] = defaultdict(list)
    loads: dict[tuple[int, int, int], list[Any]] = defaultdict(list)
    for f, (m, *ports) in enumerate(zip(workload.coflow, *problem.ports(np.arange(len(starts))), strict=True)):
        model.add_exactly_one(chosen[f])
        model.add(done[m] >= starts[f] + sum(on * n for on, n in zip(chosen[f], length[f], strict=True)))
        for k, on in enumerate(chosen[f]):
            circuit = model.new_optional_fixed_size_interval_var(starts[f], length[f][k], on, "")
            for port in ports:
                circuits[k, port].append(circuit)
                loads[m, k, port].append(on * length[f][k])
    for rivals in circuits.values():
        model.add_no_overlap(rivals)
    for (m, _, _), terms in loads.items():
        model.add(done[m] >= release[m] + sum(terms))
    _add_completion_order(model, done, load_matrix(workload, fabric, rate_powers(fabric)[::2]) * scale * _DOWN)
    for f, k in zip(known.flow, known.core, strict=True):
        model.add_hint(chosen[f][k], True)
    model.minimize(sum(int(w) * end for w, end in zip(weight, done, strict=True)))

    solver = cp_model.CpSolver()
    solver.parameters.max_time_in_seconds = problem.time_limit
    solver.parameters.num_workers = 1  # so that a finished search repeats
    solver.parameters.linearization_level = 0  # the LP relaxation costs more than it prunes
    solver.parameters.catch_sigint_signal = False
    if solver.solve(model) not in (cp_model.OPTIMAL, cp_model.FEASIBLE):
        return None
    core = np.array([[solver.value(on) for on in options].index(1) for options in chosen])
    sequence = sorted(range(len(core)), key=lambda f: (solver.value(starts[f]), length[f][core[f]]))
    bound = (solver.best_objective_bound / scale - weight @ problem.release) / weight_scale
    return Solution(sequence, core, float(bound))


def _add_completion_order(model: cp_model.CpModel, done: list[Any], loads: Floats) -> None:
    """State that a coflow completes no sooner than the pooled load of all before it. This speeds up proofs."""
    before: dict[tuple[int, int], Any] = {}
    for i, j in combinations(range(len(done)), 2):
        before[i, j] = model.new_bool_var("")
        before[j, i] = ~before[i, j]
        model.add(done[i] <= done[j]).only_enforce_if(before[i, j])
        model.add(done[j] <= done[i]).only_enforce_if(before[j, i])
    for column in loads.T:
        users = np.flatnonzero(column).tolist()
        for j in users:
            model.add(done[j] >= int(column[j]) + sum(int(column[i]) * before[i, j] for i in users if i != j))


def _whole(values: Floats, most: float) -> tuple[Ints, float]:
    """Return values times a scale of at most `most`, and the scale: exact if one is, else rounded down."""
    scale = 1
    for value in np.unique(values):
        scale = math.lcm(scale, Fraction(value).limit_denominator(10**6).denominator)
        if scale > most:
            break
    if scale <= most and np.allclose(np.rint(values * scale), values * scale, rtol=1e-14, atol=0):
        return np.rint(values * scale).astype(np.int64), scale
    return np.floor(values * most).astype(np.int64), most
