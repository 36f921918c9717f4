"""What port time used now will cost the coflows still to be booked."""

import numpy as np

from ocsviz.bounds.pooled import pooled_loads, rate_powers
from ocsviz.model import Floats, Ints
from ocsviz.model.arrays import ranges
from ocsviz.model.problem import Problem

_SOFTNESS = 0.04  # of a completion time
_DISCOUNT = 0.7  # later windows make up for some of the harm
_MOST_LOADS = 200_000


class Outlook:
    """A later coflow is taken to end when the busiest of its ports has served all up to it: a soft maximum."""

    def __init__(self, problem: Problem) -> None:
        self.problem = problem
        multipliers = rate_powers(problem.fabric)
        self.shares = multipliers / multipliers.sum(axis=1, keepdims=True)
        self.loads = np.column_stack([pooled_loads(problem.workload, problem.fabric, a) for a in multipliers])

    def prices(self, later: Ints, used: Floats) -> Floats:
        """Return the slope of the later coflows' cost in each machine's used time, a row per core."""
        workload, table = self.problem.workload, self.problem.workload.incidence
        if not len(later) or self.problem.release.any():  # with arrivals, time used now is seldom their loss
            return np.zeros_like(used)
        near = later[: max(1, _MOST_LOADS // (len(self.shares) * table.n_ports))]
        weight = workload.weight[near] * (workload.weight[later].sum() / workload.weight[near].sum())
        counts = np.diff(table.first)[near]
        entries = ranges(table.first[near], counts)
        loads = np.zeros((len(near), len(self.shares), table.n_ports))
        loads[np.repeat(np.arange(len(near)), counts), :, table.port[entries]] = self.loads[entries]

        # Sums, not matrix products, whose rounding would depend on the machine's BLAS.
        ends = np.cumsum(loads, axis=0) + (self.shares[:, :, None] * used).sum(axis=1)
        latest = ends.max(axis=(1, 2), keepdims=True)
        blame = np.exp((ends - latest) / (_SOFTNESS * latest)) * (loads > 0)
        blame *= _DISCOUNT * weight[:, None, None] / (blame.sum(axis=(1, 2), keepdims=True) + 1e-3)
        return (self.shares[:, :, None] * blame.sum(axis=0)[:, None]).sum(axis=0)
