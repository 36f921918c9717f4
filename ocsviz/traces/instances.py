"""One way to make a workload from a recipe, whether from a trace or a generator."""

from dataclasses import replace
from functools import lru_cache

import numpy as np

from ocsviz.model import Workload
from ocsviz.model.limits import MAX_FLOWS
from ocsviz.model.options import one_of
from ocsviz.traces.cutting.flows import Shuffles
from ocsviz.traces.cutting.mappings import MAPPINGS
from ocsviz.traces.cutting.recipe import PAPER_RECIPE, Recipe
from ocsviz.traces.cutting.sampling import cut, cut_as, flows_left
from ocsviz.traces.generators import TRAFFIC, lookalike
from ocsviz.traces.generators.drawn import draw_workload

LOOKALIKE = "facebook-like"
LOOKALIKE_NOTICE = "This is a synthetic look-alike, not the real Facebook trace."
GENERATORS = {
    LOOKALIKE: "A synthetic look-alike of the Facebook trace, cut to N ports as the real one is.",
    **{name: row.help for name, row in TRAFFIC.items()},
}

# A trace, or the name of a generator.
Origin = Workload | str

_MOST_DOUBLINGS = 3
_outline = lru_cache(maxsize=2)(lookalike.outline)


def make_workload(origin: Origin, recipe: Recipe) -> Workload:
    """Cut a trace, or run a generator. A generator's N and M are the paper's unless the recipe gives them."""
    if isinstance(origin, Workload):
        return cut(origin, recipe)
    one_of(origin, "The generator", GENERATORS)
    ports, coflows = recipe.ports or PAPER_RECIPE.ports, recipe.coflows or PAPER_RECIPE.coflows
    assert ports and coflows
    if origin == LOOKALIKE:
        return _cut_lookalike(replace(recipe, ports=ports, coflows=coflows), ports, coflows)
    trace = draw_workload(origin, TRAFFIC[origin].traffic, ports, coflows, recipe.seed)
    return cut(trace, replace(recipe, ports=None, coflows=None))


def expected_flows(origin: Origin, recipe: Recipe) -> float:
    """Return roughly how many flows it takes to make a workload, without making it."""
    if isinstance(origin, Workload):
        ports, coflows = recipe.ports or origin.n_ports, min(recipe.coflows or origin.n_coflows, origin.n_coflows)
        drawn = origin.n_flows * coflows / origin.n_coflows
        return drawn * min(1, ports / origin.n_ports) ** 2
    ports, coflows = recipe.ports or PAPER_RECIPE.ports or 0, recipe.coflows or PAPER_RECIPE.coflows or 0
    if origin != LOOKALIKE:
        return coflows * TRAFFIC[origin].flows(ports)
    whole = coflows * lookalike.FLOWS_PER_COFLOW
    if ports >= lookalike.RACKS or whole > MAX_FLOWS:  # too long a trace is refused, however it is cut
        return whole
    flows, left = _usually_left(ports, recipe.mapping)
    return flows * min(coflows / max(left, 1), _longest(coflows) / lookalike.COFLOWS)


def generator_recipe(generator: str) -> Recipe:
    """Return a generator's usual recipe: the paper's N and M, and weights from 1 to 10."""
    return replace(PAPER_RECIPE, jitter=generator == LOOKALIKE)


def generate(generator: str, ports: int = 16, coflows: int = 100, seed: int = 0) -> Workload:
    """Return a seeded synthetic workload with weights from 1 to 10. See `GENERATORS`."""
    return make_workload(generator, replace(generator_recipe(generator), ports=ports, coflows=coflows, seed=seed))


def _cut_lookalike(recipe: Recipe, ports: int, coflows: int) -> Workload:
    """Cut from a look-alike trace that is long enough to leave M coflows, within reason."""
    length = max(coflows, lookalike.COFLOWS)
    longest = _longest(coflows)
    while True:
        outline = _outline(length, recipe.seed, max(ports, lookalike.RACKS))
        if length == longest or np.count_nonzero(flows_left(outline, recipe)) >= coflows:
            workload = cut_as(Shuffles, outline, recipe)
            return workload.described("", (LOOKALIKE_NOTICE, *workload.notices))
        length = min(2 * length, longest)


def _longest(coflows: int) -> int:
    """Return the length of the longest look-alike trace that M coflows are cut from."""
    return max(coflows, lookalike.COFLOWS << _MOST_DOUBLINGS)


@lru_cache(maxsize=len(MAPPINGS) * lookalike.RACKS)
def _usually_left(ports: int, mapping: str) -> tuple[int, int]:
    """Return how many flows and coflows a mapping leaves of one look-alike trace of the usual length."""
    left = flows_left(_outline(lookalike.COFLOWS, 0, lookalike.RACKS), Recipe(ports, mapping=mapping))
    return int(left.sum()), int(np.count_nonzero(left))
