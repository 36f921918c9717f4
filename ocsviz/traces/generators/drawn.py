"""From a generator's endless run of coflows to a workload."""

from collections.abc import Callable, Iterator
from itertools import islice
from typing import NamedTuple

import numpy as np
from numpy.random import Generator

from ocsviz.model import Floats, Ints, Workload
from ocsviz.model.limits import check_counts


class Drawn(NamedTuple):
    """One generated coflow."""

    pairs: Ints  # its distinct (src, dst), each as src × ports + dst, in rising order
    sizes: Floats
    arrival: float


# Given N and a random stream, yields coflows in order of arrival.
Traffic = Callable[[int, Generator], Iterator[Drawn]]


def draw_workload(name: str, traffic: Traffic, ports: int, coflows: int, seed: int) -> Workload:
    """Return the first coflows of some traffic, with weight 1 and the first arrival at 0. More extend fewer."""
    drawn, total = [], 0
    for each in islice(traffic(ports, np.random.default_rng(seed)), coflows):
        total += len(each.pairs)
        check_counts(flows=total, place=f"The {name} workload")
        drawn.append(each)
    pairs, sizes, arrivals = zip(*drawn, strict=True)
    coflow = np.repeat(np.arange(coflows), [len(each) for each in pairs])
    src, dst = np.divmod(np.concatenate(pairs), ports)
    columns = (coflow, src, dst, np.concatenate(sizes), np.ones(coflows), np.rint(np.array(arrivals) - arrivals[0]))
    return Workload(*columns, tuple(range(coflows)), tuple(range(ports)), tuple(range(ports)))
