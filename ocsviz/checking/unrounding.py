"""Giving back what the tolerance forgave, so that a rounded table is scored as a schedule that can really be run."""

from dataclasses import replace

import numpy as np

from ocsviz.checking.matching import Matched
from ocsviz.checking.tolerance import float_error


def unrounded(matched: Matched) -> Matched:
    """Return a feasible table in which each row carries its full share, has its full time, and waits for its ports.

    No time moves earlier, and none moves later than it must. A table without such errors is returned as it is.
    """
    flow, pieces = matched.flow, matched.pieces[matched.flow]
    share = np.divide(matched.size, matched.sent[flow], out=1 / pieces, where=matched.sent[flow] > 0)
    size = matched.workload.size[flow] * share
    need = matched.setup + matched.fabric.transfer_time(size, matched.core)
    before = [lanes.previous(len(flow)) for lanes in matched.lanes]
    release, ends = matched.release, np.append(matched.end, -np.inf)
    earliest = np.max([release, *(ends[rows] for rows in before)], axis=0)
    if (np.maximum(earliest - matched.start, need - matched.length) <= float_error(matched)).all():
        return matched

    start, end = np.maximum(matched.start, release).tolist(), ends.tolist()
    in_order = np.lexsort((matched.end, matched.start))  # as in the lanes
    columns = (each[in_order].tolist() for each in (*before, need))
    for row, on_ingress, on_egress, length in zip(in_order.tolist(), *columns, strict=True):
        start[row] = max(start[row], end[on_ingress], end[on_egress])
        end[row] = max(end[row], start[row] + length)
    return replace(matched, size=size, start=np.array(start), end=np.array(end[:-1]))
