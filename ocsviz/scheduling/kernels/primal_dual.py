"""Sincronia's primal-dual ordering (Agarwal et al., SIGCOMM 2018).

Each step raises the busiest port's price until some coflow's weight is used up by its loads at the ports' prices. That
coflow goes last. Looking at every coflow in every step would take time quadratic in M, so those with much weight left
sleep. A coflow uses up weight no faster than its largest load times the rise of all prices together, which says how
long it can. The steps between two roll calls look only at the coflows that are awake.
"""

import numpy as np

from ocsviz.model import Floats, Ints
from ocsviz.model.limits import TIE
from ocsviz.scheduling.kernels import inlined, kernel, unsigned, wide
from ocsviz.scheduling.kernels.sums import add

_PLACED = -1.0  # as a coflow's weight left
_EARLY = 1 - 1e-9  # coflows wake a little early, so that none sleeps through a tie
_NOISE = TIE / 100  # a share of a weight that is only rounding
_PATIENCE = 4  # steps may cost this many roll calls before fewer coflows are kept awake


@inlined
def _busiest(total: Floats, count: Ints) -> int:
    """Return the lowest of the used ports with the most load."""
    busiest = -1
    for p in range(len(total)):
        if count[p] > 0 and (busiest < 0 or total[p] > total[busiest] * (1 + TIE)):
            busiest = p
    return busiest


@kernel
def _first_used_up(names: Ints, loads: Floats, left: Floats, weight: Floats) -> tuple[int, float, int]:
    """Return which of a port's users runs out of weight first, at what rise in price, and how many were looked at."""
    last, rise = -1, np.inf
    for at in range(len(names)):
        m = names[at]
        # A weight that has been lowered carries the rounding of its first value.
        if left[m] != _PLACED and (last < 0 or left[m] + TIE * weight[m] < rise * loads[at]):
            last, rise = wide(m), left[m] / loads[at]
            if rise == 0:
                return last, rise, at + 1
    return last, rise, len(names)


@kernel
def _charge(names: Ints, loads: Floats, left: Floats, rise: float) -> int:
    """Lower the weights of a port's users by a rise in its price. Drop those placed, and return how many stay."""
    kept = 0
    for at in range(len(names)):
        m, own = names[at], loads[at]
        if left[m] != _PLACED:
            left[m] = max(0.0, left[m] - rise * own)
            names[unsigned(kept)], loads[unsigned(kept)] = m, own
            kept += 1
    return kept


@kernel
def sincronia_order(port: Ints, load: Floats, first: Ints, n_ports: int, weight: Floats, all_awake: bool) -> Ints:
    """Return the coflows from first to last.

    Coflow m's loads are at ``first[m]:first[m + 1]`` of `port` and `load`. Of tied ports the lowest is the
    bottleneck, and of tied coflows the latest in the input goes last. With `all_awake`, no coflow sleeps.
    """
    n_coflows = len(weight)
    total, total_residue, count = np.zeros(n_ports), np.zeros(n_ports), np.zeros(n_ports, np.int64)
    for e in range(len(load)):
        total[port[e]], total_residue[port[e]] = add(total[port[e]], total_residue[port[e]], load[e])
        count[port[e]] += 1
    # The loads of the coflows that are awake, latest coflow first. Port p's are at low[p]:high[p], within its `home`.
    users, user_load = np.zeros(len(load), np.uint32), np.zeros(len(load))
    home, low, high = np.zeros(n_ports + 1, np.int64), np.zeros(n_ports, np.int64), np.zeros(n_ports, np.int64)
    for p in range(n_ports):
        home[p + 1] = home[p] + count[p]
    price, price_residue, all_prices = np.zeros(n_ports), np.zeros(n_ports), 0.0
    left, wakes = np.zeros(n_coflows), np.zeros(n_coflows)  # a coflow wakes when `all_prices` reaches this
    order, place, reach = np.zeros(n_coflows, np.int32), n_coflows - 1, np.inf if all_awake else 0.0

    while place >= 0:
        # The roll call: whoever might wake within `reach` has its weight left worked out afresh.
        for p in range(n_ports):
            low[p] = high[p] = home[p]
        horizon, next_wakes, roll_cost = all_prices + reach, np.inf, n_coflows + n_ports
        for m in range(n_coflows - 1, -1, -1):
            if wakes[m] <= horizon:
                rest, largest = weight[m], 0.0
                for e in range(first[m], first[m + 1]):
                    rest, largest = rest - price[port[e]] * load[e], max(largest, load[e])
                left[m] = rest if rest > _NOISE * weight[m] else 0.0
                wakes[m] = (all_prices + max(0.0, rest - 2 * TIE * weight[m]) / largest) * _EARLY
                roll_cost += 2 * (first[m + 1] - first[m])
                if wakes[m] <= horizon:
                    for e in range(first[m], first[m + 1]):
                        users[high[port[e]]], user_load[high[port[e]]] = m, load[e]
                        high[port[e]] += 1
                    continue
            next_wakes = min(next_wakes, wakes[m])

        step_cost = 0
        while place >= 0 and (all_awake or step_cost <= _PATIENCE * roll_cost):
            busiest = _busiest(total, count)
            while low[busiest] < high[busiest] and left[users[low[busiest]]] == _PLACED:
                low[busiest] += 1
            names, loads = users[low[busiest] : high[busiest]], user_load[low[busiest] : high[busiest]]
            last, rise, looked_at = _first_used_up(names, loads, left, weight)
            step_cost += looked_at
            if next_wakes < np.inf and all_prices + rise >= next_wakes:
                break
            if rise > 0:
                high[busiest] = low[busiest] + _charge(names, loads, left, rise)
                price[busiest], price_residue[busiest] = add(price[busiest], price_residue[busiest], rise)
                all_prices += rise
            for e in range(first[last], first[last + 1]):
                total[port[e]], total_residue[port[e]] = add(total[port[e]], total_residue[port[e]], -load[e])
                count[port[e]] -= 1
            left[last], wakes[last], order[place] = _PLACED, np.inf, last
            place -= 1

        # Balance the cost of roll calls against that of steps.
        if step_cost > _PATIENCE * roll_cost:
            reach /= 2
        elif step_cost < roll_cost and next_wakes < np.inf:
            reach = 2 * max(reach, next_wakes - all_prices)
    return order
