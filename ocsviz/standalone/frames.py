"""Many schedules of one workload, in about two bytes a circuit. ``web/frames.js`` reads them.

Circuits are listed by start, each as its flow and core. Nearly all carry their whole flow, last as long as the fabric
says, and start when the one before them in the list did or when their ports are free. Only the exceptions are stored.
"""

from base64 import b64encode
from typing import Any

import numpy as np

from ocsviz.model import Floats, Ints, Schedule
from ocsviz.model.limits import ROUNDING
from ocsviz.scheduling import algorithm_label
from ocsviz.viewer import payload
from ocsviz.viewer.drawing import Drawing


def workload_frame(plan: Schedule) -> str:
    """Return what all schedules of a workload share."""
    workload = plan.workload
    columns = {
        "weight": workload.weight,
        "release": plan.release - payload.zero_of(plan),
        "size": workload.size,
        "coflow": payload.narrow(workload.coflow, workload.n_coflows),
        "src": payload.narrow(workload.src, workload.n_src),
        "dst": payload.narrow(workload.dst, workload.n_dst),
    }
    return b64encode(payload.packed(payload.workload_header(plan), columns)).decode()


def schedule_frame(plan: Schedule, title: str | None = None) -> str:
    """Return one schedule, under its algorithm's label unless it has another `title`."""
    workload, fabric, zero, order = plan.workload, plan.fabric, payload.zero_of(plan), plan.start.argsort(kind="stable")
    flow, core, size, setup = plan.flow[order], plan.core[order], plan.size[order], plan.setup[order]
    start, end = plan.start[order] - zero, plan.end[order] - zero
    free = [
        _end_before(core * len(labels) + port[flow], end)
        for port, labels in ((workload.src, workload.src_labels), (workload.dst, workload.dst_labels))
    ]
    usual_start = np.max([plan.release[workload.coflow[flow]] - zero, np.append(0, start[:-1]), *free], axis=0)
    columns: dict[str, Any] = {
        "completion": plan.completion - zero,
        "rank": payload.narrow(plan.rank, workload.n_coflows),
        "circuit": payload.narrow(flow.astype(np.int64) * fabric.n_cores + core, workload.n_flows * fabric.n_cores),
    }
    for name, actual, usual, scale in (
        ("size", size, workload.size[flow], 0),
        ("setup", setup, fabric.delta, end),
        ("start", start, usual_start, start),
        ("end", end, start + setup + fabric.transfer_time(size, core), end),
    ):
        odd = np.flatnonzero(np.abs(actual - usual) > ROUNDING * scale)
        columns |= {f"{name}At": payload.narrow(odd, len(flow)), name: actual[odd]}
    drawing = Drawing(plan, algorithm_label(plan.algorithm) if title is None else title)
    return b64encode(payload.packed(payload.schedule_header(drawing), columns)).decode()


def _end_before(lane: Ints, end: Floats) -> Floats:
    """Return the end of the entry before each in its lane, or 0."""
    order, before = payload.narrow(lane, int(lane.max(initial=0))).argsort(kind="stable"), np.zeros(len(lane))
    before[order[1:]] = np.where(lane[order[1:]] == lane[order[:-1]], end[order[:-1]], 0)
    return before
