"""Checking a schedule of the whole trace, and guessing its conventions."""

from functools import partial
from pathlib import Path

import numpy as np
import pandas as pd

from benchmarks.measure import report, seconds
from ocsviz import Workload, check, read_trace, schedule
from ocsviz.checking import guess
from ocsviz.model.fabric import PAPER_FABRIC


def _foreign(frame: pd.DataFrame) -> pd.DataFrame:
    """Write a table with ports and cores from 1, bytes, seconds and transfer starts."""
    shifted = {name: frame[name] + 1 for name in ("src", "dst", "core")}
    times = {"start": (frame.start + PAPER_FABRIC.delta) / 1000, "end": frame.end / 1000}
    return frame.assign(**shifted, **times, size=frame["size"] * 1e6)


def _all_overlapping(count: int) -> float:
    zeros = np.zeros(count)
    ones = zeros + 1
    workload = Workload(
        np.arange(count), zeros.astype(int), zeros.astype(int), ones, ones, zeros, tuple(range(count)), (0,), (0,)
    )
    frame = workload.to_frame().assign(core=0, start=0.0, end=9.0)
    return seconds(partial(check, workload, PAPER_FABRIC, frame), repeats=3)


def run(trace: Path) -> None:
    workload = read_trace(trace)
    frame = schedule(workload, PAPER_FABRIC).to_frame()
    plain = seconds(partial(check, workload, PAPER_FABRIC, frame), repeats=3)
    report(f"checking {len(frame):,} circuits", plain, "s")
    tables = {
        "as we write them": frame,
        "in microseconds": frame.assign(start=frame.start * 1000, end=frame.end * 1000),
        "under five other conventions": _foreign(frame),
        "under those, rounded to 0.01 ms": _foreign(frame).round({"start": 5, "end": 5}),
    }
    for words, table in tables.items():
        guessing = partial(guess, workload, PAPER_FABRIC, table)
        assert guessing().feasible
        report(f"guessing, {words}, against a check", seconds(guessing, repeats=3) / plain, "×", most=3)
    ratio = _all_overlapping(10**5) / _all_overlapping(10**4)
    report("checking 100,000 circuits that all overlap, against 10,000", ratio, "×", most=15)
