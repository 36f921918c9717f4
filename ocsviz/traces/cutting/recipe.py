"""How an instance is made from a trace or a generator."""

from dataclasses import dataclass, fields

from ocsviz.model import Workload
from ocsviz.model.limits import MAX_COFLOWS, MAX_PORTS
from ocsviz.model.options import MAX_SEED, one_of, real_number, whole_number
from ocsviz.traces.cutting.mappings import MAPPINGS

WEIGHTS = {
    "keep": "The trace's own weights, or 1 where it has none.",
    "uniform": "Whole numbers drawn from 1 to 10.",
    "equal": "All 1.",
    "normal": "Drawn from a normal distribution with mean 1, truncated at 0.01.",
}

# A trace with at most this many flows opens whole in the dashboard and in sweeps.
WHOLE_TRACE_FLOWS = 20_000


@dataclass(frozen=True)
class Recipe:
    """The default leaves a trace as it is.

    Attributes
    ----------
    ports, coflows
        N and M. None keeps all.
    mapping
        How racks become N ports; a name in `MAPPINGS`.
    jitter
        Vary the shares of each reducer's bytes by up to ±5%, keeping its total.
    weights
        A name in `WEIGHTS`.
    weight_spread
        σ/μ of the ``normal`` weights.
    size_scale
        A factor on every flow's size.
    arrival_scale
        A factor on every arrival time. At 0.5 coflows arrive twice as fast, which doubles the offered load.
    """

    ports: int | None = None
    coflows: int | None = None
    seed: int = 0
    mapping: str = "subset"
    jitter: bool = False
    weights: str = "keep"
    weight_spread: float = 0.3
    size_scale: float = 1.0
    arrival_scale: float = 1.0

    def __post_init__(self) -> None:
        checked = {
            "ports": None if self.ports is None else whole_number(self.ports, "N (ports)", 1, MAX_PORTS),
            "coflows": None if self.coflows is None else whole_number(self.coflows, "M (coflows)", 1, MAX_COFLOWS),
            "seed": whole_number(self.seed, "The seed", 0, MAX_SEED),
            "mapping": one_of(self.mapping, "The port mapping", MAPPINGS),
            "jitter": bool(self.jitter),
            "weights": one_of(self.weights, "The weights", WEIGHTS),
            "weight_spread": real_number(self.weight_spread, "The weight spread", most=100),
            "size_scale": real_number(self.size_scale, "The size scale", positive=True, most=1e9),
            "arrival_scale": real_number(self.arrival_scale, "The arrival scale", most=1e9),
        }
        for name, value in checked.items():
            object.__setattr__(self, name, value)

    def __repr__(self) -> str:
        # Saved sweeps name their runs by a hash of this text, and those without an arrival scale must still match.
        names = [each.name for each in fields(self) if each.name != "arrival_scale" or self.arrival_scale != 1]
        return f"Recipe({', '.join(f'{name}={getattr(self, name)!r}' for name in names)})"


PAPER_RECIPE = Recipe(ports=16, coflows=100, jitter=True, weights="uniform")


def usual_weights(trace: Workload) -> str:
    """Return the weights for an instance cut from a trace: drawn, unless it has its own."""
    return "uniform" if (trace.weight == 1).all() else "keep"


def opens_whole(trace: Workload) -> bool:
    """Tell whether a trace is small enough to use without cutting it."""
    return trace.n_flows <= WHOLE_TRACE_FLOWS


def opening_recipe(trace: Workload) -> Recipe:
    """Return the whole of a small trace, and the paper's N = 16, M = 100 for a large one."""
    if opens_whole(trace):
        return Recipe()
    return Recipe(PAPER_RECIPE.ports, PAPER_RECIPE.coflows, jitter=True, weights=usual_weights(trace))
