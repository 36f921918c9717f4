"""The paper's lemmas and theorems, held against a measured run of Algorithm 1 with all coflows at time 0."""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from ocsviz.bounds import lower_bound
from ocsviz.bounds.paper import core_bounds, global_bounds, prefix_peaks, rho, tau
from ocsviz.model import Fabric, Floats, Schedule, SettingError, Workload

HOLDS, VIOLATED, UNDECIDED = "holds", "violated", "undecided"
HOLDS_FOR_WHOLE_FLOWS = "holds for whole flows"
_MARGIN = 1 + 1e-9


@dataclass(frozen=True, eq=False)
class Lemma:
    """A claim that `smaller` ≤ `larger` for each coflow, in priority order."""

    name: str
    claim: str
    smaller_name: str
    smaller: Floats
    larger_name: str
    larger: Floats

    @property
    def broken(self) -> np.ndarray:
        """Whether it fails, per coflow."""
        return self.smaller > self.larger * _MARGIN

    @property
    def status(self) -> str:
        return VIOLATED if self.broken.any() else HOLDS


class Theorem(NamedTuple):
    """A promise that Algorithm 1 costs at most `factor` times the optimum.

    The ratio to the best schedule that keeps each flow on one core lies between `at_least` (to the best one known)
    and `at_most` (to the lower bound).
    """

    name: str
    formula: str
    factor: float
    at_least: float
    at_most: float
    status: str


def psi(plan: Schedule) -> int:
    """ψ = max(K, τ_max)."""
    return max(plan.fabric.n_cores, int(tau(plan.workload).max()))


def gamma(workload: Workload) -> float:
    """Γ_w = M·Σw² / (Σw)²."""
    return _concentration(workload.weight)


def _concentration(weight: Floats) -> float:
    weight = weight / weight.max()
    return float(len(weight) * (weight**2).sum() / weight.sum() ** 2)


def lemma_6(mean: float, deviation: float, counts: Sequence[int], seed: int = 0) -> tuple[list[float], float]:
    """Return Γ_w for each of some counts of normal weights, and the 1 + σ²/μ² that Lemma 6 says it tends to."""
    weight = np.random.default_rng(seed).normal(mean, deviation, max(counts))
    return [_concentration(weight[:count]) for count in counts], 1 + (deviation / mean) ** 2


def split_bound(workload: Workload, fabric: Fabric) -> float:
    """Return a weighted CCT that no schedule beats, even if it spreads a flow over cores, as the paper allows.

    This is ``lower_bound(workload, fabric, allow_splits=True)``.
    """
    return lower_bound(workload, fabric, allow_splits=True)


def lemmas(plan: Schedule) -> list[Lemma]:
    """Return Lemmas 1 to 5. Lemma 5 is about a sum, and has one value. For the sixth, see `lemma_6`."""
    _require_the_papers_setting(plan)
    workload, fabric, order = plan.workload, plan.fabric, plan.order
    flows, core = np.arange(workload.n_flows), np.zeros(workload.n_flows, np.int32)
    core[plan.flow] = plan.core
    cct, own = plan.cct[order], global_bounds(workload, fabric)[order]
    assigned = core_bounds(workload, fabric, core, plan.rank).max(axis=1)
    fastest = sum(
        prefix_peaks(workload, flows, plan.rank, *cost) for cost in ((1 / max(fabric.rates), 0), (0, fabric.delta))
    )
    alone = (rho(workload) / max(fabric.rates) + tau(workload) * fabric.delta)[order]
    weight = workload.weight[order]
    prefix_sum, allowed = weight @ np.cumsum(alone), gamma(workload) * psi(plan) * (weight @ own)
    return [
        Lemma("Lemma 1", "No coflow completes before δ + ρ/R.", "δ + ρ/R", own, "CCT", cct),
        Lemma(
            "Lemma 2",
            "A prefix's bound is at most ρ/r_max + τδ, which the fastest core would need for it alone.",
            "prefix bound",
            assigned,
            "ρ/r_max + τδ",
            np.asarray(fastest),
        ),
        Lemma(
            "Lemma 3",
            "A coflow completes within twice its prefix's bound.",
            "CCT",
            cct,
            "2 × prefix bound",
            2 * assigned,
        ),
        Lemma(
            "Lemma 4",
            "A coflow's ρ/r_max + τδ is at most ψ times its δ + ρ/R.",
            "ρ/r_max + τδ",
            alone,
            "ψ(δ + ρ/R)",
            psi(plan) * own,
        ),
        Lemma(
            "Lemma 5",
            "Add up ρ/r_max + τδ over each coflow's prefix. The weighted sum of these is at most Γ_w·ψ times that of "
            "δ + ρ/R.",
            "weighted prefix sum",
            np.array([prefix_sum]),
            "Γ_w·ψ·Σ w(δ + ρ/R)",
            np.array([allowed]),
        ),
    ]


def theorems(plan: Schedule, best_cost: float, bound: float, bound_with_splits: float | None = None) -> list[Theorem]:
    """Judge Theorems 1 to 3, given the cost of the best whole-flow schedule known and a bound on all such.

    Only a better schedule can refute a theorem, and only a bound can confirm it. The paper's optimum may spread a
    flow over several cores and so beat `bound`. A theorem therefore ``holds`` if `split_bound` confirms it or there is
    one core, and ``holds for whole flows`` if only `bound` does. Theorem 3 is about an expectation as M grows, which no
    single workload decides. Give the value of `split_bound` as `bound_with_splits`, if it is at hand.
    """
    _require_the_papers_setting(plan)
    weight, cost = plan.workload.weight, plan.weighted_cct
    at_least, at_most = cost / min(best_cost, cost), cost / bound
    with_splits = at_most
    if plan.fabric.n_cores > 1:
        with_splits = cost / (bound_with_splits or split_bound(plan.workload, plan.fabric))

    def judged(name: str, formula: str, factor: float) -> Theorem:
        limit = factor * _MARGIN
        verdicts = {VIOLATED: at_least > limit, HOLDS: with_splits <= limit, HOLDS_FOR_WHOLE_FLOWS: at_most <= limit}
        status = next((verdict for verdict, is_so in verdicts.items() if is_so), UNDECIDED)
        return Theorem(name, formula, float(factor), at_least, at_most, status)

    spread = (weight.std() / weight.mean()) ** 2
    return [
        judged("Theorem 1", "2M·(w_max/w_min)·ψ", 2 * len(weight) * weight.max() / weight.min() * psi(plan)),
        judged("Theorem 2", "2ψ·Γ_w", 2 * psi(plan) * gamma(plan.workload)),
        judged("Theorem 3", "2ψ·(1 + σ²/μ²)", 2 * psi(plan) * (1 + spread))._replace(status=UNDECIDED),
    ]


def _require_the_papers_setting(plan: Schedule) -> None:
    if plan.algorithm != "paper" or plan.release.any():
        raise SettingError("The paper's guarantees are about its Algorithm 1, with all coflows arriving at 0.")
