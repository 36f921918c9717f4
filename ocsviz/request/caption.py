"""The words that say where a number came from."""

from dataclasses import replace
from typing import NamedTuple

from ocsviz.model import Fabric, Workload
from ocsviz.model.problem import Problem
from ocsviz.model.wording import counted, for_a_list, readable, time_words
from ocsviz.traces import LOOKALIKE, Origin, Recipe
from ocsviz.traces.generators.lookalike import RACKS
from ocsviz.traces.instances import generator_recipe


class Caption(NamedTuple):
    """A setting in words. ``str(caption)`` gives both parts.

    Attributes
    ----------
    line
        The workload's size and the fabric.
    provenance
        The seed, port mapping, jitter, weights and reading in force.
    """

    line: str
    provenance: str

    def __str__(self) -> str:
        return f"{self.line}; {self.provenance}"


def fabric_words(fabric: Fabric) -> str:
    """Return ``K = 2, rates [10, 20] MB/ms, δ = 8 ms``."""
    rates = ", ".join(map(for_a_list, fabric.rates))
    kept = ", circuits stay up" if fabric.keeps_circuits else ""
    return f"K = {fabric.n_cores}, rates [{rates}] MB/ms, δ = {time_words(fabric.delta)}{kept}"


def problem_words(problem: Problem) -> str:
    """Return a problem's size and fabric, and whether arrivals count."""
    workload, arrivals = problem.workload, "; with arrivals" if problem.use_arrivals else ""
    size = f"N = {workload.n_ports:,}, M = {workload.n_coflows:,}, {counted(workload.n_flows, 'flow')}"
    return f"{size}; {fabric_words(problem.fabric)}{arrivals}"


def seed_words(first: int, last: int) -> str:
    """Return ``seed 0`` or ``seeds 0 to 9``."""
    return f"seed {first}" if first == last else f"seeds {first} to {last}"


def maps_ports(origin: Origin, recipe: Recipe) -> bool:
    """Tell whether the recipe's port mapping has any work to do."""
    if isinstance(origin, Workload):
        return recipe.ports is not None and recipe.ports < origin.n_ports
    return origin == LOOKALIKE and (recipe.ports or 0) < RACKS


def recipe_words(origin: Origin, recipe: Recipe) -> str:
    """Return the port mapping, jitter, weights and scale factors with which a workload is made."""
    parts = [
        f"{recipe.mapping} mapping" if maps_ports(origin, recipe) else "no port mapping",
        f"jitter {'on' if recipe.jitter else 'off'}",
        _weight_words(origin, recipe),
    ]
    if recipe.size_scale != 1:
        parts.append(f"sizes × {readable(recipe.size_scale)}")
    if recipe.arrival_scale != 1:
        parts.append(f"arrival times × {readable(recipe.arrival_scale)}")
    return ", ".join(parts)


def unusual_words(origin: Origin, recipe: Recipe, *, use_arrivals: bool) -> list[str]:
    """Return those of the seed and the `recipe_words` that differ from the usual, and matter.

    A trace is usually taken as it is, and a generator has a recipe of its own.
    """
    is_trace = isinstance(origin, Workload)
    usual = generator_recipe(origin) if isinstance(origin, str) else Recipe()
    recipe = recipe if use_arrivals else replace(recipe, arrival_scale=1)
    said = set(recipe_words(origin, usual).split(", ")) | {"no port mapping"}
    words = [each for each in recipe_words(origin, recipe).split(", ") if each not in said]
    is_drawn = is_trace and (maps_ports(origin, recipe) or recipe.jitter or recipe.weights in ("uniform", "normal"))
    return [f"seed {recipe.seed}", *words] if recipe.seed or is_drawn else words


def _weight_words(origin: Origin, recipe: Recipe) -> str:
    if recipe.weights == "uniform":
        return "weights uniform from 1 to 10"
    if recipe.weights == "normal":
        return f"weights normal with spread {readable(recipe.weight_spread)}"
    has_own = recipe.weights == "keep" and isinstance(origin, Workload) and (origin.weight != 1).any()
    return "weights from the trace" if has_own else "weights all 1"
