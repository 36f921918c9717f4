"""The traffic of distributed training. Arrivals are fixed beforehand: no coflow waits for another to finish."""

import heapq
from collections.abc import Iterator

import numpy as np
from numpy.random import Generator

from ocsviz.model.limits import check_counts
from ocsviz.traces.generators.drawn import Drawn

_PORTS_PER_JOB = 4
_RING_SIZES = (4, 8, 16)
_MEDIAN_GRADIENTS = 400  # MB that a job sums in one iteration
_ITERATION = (60, 180)  # ms, least and most

_TOKENS = 32_768  # that each port routes in one layer
_TOKEN_SIZE = 1 / 16  # MB
_SKEW = 1.0  # the k-th most popular expert gets a share of tokens in proportion to 1 / k**_SKEW
_COMPUTING = (80, 160)  # ms from one exchange to the next, least and most


def ring_all_reduce(ports: int, rng: Generator) -> Iterator[Drawn]:
    """Yield the iterations of one training job per four ports, in order of arrival."""
    jobs = [_job(ports, own) for own in rng.spawn(max(1, ports // _PORTS_PER_JOB))]
    return heapq.merge(*jobs, key=lambda coflow: coflow.arrival)


def _job(ports: int, rng: Generator) -> Iterator[Drawn]:
    """Yield a coflow per iteration. In a ring of n, each port sends 2(n − 1)/n of the gradients to the next."""
    ring = rng.choice(ports, min(ports, rng.choice(_RING_SIZES)), replace=False)
    pairs = np.sort(ring * ports + np.roll(ring, -1))
    gradients = np.ceil(_MEDIAN_GRADIENTS * rng.lognormal(0, 0.7))
    share = 2 * (len(ring) - 1) / len(ring) if len(ring) > 1 else 1
    period = np.rint(rng.uniform(*_ITERATION))
    arrival = np.rint(rng.uniform(0, period))
    while True:
        yield Drawn(pairs, np.full(len(pairs), gradients * share), arrival)
        arrival += period


def moe_all_to_all(ports: int, rng: Generator) -> Iterator[Drawn]:
    """Yield two coflows per layer: tokens to the experts, one on each port, and the same amounts back."""
    check_counts(flows=ports * (ports - 1), place="One all-to-all")
    popularity = np.arange(1, ports + 1) ** -_SKEW
    arrival = 0.0
    while True:
        tokens = rng.multinomial(_TOKENS, rng.permutation(popularity / popularity.sum()), size=ports)
        if ports > 1:
            np.fill_diagonal(tokens, 0)  # those for a port's own expert never enter the switch
        for demand in (tokens, tokens.T):
            pairs = np.flatnonzero(demand)
            yield Drawn(pairs, demand.ravel()[pairs].astype(np.float64) * _TOKEN_SIZE, arrival)
            arrival += np.rint(rng.uniform(*_COMPUTING))
