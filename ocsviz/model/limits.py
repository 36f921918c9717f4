"""The largest inputs ocsviz takes, and the tolerance within which numbers tie."""

from ocsviz.model.errors import TraceError

MAX_FILE_BYTES = 200_000_000
MAX_FLOWS = 10_000_000
MAX_COFLOWS = 100_000
MAX_PORTS = 10_000
MAX_CORES = 16
MAX_CELLS = 30_000_000  # in a workbook, or a file of matrices

# Sizes, weights, times and rates stay below this, so that no sum or product of them overflows.
MAX_VALUE = 1e18

# Scores, bounds and instants this close, relatively, are equal in exact arithmetic.
TIE = 1e-12

# How far apart two results that are equal in exact arithmetic may come out, relatively. A scheduler may move each end
# of a circuit by one tie, and each of the two results carries that.
ROUNDING = 4 * TIE


def check_counts(
    *, flows: int = 0, coflows: int = 0, ports: int = 0, cells: int = 0, place: str = "The workload"
) -> None:
    """Raise `TraceError` if a count is past its limit."""
    for count, limit, what in (
        (flows, MAX_FLOWS, "flows"),
        (coflows, MAX_COFLOWS, "coflows"),
        (ports, MAX_PORTS, "ports on one side"),
        (cells, MAX_CELLS, "cells"),
    ):
        if count > limit:
            raise TraceError(f"{place}: {count:,} {what}, past the limit of {limit:,}. Use a smaller part of it.")
