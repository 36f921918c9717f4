"""The assignment stage: a core for each of the flows, which come in priority order."""

import numpy as np

from ocsviz.model import Floats, Ints
from ocsviz.model.problem import Problem


def least_bound(
    problem: Problem, flows: Ints, delta: float, *, per_flow: bool = False, record: Floats | None = None
) -> Ints:
    """Run Algorithm 1's line 12. The first flows' candidate bounds go into the rows of `record`."""
    from ocsviz.scheduling.kernels.assign import assign

    src, dst = problem.ports(flows)
    pair = problem.workload.pairs.of_flow.take(flows)
    size, rates = problem.workload.size.take(flows), problem.fabric.rate_array
    record = np.empty((0, len(rates))) if record is None else record
    return assign(src, dst, pair, size, problem.n_ports, rates, delta, per_flow, record)


def tau_aware(problem: Problem, flows: Ints) -> Ints:
    """The core whose bound stays least, counting one set-up per distinct port pair, as the paper does."""
    return least_bound(problem, flows, problem.fabric.delta)


def per_flow(problem: Problem, flows: Ints) -> Ints:
    """The core whose bound stays least, counting one set-up per flow, as circuits really pay."""
    return least_bound(problem, flows, problem.fabric.delta, per_flow=True)


def rho_only(problem: Problem, flows: Ints) -> Ints:
    """The core whose bound stays least, ignoring set-ups."""
    return least_bound(problem, flows, 0.0)


def least_loaded(problem: Problem, flows: Ints, record: Floats | None = None) -> Ints:
    """The core whose busiest port has the least transfer time before the flow is added."""
    from ocsviz.scheduling.kernels import assign as loop

    size, rates = problem.workload.size.take(flows), problem.fabric.rate_array
    record = np.empty((0, len(rates))) if record is None else record
    return loop.least_loaded(*problem.ports(flows), size, problem.n_ports, rates, record)


def random(problem: Problem, flows: Ints) -> Ints:
    """A random core, in proportion to its rate."""
    shares = problem.fabric.rate_array / problem.fabric.total_rate
    # Drawn per flow of the workload, so that a flow keeps its core when the order changes.
    return np.random.default_rng(problem.seed).choice(len(shares), len(flows), p=shares)[flows]
