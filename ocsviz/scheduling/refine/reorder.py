"""A better coflow order, judged as if port time could be packed without loss."""

import numpy as np

from ocsviz.bounds.alone import counting_bounds
from ocsviz.bounds.lp import lp_fits
from ocsviz.bounds.pooled import load_matrix, rate_powers
from ocsviz.model import Floats, Ints
from ocsviz.model.problem import Problem

_REACH = 30  # places that a coflow may move at once
_WORK = 300_000_000  # loads looked at


def reorder(problem: Problem, order: Ints) -> Ints:
    """Move one coflow at a time to its best place, until none moves.

    A coflow is taken to complete when the busiest machine has served it and all before it.
    """
    workload, fabric = problem.workload, problem.fabric
    if problem.release.any() or not lp_fits(workload, fabric):
        return order
    loads = load_matrix(workload, fabric, rate_powers(fabric))
    own, order = counting_bounds(workload, fabric), order.copy()
    served = np.cumsum(loads[order], axis=0)
    for _ in range(min(20, 1 + _WORK // (6 * _REACH * loads.size))):
        moved = False
        for coflow in order.copy():
            at = int((order == coflow).argmax())
            low, high = max(0, at - _REACH), min(len(order), at + _REACH + 1)
            others = np.delete(order[low:high], at - low)
            before = served[low] - loads[order[low]]
            costs = _insertion_costs(coflow, others, before, loads, own, workload.weight)
            if costs.min() < costs[at - low] * (1 - 1e-9):
                order[low:high] = np.insert(others, costs.argmin(), coflow)
                served[low:high] = before + np.cumsum(loads[order[low:high]], axis=0)
                moved = True
        if not moved:
            break
    return order


def _insertion_costs(coflow: int, others: Ints, before: Floats, loads: Floats, own: Floats, weight: Floats) -> Floats:
    """Return the cost of these coflows for each place of one among the others."""
    without = np.cumsum(np.vstack([before, loads[others]]), axis=0)
    including = (without + loads[coflow]).max(axis=1)
    ahead = weight[others] * np.maximum(without[1:].max(axis=1), own[others])
    behind = weight[others] * np.maximum(including[1:], own[others])
    return weight[coflow] * np.maximum(including, own[coflow]) + behind.sum() + np.append(0, np.cumsum(ahead - behind))
