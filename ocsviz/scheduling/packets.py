"""What the same links would give with an ideal packet switch: a reference, and neither an algorithm nor a bound."""

from dataclasses import replace

import numpy as np

from ocsviz.model import Fabric, Progress, Schedule, Workload
from ocsviz.model.arrays import offsets
from ocsviz.model.problem import Problem, flow_priority
from ocsviz.scheduling.algorithms import PACKETS
from ocsviz.scheduling.orders import primal_dual
from ocsviz.scheduling.traits import OWN_PRIORITIES

_BATCH = 200_000  # circuits between two reports of progress


def packet_fabric(fabric: Fabric) -> Fabric:
    """Return one core with the sum of a fabric's rates, and no set-ups."""
    return Fabric([fabric.total_rate], 0)


def packet_reference(
    workload: Workload, fabric: Fabric, use_arrivals: bool = False, *, progress: Progress | None = None
) -> Schedule:
    """Return what Sincronia's greedy rule does on one core of the fabric's total rate, with no set-ups.

    Coflows take the ``primal-dual`` order, and a flow is interrupted whenever one of higher priority can use its port.
    The result is a schedule on ``Fabric([sum(rates)], 0)``. It is no lower bound: at a small δ, circuits may beat it.

    Parameters
    ----------
    use_arrivals
        Start no flow before its coflow's arrival, and count CCT from that arrival.
    progress
        Called now and then with the share done. It cancels the run by raising.
    """
    return packet_schedule(Problem(workload, fabric, use_arrivals=use_arrivals, progress=progress))


def packet_schedule(problem: Problem) -> Schedule:
    """Return a problem's `packet_reference`."""
    from ocsviz.scheduling.kernels.packets import END, SIZE, START, Demand, Switch, send

    workload, rate = problem.workload, problem.fabric.total_rate
    problem = replace(problem, fabric=packet_fabric(problem.fabric))
    order = primal_dual(problem)
    flows, release = flow_priority(workload, order), problem.release[order]
    edges, turn = offsets(workload.widths[order]), np.argsort(release, kind="stable")
    demand = Demand(workload.pairs.of_flow.take(flows), workload.pairs.ports, edges, release * rate, turn)
    switch = Switch.idle(demand, workload.size[flows], problem.n_ports)

    room = min(_BATCH, 4 * workload.n_flows) + problem.n_ports
    which, rows, batches, sent = np.empty(room, np.int32), np.empty((room, 3)), [], 0.0
    while count := send(demand, switch, which, rows):
        flow, size = flows[which[:count]].astype(np.int32), rows[:count, SIZE].copy()
        start = np.maximum(rows[:count, START] / rate, problem.release[workload.coflow[flow]])
        batches.append((flow, start, np.maximum(rows[:count, END] / rate, start), size))
        sent += float((size / workload.size[flow]).sum())
        problem.report(sent / workload.n_flows)
    flow, start, end, size = (np.concatenate(column) for column in zip(*batches, strict=True))
    batches.clear()
    plan = problem.result(order, flow, np.zeros(len(flow), np.int32), start, end, size)
    return replace(plan, algorithm=PACKETS, rule=OWN_PRIORITIES)
