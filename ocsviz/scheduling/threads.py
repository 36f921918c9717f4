"""Running one piece of work per core of the fabric, in threads where that pays. Kernels release Python's lock."""

import os
from collections.abc import Callable, Sequence
from concurrent.futures import FIRST_EXCEPTION, CancelledError, ThreadPoolExecutor, wait
from dataclasses import replace
from threading import Event
from typing import TypeVar

from ocsviz.model.problem import Problem

_Result = TypeVar("_Result")

FLOWS_WORTH_THREADS = 30_000
_THREADS_PER_PROCESSOR = 2  # with more threads than processors, pieces of unequal length still end together
_REPORT_SECONDS = 0.05


def in_threads(problem: Problem, pieces: Sequence[Callable[[Problem], _Result]]) -> list[_Result]:
    """Return each piece's result. Progress is reported from the calling thread, and an error there returns at once."""
    shares, abandoned = [0.0] * len(pieces), Event()
    processors = _processors()
    threaded = len(pieces) > 1 and processors > 1 and problem.workload.n_flows >= FLOWS_WORTH_THREADS

    def report() -> None:
        problem.report((1 + sum(shares)) / (1 + len(pieces)))  # the earlier stages count as one piece

    def run(index: int) -> _Result:
        def note(share: float) -> None:
            if abandoned.is_set():
                raise CancelledError
            shares[index] = share
            if not threaded:
                report()

        note(0)
        result = pieces[index](replace(problem, progress=note) if problem.progress else problem)
        shares[index] = 1
        return result

    if not threaded:
        return [run(index) for index in range(len(pieces))]
    report()
    pool = ThreadPoolExecutor(_THREADS_PER_PROCESSOR * processors, "ocsviz-core")
    try:
        running = futures = [pool.submit(run, index) for index in range(len(pieces))]
        while running:
            done, left = wait(running, _REPORT_SECONDS, FIRST_EXCEPTION)
            for future in done:
                future.result()  # raises what the piece raised
            running = list(left)
            report()
        return [future.result() for future in futures]
    finally:
        abandoned.set()
        pool.shutdown(wait=False, cancel_futures=True)  # a kernel cannot be interrupted, but nobody waits for it


def _processors() -> int:
    return len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else os.cpu_count() or 1
