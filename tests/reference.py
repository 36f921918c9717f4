"""The algorithms again: slow, literal, and in exact arithmetic. It shares no code with the package."""

from collections import Counter, namedtuple
from fractions import Fraction
from itertools import permutations, product

Flow = namedtuple("Flow", "coflow src dst size")
Circuit = namedtuple("Circuit", "coflow src dst core size start end")


def exact(number):
    return Fraction(str(number))


def ports(item):
    return {("in", item.src), ("out", item.dst)}


class Reference:
    def __init__(self, workload, fabric, use_arrivals=False):
        rows = list(workload.to_frame().itertuples())
        self.flows = [Flow(row.coflow, row.src, row.dst, exact(row.size)) for row in rows]
        self.weight = {row.coflow: exact(row.weight) for row in rows}
        self.arrival = {row.coflow: exact(row.arrival) for row in rows}
        self.release = {name: time if use_arrivals else 0 for name, time in self.arrival.items()}
        self.rates = [exact(rate) for rate in fabric.rates]
        self.delta = exact(fabric.delta)
        self.keeps_circuits = fabric.keeps_circuits

    def bound(self, flows, rate, delta, per_flow=False):
        cost = Counter()
        for flow in flows:
            for port in ports(flow):
                cost[port] += flow.size / rate
        pairs = [(flow.src, flow.dst) for flow in flows]
        for src, dst in pairs if per_flow else set(pairs):
            cost["in", src] += delta
            cost["out", dst] += delta
        return max(cost.values(), default=0)

    def own(self, name):
        return [flow for flow in self.flows if flow.coflow == name]

    def wspt(self):
        def score(name):
            return self.weight[name] / (self.delta + self.bound(self.own(name), sum(self.rates), 0))

        return sorted(self.weight, key=score, reverse=True)

    def fifo(self):
        return sorted(self.arrival, key=self.arrival.get)

    def primal_dual(self, multipliers):
        load = {name: Counter() for name in self.weight}
        for flow, side in product(self.flows, (0, 1)):
            times = [a * (self.delta + flow.size / r) for a, r in zip(multipliers, self.rates, strict=True)]
            load[flow.coflow][side, flow[1 + side]] += min(times) / sum(multipliers)
        weight, order = dict(self.weight), []
        while weight:
            total = sum((load[name] for name in weight), Counter())
            port = max(sorted(total), key=total.get)
            ratio = {name: weight[name] / load[name][port] for name in weight if load[name][port]}
            last = min(reversed(ratio), key=ratio.get)
            weight = {name: w - ratio[last] * load[name][port] for name, w in weight.items() if name != last}
            order.insert(0, last)
        return order

    def priority(self, order):
        return sorted(self.flows, key=lambda f: (order.index(f.coflow), -f.size, f.src, f.dst))

    def assign(self, flows, rule):
        cores = [[] for _ in self.rates]
        delta = 0 if rule in ("rho-only", "least-loaded") else self.delta
        for flow in flows:
            bounds = [
                self.bound(own if rule == "least-loaded" else [*own, flow], rate, delta, rule == "per-flow")
                for own, rate in zip(cores, self.rates, strict=True)
            ]
            cores[bounds.index(min(bounds))].append(flow)
        return cores

    def circuit(self, flow, core, start, size=None, after=()):
        """A circuit from `start`. `after` holds the circuits before it, which may leave its pair joined."""
        size = flow.size if size is None else size
        kept = self.keeps_circuits and all(
            (before := [c for c in after if c.core == core and port in ports(c)])
            and ports(max(before, key=lambda c: c.start)) == ports(flow)
            for port in ports(flow)
        )
        return Circuit(*flow[:3], core, size, start, start + (0 if kept else self.delta) + size / self.rates[core])

    def greedy(self, flows, core, now=0, earlier=(), guarded=False):
        waiting, circuits = list(flows), list(earlier)
        while waiting:
            for flow in list(waiting):
                held = any(c.end > now and ports(c) & ports(flow) for c in circuits)
                claimed = guarded and any(
                    rival.coflow != flow.coflow and self.release[rival.coflow] <= now and ports(rival) & ports(flow)
                    for rival in waiting[: waiting.index(flow)]
                )
                if not held and not claimed and self.release[flow.coflow] <= now:
                    circuits.append(self.circuit(flow, core, now, after=circuits))
                    waiting.remove(flow)
            now = min(t for t in [*(c.end for c in circuits), *self.release.values()] if t > now)
        return circuits

    def guarded(self, flows, core):
        return self.greedy(flows, core, guarded=True)

    def serial(self, flows, core):
        circuits = []
        for name in dict.fromkeys(flow.coflow for flow in flows):
            now = max((c.end for c in circuits), default=0)
            circuits = self.greedy([flow for flow in flows if flow.coflow == name], core, now, circuits)
        return circuits

    def serial_list(self, flows, core):
        circuits = []
        for flow in flows:
            ends = [c.end for c in circuits if c.coflow != flow.coflow or ports(c) & ports(flow)]
            circuits.append(self.circuit(flow, core, max([self.release[flow.coflow], *ends]), after=circuits))
        return circuits

    def reservation_table(self, flows, core):
        circuits = []
        for name in dict.fromkeys(flow.coflow for flow in flows):
            left = {flow: flow.size for flow in flows if flow.coflow == name}
            now = self.release[name]
            while any(left.values()):
                for flow in [flow for flow in left if left[flow]]:
                    ahead = [c.start for c in circuits if c.end > now and ports(c) & ports(flow)]
                    room = (min(ahead) - now - self.delta) * self.rates[core] if ahead else left[flow]
                    if room > 0:
                        circuits.append(self.circuit(flow, core, now, min(room, left[flow])))
                        left[flow] -= circuits[-1].size
                now = min(c.end for c in circuits if c.end > now)
        return self.closed(circuits)

    def next_in_turn(self, flow, core, circuits):
        """A circuit that starts once all so far on its two ports have ended."""
        ends = [c.end for c in circuits if c.core == core and ports(c) & ports(flow)]
        return self.circuit(flow, core, max([self.release[flow.coflow], *ends]), after=circuits)

    def closed(self, booked):
        """Booked circuits, moved up into the time that kept circuits save."""
        if not self.keeps_circuits:
            return booked
        circuits = []
        for c in sorted(booked, key=lambda c: c.start):
            circuits.append(self.next_in_turn(c, c.core, circuits))
        return circuits

    def staged(self, order, assign, circuits):
        cores = self.assign(self.priority(getattr(self, order)()), assign)
        stage = getattr(self, circuits.replace("-", "_"))
        return [circuit for core, flows in enumerate(cores) for circuit in stage(flows, core)]

    def earliest(self, flow, core, circuits):
        rivals = [c for c in circuits if c.core == core and ports(c) & ports(flow)]
        release = self.release[flow.coflow]
        tries = (self.circuit(flow, core, max(release, t)) for t in sorted([0, *(c.end for c in rivals)]))
        return next(new for new in tries if all(c.end <= new.start or new.end <= c.start for c in rivals))

    def reserve(self, order):
        circuits = []
        for flow in self.priority(order):
            options = [self.earliest(flow, core, circuits) for core in range(len(self.rates))]
            circuits.append(min(options, key=lambda c: c.end))
        return self.closed(circuits)

    def cost(self, circuits):
        last = {name: max(c.end for c in circuits if c.coflow == name) for name in self.weight}
        return sum(self.weight[name] * (end - self.release[name]) for name, end in last.items())

    def brute_force(self):
        """The least cost over every order of the flows and every choice of cores."""
        costs = []
        for flows in permutations(self.flows):
            for cores in product(range(len(self.rates)), repeat=len(flows)):
                circuits = []
                for flow, core in zip(flows, cores, strict=True):
                    circuits.append(self.next_in_turn(flow, core, circuits))
                costs.append(self.cost(circuits))
        return min(costs)
