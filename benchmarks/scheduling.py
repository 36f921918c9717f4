"""The schedulers' time and memory. Every run starts from a workload with nothing cached."""

import subprocess
import sys
from functools import partial
from pathlib import Path

from benchmarks.measure import argsort_seconds, fresh, repeated, report, seconds
from ocsviz import Workload, cut, read_trace, schedule
from ocsviz.model.fabric import PAPER_FABRIC
from ocsviz.traces import PAPER_RECIPE

# A child's ru_maxrss would include its parent's, so this reads Linux's own count.
_PEAK = """
import sys, ocsviz
ocsviz.schedule(ocsviz.read_trace(sys.argv[1]), ocsviz.Fabric([10, 20, 30], 8))
print(open("/proc/self/status").read().split("VmHWM:")[1].split()[0])
"""


def _time(workload: Workload, algorithm: str, repeats: int) -> float:
    return seconds(partial(schedule, fabric=PAPER_FABRIC, algorithm=algorithm), fresh(workload), repeats)


def run(trace: Path) -> None:
    whole = read_trace(trace)
    tenfold, yardstick = repeated(whole, 10), argsort_seconds(whole.n_flows)
    report(f"yardstick: stable argsort of {whole.n_flows:,} floats", yardstick, "s")
    for algorithm, growth in (("paper", 15), ("reserve", 20)):
        once = _time(whole, algorithm, 5)
        report(f"{algorithm}, whole trace ({once:.2f} s)", once / yardstick, "argsorts", most=20)
        report(f"{algorithm}, ten times the flows", _time(tenfold, algorithm, 1) / once, "×", most=growth)
    report("sunflow-prt, whole trace", _time(whole, "sunflow-prt", 3) / yardstick, "argsorts")
    if sys.platform == "linux":
        peak = int(subprocess.check_output([sys.executable, "-c", _PEAK, str(trace)]))
        report("paper, whole trace: the process's peak memory", peak / 1000, "MB", most=1000)
    instance = cut(whole, PAPER_RECIPE)
    for algorithm, most in (("paper", None), ("sunflow-prt", 50), ("reserve", 10)):
        report(
            f"{algorithm}, N = 16, M = 100 ({instance.n_flows:,} flows)",
            1000 * _time(instance, algorithm, 21),
            "ms",
            most=most,
        )
