"""The schedulers' time, growth and memory.

Every run starts from a new copy of its workload, so no index or shared stage is left from an earlier one. The one
exception is a frame of a drag, which in the dashboard too is the same workload on another fabric.
"""

import subprocess
import sys
from dataclasses import replace
from functools import partial
from itertools import count
from pathlib import Path

import numpy as np

from benchmarks.measure import argsort_seconds, fresh, repeated, report, seconds
from ocsviz import Workload, cut, generate, lower_bound, read_trace, schedule
from ocsviz.model.fabric import PAPER_FABRIC
from ocsviz.model.readings import FITTED, PSEUDOCODE, READINGS
from ocsviz.scheduling import DEFAULT_COMPARISON
from ocsviz.traces import PAPER_RECIPE

# A child's ru_maxrss would include its parent's, so this reads Linux's own count.
_PEAK = """
import sys, ocsviz
ocsviz.schedule(ocsviz.read_trace(sys.argv[1]), ocsviz.Fabric([10, 20, 30], 8))
print(open("/proc/self/status").read().split("VmHWM:")[1].split()[0])
"""


def _time(workload: Workload, algorithm: str, repeats: int, reading: str = PSEUDOCODE) -> float:
    work = partial(schedule, fabric=PAPER_FABRIC, algorithm=algorithm, reading=reading)
    return seconds(work, fresh(workload), repeats)


def _baselines(workload: Workload, reading: str) -> None:
    for algorithm in DEFAULT_COMPARISON:
        schedule(workload, PAPER_FABRIC, algorithm, reading=reading)


def _whole_trace(whole: Workload) -> None:
    yardstick = argsort_seconds(whole.n_flows)
    report(f"yardstick: stable argsort of {whole.n_flows:,} floats", yardstick, "s")
    once = {name: _time(whole, name, 5) for name in ("paper", "reserve", "sunflow-prt")}
    for name, most in (("paper", 6), ("reserve", 20), ("sunflow-prt", None)):
        report(f"{name}, whole trace ({once[name]:.2f} s)", once[name] / yardstick, "argsorts", most=most)
    report("paper, whole trace, fitted", _time(whole, "paper", 5, FITTED) / yardstick, "argsorts", most=6)
    for reading in READINGS:
        seven = seconds(partial(_baselines, reading=reading), fresh(whole), 3)
        report(f"the seven baselines, whole trace, {reading} ({seven:.2f} s)", seven / yardstick, "argsorts", most=35)
    tenfold = repeated(whole, 10)
    for name, most in (("paper", 15), ("reserve", 20)):
        report(f"{name}, ten times the flows", _time(tenfold, name, 1) / once[name], "×", most=most)


def _default_size(instance: Workload) -> None:
    size = f"N = 16, M = 100 ({instance.n_flows:,} flows)"
    for algorithm, most in (("paper", None), ("sunflow-prt", 50), ("reserve", 10)):
        report(f"{algorithm}, {size}", 1000 * _time(instance, algorithm, 21), "ms", most=most)
    fabrics = (replace(PAPER_FABRIC, delta=step / 4) for step in count())
    frame = seconds(partial(schedule, instance), partial(next, fabrics), 51)
    report(f"paper, a frame of a drag of δ, {size}", 1000 * frame, "ms")


def _scattered(coflows: int, ports: int, width: int = 20) -> Workload:
    """Return coflows of equal width, each from a run of neighbouring ports to ports drawn at random."""
    rng, coflow = np.random.default_rng(0), np.repeat(np.arange(coflows), width)
    src = (rng.integers(ports, size=coflows)[coflow] + np.arange(len(coflow))) % ports
    dst, size = rng.integers(ports, size=len(coflow)), rng.uniform(1, 100, len(coflow))
    weight, names, port_names = rng.uniform(1, 10, coflows), tuple(range(coflows)), tuple(range(ports))
    return Workload(coflow, src, dst, size, weight, np.zeros(coflows), names, port_names, port_names)


def _growth(few: int = 5_000, ports: int = 10_000) -> None:
    small, large = (generate("uniform", 8, coflows) for coflows in (few, 10 * few))
    for name in ("sunflow-prt", "reserve"):
        growth = _time(large, name, 3) / _time(small, name, 5)
        report(f"{name}, uniform on 8 ports, from {few:,} to {10 * few:,} coflows", growth, "×", most=15)
    wide = _scattered(10 * few, ports)
    bound = seconds(partial(lower_bound, fabric=PAPER_FABRIC), fresh(wide), 1)
    report(f"lower_bound, {10 * few:,} coflows on {ports:,} ports ({wide.n_flows:,} flows)", bound, "s", most=5)


def run(trace: Path) -> None:
    whole = read_trace(trace)
    _whole_trace(whole)
    if sys.platform == "linux":
        peak = int(subprocess.check_output([sys.executable, "-c", _PEAK, str(trace)]))
        report("paper, whole trace: the process's peak memory", peak / 1000, "MB", most=1000)
    _default_size(cut(whole, PAPER_RECIPE))
    _growth()
