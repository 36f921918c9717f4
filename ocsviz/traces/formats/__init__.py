"""The trace formats. Each is one row of `TABLE`."""

from collections.abc import Callable
from functools import partial
from typing import NamedTuple

from ocsviz.model import Workload
from ocsviz.traces.formats import coflowlib, matrices, sincronia, table
from ocsviz.traces.formats.content import Content
from ocsviz.traces.formats.lone_flows import fits_hpcc, fits_htsim, read_hpcc, read_htsim
from ocsviz.traces.formats.mapreduce import fits_benchmark, fits_ximulator, read_benchmark, read_ximulator


class Format(NamedTuple):
    """How to know a format, and how to read it."""

    fits: Callable[[Content], bool]
    read: Callable[[Content], Workload]


TABLE = {
    "benchmark": Format(fits_benchmark, read_benchmark),
    "benchmark-weighted": Format(partial(fits_benchmark, weighted=True), partial(read_benchmark, weighted=True)),
    "ximulator": Format(fits_ximulator, read_ximulator),
    "sincronia": Format(sincronia.fits, sincronia.read),
    "coflowlib": Format(coflowlib.fits, coflowlib.read),
    "table": Format(table.fits, table.read),
    "matrices": Format(matrices.fits, matrices.read),
    "hpcc": Format(fits_hpcc, read_hpcc),
    "htsim": Format(fits_htsim, read_htsim),
    "matrix-per-line": Format(lambda _: False, matrices.read),  # nothing tells it from a table
}


def detect(content: Content) -> str:
    """Return a file's format. What fits none is taken for a table, whose columns the user can name."""
    # A header settles the matter, whereas any square of numbers could be a matrix.
    names = sorted(TABLE, key=lambda name: (name != "table", name == "matrices"))
    return next((name for name in names if TABLE[name].fits(content)), "table")
