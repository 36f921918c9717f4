"""The trace formats. Each is one module and one row of `TABLE`."""

from collections.abc import Callable
from functools import partial
from typing import NamedTuple

from ocsviz.model import Workload
from ocsviz.traces.formats import benchmark, coflowlib, hpcc, htsim, matrices, sincronia, table, ximulator
from ocsviz.traces.formats.content import Content


class Format(NamedTuple):
    """How to know a format, and how to read it."""

    fits: Callable[[Content], bool]
    read: Callable[[Content], Workload]


TABLE = {
    "benchmark": Format(benchmark.fits, benchmark.read),
    "benchmark-weighted": Format(partial(benchmark.fits, weighted=True), partial(benchmark.read, weighted=True)),
    "ximulator": Format(ximulator.fits, ximulator.read),
    "sincronia": Format(sincronia.fits, sincronia.read),
    "coflowlib": Format(coflowlib.fits, coflowlib.read),
    "table": Format(table.fits, table.read),
    "matrices": Format(matrices.fits, matrices.read),
    "hpcc": Format(hpcc.fits, hpcc.read),
    "htsim": Format(htsim.fits, htsim.read),
    "matrix-per-line": Format(lambda _: False, matrices.read),  # nothing tells it from a table
}


def detect(content: Content) -> str:
    """Return a file's format. What fits none is taken for a table, whose columns the user can name."""
    # A header settles the matter, whereas any square of numbers could be a matrix.
    names = sorted(TABLE, key=lambda name: (name != "table", name == "matrices"))
    return next((name for name in names if TABLE[name].fits(content)), "table")
