"""Reading traces, generating workloads, and cutting instances from either."""

from ocsviz.traces.cutting.mappings import MAPPINGS
from ocsviz.traces.cutting.recipe import PAPER_RECIPE, WEIGHTS, Recipe, opening_recipe, opens_whole, usual_weights
from ocsviz.traces.cutting.sampling import cut
from ocsviz.traces.fetch import fetch_facebook_trace
from ocsviz.traces.files.source import Source, load
from ocsviz.traces.files.text import decode
from ocsviz.traces.instances import (
    GENERATORS,
    LOOKALIKE,
    LOOKALIKE_NOTICE,
    Origin,
    generate,
    generator_recipe,
    make_workload,
)
from ocsviz.traces.read import DECIMALS, FORMATS, read_schedule, read_trace
from ocsviz.traces.summary import arrivals_notice, describe, offered_load
from ocsviz.traces.tables.cells import guard
from ocsviz.traces.tables.records import parse_json

__all__ = [
    "DECIMALS",
    "FORMATS",
    "GENERATORS",
    "LOOKALIKE",
    "LOOKALIKE_NOTICE",
    "MAPPINGS",
    "PAPER_RECIPE",
    "WEIGHTS",
    "Origin",
    "Recipe",
    "Source",
    "arrivals_notice",
    "cut",
    "decode",
    "describe",
    "fetch_facebook_trace",
    "generate",
    "generator_recipe",
    "guard",
    "load",
    "make_workload",
    "offered_load",
    "opening_recipe",
    "opens_whole",
    "parse_json",
    "read_schedule",
    "read_trace",
    "usual_weights",
]
