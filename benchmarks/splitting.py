"""`reserve-split` and the packet reference: their cost on fresh seeds, and their time."""

import subprocess
import sys
from dataclasses import replace
from functools import partial
from itertools import product
from pathlib import Path

import numpy as np
import pandas as pd

from benchmarks.measure import fresh, report, seconds
from ocsviz import Fabric, cut, generate, lower_bound, packet_reference, read_trace, schedule
from ocsviz.model.fabric import PAPER_FABRIC
from ocsviz.traces import MAPPINGS, PAPER_RECIPE

SEEDS = range(2000, 2005)  # the prices were chosen on seeds 0 to 2
GENERATORS = ("ring-all-reduce", "moe-all-to-all")
SIZES = {"N = 16, M = 100": (16, 100, PAPER_FABRIC.rates), "N = 8, M = 12": (8, 12, (50.0,) * 4)}

# Prints the seconds of one run with compiled kernels, and the process's peak memory in kB.
_WHOLE_TRACE = """
import sys, time, ocsviz
trace = ocsviz.read_trace(sys.argv[1])
began = time.perf_counter()
ocsviz.packet_reference(trace, ocsviz.Fabric([60], 0))
print(time.perf_counter() - began, open("/proc/self/status").read().split("VmHWM:")[1].split()[0])
"""


def run(trace: Path) -> None:
    whole, rows = read_trace(trace), []
    instance = cut(whole, PAPER_RECIPE)
    packets = seconds(partial(packet_reference, fabric=PAPER_FABRIC), fresh(instance), 11)
    report("packet_reference, N = 16, M = 100", 1000 * packets, "ms", most=30)
    if sys.platform == "linux":
        took, peak = map(float, subprocess.check_output([sys.executable, "-c", _WHOLE_TRACE, trace]).split())
        report("packet_reference, whole trace", took, "s", most=60)
        report("packet_reference, whole trace: the process's peak memory", peak / 1000, "MB", most=2000)
    for (what, workload), delta in product({"N = 16, M = 100": instance, "whole trace": whole}.items(), (0.01, 8)):
        work = partial(schedule, workload, replace(PAPER_FABRIC, delta=delta))
        split, plain = (
            seconds(partial(work, name), repeats=1 if workload is whole else 21)
            for name in ("reserve-split", "reserve")
        )
        report(f"reserve-split's time over reserve's, {what}, δ = {delta}", split / plain, "×", most=5)

    for size, name, delta, seed in product(SIZES, (*MAPPINGS, *GENERATORS), (0.01, 8), SEEDS):
        ports, coflows, rates = SIZES[size]
        if name in GENERATORS:
            workload = generate(name, ports, coflows, seed=seed)
        else:
            workload = cut(whole, replace(PAPER_RECIPE, ports=ports, coflows=coflows, mapping=name, seed=seed))
        fabric = Fabric(rates, delta)
        split, plain = (schedule(workload, fabric, each).weighted_cct for each in ("reserve-split", "reserve"))
        bound = lower_bound(workload, fabric, allow_splits=True)
        rows.append((name, size, delta, np.log(split / plain), np.log(split / bound)))
    logs = pd.DataFrame(rows, columns=["workload", "size", "delta", "over reserve", "over the bound"])
    print(logs.groupby(["size", "delta", "workload"], sort=False).mean().map(np.exp).round(3).sort_index().to_string())
    ring = logs[(logs.workload == GENERATORS[0]) & (logs.delta < 1)]
    report(
        "reserve-split over the bound, ring-all-reduce at δ = 0.01, worst",
        np.exp(ring["over the bound"].max()),
        "×",
        most=1.1,
    )
