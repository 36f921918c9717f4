"""Other ways to read a file: what each of them gives, and the flags that ask for it."""

from collections.abc import Iterable
from dataclasses import replace

import numpy as np

from ocsviz.model import Alternative, AmbiguousTraceError, TraceError, Workload
from ocsviz.model.wording import counted, readable
from ocsviz.request.command import flag, for_this_shell
from ocsviz.traces import read_trace

LARGEST_TRIED = 1_000_000  # bytes
_FIRST_FLOWS = 3


def tried(data: bytes, alternatives: Iterable[Alternative]) -> list[Alternative]:
    """Return the alternatives that lead somewhere, each with its `outcome`. A file of over 1 MB is not tried."""
    if len(data) > LARGEST_TRIED:
        return list(alternatives)
    found = []
    for alternative in alternatives:
        try:
            found.append(replace(alternative, outcome=_outcome(read_trace(data, **alternative.options))))
        except AmbiguousTraceError:
            found.append(replace(alternative, outcome="no flows yet, but another question"))
        except TraceError:
            continue
    return found


def flags_of(alternative: Alternative) -> str:
    """Return an alternative's options as they are typed in this system's shell."""
    return for_this_shell(word for name, value in alternative.options.items() for word in flag(name, value))


def first_flows(workload: Workload, count: int = 5) -> list[str]:
    """Return a line for each of a workload's first flows."""
    first = workload.flow_names(np.arange(min(workload.n_flows, count))).itertuples()
    return [f"{row.coflow}: {row.src} → {row.dst}, {readable(workload.size[row.Index], 6)} MB" for row in first]


def _outcome(workload: Workload) -> str:
    first = workload.flow_names(np.arange(min(workload.n_flows, _FIRST_FLOWS))).itertuples()
    flows = ", ".join(f"{row.src}→{row.dst}: {readable(workload.size[row.Index])}" for row in first)
    counts = f"{counted(workload.n_coflows, 'coflow')}, {counted(workload.n_flows, 'flow')}"
    arrivals = f", last arrival at {readable(workload.arrival.max())} ms" if workload.arrival.any() else ""
    more = ", …" if workload.n_flows > _FIRST_FLOWS else ""
    return f"{counts}, {readable(workload.total_size)} MB{arrivals} ({flows}{more})"
