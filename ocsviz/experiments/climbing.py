"""A seeded hill climb over small workloads. Every number in them is round, so nothing is lost to rounding later."""

import math
from bisect import bisect_left
from collections.abc import Callable
from random import Random
from statistics import fmean

from ocsviz.model import Fabric
from ocsviz.scheduling.plugins.cases import Case, Flow, renumbered

_FLOWS, _PORTS, _COFLOWS = 12, 5, 4  # the most that a workload has
_WEIGHTS = (1, 1, 2, 3, 5, 10, 10)  # the extremes are drawn twice as often
_FIRST_DIGITS = (1, 2, 3, 5, 7)
_WIDEST_BAND = 6  # a random workload takes its sizes from at most this many neighbouring ones
_SMALL_FIRST = 2.5  # the higher, the more random workloads have small sizes, where set-ups decide
_STEPS_PER_DRAW = 4
_ROUNDS = ((8, 0.45), (3, 0.3), (1, 0.25))  # how many of the best cases climb on, and the share of the steps they get
_CHANGES = {"scale": 36, "resize": 10, "move": 22, "weigh": 12, "add": 16, "drop": 12}  # and how often each is made
_NUDGES = (-5, -2, -1, -1, 1, 1, 2, 5)  # places along the list of sizes
_TEMPERATURE = 0.01  # the typical share of the score that a step may lose
_ANOTHER_CHANGE = 0.15  # the chance that a step makes one more change

Score = Callable[[Case], float]


class Climber:
    """Looks for a workload with a high score on one fabric.

    Sizes run from about a hundredth of what a core sends during one set-up to a hundred times that, so that either
    set-ups or sending can dominate. Arrivals, if they are in use, span the times that those sizes take.
    """

    def __init__(self, fabric: Fabric, seed: int, *, use_arrivals: bool) -> None:
        self._fabric, self._random, self._use_arrivals = fabric, Random(seed), use_arrivals
        rate = fmean(fabric.rates)
        time = fabric.delta or 100 / rate  # without set-ups, any scale will do
        self._sizes, self._arrivals = _round_numbers(time * rate), _round_numbers(time)
        self._changes = (_CHANGES | {"arrive": 15}) if use_arrivals else _CHANGES
        self._seen: set[Case] = set()

    @staticmethod
    def cases_scored(steps: int) -> int:
        """Return about how many cases a `search` of some steps scores."""
        return 1 + steps // _STEPS_PER_DRAW + steps

    def search(self, score: Score, steps: int) -> Case:
        """Draw random cases, and let ever fewer of the best ones climb. `score` should remember its answers."""
        cases = [self._draw() for _ in range(self.cases_scored(steps) - steps)]
        for count, share in _ROUNDS:
            best = sorted(cases, key=score, reverse=True)[:count]
            cases = [self.climb(score, case, int(steps * share / count)) for case in best]
        return max(cases, key=score)

    def climb(self, score: Score, case: Case, steps: int) -> Case:
        """Return the best case on a walk from this one. The walk may lose a little, and so crosses small dips."""
        best = case
        for _ in range(steps):
            changed = self._change(case)
            while changed in self._seen or self._random.random() < _ANOTHER_CHANGE:
                changed = self._change(changed)
            self._seen.add(changed)
            if score(changed) >= score(case) * (1 - _TEMPERATURE * self._random.expovariate(1)):
                case = changed
            best = max(best, case, key=score)
        return best

    def _draw(self) -> Case:
        """Return a random case whose sizes are alike. Such cases have more close decisions to get wrong."""
        random = self._random
        first = int((len(self._sizes) - 2) * random.random() ** _SMALL_FIRST)
        band = slice(first, first + random.randint(3, _WIDEST_BAND))
        n_src, n_dst = random.randint(3, _PORTS), random.randint(3, _PORTS)
        weights = random.choices(_WEIGHTS, k=random.randint(2, _COFLOWS))
        arrivals = [self._arrival(self._arrivals[band]) for _ in weights]
        flows = []
        for size in random.choices(self._sizes[band], k=_FLOWS):
            coflow, src, dst = map(random.randrange, (len(weights), n_src, n_dst))
            flows.append(Flow(coflow, src, dst, size, weights[coflow], arrivals[coflow]))
        return self._case(flows)

    def _change(self, case: Case) -> Case:
        """Return a case in which one thing is different, or by chance nothing."""
        random, flows = self._random, list(case.flows)
        at = random.randrange(len(flows))
        flow = flows[at]
        match random.choices(list(self._changes), list(self._changes.values()))[0]:
            case "scale":
                equals = [each for each in flows if each.size == flow.size]
                coflow = [each for each in flows if each.coflow == flow.coflow]
                chosen = random.choices([[flow], equals, coflow, flows], [5, 2, 1, 1])[0]
                by = random.choice(_NUDGES)
                flows = [each._replace(size=self._nudged(each.size, by)) if each in chosen else each for each in flows]
            case "resize":
                flows[at] = flow._replace(size=self._new_size(flows))
            case "move":
                flows[at] = self._moved(flow, flows)
            case "weigh":
                weight = random.choice(_WEIGHTS)
                flows = [each._replace(weight=weight) if each.coflow == flow.coflow else each for each in flows]
            case "arrive":
                arrival = self._arrival(self._arrivals)
                flows = [each._replace(arrival=arrival) if each.coflow == flow.coflow else each for each in flows]
            case "add" if len(flows) < _FLOWS:
                size = random.choice([flow.size, self._new_size(flows)])
                flows.append(self._moved(flow, flows)._replace(size=size))
            case "add" | "drop" if len(flows) > 1:
                del flows[at]
        return self._case(flows)

    def _moved(self, flow: Flow, flows: list[Flow]) -> Flow:
        """Return a flow on another port, or in another coflow. A new coflow has the old one's weight and arrival."""
        match self._random.choice(["src", "dst", "coflow"]):
            case "src":
                return flow._replace(src=self._random.randrange(_PORTS))
            case "dst":
                return flow._replace(dst=self._random.randrange(_PORTS))
        coflow = self._random.randrange(_COFLOWS)
        member = next((each for each in flows if each.coflow == coflow), flow)
        return flow._replace(coflow=coflow, weight=member.weight, arrival=member.arrival)

    def _nudged(self, size: float, places: int) -> float:
        return self._sizes[min(max(bisect_left(self._sizes, size) + places, 0), len(self._sizes) - 1)]

    def _new_size(self, flows: list[Flow]) -> float:
        """Return any size, or one close to that of some flow."""
        random = self._random
        near = self._nudged(random.choice(flows).size, random.choice(_NUDGES))
        return random.choice([near, random.choice(self._sizes)])

    def _arrival(self, times: list[float]) -> float:
        return self._random.choice([0, self._random.choice(times)]) if self._use_arrivals else 0

    def _case(self, flows: list[Flow]) -> Case:
        """Return a case with one flow for each coflow and pair of ports, listed by coflow."""
        distinct = {(flow.coflow, flow.src, flow.dst): flow for flow in flows}
        return Case(renumbered(sorted(distinct.values())), self._fabric)


def _round_numbers(middle: float) -> list[float]:
    """Return numbers of one significant digit, from about a hundredth of `middle` to a hundred times it."""
    power = round(math.log10(middle))
    numbers = [f"{digit}e{exponent}" for exponent in range(power - 2, power + 2) for digit in _FIRST_DIGITS]
    return [float(number) for number in (*numbers, f"1e{power + 2}")]
