"""Seeded synthetic traffic patterns. Each pattern's docstring is its help text."""

from collections.abc import Callable, Iterator

import numpy as np
from numpy.random import Generator

from ocsviz.model import Ints
from ocsviz.model.limits import check_counts
from ocsviz.traces.generators.drawn import Drawn

_MEDIAN_FLOW = 60  # MB
_MEAN_GAP = 25  # ms between arrivals

# One coflow's distinct (src, dst) pairs, each as src × ports + dst.
_Pattern = Callable[[int, Generator], Ints]


def _some(ports: int, rng: Generator) -> Ints:
    return rng.choice(ports, rng.integers(min(2, ports), ports + 1), replace=False)


def _uniform(ports: int, rng: Generator) -> Ints:
    """Up to 2N flows between ports drawn at random."""
    return rng.choice(ports**2, rng.integers(1, min(2 * ports, ports**2) + 1), replace=False)


def _shuffle(ports: int, rng: Generator) -> Ints:
    """Every mapper sends to every reducer."""
    mappers, reducers = _some(ports, rng), _some(ports, rng)
    check_counts(flows=len(mappers) * len(reducers))
    return np.add.outer(mappers * ports, reducers).ravel()


def _incast(ports: int, rng: Generator) -> Ints:
    """Many senders, one receiver."""
    return _some(ports, rng) * ports + rng.integers(ports)


def _broadcast(ports: int, rng: Generator) -> Ints:
    """One sender, many receivers."""
    return rng.integers(ports) * ports + _some(ports, rng)


def _permutation(ports: int, rng: Generator) -> Ints:
    """Every port sends one flow and receives one."""
    return np.arange(ports) * ports + rng.permutation(ports)


def _hotspot(ports: int, rng: Generator) -> Ints:
    """Random flows, most of which go to the first eighth of the ports."""
    src, dst = np.divmod(_uniform(ports, rng), ports)
    hot = rng.integers(max(1, ports // 8), size=len(dst))
    return np.unique(src * ports + np.where(rng.random(len(dst)) < 0.7, hot, dst))


PATTERNS: dict[str, _Pattern] = {
    "uniform": _uniform,
    "shuffle": _shuffle,
    "incast": _incast,
    "broadcast": _broadcast,
    "permutation": _permutation,
    "hotspot": _hotspot,
}


def pattern_flows(pattern: str, ports: int) -> float:
    """Return roughly the mean number of flows in one coflow of a pattern."""
    some = ports / 2 + 1
    return {"shuffle": some**2, "incast": some, "broadcast": some}.get(pattern, ports)


def pattern_traffic(pattern: str, ports: int, rng: Generator) -> Iterator[Drawn]:
    """Yield coflows of one pattern, with log-normal sizes and Poisson arrivals."""
    arrival = 0.0
    while True:
        pairs = np.sort(PATTERNS[pattern](ports, rng))
        scale = _MEDIAN_FLOW * rng.lognormal(0, 1)
        spread = 0 if pattern == "broadcast" else 0.5
        sizes = np.maximum(np.rint(scale * rng.lognormal(0, spread, len(pairs))), 1)
        arrival += rng.exponential(_MEAN_GAP)
        yield Drawn(pairs, sizes, arrival)
