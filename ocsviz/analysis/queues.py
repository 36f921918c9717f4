"""How many flows wait at each port over time."""

from typing import NamedTuple

import numpy as np

from ocsviz.model import Floats, Schedule


class Contention(NamedTuple):
    """`waiting[p, t]` is the number of flows waiting at `ports[p]`, on all cores, at `times[t]`."""

    ports: list[str]
    times: Floats
    waiting: Floats


def contention(plan: Schedule, most_ports: int = 32, samples: int = 160) -> Contention:
    """Return the queues at the ports where flows wait longest in all, ingress ports first."""
    workload, release = plan.workload, plan.release[plan.workload.coflow]
    begun = release.copy()  # a flow waits until its last circuit starts
    np.maximum.at(begun, plan.flow, plan.start)
    begun[np.bincount(plan.flow, minlength=workload.n_flows) == 0] = np.inf  # a faulty schedule left it out
    # Arrivals by the clock would leave all but the last sample empty.
    since = release.min() if release.min() > plan.makespan / 2 else 0
    times = since + (np.arange(samples) + 0.5) * max(plan.makespan - since, 0) / samples
    port = np.append(workload.src, workload.dst + workload.n_src)
    change = np.zeros((workload.n_src + workload.n_dst, samples + 1))
    for when, step in ((release, 1), (begun, -1)):
        np.add.at(change, (port, np.tile(np.searchsorted(times, when), 2)), step)
    waiting = np.cumsum(change, axis=1)[:, :-1]
    used = np.unique(port)
    shown = np.sort(used[np.argsort(-waiting[used].sum(axis=1), kind="stable")[:most_ports]])
    names = workload.port_names()
    return Contention([names[at] for at in shown], times, waiting[shown])
