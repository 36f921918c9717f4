"""Compiling ahead of need, so that nobody waits for each kernel in turn."""

from collections.abc import Iterable

import numpy as np

from ocsviz.model import Fabric, Workload
from ocsviz.model.readings import READINGS
from ocsviz.scheduling.algorithms import DEFAULT_COMPARISON, PACKETS
from ocsviz.scheduling.run import schedule


def compile_kernels(algorithms: Iterable[str] = (*DEFAULT_COMPARISON, PACKETS)) -> None:
    """Compile what some algorithms need under both readings, in their order, or load it from Numba's cache.

    It is safe to call from a thread while others schedule.
    """
    coflow, port = np.array([0, 0, 1, 1]), np.array([0, 1, 0, 1])
    labels = (0, 1)
    workload = Workload(coflow, port, port, np.ones(4), np.ones(2), np.zeros(2), labels, labels, labels)
    for algorithm in algorithms:
        for reading in READINGS:
            schedule(workload, Fabric([1], 1, keeps_circuits=True), algorithm, reading=reading)
