"""Compiling ahead of need, so that nobody waits for each kernel in turn."""

import numpy as np

from ocsviz.model import Fabric, Workload
from ocsviz.model.readings import READINGS
from ocsviz.scheduling.algorithms import DEFAULT_COMPARISON
from ocsviz.scheduling.run import schedule


def compile_kernels() -> None:
    """Compile what the baselines need under both readings, or load it from Numba's cache. Algorithm 1 comes first.

    It is safe to call from a thread while others schedule.
    """
    coflow, port = np.array([0, 0, 1, 1]), np.array([0, 1, 0, 1])
    labels = (0, 1)
    workload = Workload(coflow, port, port, np.ones(4), np.ones(2), np.zeros(2), labels, labels, labels)
    for algorithm in DEFAULT_COMPARISON:
        for reading in READINGS:
            schedule(workload, Fabric([1], 1, keeps_circuits=True), algorithm, reading=reading)
