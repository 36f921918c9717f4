"""Small random cases on which to try a scheduler, and the ways in which a case can be made simpler."""

from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass, replace
from functools import cached_property
from typing import NamedTuple

import numpy as np

from ocsviz.model import Fabric, Label, Workload
from ocsviz.model.labels import port_key

_MOST_FLOWS, _MOST_PORTS, _MOST_CORES = 80, 12, 5
_RATES = (10, 20, 30, 5, 1, 12.5)
_DELAYS = (8, 8, 1, 0, 0.01, 100)
_SIZES = ((10, 20, 30), (1, 7, 40, 300, 2000), (0.1, 0.2, 0.3, 0.7), (100,))  # ties, elephants, fractions, all equal
_PLAIN_SIZES = (10.0, 100.0, 1.0, 1000.0)


class Flow(NamedTuple):
    coflow: Label
    src: Label
    dst: Label
    size: float
    weight: float
    arrival: float


@dataclass(frozen=True)
class Case:
    """A workload, as a list of flows that is easy to change, and a fabric."""

    flows: tuple[Flow, ...]
    fabric: Fabric

    @cached_property
    def workload(self) -> Workload:
        """What `Workload.from_frame` gives for these flows, without a table, which takes longer than a schedule."""
        coflows = {flow.coflow: flow for flow in self.flows}
        names = tuple(coflows)
        ingress = tuple(sorted({flow.src for flow in self.flows}, key=port_key))
        egress = tuple(sorted({flow.dst for flow in self.flows}, key=port_key))
        return Workload(
            coflow=np.array([names.index(flow.coflow) for flow in self.flows]),
            src=np.array([ingress.index(flow.src) for flow in self.flows]),
            dst=np.array([egress.index(flow.dst) for flow in self.flows]),
            size=np.array([flow.size for flow in self.flows]),
            weight=np.array([flow.weight for flow in coflows.values()]),
            arrival=np.array([flow.arrival for flow in coflows.values()]),
            coflow_labels=names,
            src_labels=ingress,
            dst_labels=egress,
        )


def random_case(seed: int, trial: int, *, arrivals: bool, keeps_circuits: bool) -> Case:
    """Return a search's case number `trial`. Later ones are larger, and some name their coflows and ports oddly."""
    rng = np.random.default_rng([seed, trial])
    count = int(rng.integers(2, min(4 + trial, _MOST_FLOWS), endpoint=True))
    n_coflows = int(rng.integers(1, max(2, count // 2), endpoint=True))
    n_src, n_dst = rng.integers(1, min(3 + trial // 10, _MOST_PORTS), 2, endpoint=True)
    sizes = _SIZES[rng.integers(len(_SIZES))]
    fabric = Fabric(
        rng.choice(_RATES, rng.integers(1, _MOST_CORES, endpoint=True)), rng.choice(_DELAYS), keeps_circuits
    )

    weight = rng.integers(1, 10, n_coflows, endpoint=True).tolist()
    arrival = (rng.integers(0, 6, n_coflows) * 10 * arrivals).tolist()
    drawn = dict.fromkeys(map(tuple, rng.integers(0, [n_coflows, n_src, n_dst], (count, 3)).tolist()))
    flows = [Flow(m, src, dst, float(rng.choice(sizes)), weight[m], arrival[m]) for m, src, dst in drawn]
    flows = list(renumbered(flows))
    if trial % 10 == 8:  # as in traces that count from 1, and number their egress ports after the ingress ports
        flows = [f._replace(coflow=int(f.coflow) + 1, src=int(f.src) + 1, dst=int(f.dst) + 101) for f in flows]
    elif trial % 10 == 9:
        flows = [f._replace(coflow=f"job-{f.coflow}", src=f"rack-{f.src}", dst=f"rack-{f.dst}") for f in flows]
    return Case(tuple(flows), fabric)


def by_arrival(case: Case) -> Case:
    """Return a case with its coflows listed in the order in which they arrive."""
    place = {coflow: at for at, coflow in enumerate(dict.fromkeys(flow.coflow for flow in case.flows))}
    return Case(tuple(sorted(case.flows, key=lambda flow: (flow.arrival, place[flow.coflow]))), case.fabric)


def shrink(case: Case, will_do: Callable[[Case], bool]) -> Case:
    """Take `simpler` cases for as long as one will do. None is asked about twice."""
    tried, candidates = {case}, simpler(case)
    while candidate := next(candidates, None):
        if candidate not in tried:
            tried.add(candidate)
            if will_do(candidate):
                case, candidates = candidate, simpler(candidate)
    return case


def simpler(case: Case) -> Iterator[Case]:
    """Yield cases that are one step simpler, the boldest steps first. No chain of such steps goes on for ever."""
    flows, fabric = case.flows, case.fabric
    chunk = len(flows) // 2
    while chunk:
        yield from (Case(flows[:at] + flows[at + chunk :], fabric) for at in range(0, len(flows), chunk))
        chunk //= 2
    for core in range(fabric.n_cores if fabric.n_cores > 1 else 0):
        yield Case(flows, replace(fabric, rates=fabric.rates[:core] + fabric.rates[core + 1 :]))

    yield Case(renumbered(flows), fabric)
    yield Case(tuple(flow._replace(weight=1) for flow in flows), fabric)
    yield Case(tuple(flow._replace(arrival=0) for flow in flows), fabric)
    yield Case(flows, replace(fabric, rates=(_RATES[0],) * fabric.n_cores))
    yield Case(flows, replace(fabric, delta=_DELAYS[0]))
    for at, flow in enumerate(flows):
        plainer = _PLAIN_SIZES[: _PLAIN_SIZES.index(flow.size)] if flow.size in _PLAIN_SIZES else _PLAIN_SIZES
        yield from (Case((*flows[:at], flow._replace(size=size), *flows[at + 1 :]), fabric) for size in plainer)


def renumbered(flows: Sequence[Flow]) -> tuple[Flow, ...]:
    """Number the coflows and each side's ports from 0, as they first appear."""
    coflow, src, dst = (
        {label: at for at, label in enumerate(dict.fromkeys(f[part] for f in flows))} for part in range(3)
    )
    return tuple(flow._replace(coflow=coflow[flow.coflow], src=src[flow.src], dst=dst[flow.dst]) for flow in flows)
