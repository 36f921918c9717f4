"""The order stage: coflow indices from the highest priority to the lowest."""

import numpy as np

from ocsviz.bounds.lp import lp_completion_times
from ocsviz.bounds.paper import global_bounds
from ocsviz.bounds.pooled import pooled_loads
from ocsviz.model import Floats, Ints
from ocsviz.model.clock import Clock
from ocsviz.model.problem import Problem
from ocsviz.model.ties import tied_argsort

# Up to here the plain, quadratic `primal-dual` is quick. The faster way rounds differently, and on thousands of coflows
# that load all ports alike the rule amplifies rounding, so the two can part.
FEW_COFLOWS = 10_000


def scores(problem: Problem) -> Floats:
    """Return each coflow's w/(δ + ρ/R)."""
    return problem.workload.weight / global_bounds(problem.workload, problem.fabric)


def wspt(problem: Problem) -> Ints:
    """Falling weight over the paper's bound, w/(δ + ρ/R)."""
    return tied_argsort(-scores(problem))


def primal_dual(problem: Problem) -> Ints:
    """Sincronia's rule: last goes the coflow with the least weight per load on the busiest port."""
    from ocsviz.scheduling.kernels.primal_dual import sincronia_order

    workload, table = problem.workload, problem.workload.incidence
    load = pooled_loads(workload, problem.fabric, np.sqrt(problem.fabric.rate_array))
    all_awake = workload.n_coflows <= FEW_COFLOWS
    return sincronia_order(table.port, load, table.first, table.n_ports, workload.weight.copy(), all_awake)


def lp(problem: Problem) -> Ints:
    """Rising completion time in the linear programme behind the lower bound."""
    times = lp_completion_times(problem)
    return tied_argsort(times, tolerance=1e-9)  # the solver's values are less exact than our own


def fifo(problem: Problem) -> Ints:
    """By arrival, then by place in the input."""
    return tied_argsort(Clock.of(problem.workload, problem.fabric, problem.workload.arrival).release)
