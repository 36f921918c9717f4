"""A bound from the order in which coflows complete, tighter than the completion-time programme.

On any machine q, coflow j completes no sooner than its own load plus that of every coflow completing before
it. Spread j's weight over the machines as λ_jq, and let A_ji = Σ_q λ_jq·p_iq. Of any two coflows one is first,
so the weighted CCT is at least Σ_j A_jj + Σ_{i<j} min(A_ij, A_ji). That holds for every λ, so searching for a
good one can stop at any time.
"""

import time

import numpy as np

from ocsviz.bounds.pooled import load_matrix, pooled_time, rate_powers
from ocsviz.model import Fabric, Floats, Ints, Workload

_STEPS = 400
_PREFIXES = 24
_NEAR = 0.8  # a machine is kept if some prefix loads it this close to the busiest


def ordering_bound(workload: Workload, fabric: Fabric, earliest: Floats, order: Ints, deadline: float) -> float:
    """Return a bound on Σ weight·completion. `earliest` bounds each completion, and `order` is a good guess."""
    loads = load_matrix(workload, fabric, rate_powers(fabric))
    if fabric.n_cores > 1 and time.monotonic() < deadline:
        fitted = _fitted_multipliers(workload, fabric, order)
        loads = np.hstack([loads, *(_busy(load_matrix(workload, fabric, a[None]), order) for a in fitted)])
    loads = _busy(loads, order)
    own, others = np.column_stack([loads, earliest]), np.column_stack([loads, np.zeros(len(loads))])

    # Exponentiated gradient ascent, with the minimum smoothed less and less.
    logits, push, best = np.zeros_like(own), np.zeros_like(own), 0.0
    for softness in np.geomspace(0.2, 0.002, _STEPS):
        spread = np.exp(logits)
        spread *= (workload.weight / spread.sum(axis=1))[:, None]
        delay = spread @ others.T
        np.fill_diagonal(delay, 0)
        best = max(best, float((spread * own).sum() + np.minimum(delay, delay.T).sum() / 2))
        if time.monotonic() > deadline:
            break
        before = 0.5 + 0.5 * np.tanh((delay.T - delay) / (softness * (delay + delay.T) + 1e-300))
        np.fill_diagonal(before, 0)
        ends = own + before @ others
        push = 0.8 * push + ends / ends.max(axis=1, keepdims=True) - 1
        logits += push * 3 * softness**0.4
        logits = np.maximum(logits - logits.max(axis=1, keepdims=True), -18)
    return best


def _busy(loads: Floats, order: Ints) -> Floats:
    served = np.cumsum(loads[order], axis=0)
    return loads[:, (served >= _NEAR * served.max(axis=1, keepdims=True)).any(axis=0)]


def _fitted_multipliers(workload: Workload, fabric: Fabric, order: Ints) -> Floats:
    """Return, for some prefixes of the order, the multipliers that are best for their busiest port."""
    rank = np.argsort(order)[workload.coflow]
    usual = pooled_time(workload.size, fabric, np.sqrt(fabric.rate_array))
    fitted = []
    for count in np.unique(len(order) + 1 - np.geomspace(1, len(order), _PREFIXES).astype(int)):
        flows = np.flatnonzero(rank < count)
        ports = np.append(workload.src[flows], workload.dst[flows] + workload.n_src)
        busiest = ports == np.bincount(ports, np.tile(usual[flows], 2)).argmax()
        durations = fabric.delta + workload.size[np.tile(flows, 2)[busiest], None] / fabric.rate_array
        multipliers = np.sqrt(fabric.rate_array)
        for step in np.geomspace(0.3, 0.002, 50):  # raise the price of cores that get more than their share
            core = (durations * multipliers).argmin(axis=1)
            load = np.bincount(core, durations[np.arange(len(core)), core], fabric.n_cores)
            multipliers *= np.exp(step * np.tanh(load / load.mean() - 1))
        fitted.append(multipliers / multipliers.max())
    return np.unique(np.maximum(np.round(fitted, 3), 1e-3), axis=0)
