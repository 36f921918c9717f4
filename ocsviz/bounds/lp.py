"""The completion-time linear programme, solved by cutting planes on HiGHS.

Each machine (a port under one set of multipliers) obeys Σ_S p·C ≥ ((Σ_S p)² + Σ_S p²) / 2 for every set S of
coflows. The violated sets are prefixes of the coflows sorted by C, and every round's value is a valid bound.

The p² says that a coflow's work on a port is centred at least p/2 before it completes. A flow on one core is
also centred at least half its shortest duration before, which says more for a coflow with few flows there.
"""

import time
from collections.abc import Iterator
from itertools import islice
from typing import NamedTuple

import numpy as np

from ocsviz.bounds.alone import simple_bounds
from ocsviz.bounds.pooled import charged_setups, load_matrix, rate_powers
from ocsviz.model import Fabric, Floats, TooLargeError, Workload
from ocsviz.model.problem import Problem

# Coflows × ports × multipliers. Above this the dense load matrix is not built.
MAX_LOADS = 5_000_000
MAX_COFLOWS = 5_000
_VIOLATION = 1e-7
_ORDER_WORK = 3_000_000  # non-zeros over all rounds: a limit that, unlike a clock, repeats


class Round(NamedTuple):
    """A relaxation's optimum: a valid bound on the weighted CCT, completion times, and its size."""

    bound: float
    times: Floats
    nonzeros: int


def lp_fits(workload: Workload, fabric: Fabric) -> bool:
    """Tell whether a workload is small enough for the programmes."""
    machines = (workload.n_src + workload.n_dst) * len(rate_powers(fabric))
    return workload.n_coflows <= MAX_COFLOWS and workload.n_coflows * machines <= MAX_LOADS


def lp_rounds(
    problem: Problem, deadline: float = np.inf, own: Floats | None = None, allow_splits: bool = False
) -> Iterator[Round]:
    """Yield ever tighter relaxations, until none is violated or `time.monotonic` passes the deadline.

    Given `own`, a better bound on each coflow alone, the programme allows for circuits that stay up, and is
    strengthened for whole flows unless it is to `allow_splits`. Without it, every flow pays δ. Completion times are on
    the problem's clock.
    """
    from scipy.optimize import linprog
    from scipy.sparse import csr_array

    workload, fabric = problem.workload, problem.fabric
    release, multipliers = problem.release, rate_powers(fabric)
    setup = fabric.delta if own is None else charged_setups(workload, fabric)
    loads = load_matrix(workload, fabric, multipliers, setup=setup)
    squares = loads**2
    if own is None:
        own = simple_bounds(workload, fabric, allow_splits=allow_splits)
    elif not allow_splits:
        shortest = setup + fabric.transfer_time(workload.size, int(fabric.rate_array.argmax()))
        squares = np.maximum(squares, load_matrix(workload, fabric, multipliers, shortest, setup))
    earliest, unit = release + own, float(np.exp(np.log(own).mean()))
    cost = workload.weight / workload.weight.max()
    times, base = earliest, float(workload.weight @ own)
    rows, sides, idle = np.zeros((0, len(own))), np.zeros(0), np.zeros(0)
    yield Round(base, times, 0)
    while (left := deadline - time.monotonic()) > 0:
        new_rows, new_sides = _violated_cuts(loads, squares, times)
        if not len(new_sides):
            return
        # The variables are delays beyond `earliest`, in units that suit the solver's tolerances.
        rows, sides = np.vstack([rows, new_rows]), np.append(sides, (new_sides - new_rows @ earliest) / unit)
        idle, matrix = np.append(idle, np.zeros(len(new_sides))), csr_array(-rows)
        result = linprog(cost, matrix, -sides, method="highs-ds", options={"time_limit": left, "presolve": False})
        if not result.success:
            return
        # The bound is that of the dual, made feasible, so that no solver tolerance can inflate it.
        dual = np.maximum(-result.ineqlin.marginals, 0)
        dual /= max(1.0, (dual @ rows / cost).max())
        times = earliest + unit * result.x
        yield Round(base + max(0.0, dual @ sides) * unit * workload.weight.max(), times, matrix.nnz)
        idle = np.where(dual > 0, 0, idle + 1)
        rows, sides, idle = rows[idle < 4], sides[idle < 4], idle[idle < 4]


def _violated_cuts(loads: Floats, squares: Floats, times: Floats) -> tuple[Floats, Floats]:
    """Return, for each prefix of the coflows, the machine's cut that it violates most, as a weighted mean."""
    order = np.argsort(times, kind="stable")
    ranked = loads[order]
    total = np.cumsum(ranked, axis=0)
    needed = (total**2 + np.cumsum(squares[order], axis=0)) / 2
    share = np.divide(np.cumsum(ranked * times[order, None], axis=0), needed, np.ones_like(needed), where=needed > 0)
    share[ranked == 0] = 1
    machine = share.argmin(axis=1)
    ends = np.flatnonzero(share.min(axis=1) < 1 - _VIOLATION)
    ends = ends[:: 1 + len(ends) // 150]
    rows = loads[:, machine[ends]].T * (np.argsort(order) <= ends[:, None])
    return rows / total[ends, machine[ends], None], (needed / np.maximum(total, 1e-300))[ends, machine[ends]]


def lp_completion_times(problem: Problem) -> Floats:
    """Return the programme's completion times. On a large workload they are those of a late round."""
    if not lp_fits(problem.workload, problem.fabric):
        raise TooLargeError(
            f"The lp order takes at most {MAX_COFLOWS:,} coflows and {MAX_LOADS:,} port loads. "
            "Use the primal-dual order, or fewer coflows."
        )
    work = 0
    for last in islice(lp_rounds(problem), 500):
        if (work := work + last.nonzeros) > _ORDER_WORK:
            break
    return last.times
