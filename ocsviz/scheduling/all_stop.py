"""The all-stop circuit stages: a core serves one coflow at a time, and pauses whole whenever a circuit changes.

A coflow's demand on a core is a square matrix over the ports that it uses. It is padded until every row and column
sums to ρ: first the cells that have data, then the empty ones. A matching with a cell in every row and column then
runs for as long as its smallest cell lasts, and is subtracted. Data goes before padding, and padding makes no row.
Solstice's threshold starts at the largest power of two not above the largest cell. The limits on rows and on steps
are shared among the cores by their numbers of flows.
"""

import numpy as np

from ocsviz.model import Ints, TooLargeError
from ocsviz.model.limits import MAX_FLOWS
from ocsviz.model.problem import Problem
from ocsviz.scheduling.circuits import CoreCircuits

# A flow may be cut into as many circuits as its coflow has matchings. The cores share these limits by their flows.
MAX_CIRCUITS = MAX_FLOWS
MAX_STEPS = 3_000_000_000  # cells looked at in the search for matchings


def bvn(problem: Problem, flows: Ints, rate: float) -> CoreCircuits:
    """All-stop, Birkhoff–von Neumann: any perfect matching, for as long as its smallest cell lasts."""
    return _matchings(problem, flows, rate, largest_first=False)


def solstice(problem: Problem, flows: Ints, rate: float) -> CoreCircuits:
    """All-stop, Solstice: perfect matchings among the largest cells first, so that fewer are needed."""
    return _matchings(problem, flows, rate, largest_first=True)


def _matchings(problem: Problem, flows: Ints, rate: float, *, largest_first: bool) -> CoreCircuits:
    from ocsviz.scheduling.kernels.matchings import FLOW, all_stop

    workload, fabric = problem.workload, problem.fabric
    begins = np.diff(workload.coflow[flows], prepend=-1) != 0
    turn, first = np.cumsum(begins) - 1, np.append(np.flatnonzero(begins), len(flows))
    flows = flows[np.lexsort((workload.dst[flows], workload.src[flows], turn))]
    table = np.empty(len(flows), FLOW)
    table["src"], table["dst"] = problem.ports(flows)
    table["mb"] = workload.size[flows]
    for line, port in (("row", "src"), ("column", "dst")):
        _, place = np.unique(turn * problem.n_ports + table[port], return_inverse=True)
        table[line] = place - np.minimum.reduceat(place, first[:-1])[turn]

    # Each matching uses up a cell, and stuffing adds at most two cells per line.
    side = np.maximum.reduceat(np.maximum(table["row"], table["column"]), first[:-1]).astype(np.int64) + 1
    most_needed = int(((np.diff(first) + 2 * side) * side).sum())
    most_circuits, most_steps = (limit * len(flows) // workload.n_flows for limit in (MAX_CIRCUITS, MAX_STEPS))
    circuits = all_stop(
        table,
        first,
        problem.release[workload.coflow[flows[first[:-1]]]],
        problem.n_ports,
        rate,
        fabric.delta,
        fabric.keeps_circuits,
        largest_first,
        min(most_needed, most_circuits),
        most_steps,
    )
    if not len(circuits):
        raise TooLargeError(
            f"{'Solstice' if largest_first else 'BvN'} cuts each flow into many circuits, and this workload needs "
            f"more than it can find or hold (at most {MAX_CIRCUITS:,}). Use fewer ports or fewer coflows."
        )
    return CoreCircuits(flows[circuits["flow"]], circuits["mb"], circuits["start"], circuits["end"])
