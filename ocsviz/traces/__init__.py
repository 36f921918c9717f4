"""Reading traces, generating workloads, and cutting instances from either."""

from ocsviz.traces.instances import GENERATORS, LOOKALIKE, Origin, generate, make_workload
from ocsviz.traces.mappings import MAPPINGS
from ocsviz.traces.read import DECIMALS, FORMATS, read_schedule, read_trace
from ocsviz.traces.recipe import PAPER_RECIPE, WEIGHTS, Recipe, opening_recipe
from ocsviz.traces.sampling import cut

__all__ = [
    "DECIMALS",
    "FORMATS",
    "GENERATORS",
    "LOOKALIKE",
    "MAPPINGS",
    "PAPER_RECIPE",
    "WEIGHTS",
    "Origin",
    "Recipe",
    "cut",
    "generate",
    "make_workload",
    "opening_recipe",
    "read_schedule",
    "read_trace",
]
