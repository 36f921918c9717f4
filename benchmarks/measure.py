"""Timing, and the lines of a report."""

import time
from collections.abc import Callable
from dataclasses import replace
from typing import Any

import numpy as np

from ocsviz import Workload

missed: list[str] = []


def seconds(work: Callable[..., Any], prepare: Callable[[], Any] | None = None, repeats: int = 5) -> float:
    """Return the median time of some work, after one untimed run. It is given what `prepare` returns."""
    times = []
    for _ in range(repeats + 1):
        arguments = [prepare()] if prepare else []
        began = time.perf_counter()
        work(*arguments)
        times.append(time.perf_counter() - began)
    return float(np.median(times[1:]))


def argsort_seconds(count: int) -> float:
    """Return the yardstick: the time of a stable NumPy argsort of this many random floats."""
    values = np.random.default_rng(0).random(count)
    return seconds(lambda: values.argsort(kind="stable"))


def fresh(workload: Workload) -> Callable[[], Workload]:
    """Return a maker of copies that have none of the workload's cached indices."""
    return lambda: replace(workload)


def repeated(workload: Workload, times: int) -> Workload:
    """Return a workload's coflows several times over, on the same ports."""
    coflow = np.concatenate([workload.coflow + copy * workload.n_coflows for copy in range(times)])
    tiled = {name: np.tile(getattr(workload, name), times) for name in ("src", "dst", "size", "weight", "arrival")}
    changes: dict[str, Any] = {"coflow": coflow, "coflow_labels": range(times * workload.n_coflows), **tiled}
    return replace(workload, **changes)


def report(what: str, value: float, unit: str = "", *, most: float | None = None, least: float | None = None) -> None:
    """Print a figure, and note it if it misses its target."""
    met = (most is None or value <= most) and (least is None or value >= least)
    target = f"at most {most:g}" if most is not None else f"at least {least:g}" if least is not None else ""
    print(f"  {what:<66}{value:>9.4g} {unit:<9}{target:<14}{'' if met else 'MISSED'}".rstrip(), flush=True)
    if not met:
        missed.append(what)
