"""How far some schedules are from the best possible, and which lower bound says so for each."""

import math
from collections.abc import Sequence
from typing import Any

import numpy as np

from ocsviz.model import Schedule
from ocsviz.model.wording import readable
from ocsviz.scheduling import algorithm_label

_DIGITS = 6  # of a bound in a sentence


def spreads_flows(plan: Schedule) -> bool:
    """Tell whether some flow has circuits on more than one core."""
    some_core = np.zeros(plan.workload.n_flows, plan.core.dtype)
    some_core[plan.flow] = plan.core
    return bool((some_core[plan.flow] != plan.core).any())


def applicable_bounds(plans: Sequence[Schedule], bound: float) -> list[float]:
    """Return, per schedule, the highest cost that is known to be unbeatable by schedules like it.

    `bound` is from `ocsviz.lower_bound`, and holds where each flow stays on one core. The proof that comes with
    ``optimal`` holds where each flow also has only one circuit. A schedule that meets neither condition gets NaN.
    """
    proven = max(bound, *(plan.proof.bound if plan.proof else 0 for plan in plans))
    return [
        proven if plan.n_circuits == plan.workload.n_flows else math.nan if spreads_flows(plan) else bound
        for plan in plans
    ]


def rounded_up(ratio: Any) -> Any:
    """Round a ratio, or a column of them, up to two decimals, so that "at most" stays true."""
    return np.ceil(ratio * 100 - 1e-6) / 100


def distance_from_optimal(plans: Sequence[Schedule], bound: float) -> str:
    """Return sentences that say what the bounds are, and how close the best of some schedules comes."""
    bounds = applicable_bounds(plans, bound)
    sentences = [f"No schedule that keeps each flow on one core beats {_rounded_down(bound)} ms."]
    if (proven := max((each for each in bounds if each > bound), default=0)) > bound * (1 + 10**-_DIGITS):
        sentences.append(
            f"The exact solver proved that none with one circuit per flow beats {_rounded_down(proven)} ms."
        )
    covered = [
        (plan.weighted_cct, least, plan.algorithm) for plan, least in zip(plans, bounds, strict=True) if least > 0
    ]
    if covered:
        cost, least, name = min(covered, key=lambda each: each[0])
        verdict = "optimal" if cost <= least * (1 + 1e-9) else f"at most {rounded_up(cost / least):.2f} times optimal"
        sentences.append(f"So the best such schedule here, {algorithm_label(name)}, is {verdict}.")
    for plan, least in zip(plans, bounds, strict=True):
        if math.isnan(least):
            sentences.append(f"{algorithm_label(plan.algorithm)} spreads flows over cores, so no bound applies to it.")
    return " ".join(sentences)


def _rounded_down(bound: float) -> str:
    """Return a bound in words that claim no more than it does, but for the margin that it keeps for rounding."""
    step = 10.0 ** min(0, math.floor(math.log10(bound)) + 1 - _DIGITS) if bound > 0 else 1
    return readable(math.floor(bound * (1 + 1e-10) / step) * step, _DIGITS)
