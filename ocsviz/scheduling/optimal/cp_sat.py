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

from ocsviz.bounds.alone import alone_bounds, counting_bounds
from ocsviz.bounds.pooled import charged_setups, load_matrix, rate_powers
from ocsviz.model import Floats, Ints, Schedule
from ocsviz.model.problem import Problem
from ocsviz.model.schedule import OUT_OF_TIME, ROUNDED

_MOST_TICKS = 10**11
_MOST_WEIGHT = 10**7
_EXACT_OBJECTIVE = 2**52  # the solver reports its bound as a float
_DOWN = 1 - 1e-12


class Solution(NamedTuple):
    """Flows in order of start, each flow's core, and a bound on the true optimum."""

    sequence: Ints
    core: Ints
    bound: float


def solve(problem: Problem, known: Schedule) -> tuple[Solution | None, str]:
    """Search for a schedule at least as good as a known one.

    Return it, or None if the search found none, and the `Proof.cause` of any gap that remains.
    """
    model = _Model(problem, known)
    solver = cp_model.CpSolver()
    solver.parameters.max_time_in_seconds = problem.time_limit
    solver.parameters.num_workers = 1  # so that a finished search repeats
    solver.parameters.linearization_level = 0  # the LP relaxation costs more than it prunes
    solver.parameters.catch_sigint_signal = False
    status = solver.solve(model.model)
    cause = OUT_OF_TIME if status in (cp_model.FEASIBLE, cp_model.UNKNOWN) else ROUNDED
    return model.solution(solver) if status in (cp_model.OPTIMAL, cp_model.FEASIBLE) else None, cause


class _Model:
    """Each flow's start and core, and each coflow's completion.

    On a fabric that keeps circuits up, a flow may instead continue the circuit of another on its pair. It then holds
    its ports from that one's end, also while it waits for its release, so that nothing comes between the two.
    """

    def __init__(self, problem: Problem, known: Schedule) -> None:
        workload, fabric = problem.workload, problem.fabric
        self.problem, self.model = problem, cp_model.CpModel()
        self.ports = np.column_stack(problem.ports(np.arange(workload.n_flows))).tolist()
        # Per flow, the others whose circuit it could continue.
        self.twins = [
            [g for g, other in enumerate(self.ports) if fabric.keeps_circuits and other == own and g != f]
            for f, own in enumerate(self.ports)
        ]
        latest = self._count_in_ticks(known)
        earliest = (problem.release + _after_release(problem)) * self.scale * _DOWN
        self.horizon = [math.ceil(limit * self.scale / _DOWN) for limit in latest]
        self.done = [
            self.model.new_int_var(int(low), high, "") for low, high in zip(earliest, self.horizon, strict=True)
        ]
        self.starts = [
            self.model.new_int_var(0 if twins else self.release[m], self.horizon[m], "")
            for m, twins in zip(workload.coflow, self.twins, strict=True)
        ]
        self.chosen = [[self.model.new_bool_var("") for _ in fabric.rates] for _ in self.starts]
        self.ends = {
            f: self.model.new_int_var(0, self.horizon[m], "") for f, m in enumerate(workload.coflow) if self.twins[f]
        }
        self.continues = {(f, g): self.model.new_bool_var("") for f in self.ends for g in self.twins[f]}
        self._add_circuits()
        loads = load_matrix(workload, fabric, rate_powers(fabric)[::2], setup=charged_setups(workload, fabric))
        _add_completion_order(self.model, self.done, loads * self.scale * _DOWN)
        for f, k in zip(known.flow, known.core, strict=True):
            self.model.add_hint(self.chosen[f][k], True)
        self.model.minimize(sum(int(w) * end for w, end in zip(self.weight, self.done, strict=True)))

    def _count_in_ticks(self, known: Schedule) -> Floats:
        """Make weights, releases and durations whole. Return the latest that each coflow completes in an optimum."""
        workload, fabric, release = self.problem.workload, self.problem.fabric, self.problem.release
        has_twin = np.array([bool(twins) for twins in self.twins])
        durations = np.stack([fabric.circuit_times(workload.size), fabric.circuit_times(workload.size, has_twin)])
        # No optimum leaves everything idle, and none lets one coflow cost more than the whole known schedule.
        one_by_one = release.max() + durations[0].max(axis=1).sum()
        latest = np.minimum(one_by_one, release + known.weighted_cct / workload.weight)
        self.weight, self.weight_scale = _whole(workload.weight, _MOST_WEIGHT / workload.weight.sum())
        finest = min(_MOST_TICKS, _EXACT_OBJECTIVE / self.weight.sum()) / latest.max()
        ticks, self.scale = _whole(np.append(np.minimum(durations, 2 * latest.max()), release), finest)
        lengths: Any = ticks[: durations.size].reshape(durations.shape).tolist()
        self.length, self.least_length = lengths  # per flow and core: with set-up, and without if it can be
        self.release = ticks[durations.size :].tolist()
        return latest

    def _on_chosen_core(self, f: int, lengths: list[list[int]]) -> Any:
        return sum(on * length for on, length in zip(self.chosen[f], lengths[f], strict=True))

    def _add_circuits(self) -> None:
        model = self.model
        circuits: dict[tuple[int, int], list[Any]] = defaultdict(list)
        loads: dict[tuple[int, int, int], list[Any]] = defaultdict(list)
        for f, m in enumerate(self.problem.workload.coflow):
            model.add_exactly_one(self.chosen[f])
            held = self._add_continuing(f, m) if self.twins[f] else self._add_plain(f, m)
            for k, on in enumerate(self.chosen[f]):
                for port in self.ports[f]:
                    circuits[k, port].append(held[k])
                    loads[m, k, port].append(on * self.least_length[f][k])
        for rivals in circuits.values():
            model.add_no_overlap(rivals)
        for (m, _, _), terms in loads.items():
            model.add(self.done[m] >= self.release[m] + sum(terms))

    def _add_plain(self, f: int, m: int) -> list[Any]:
        """Add a flow of coflow m that needs its set-up, and return its interval on each core."""
        self.model.add(self.done[m] >= self.starts[f] + self._on_chosen_core(f, self.length))
        return [
            self.model.new_optional_fixed_size_interval_var(self.starts[f], length, on, "")
            for on, length in zip(self.chosen[f], self.length[f], strict=True)
        ]

    def _add_continuing(self, f: int, m: int) -> list[Any]:
        """Add a flow of coflow m that may continue another's circuit, and return its interval on each core."""
        model, start, end = self.model, self.starts[f], self.ends[f]
        sets_up, length = model.new_bool_var(""), model.new_int_var(min(self.least_length[f]), self.horizon[m], "")
        model.add_exactly_one([sets_up, *(self.continues[f, g] for g in self.twins[f])])
        model.add_at_most_one(self.continues[g, f] for g in self.twins[f])
        model.add(end == start + length)
        model.add(self.done[m] >= end)
        model.add(start >= self.release[m]).only_enforce_if(sets_up)
        model.add(length == self._on_chosen_core(f, self.length)).only_enforce_if(sets_up)
        model.add(length >= self._on_chosen_core(f, self.least_length))
        model.add(end >= self.release[m] + self._on_chosen_core(f, self.least_length))
        for g in self.twins[f]:
            model.add(start == self.ends[g]).only_enforce_if(self.continues[f, g])
            for own, other in zip(self.chosen[f], self.chosen[g], strict=True):
                model.add(own == other).only_enforce_if(self.continues[f, g])
        return [model.new_optional_interval_var(start, length, end, on, "") for on in self.chosen[f]]

    def solution(self, solver: cp_model.CpSolver) -> Solution:
        """Read the solver's best schedule and its bound."""
        core = np.array([[solver.value(on) for on in options].index(1) for options in self.chosen])
        starts = [solver.value(start) for start in self.starts]
        ends = [
            solver.value(self.ends[f]) if self.twins[f] else starts[f] + self.length[f][k] for f, k in enumerate(core)
        ]
        bound = (solver.best_objective_bound / self.scale - self.weight @ self.problem.release) / self.weight_scale
        return Solution(np.lexsort((ends, starts)), core, float(bound))


def _after_release(problem: Problem) -> Floats:
    """Return a bound on each coflow's CCT."""
    workload, fabric = problem.workload, problem.fabric
    return (
        alone_bounds(workload, fabric, problem.release) if fabric.keeps_circuits else counting_bounds(workload, fabric)
    )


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
