"""Seeded small cases, full of ties. They are much quicker to draw than Hypothesis's."""

from random import Random
from typing import NamedTuple

import numpy as np
import pytest

from ocsviz.model import Fabric, Workload

SIZES = [(1, 2, 3, 4), (0.1, 0.2, 0.3, 0.7), (1, 7, 30, 200)]


class Case(NamedTuple):
    workload: Workload
    fabric: Fabric
    use_arrivals: bool
    random: Random  # for a test's further choices

    def __repr__(self):
        return f"{self.fabric}, use_arrivals={self.use_arrivals}\n{self.workload.to_frame().to_string()}"


def cases(count, *, coflows=7, ports=4, flows=30, cores=3, rates=(1, 3, 4, 10, 20, 30), keeps_circuits=None):
    for seed in range(count):
        random = Random(seed)
        n_ports, sizes = random.randint(1, ports), random.choice(SIZES)
        cells = [(m, i, j) for m in range(coflows) for i in range(n_ports) for j in range(n_ports)]
        names, src, dst = np.array(sorted(random.sample(cells, min(len(cells), random.randint(2, flows))))).T
        coflow = np.unique(names, return_inverse=True)[1]
        labels = range(coflow.max() + 1)
        size, weight = random.choices(sizes, k=len(coflow)), random.choices(range(1, 6), k=len(labels))
        arrival = random.choices([0, 0, 0.3, 1, 2, 9, 40], k=len(labels))
        workload = Workload(coflow, src, dst, size, weight, arrival, labels, range(n_ports), range(n_ports))
        keeps = random.random() < 0.4 if keeps_circuits is None else keeps_circuits
        fabric = Fabric(random.choices(rates, k=random.randint(1, cores)), random.choice([0, 0.1, 1, 8]), keeps)
        yield Case(workload, fabric, random.random() < 0.5, random)


def assert_same_circuits(plan, expected, case=None):
    """Compare a schedule with rows of (coflow, src, dst, core, size, start, end)."""
    workload = plan.workload
    names = zip(plan.coflow, plan.src, plan.dst, strict=True)
    ours = [
        [workload.coflow_labels[m], workload.src_labels[i], workload.dst_labels[j], *rest]
        for (m, i, j), *rest in zip(names, plan.core, plan.size, plan.start, plan.end, strict=True)
    ]
    ours, theirs = (sorted(map(list, rows), key=lambda row: (*row[:4], float(row[5]))) for rows in (ours, expected))
    assert [row[:4] for row in ours] == [row[:4] for row in theirs], case
    numbers = [float(value) for row in theirs for value in row[4:]]
    assert [value for row in ours for value in row[4:]] == pytest.approx(numbers, abs=1e-8), case
