"""How hard a workload's arrivals press on a fabric."""

import numpy as np

from ocsviz.model import Fabric, Workload


def offered_load(workload: Workload, fabric: Fabric) -> float | None:
    """Return the busiest port's demand, as a share of what a port can carry from the first arrival to the last.

    For example, 3,000 MB through one port in 100 ms, on cores of 10, 20 and 30 MB/ms, is 3,000 / 6,000 = 0.5.
    Above 1, work arrives faster than that port can send it. Set-up times are not counted, so queues form sooner.
    Returns None if all coflows arrive together.
    """
    span = float(np.ptp(workload.arrival))
    if span == 0:
        return None
    busiest = max(np.bincount(side, workload.size).max() for side in (workload.src, workload.dst))
    return float(busiest / (fabric.total_rate * span))
