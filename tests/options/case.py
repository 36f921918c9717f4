"""One small request on which every option changes the answer, and its figures, worked out without any route."""

from dataclasses import dataclass, replace
from fractions import Fraction
from functools import cache

from ocsviz import Fabric, Recipe, cut, lower_bound, packet_reference, schedule
from tests.reference import Reference
from tests.support import make_workload

# Each coflow's weight, its arrival in ms, and its flows as (src, dst, MB).
COFLOWS = {
    "a": (2, 0, [(0, 1, 250), (1, 4, 125), (2, 2, 125), (3, 2, 750), (3, 3, 250), (3, 4, 375)]),
    "b": (1, 1, [(0, 0, 375), (0, 4, 625), (1, 3, 125), (2, 3, 875), (3, 0, 375), (4, 4, 250)]),
    "c": (3, 2, [(0, 1, 250), (1, 0, 875), (1, 2, 625), (1, 4, 625), (2, 2, 250), (4, 4, 875)]),
    "d": (2, 4, [(1, 2, 875), (2, 1, 500), (2, 3, 375), (3, 0, 375), (3, 4, 125), (4, 2, 875)]),
    "e": (1, 5, [(2, 1, 250), (2, 4, 125), (3, 2, 250), (4, 1, 250), (4, 2, 125)]),
    "f": (2, 7, [(0, 2, 875), (0, 4, 125), (1, 3, 125), (3, 2, 500), (3, 3, 250)]),
}
ROWS = [(name, *flow, weight, arrival) for name, (weight, arrival, flows) in COFLOWS.items() for flow in flows]

SHOWN = "rand-assign"  # not the default, and it depends on both the reading and the seed
PACKETS = "packet-reference"
BASELINES = ("paper", "rho-assign", "rand-assign", "sunflow-core", "rand-sunflow", "sunflow-prt", "reserve")

# The request as it is typed. The file does not say that its sizes are in GB.
CSV = "coflow,src,dst,size,weight,arrival\n" + "".join(
    f"{name},{src},{dst},{mb / 1000},{weight},{arrival}\n" for name, src, dst, mb, weight, arrival in ROWS
)
CUT_FLAGS = [
    *("--assume", "size=GB", "-N", "3", "-M", "5", "--mapping", "fold", "--seed", "3", "--weights", "uniform"),
    *("--jitter", "--size-scale", "0.5", "--arrival-scale", "2"),
]
FLAGS = [
    *CUT_FLAGS,
    *("--rates", "200Gbps,400Gbps", "--delta", "2500us", "--keep-circuits", "--use-arrivals", "--reading", "fitted"),
]
PARAMETERS = {
    **{"ports": "3", "coflows": "5", "mapping": "fold", "seed": "3", "weights": "uniform"},
    **{"jitter": "1", "size_scale": "0.5", "arrival_scale": "2"},
    **{"rates": "200Gbps,400Gbps", "delta": "2500us", "keep": "1", "arrivals": "1", "reading": "fitted"},
    "algorithm": SHOWN,
}
LINK = {"flows": "~".join("_".join(map(str, row)) for row in ROWS), **PARAMETERS}
RECIPE = Recipe(3, 5, 3, "fold", jitter=True, weights="uniform", size_scale=0.5, arrival_scale=2)

# The assignment and the circuits of `Reference` that make each algorithm, under each reading.
STAGES = {
    "paper": {"pseudocode": ("tau-aware", "greedy"), "fitted": ("tau-aware", "guarded")},
    "rho-assign": {"pseudocode": ("rho-only", "greedy"), "fitted": ("least-loaded", "guarded")},
    "sunflow-core": {"pseudocode": ("tau-aware", "serial"), "fitted": ("tau-aware", "serial-list")},
    "sunflow-prt": dict.fromkeys(("pseudocode", "fitted"), ("tau-aware", "reservation-table")),
}


@dataclass(frozen=True)
class Case:
    """The same request in MB and ms. `seed` is the algorithm's, and the recipe has that of the cut."""

    recipe: Recipe = RECIPE
    size_factor: float = 1
    rates: tuple[float, ...] = (25, 50)
    delta: float = 2.5
    keeps_circuits: bool = True
    use_arrivals: bool = True
    reading: str = "fitted"
    seed: int = 3

    def but(self, **changes):
        return replace(self, **changes)

    def cut_with(self, **changes):
        return self.but(recipe=replace(self.recipe, **changes))

    def with_seed(self, seed):
        return self.cut_with(seed=seed).but(seed=seed)

    @property
    def workload(self):
        return _workload(self.recipe, self.size_factor)

    @property
    def fabric(self):
        return Fabric(self.rates, self.delta, self.keeps_circuits)

    @property
    def reference(self):
        return Reference(self.workload, self.fabric, self.use_arrivals)

    def plan(self, algorithm=SHOWN):
        options = {"use_arrivals": self.use_arrivals, "reading": self.reading}
        return schedule(self.workload, self.fabric, algorithm, self.seed, **options)

    def cost(self, algorithm=SHOWN):
        """The weighted CCT of an algorithm or of `PACKETS`: in exact arithmetic, where `Reference` has it."""
        return _cost(self, algorithm)

    def costs(self):
        return {name: self.cost(name) for name in BASELINES}

    def bound(self):
        return _bound(self)

    def cost_in_turn(self, circuits):
        """The weighted CCT if the rows of a table keep their cores, and take their ports in the order given."""
        reference, timed = self.reference, []
        flows = {flow[:3]: flow for flow in reference.flows}
        for row in circuits.itertuples():
            timed.append(reference.next_in_turn(flows[row.coflow, row.src, row.dst], row.core, timed))
        return float(reference.cost(timed))

    def cost_of_order(self, order):
        """The weighted CCT of Algorithm 1's other stages, after this order of the coflows."""
        reference, (assign, circuits) = self.reference, STAGES["paper"][self.reading]
        cores, stage = reference.assign(reference.priority(order), assign), getattr(reference, circuits)
        return float(reference.cost([each for core, flows in enumerate(cores) for each in stage(flows, core)]))

    def cost_as_written(self, circuits):
        """The weighted CCT that the ends in a table of circuits add up to."""
        return float(self.reference.cost(list(circuits.itertuples())))


@cache
def _workload(recipe, size_factor):
    flows = [(name, src, dst, mb * size_factor) for name, src, dst, mb, *_ in ROWS]
    weights, arrivals = ({name: facts[at] for name, facts in COFLOWS.items()} for at in (0, 1))
    return cut(make_workload(flows, weights, arrivals), recipe)


@cache
def _cost(case, algorithm):
    if algorithm == PACKETS:
        return packet_reference(case.workload, case.fabric, case.use_arrivals).weighted_cct
    if algorithm not in (*STAGES, "reserve"):
        return case.plan(algorithm).weighted_cct
    reference = case.reference
    if algorithm == "reserve":
        order = reference.primal_dual([Fraction(rate**0.5) for rate in case.rates])
        return float(reference.cost(reference.reserve(order)))
    return float(reference.cost(reference.staged("wspt", *STAGES[algorithm][case.reading])))


@cache
def _bound(case):
    return lower_bound(case.workload, case.fabric, use_arrivals=case.use_arrivals)


ALL_ON = Case()
ELSEWHERE = ALL_ON.but(rates=(25, 50, 50), delta=4)  # where the sliders are moved to: a new core has the last's rate

# What a route would answer if it lost one option.
WITHOUT = {
    "reading": lambda case: case.but(reading="pseudocode"),
    "arrivals": lambda case: case.but(use_arrivals=False),
    "kept circuits": lambda case: case.but(keeps_circuits=False),
    "the algorithm's seed": lambda case: case.but(seed=0),
    "the cut's seed": lambda case: case.cut_with(seed=0),
    "N": lambda case: case.cut_with(ports=None),
    "M": lambda case: case.cut_with(coflows=None),
    "mapping": lambda case: case.cut_with(mapping="subset"),
    "weights": lambda case: case.cut_with(weights="keep"),
    "jitter": lambda case: case.cut_with(jitter=False),
    "size scale": lambda case: case.cut_with(size_scale=1),
    "arrival scale": lambda case: case.cut_with(arrival_scale=1),
    "GB": lambda case: case.but(size_factor=0.001),
    "Gbps": lambda case: case.but(rates=tuple(8 * rate for rate in case.rates)),
    "us": lambda case: case.but(delta=1000 * case.delta),
}
