"""Explaining a schedule of the whole trace, under each reading of the paper."""

from dataclasses import replace
from functools import partial
from pathlib import Path

from benchmarks.measure import report, seconds
from ocsviz import Schedule, read_trace, schedule
from ocsviz.analysis import critical_path, explain_wait, held_up, inversions, last_circuit
from ocsviz.model.fabric import PAPER_FABRIC
from ocsviz.model.readings import READINGS

_LISTED = 500  # as on the Conflicts screen


def _explain(plan: Schedule, coflow: int) -> None:
    wait = explain_wait(plan, last_circuit(plan, coflow))
    wait.sentence()
    wait.spells(_LISTED)


def run(trace: Path) -> None:
    workload = read_trace(trace)
    for reading in READINGS:
        plan = schedule(workload, PAPER_FABRIC, reading=reading)
        last, uncached = int(plan.cct.argmax()), partial(replace, plan)
        for what, explain in (
            ("what held it up", held_up),
            ("its wait", _explain),
            ("its critical path", critical_path),
        ):
            took = seconds(partial(explain, coflow=last), uncached)
            report(f"{reading}, the last coflow, with nothing cached: {what}", took, "s", most=0.2)
        report(f"{reading}: the 20 worst inversions", seconds(partial(inversions, plan), repeats=1), "s")
