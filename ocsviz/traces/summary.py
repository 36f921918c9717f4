"""A workload in a few figures and words, the same for the dashboard and the command line."""

import numpy as np

from ocsviz.model import Fabric, Workload
from ocsviz.model.wording import readable


def arrivals_notice(workload: Workload) -> str:
    """Return what to tell someone who asks to use a workload's arrivals: nothing, unless it has none."""
    if workload.arrival.any():
        return ""
    return "This workload has no arrival times, so every coflow is there at 0 and using arrivals changes nothing."


def describe(workload: Workload) -> dict[str, str]:
    """Return a workload's headline facts by name."""
    facts = {
        "Format": workload.format or "generated",
        "Coflows": f"{workload.n_coflows:,}",
        "Flows": f"{workload.n_flows:,}",
        "Ports": f"{workload.n_src:,} ingress, {workload.n_dst:,} egress",
        "Total size": f"{readable(workload.total_size)} MB",
        "Weights": f"sum to {readable(workload.weight.sum())}",
    }
    if workload.arrival.any():
        facts["Arrivals"] = f"{readable(workload.arrival.min())} to {readable(workload.arrival.max())} ms"
    return facts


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
