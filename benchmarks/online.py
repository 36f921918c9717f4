"""The online and all-stop algorithms: their time and memory, and `reserve-online` against `sunflow-online`."""

import subprocess
import sys
from dataclasses import replace
from functools import partial
from itertools import product
from pathlib import Path

import numpy as np

from benchmarks.measure import fresh, report, seconds
from ocsviz import Fabric, Workload, cut, read_trace, schedule
from ocsviz.model.fabric import PAPER_FABRIC
from ocsviz.traces import PAPER_RECIPE

SUNFLOWS_FABRIC = Fabric([0.125], 10, keeps_circuits=True)
FABRICS = (Fabric([0.125], 10), Fabric([0.125] * 3, 10), Fabric([10], 8), PAPER_FABRIC)
SEEDS = range(5)  # `reserve-online` was tuned on seeds from 100
MAPPINGS = ("subset", "fold", "truncate", "narrow")

# Prints the seconds of one run with compiled kernels, and the process's peak memory in kB.
_WHOLE_TRACE = """
import sys, time, ocsviz
from benchmarks.online import SUNFLOWS_FABRIC
trace = ocsviz.read_trace(sys.argv[1])
began = time.perf_counter()
ocsviz.schedule(trace, SUNFLOWS_FABRIC, sys.argv[2], use_arrivals=True)
print(time.perf_counter() - began, open("/proc/self/status").read().split("VmHWM:")[1].split()[0])
"""


def run(trace: Path) -> None:
    whole = read_trace(trace)
    instance = cut(whole, PAPER_RECIPE)
    for name, fabric, most in (
        ("bvn", PAPER_FABRIC, 500),
        ("solstice", PAPER_FABRIC, 500),
        ("sunflow-online", SUNFLOWS_FABRIC, 50),
        ("sunflow-online", PAPER_FABRIC, 50),
        ("reserve-online", SUNFLOWS_FABRIC, None),
        ("reserve-online", PAPER_FABRIC, None),
    ):
        work = partial(schedule, fabric=fabric, algorithm=name, use_arrivals=True)
        what = f"{name}, N = 16, M = 100 with arrivals, K = {fabric.n_cores}"
        report(what, 1000 * seconds(work, fresh(instance), 11), "ms", most=most)
    if sys.platform == "linux":
        for name in ("sunflow-online", "reserve-online"):
            took, peak = map(float, subprocess.check_output([sys.executable, "-c", _WHOLE_TRACE, trace, name]).split())
            report(f"{name}, whole trace with arrivals, K = 1", took, "s", most=60)
            report(f"{name}, whole trace: the process's peak memory", peak / 1000, "MB", most=2000)


def _ratio(workload: Workload, fabric: Fabric, use_arrivals: bool) -> float:
    ours, theirs = (
        schedule(workload, fabric, name, use_arrivals=use_arrivals).weighted_cct
        for name in ("reserve-online", "sunflow-online")
    )
    return ours / theirs


def ratios(trace: Path) -> None:
    """Print the table in docs/algorithms.md. It does not depend on the machine."""
    whole = read_trace(trace)
    cuts = [cut(whole, replace(PAPER_RECIPE, seed=seed, mapping=name)) for seed, name in product(SEEDS, MAPPINGS)]
    for plain, keep in product(FABRICS, (False, True)):
        fabric = replace(plain, keeps_circuits=keep)
        print(fabric)
        for use_arrivals in (False, True):
            each = np.array([_ratio(instance, fabric, use_arrivals) for instance in cuts])
            what = f"{len(cuts)} cuts {'with' if use_arrivals else 'without'} arrivals"
            report(f"{what}, mean (worst {each.max():.3f}, lost {(each >= 1).sum()})", each.mean(), "×", most=1)
        if fabric.rates[0] == SUNFLOWS_FABRIC.rates[0]:  # on the faster fabrics the whole trace is a light load
            report("whole trace with arrivals", _ratio(whole, fabric, True), "×", most=1)


if __name__ == "__main__":
    ratios(Path(sys.argv[1]))
