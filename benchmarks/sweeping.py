"""Sweeps at N = 16, M = 100, with cutting the instances and starting the workers included."""

from pathlib import Path

from benchmarks.measure import report, seconds
from ocsviz import read_trace
from ocsviz.experiments import sweep
from ocsviz.model.fabric import PAPER_FABRIC
from ocsviz.traces import PAPER_RECIPE


def run(trace: Path) -> None:
    whole = read_trace(trace)

    def timed(seeds: int, workers: int | None, repeats: int) -> float:
        planned = sweep(whole, PAPER_FABRIC, {"delta": [2, 4, 6, 8, 10, 12]}, seeds=seeds, recipe=PAPER_RECIPE)
        return seconds(lambda: planned.run(workers=workers), repeats=repeats)

    report("6 values of δ × 5 algorithms × 10 seeds", timed(10, None, 3), "s", most=3)
    one, two = timed(150, 1, 1), timed(150, 2, 1)
    report(f"150 seeds: two cores ({two:.1f} s) against one ({one:.1f} s)", one / two, "× faster", least=1.6)
