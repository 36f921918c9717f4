"""A bound from the order in which coflows complete, tighter than the completion-time programme.

On any machine q, coflow j completes no sooner than its own load plus that of every coflow completing before
it. Spread j's weight over the machines as λ_jq, and let A_ji = Σ_q λ_jq·p_iq: what it costs j if i is before it. Of
any two coflows one is first, so the weighted CCT is at least Σ_j A_jj + Σ_{i<j} min(A_ij, A_ji). That holds for
every λ, so searching for a good one can stop at any time.
"""

import time

import numpy as np

from ocsviz.bounds.pooled import charged_setups, load_matrix, pooled_time, rate_powers
from ocsviz.model import Fabric, Floats, Ints, Workload

_STEPS = 400
_MOMENTUM = 0.8
_LEAST_LOGIT = -18  # so that a machine that has lost its share of a weight can win it back
_PREFIXES = 24
_NEAR = 0.8  # a machine is kept if some prefix loads it this close to the busiest


def ordering_bound(
    workload: Workload, fabric: Fabric, earliest: Floats, order: Ints, deadline: float, most_steps: int
) -> float:
    """Return a bound on Σ weight·completion. `earliest` bounds each completion, and `order` is a good guess."""
    setup = charged_setups(workload, fabric)
    loads = load_matrix(workload, fabric, rate_powers(fabric), setup=setup)
    if fabric.n_cores > 1 and time.monotonic() < deadline:
        fitted = _fitted_multipliers(workload, fabric, order, np.broadcast_to(setup, workload.n_flows))
        more = (_busy(load_matrix(workload, fabric, each[None], setup=setup), order) for each in fitted)
        loads = np.hstack([loads, *more])
    loads = _busy(loads, order)
    # `earliest` joins as one more machine, on which a coflow needs that long itself and is delayed by no other.
    own, others = np.column_stack([loads, earliest]), np.column_stack([loads, np.zeros(len(loads))])

    # Exponentiated gradient ascent, with the minimum smoothed less and less. `spread` is λ, and `delay` is A.
    logits, push, best = np.zeros_like(own), np.zeros_like(own), 0.0
    for softness in np.geomspace(0.2, 0.002, min(most_steps, _STEPS)):
        spread = np.exp(logits)
        spread *= (workload.weight / spread.sum(axis=1))[:, None]
        delay = spread @ others.T
        np.fill_diagonal(delay, 0)
        in_pairs = np.minimum(delay, delay.T).sum() / 2  # the matrix holds each pair twice
        best = max(best, float((spread * own).sum() + in_pairs))
        if time.monotonic() > deadline:
            break
        # before[j, i] is near 1 where i before j is the cheaper way round, and near 0 where it is the dearer.
        before = 0.5 + 0.5 * np.tanh((delay.T - delay) / (softness * (delay + delay.T) + 1e-300))
        np.fill_diagonal(before, 0)
        ends = own + before @ others  # when each machine would be done with each coflow: the bound's slope in λ
        push = _MOMENTUM * push + ends / ends.max(axis=1, keepdims=True) - 1
        logits += push * 3 * softness**0.4
        logits = np.maximum(logits - logits.max(axis=1, keepdims=True), _LEAST_LOGIT)
    return best


def _busy(loads: Floats, order: Ints) -> Floats:
    """Return the columns of the machines that are nearly the busiest at some point of the order."""
    served = np.cumsum(loads[order], axis=0)
    return loads[:, (served >= _NEAR * served.max(axis=1, keepdims=True)).any(axis=0)]


def _fitted_multipliers(workload: Workload, fabric: Fabric, order: Ints, setup: Floats) -> Floats:
    """Return, for some prefixes of the order, the multipliers that are best for their busiest port."""
    place = np.argsort(order)[workload.coflow]  # per flow, its coflow's place in the order
    usual = pooled_time(workload.size, fabric, np.sqrt(fabric.rate_array), setup)
    # Prefixes lie closest together at the end of the order, where the large coflows change the loads most.
    left_out = np.geomspace(1, len(order), _PREFIXES).astype(int) - 1
    fitted = []
    for count in np.unique(len(order) - left_out):
        flows = _on_busiest_port(workload, np.flatnonzero(place < count), usual)
        transfers = fabric.transfer_time(workload.size[flows, None], np.arange(fabric.n_cores))
        fitted.append(_balancing_multipliers(setup[flows, None] + transfers, fabric))
    return np.unique(np.maximum(np.round(fitted, 3), 1e-3), axis=0)  # rounded, so that near twins count once


def _on_busiest_port(workload: Workload, flows: Ints, load: Floats) -> Ints:
    """Return those of some flows that use the port on which they put the most load."""
    ingress, egress = workload.src[flows], workload.dst[flows] + workload.n_src
    n_ports = workload.n_src + workload.n_dst
    busiest = (np.bincount(ingress, load[flows], n_ports) + np.bincount(egress, load[flows], n_ports)).argmax()
    return flows[(ingress == busiest) | (egress == busiest)]


def _balancing_multipliers(durations: Floats, fabric: Fabric) -> Floats:
    """Return prices per core at which flows, each taking its cheapest core, load the cores about equally.

    `durations` has a row per flow and a column per core.
    """
    prices, flows = np.sqrt(fabric.rate_array), np.arange(len(durations))
    for step in np.geomspace(0.3, 0.002, 50):  # raise the price of cores that get more than their share
        core = (durations * prices).argmin(axis=1)
        load = np.bincount(core, durations[flows, core], fabric.n_cores)
        prices *= np.exp(step * np.tanh(load / load.mean() - 1))
    return prices / prices.max()
