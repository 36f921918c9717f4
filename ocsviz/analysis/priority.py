"""Priority inversions: a circuit that holds up flows of coflows that rank above its own."""

from dataclasses import dataclass

import numpy as np

from ocsviz.analysis.rules import slack
from ocsviz.model import Floats, Ints, Schedule
from ocsviz.model.arrays import offsets
from ocsviz.scheduling.algorithms import traits_of

_MOST_EXAMINED = 2000
_CHUNK = 2_000_000


@dataclass(frozen=True, eq=False)
class Inversion:
    """A circuit that holds a port while higher-priority flows have nothing of their own rank in the way.

    Attributes
    ----------
    side
        ``ingress`` or ``egress``: the port on which it does more harm.
    victims, coflows
        The circuits it holds up, and their coflows.
    harm
        Over those coflows, weight × the longest that one of its flows is held up, in ms.
    """

    blocker: int
    side: str
    victims: Ints
    coflows: Ints
    harm: float


def inversions(plan: Schedule, most: int = 20) -> list[Inversion]:
    """Return the worst inversions, worst first.

    Circuits are examined in order of a ceiling on their harm, until no other can make the list or 2,000 have
    been. A scheduler that books in priority order has none: see `rules_out_inversions`.
    """
    if rules_out_inversions(plan) or not plan.n_circuits:
        return []
    ceiling = np.maximum(_ceilings(plan, plan.src), _ceilings(plan, plan.dst))
    cores = [np.flatnonzero(plan.core == k) for k in range(plan.fabric.n_cores)]
    spans = [(plan.start[own], plan.end[own], plan.src[own], plan.dst[own]) for own in cores]
    found: list[Inversion] = []
    rounding = slack(plan, plan.end)
    for blocker in np.argsort(-ceiling, kind="stable")[:_MOST_EXAMINED].tolist():
        if ceiling[blocker] <= (found[-1].harm if len(found) == most else 0):
            break
        own, (start, end, src, dst) = cores[plan.core[blocker]], spans[plan.core[blocker]]
        beside = own[(start < plan.end[blocker]) & (end > plan.start[blocker])]
        lanes = {"ingress": own[src == plan.src[blocker]], "egress": own[dst == plan.dst[blocker]]}
        least = rounding[blocker] * (1 + len(beside))  # each circuit beside it may add its rounding to a time
        worse = max((_examine(plan, blocker, side, lane, beside, least) for side, lane in lanes.items()), key=_harm)
        if worse.harm > 0:
            found = sorted([*found, worse], key=_harm, reverse=True)[:most]
    return found


def rules_out_inversions(plan: Schedule) -> bool:
    """Tell whether the algorithm never lets a lower priority delay a higher one.

    What it books later only fills gaps, and never moves what came before. That is no longer so where circuits
    stay up, since a circuit in a gap takes down one that could have stayed.
    """
    return traits_of(plan).books_in_priority_order and not plan.fabric.keeps_circuits


def _harm(inversion: Inversion) -> float:
    return inversion.harm


def _ceilings(plan: Schedule, port: Ints) -> Floats:
    """Return each circuit's duration times the weight of the higher-priority coflows yet to use its port."""
    lane, ceiling = plan.core * (port.max() + 1) + port, np.zeros(plan.n_circuits)
    for own in np.split(np.lexsort((-plan.start, lane)), offsets(np.bincount(lane))[1:-1]):
        if len(own) < 2:
            continue
        coflows, last = np.unique(plan.coflow[own], return_index=True)
        for part in np.array_split(own, 1 + len(own) * len(coflows) // _CHUNK):
            waiting = (plan.rank[coflows] < plan.rank[plan.coflow[part], None]) & (
                plan.start[own[last]] > plan.start[part, None]
            )
            ceiling[part] = (waiting & (plan.release[coflows] < plan.end[part, None])) @ plan.workload.weight[coflows]
    return ceiling * (plan.end - plan.start)


def _examine(plan: Schedule, blocker: int, side: str, lane: Ints, beside: Ints, least: float) -> Inversion:
    """`lane` is the circuits on the blocker's port, and `beside` those on its core during its time.

    A flow counts as held up if that lasts longer than `least`.
    """
    other, n_coflows = (plan.dst if side == "ingress" else plan.src), plan.workload.n_coflows
    start, end = plan.start[blocker], plan.end[blocker]
    waiting = lane[(plan.rank[plan.coflow[lane]] < plan.rank[plan.coflow[blocker]]) & (plan.start[lane] > start)]
    since = np.clip(plan.release[plan.coflow[waiting]], start, end)

    def keys(circuits: Ints) -> Ints:
        return other[circuits].astype(np.int64) * n_coflows + plan.rank[plan.coflow[circuits]]

    # Take off the time for which each flow's other port is held by its own coflow or a higher one.
    beside, held_up = beside[np.argsort(keys(beside))], end - since
    for time in np.unique(since[since < end]):
        overlap = np.maximum(np.minimum(plan.end[beside], end) - np.maximum(plan.start[beside], time), 0)
        busy, own = np.append(0, np.cumsum(overlap)), keys(waiting[since == time])
        low, high = np.searchsorted(keys(beside), [own - own % n_coflows, own + 1])
        held_up[since == time] -= busy[high] - busy[low]
    real = held_up > least
    coflows, which = np.unique(plan.coflow[waiting[real]], return_inverse=True)
    longest = np.zeros(len(coflows))
    np.maximum.at(longest, which, held_up[real])
    return Inversion(blocker, side, waiting[real], coflows, float(longest @ plan.workload.weight[coflows]))
