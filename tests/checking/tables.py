"""Tables of circuits for the checker's tests, made without any of our schedulers."""

from collections import defaultdict

import pandas as pd

from tests.support import make_workload

EPOCH = 1.7e12  # Unix time in ms


def frame(rows):
    return pd.DataFrame(rows, columns=["coflow", "src", "dst", "core", "size", "start", "end"])


def kinds(violations):
    return [each.kind for each in violations]


def workload_of(table, sizes=None, arrivals=None):
    """Return the workload that a table serves, or the same flows with other sizes."""
    flows = table.groupby(["coflow", "src", "dst"], sort=False, as_index=False)["size"].sum()
    return make_workload(flows.assign(size=sizes or flows["size"]).itertuples(index=False), arrivals=arrivals)


def by_hand(rng, fabric, *, scale=1, most_pieces=1, origin=0, ports=4, coflows=8, forget_egress=False):
    """Return a random workload and a sound schedule for it, in which each circuit follows those booked before it."""
    arrivals = {m: origin + (m > 0) * rng.uniform(0, scale) for m in range(coflows)}
    cells = sorted({(m, *rng.integers(ports, size=2).tolist()) for m in range(coflows) for _ in range(5)})
    cores = rng.integers(fabric.n_cores, size=len(cells)).tolist()
    pieces = [
        (*cell, core) for cell, core in zip(cells, cores, strict=True) for _ in range(rng.integers(most_pieces) + 1)
    ]
    free, pair, rows = defaultdict(float), {}, []
    for at in rng.permutation(len(pieces)):
        coflow, src, dst, core = pieces[at]
        lanes, size = [("in", core, src), ("out", core, dst)], scale * rng.uniform(0.1, 2)
        kept = fabric.keeps_circuits and all(pair.get(lane) == (src, dst) for lane in lanes)
        start = max(arrivals[coflow], *(free[lane] for lane in lanes[: 1 if forget_egress else 2]))
        end = start + (0 if kept else fabric.delta) + size / fabric.rates[core]
        for lane in lanes:
            free[lane], pair[lane] = end, (src, dst)
        rows.append([coflow, src, dst, core, size, start, end])
    return workload_of(frame(rows), arrivals=arrivals), frame(rows)
