"""A schedule as Chrome trace JSON, for ui.perfetto.dev: a process per core and a thread per port."""

from collections.abc import Iterator
from typing import Any

import numpy as np

from ocsviz.export.tables import to_json
from ocsviz.model import Schedule
from ocsviz.model.labels import coflow_name


def perfetto_json(plan: Schedule, caption: str = "") -> str:
    """Return a set-up slice and a transfer slice per circuit, on each of its two ports, in microseconds."""
    events = ",\n".join(to_json(event).rstrip() for event in _events(plan))
    about = f'"metadata": {to_json({"setting": caption}).rstrip()}, ' if caption else ""
    return f'{{"displayTimeUnit": "ms", {about}"traceEvents": [\n{events}\n]}}\n'


def _events(plan: Schedule) -> Iterator[dict[str, Any]]:
    workload, fabric = plan.workload, plan.fabric
    ports = workload.port_names("ingress", "egress")
    for core, rate in enumerate(fabric.rates):
        yield {
            "ph": "M",
            "name": "process_name",
            "pid": core + 1,
            "args": {"name": f"Core {core} ({rate:g} MB/ms)"},
        }

    # Thread ids follow the process ids, so that no two ids are the same and none is 0.
    first = fabric.n_cores + 1
    threads = first + plan.core[:, None] * len(ports) + np.column_stack([plan.src, plan.dst + workload.n_src])
    for tid in np.unique(threads).tolist():
        core, port = divmod(tid - first, len(ports))
        ids = {"ph": "M", "pid": core + 1, "tid": tid}
        yield {**ids, "name": "thread_name", "args": {"name": ports[port]}}
        yield {**ids, "name": "thread_sort_index", "args": {"sort_index": port}}

    # Whole nanoseconds, Perfetto's own unit, so that neighbouring slices meet without overlapping.
    edges = np.rint(1e6 * np.column_stack([plan.start, np.minimum(plan.start + plan.setup, plan.end), plan.end]))
    for row, tids, (start, ready, end) in zip(
        plan.to_frame().to_dict("records"), threads.tolist(), edges.tolist(), strict=True
    ):
        facts = {key: row[key] for key in ("coflow", "src", "dst", "size")}
        slices = [("set-up", "set-up", start, ready)] if ready > start else []
        slices.append((coflow_name(row["coflow"]), "transfer", ready, end))
        for name, category, since, until in slices:
            for tid in tids:
                timing = {"ts": since / 1000, "dur": (until - since) / 1000}
                yield {
                    "ph": "X",
                    "name": name,
                    "cat": category,
                    "pid": row["core"] + 1,
                    "tid": tid,
                    **timing,
                    "args": facts,
                }
