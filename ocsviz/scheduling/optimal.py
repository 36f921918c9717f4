"""`optimal`: the best whole-flow schedule, by CP-SAT.

CP-SAT needs whole numbers. Where a common tick makes all durations whole, the model is exact. Otherwise they
are rounded down, which only relaxes it, so its bound stays valid. Either way the solver's sequence is timed
again with the true durations, so the schedule is feasible, and is called optimal only if it meets the bound.
"""

import math
from dataclasses import replace
from fractions import Fraction
from typing import Any

import numpy as np

from ocsviz.bounds import lower_bound
from ocsviz.bounds.alone import counting_bounds
from ocsviz.model import Floats, Ints, Proof, Schedule, TooLargeError
from ocsviz.scheduling.problem import Problem
from ocsviz.scheduling.refine import refine
from ocsviz.scheduling.stages import ASSIGNMENTS, Stages

MAX_FLOWS = 60
_MOST_TICKS = 10**11
_EXACT_OBJECTIVE = 2**52  # the solver reports its bound as a float
_PROVEN = 1e-9


def optimal(problem: Problem) -> Schedule:
    """Return the best schedule found within the time limit, with its `Proof`."""
    workload = problem.workload
    if workload.n_flows > MAX_FLOWS:
        raise TooLargeError(
            f"optimal takes at most {MAX_FLOWS} flows, and this workload has {workload.n_flows:,}. "
            "Use refine, or fewer coflows or ports."
        )
    quiet = replace(problem, progress=None)
    heuristics = [Stages("wspt", rule, "greedy")(quiet) for rule in ASSIGNMENTS]
    heuristics += [Stages("wspt", rule, "serial")(quiet) for rule in ASSIGNMENTS]
    best = min(refine(quiet), *heuristics, key=lambda plan: plan.weighted_cct)
    bound = lower_bound(workload, problem.fabric, use_arrivals=problem.use_arrivals, time_limit=problem.time_limit)
    if best.weighted_cct > bound * (1 + _PROVEN):
        found, solver_bound = _solve(problem, best)
        best, bound = min(best, found or best, key=lambda plan: plan.weighted_cct), max(bound, solver_bound)
    gap = 1 - bound / best.weighted_cct if best.weighted_cct > bound * (1 + _PROVEN) else 0.0
    return replace(best, proof=Proof(min(bound, best.weighted_cct), gap == 0, gap))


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


def _solve(problem: Problem, start: Schedule) -> tuple[Schedule | None, float]:
    """Return the solver's schedule, if it found one, and its bound on the true optimum."""
    from ortools.sat.python import cp_model

    workload, fabric = problem.workload, problem.fabric
    durations = fabric.delta + workload.size[:, None] / fabric.rate_array
    weight, weight_scale = _whole(workload.weight, 1e7 / workload.weight.sum())
    # No optimum leaves everything idle, and none makes one coflow cost more than the known schedule.
    latest = np.minimum(problem.release.max() + durations.max(axis=1).sum(), problem.release + start.weighted_cct / workload.weight)
    most_ticks = min(_MOST_TICKS, _EXACT_OBJECTIVE / max(weight.sum(), 1))
    ticks, scale = _whole(np.append(np.minimum(durations, 2 * latest.max()), problem.release), most_ticks / latest.max())
    length, release = ticks[: durations.size].reshape(durations.shape).tolist(), ticks[durations.size :].tolist()
    earliest = (problem.release + counting_bounds(workload, fabric)) * scale * (1 - 1e-12)

    model = cp_model.CpModel()
    horizon = [math.ceil(limit * scale * (1 + 1e-9)) for limit in latest]
    done = [model.new_int_var(int(low), high, "") for low, high in zip(earliest, horizon, strict=True)]
    begins, chosen = [], []
    machines: dict[tuple[int, int], list[Any]] = {}
    loads: dict[tuple[int, int, int], list[Any]] = {}
    ports = np.column_stack(problem.ports(np.arange(workload.n_flows))).tolist()
    for f, m in enumerate(workload.coflow.tolist()):
        begins.append(model.new_int_var(release[m], horizon[m], ""))
        chosen.append([model.new_bool_var("") for _ in fabric.rates])
        model.add_exactly_one(chosen[f])
        model.add(done[m] >= begins[f] + sum(on * n for on, n in zip(chosen[f], length[f], strict=True)))
        for k, on in enumerate(chosen[f]):
            circuit = model.new_optional_fixed_size_interval_var(begins[f], length[f][k], on, "")
            for port in ports[f]:
                machines.setdefault((k, port), []).append(circuit)
                loads.setdefault((m, k, port), []).append(on * length[f][k])
    for circuits in machines.values():
        model.add_no_overlap(circuits)
    for (m, _, _), terms in loads.items():
        model.add(done[m] >= release[m] + sum(terms))
    for f, k in zip(start.flow.tolist(), start.core.tolist(), strict=True):
        model.add_hint(chosen[f][k], True)
    model.minimize(sum(int(w) * end for w, end in zip(weight, done, strict=True)))

    solver = cp_model.CpSolver()
    solver.parameters.max_time_in_seconds = problem.time_limit
    solver.parameters.num_workers = 1  # so that a finished search repeats
    solver.parameters.random_seed = problem.seed % 2**31
    solver.parameters.catch_sigint_signal = False
    if solver.solve(model) not in (cp_model.OPTIMAL, cp_model.FEASIBLE):
        return None, 0.0
    core = np.array([[solver.value(on) for on in options].index(1) for options in chosen])
    sequence = sorted(range(len(core)), key=lambda f: (solver.value(begins[f]), length[f][core[f]]))
    bound = (solver.best_objective_bound / scale - weight @ problem.release) / weight_scale
    return _timed(problem, sequence, core, durations, ports), float(bound)


def _timed(problem: Problem, sequence: list[int], core: Ints, durations: Floats, ports: list[list[int]]) -> Schedule:
    """Start each flow as early as the sequence allows."""
    workload = problem.workload
    free = np.zeros((problem.fabric.n_cores, problem.n_ports))
    start, end, done = np.zeros(workload.n_flows), np.zeros(workload.n_flows), np.zeros(workload.n_coflows)
    for f in sequence:
        start[f] = max(problem.release[workload.coflow[f]], *free[core[f], ports[f]])
        end[f] = free[core[f], ports[f]] = start[f] + durations[f, core[f]]
    np.maximum.at(done, workload.coflow, end)
    return problem.result(np.argsort(done, kind="stable"), np.arange(workload.n_flows), core, start, end)
