"""Explaining and checking a schedule of the whole trace."""

from dataclasses import replace
from functools import partial
from pathlib import Path

import numpy as np

from benchmarks.measure import report, seconds
from ocsviz import Schedule, Workload, check, read_trace, schedule
from ocsviz.analysis import critical_path, explain_wait, inversions, last_circuit
from ocsviz.model.fabric import PAPER_FABRIC


def _explain(coflow: int, plan: Schedule) -> None:
    wait = explain_wait(plan, last_circuit(plan, coflow))
    wait.sentence()
    wait.to_frame()


def _all_overlapping(count: int) -> float:
    zeros = np.zeros(count)
    ones = zeros + 1
    workload = Workload(
        np.arange(count), zeros.astype(int), zeros.astype(int), ones, ones, zeros, tuple(range(count)), (0,), (0,)
    )
    frame = workload.to_frame().assign(core=0, start=0.0, end=9.0)
    return seconds(partial(check, workload, PAPER_FABRIC, frame), repeats=3)


def run(trace: Path) -> None:
    plan = schedule(read_trace(trace), PAPER_FABRIC)
    last, uncached = int(plan.cct.argmax()), partial(replace, plan)
    report("the last coflow's wait, with nothing cached", seconds(partial(_explain, last), uncached), "s", most=0.2)
    report(
        "its critical path, with nothing cached", seconds(partial(critical_path, coflow=last), uncached), "s", most=0.2
    )
    report("the 20 worst inversions", seconds(partial(inversions, plan), repeats=1), "s")
    report("checking it", seconds(partial(check, plan.workload, plan.fabric, plan.to_frame()), repeats=1), "s")
    report(
        "checking 100,000 circuits that all overlap, against 10,000",
        _all_overlapping(10**5) / _all_overlapping(10**4),
        "×",
        most=15,
    )
