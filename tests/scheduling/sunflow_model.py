"""Sunflow online again: slow, literal, and in exact arithmetic. It shares no code with the package."""

from collections import Counter, namedtuple
from fractions import Fraction
from math import inf

from tests.reference import Flow, exact, ports

Reservation = namedtuple("Reservation", "start end flow")
Circuit = namedtuple("Circuit", "flow up_at")


def pair(flow):
    return flow.src, flow.dst


def rho(amounts):
    loads = Counter()
    for flow, amount in amounts.items():
        for port in ports(flow):
            loads[port] += amount
    return max(loads.values(), default=0)


class Core:
    def __init__(self, rate, delta, keeps_circuits, weight):
        self.rate, self.delta, self.keeps_circuits, self.weight = rate, delta, keeps_circuits, weight
        self.left, self.live, self.circuits, self.to_begin = {}, [], [], []

    def own(self, name):
        return {flow: left for flow, left in sorted(self.left.items()) if flow.coflow == name}

    def first_on_pair(self, flow):
        return next((other for name in self.live for other in self.own(name) if pair(other) == pair(flow)), None)

    def carried_by(self, circuit):
        return self.first_on_pair(circuit.flow) if self.keeps_circuits else circuit.flow

    def plan(self, now, arrivals):
        self.circuits = [circuit for circuit in self.circuits if circuit.up_at <= now]
        listed = [name for name in reversed(self.live + arrivals) if self.own(name)]
        self.live = sorted(listed, key=lambda name: rho(self.own(name)) / self.weight[name])
        table = []
        for name in self.live:
            needs = {f: left / self.rate for f, left in self.own(name).items() if self.first_on_pair(f) == f}
            if not table:
                table = self.book_whole(needs, now)
                horizon = max(booked.end for booked in table)
            else:
                self.fill_gaps(needs, now, horizon, table)
        self.to_begin = table

    def book_whole(self, needs, now):
        table, running = [], []
        while needs:
            for flow in list(needs):
                if not any(ports(flow) & ports(other.flow) for other in running):
                    table.append(Reservation(now, now + self.delta + needs.pop(flow), flow))
                    running.append(table[-1])
            freed = min(running, key=lambda booked: booked.end)  # of those that tie, the first booked
            running.remove(freed)
            now = freed.end
        return table

    def fill_gaps(self, needs, now, horizon, table):
        while now < horizon:
            for flow in list(needs):
                near = [booked for booked in table if ports(booked.flow) & ports(flow) and booked.end > now]
                end = min(now + self.delta + needs[flow], horizon, *(booked.start for booked in near))
                if end - now > self.delta:
                    table.append(Reservation(now, end, flow))
                    needs[flow] -= end - now - self.delta
                    if not needs[flow]:
                        del needs[flow]
            now = min(booked.end for booked in table if booked.end > now)

    def begin_reservations(self, now):
        for _, _, flow in [booked for booked in self.to_begin if booked.start == now]:
            if self.keeps_circuits:
                needless = any(pair(circuit.flow) == pair(flow) for circuit in self.circuits)
            else:
                needless = flow not in self.left or any(circuit.flow == flow for circuit in self.circuits)
            if not needless:
                self.circuits = [circuit for circuit in self.circuits if not ports(circuit.flow) & ports(flow)]
                self.circuits.append(Circuit(flow, now + self.delta))
        self.to_begin = [booked for booked in self.to_begin if booked.start > now]

    def sending(self, now):
        return [flow for circuit in self.circuits if circuit.up_at <= now and (flow := self.carried_by(circuit))]

    def next_event(self, now):
        times = [booked.start for booked in self.to_begin] + [circuit.up_at for circuit in self.circuits]
        times += [now + self.left[flow] / self.rate for flow in self.sending(now)]
        return min((time for time in times if time > now), default=inf)

    def send(self, now, then):
        """Return the flows that finish."""
        sending = self.sending(now)
        for flow in sending:
            self.left[flow] -= (then - now) * self.rate
        self.left = {flow: left for flow, left in self.left.items() if left}
        self.circuits = [circuit for circuit in self.circuits if self.keeps_circuits or circuit.flow in self.left]
        return [flow for flow in sending if flow not in self.left]

    def bound_with(self, flow):
        return rho({f: self.delta + left / self.rate for f, left in (self.left | {flow: flow.size}).items()})


def sunflow_online(workload, fabric, use_arrivals):
    """Return each coflow's CCT, in the workload's order."""
    rows = list(workload.to_frame().itertuples())
    flows = [Flow(row.coflow, row.src, row.dst, exact(row.size)) for row in rows]
    weight = {row.coflow: exact(row.weight) for row in rows}
    release = {row.coflow: exact(row.arrival) if use_arrivals else 0 for row in rows}
    cores = [Core(exact(rate), exact(fabric.delta), fabric.keeps_circuits, weight) for rate in fabric.rates]

    now, completion = Fraction(0), {}
    while now < inf:
        new = {name: [flow for flow in flows if flow.coflow == name] for name in release if release[name] == now}
        for name in sorted(new, key=lambda name: rho({flow: flow.size for flow in new[name]}) / weight[name]):
            for flow in sorted(new[name], key=lambda flow: (-flow.size, flow)):
                min(cores, key=lambda core: core.bound_with(flow)).left[flow] = flow.size
        for core in cores:
            arrivals = [name for name in new if core.own(name)]
            if arrivals or not all(core.own(name) for name in core.live):
                core.plan(now, arrivals)
            core.begin_reservations(now)
        then = min([core.next_event(now) for core in cores] + [time for time in release.values() if time > now])
        for core in cores:
            completion |= {flow.coflow: then for flow in core.send(now, then)}
        now = then
    return [float(completion[name] - release[name]) for name in workload.coflow_labels]
