"""Reading a trace, ten times as much, and refusing too much."""

import gzip
import tracemalloc
from contextlib import suppress
from functools import partial
from pathlib import Path

from benchmarks.measure import report, seconds
from ocsviz import TraceError, read_trace
from ocsviz.export import workload_csv


def _peak(data: bytes) -> int:
    tracemalloc.start()
    read_trace(data)
    peak = tracemalloc.get_traced_memory()[1]
    tracemalloc.stop()
    return peak


def _refuse(data: bytes) -> None:
    with suppress(TraceError):
        read_trace(data)
        raise AssertionError("The input was not refused.")


def run(trace: Path) -> None:
    once = trace.read_bytes()
    lines = [line.partition(b" ")[2] for line in once.splitlines()[1:]]

    def copies(count: int) -> bytes:
        return b"150 %d\n" % (count * len(lines)) + b"".join(b"%d %s\n" % each for each in enumerate(lines * count))

    time_once = seconds(partial(read_trace, once))
    report("Facebook trace", time_once, "s", most=1)
    report("ten times the input: time", seconds(partial(read_trace, copies(10))) / time_once, "×", most=12)
    report("ten times the input: peak memory", _peak(copies(10)) / _peak(once), "×", most=12)
    report(
        "the same flows as CSV", seconds(partial(read_trace, workload_csv(read_trace(once)).encode()), repeats=3), "s"
    )
    for what, data in {
        "a trace that would expand to 14 million flows": copies(20),
        "a gzip of 1 GB": gzip.compress(bytes(10**7)) * 100,
        "a CSV of 11 million rows": b"coflow,src,dst,size\n" + b"1,2,3,4\n" * 11_000_000,
    }.items():
        report(f"refusing {what}", seconds(partial(_refuse, data), repeats=1), "s", most=1.5)
