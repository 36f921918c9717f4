"""How far some schedules are from the best possible, by one lower bound that holds for them all."""

import math
from collections.abc import Sequence
from typing import Any, NamedTuple

import numpy as np

from ocsviz.bounds.best import bound_of
from ocsviz.model import Schedule
from ocsviz.model.problem import Problem
from ocsviz.model.schedule import ROUNDED
from ocsviz.model.wording import readable
from ocsviz.scheduling import algorithm_label

# The kinds of schedule that a bound can cover, from the narrowest. Each completes "any schedule …".
ONE_CIRCUIT = "with one circuit per flow"
ONE_CORE = "that keeps each flow on one core"
ANY_CORES = "that may spread flows over cores"
SPLITTING = "reserve-split"
_DIGITS = 6  # of a bound in a sentence


class Bounds(NamedTuple):
    """What is known of the least weighted CCT in one setting.

    Attributes
    ----------
    one_core, any_cores
        `ocsviz.lower_bound`, without ``allow_splits`` and with it. The second is computed if it is needed and missing.
    split
        The schedule of ``reserve-split``, to show what spreading flows would gain although no row does so.
    """

    one_core: float
    any_cores: float | None = None
    split: Schedule | None = None


class Bound(NamedTuple):
    """A weighted CCT that no schedule beats, of the kind that it `covers`."""

    value: float
    covers: str


def bounds_for(plans: Sequence[Schedule], known: float | Bounds) -> Bounds:
    """Return the bounds that some schedules of one setting need, given at least the one for flows on one core."""
    known = known if isinstance(known, Bounds) else Bounds(known)
    if known.any_cores is None and any(plan.spreads_flows for plan in plans):
        return known._replace(any_cores=bound_of(Problem.solved_by(plans[0]), allow_splits=True))
    return known


def common_bound(plans: Sequence[Schedule], known: float | Bounds) -> Bound:
    """Return the highest bound that holds for every one of some schedules.

    A proof by ``optimal`` counts if its search came to an end, since any other depends on the clock.
    """
    known = bounds_for(plans, known)
    if known.any_cores is not None and any(plan.spreads_flows for plan in plans):
        return Bound(known.any_cores, ANY_CORES)
    proofs = [plan.proof for plan in plans if plan.proof and (plan.proof.proven or plan.proof.cause == ROUNDED)]
    proven = max((proof.bound for proof in proofs), default=0)
    is_higher = proven > known.one_core * (1 + 10**-_DIGITS)
    if is_higher and all(plan.n_circuits == plan.workload.n_flows for plan in plans):
        return Bound(proven, ONE_CIRCUIT)
    return Bound(known.one_core, ONE_CORE)


def rounded_up(ratio: Any) -> Any:
    """Round a ratio, or a column of them, up to two decimals, so that "at most" stays true."""
    return np.ceil(ratio * 100 - 1e-6) / 100


def distance_from_optimal(plans: Sequence[Schedule], known: float | Bounds) -> str:
    """Return sentences that say what the bound is, which schedules it covers, and how close the best comes."""
    known = bounds_for(plans, known)
    least, covers = common_bound(plans, known)
    best = min(plans, key=lambda plan: plan.weighted_cct)
    cost, name = best.weighted_cct, algorithm_label(best.algorithm)
    which = "schedule, even one that spreads flows over cores," if covers == ANY_CORES else f"schedule {covers}"
    sentences = [f"No {which} beats {_rounded_down(least)} ms."]
    if least > 0:
        verdict = "optimal" if cost <= least * (1 + 1e-9) else f"at most {rounded_up(cost / least):.2f} times optimal"
        sentences.append(f"So the best here, {name}, is {verdict}{' among those' if covers != ANY_CORES else ''}.")
    if best.spreads_flows and cost < known.one_core:
        sentences.append(f"It beats every schedule {ONE_CORE}: those cost at least {_rounded_down(known.one_core)} ms.")
    elif known.split and known.split.weighted_cct < known.one_core and covers != ANY_CORES:
        label, reached = algorithm_label(known.split.algorithm), readable(known.split.weighted_cct, _DIGITS)
        sentences.append(f"Spreading flows over cores would beat that bound: {label} costs {reached} ms.")
    return " ".join(sentences)


def _rounded_down(bound: float) -> str:
    """Return a bound in words that claim no more than it does, but for the margin that it keeps for rounding."""
    step = 10.0 ** min(0, math.floor(math.log10(bound)) + 1 - _DIGITS) if bound > 0 else 1
    return readable(math.floor(bound * (1 + 1e-10) / step) * step, _DIGITS)
