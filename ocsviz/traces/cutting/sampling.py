"""Cutting an instance from a trace: jitter, map the ports, drop empty coflows, draw M, weigh."""

import numpy as np
from numpy.random import Generator

from ocsviz.model import Floats, Ints, SettingError, Workload
from ocsviz.model.arrays import group_ids, sums
from ocsviz.model.wording import counted
from ocsviz.traces.cutting.flows import Flows, Listed, Shuffles
from ocsviz.traces.cutting.mappings import MAPPINGS
from ocsviz.traces.cutting.recipe import Recipe

_LEAST_WEIGHT = 0.01


def cut(trace: Workload, recipe: Recipe) -> Workload:
    """Return the instance of a trace that a recipe describes. With one seed, a larger M extends a smaller."""
    if Recipe(seed=recipe.seed, mapping=recipe.mapping, weight_spread=recipe.weight_spread) == recipe:
        return trace
    return cut_as(Listed, trace, recipe)


def cut_as(kind: type[Listed | Shuffles], trace: Workload, recipe: Recipe) -> Workload:
    """Cut a trace that lists all its flows, or one that is an outline of shuffles."""
    for_ports, for_coflows, for_jitter, for_weights = _streams(recipe)
    notices = list(trace.notices)
    labels = (trace.src_labels, trace.dst_labels)
    ports = _fewer_ports(trace, recipe)
    if ports:
        labels = (tuple(range(ports)),) * 2
    elif recipe.ports and recipe.ports > trace.n_ports:
        notices.append(
            f"The trace has only {counted(trace.n_ports, 'port')}, fewer than the {recipe.ports:,} asked for."
        )
    mapped = _mapped(kind, trace, recipe, for_ports)
    left = mapped.left() > 0
    if not left.any():
        raise SettingError(
            f"No flow is left on {counted(ports or 0, 'port')} with the {recipe.mapping} mapping. "
            "Take more ports, another seed or the fold mapping."
        )
    drawn = for_coflows.permutation(trace.n_coflows)
    kept = np.sort(drawn[left[drawn]][: recipe.coflows])
    if recipe.coflows and len(kept) < recipe.coflows:
        where = f"are left after the {recipe.mapping} mapping" if ports else "are in the trace"
        notices.append(f"Only {len(kept):,} coflows {where}, fewer than the {recipe.coflows:,} asked for.")

    parts = []
    for part in mapped.flows(kept, for_jitter if recipe.jitter else None):
        part = part._replace(size=part.size * recipe.size_scale)
        parts.append(_merged(part, len(kept), ports) if ports else part)
    coflow, src, dst, size = _joined(parts)
    weight = _weights(trace, recipe, for_weights)[kept]
    names = tuple(trace.coflow_labels[m] for m in kept)
    arrival = trace.arrival[kept] * recipe.arrival_scale
    return Workload(
        coflow, src, dst, size, weight, arrival, names, *labels, tuple(notices), trace.format, trace.guesses
    )


def flows_left(outline: Workload, recipe: Recipe) -> Ints:
    """Return how many flows a recipe's mapping leaves each shuffle of an outline, without expanding any."""
    return _mapped(Shuffles, outline, recipe, _streams(recipe)[0]).left()


def _streams(recipe: Recipe) -> list[Generator]:
    """Return a stream per step, so that changing one choice leaves the other draws as they were."""
    return np.random.default_rng(recipe.seed).spawn(4)


def _fewer_ports(trace: Workload, recipe: Recipe) -> int | None:
    """Return the recipe's N, if it is below the trace's."""
    return recipe.ports if recipe.ports and recipe.ports < trace.n_ports else None


def _mapped(kind: type[Listed | Shuffles], trace: Workload, recipe: Recipe, rng: Generator) -> Listed | Shuffles:
    if ports := _fewer_ports(trace, recipe):
        return kind(trace, *MAPPINGS[recipe.mapping](trace, ports, rng))
    return kind(trace, trace.src, trace.dst)


def _merged(flows: Flows, coflows: int, ports: int) -> Flows:
    """Add up each coflow's flows between the same two ports."""
    keys, merged = group_ids((flows.coflow * ports + flows.src) * ports + flows.dst, coflows * ports**2)
    coflow, src, dst = np.unravel_index(keys, (coflows, ports, ports))
    return Flows(coflow, src, dst, sums(merged, flows.size))


def _joined(parts: list[Flows]) -> Flows:
    if len(parts) == 1:
        return parts[0]
    return Flows(*(np.concatenate(column) for column in zip(*parts, strict=True)))


def _weights(trace: Workload, recipe: Recipe, rng: Generator) -> Floats:
    if recipe.weights == "uniform":
        return rng.integers(1, 11, trace.n_coflows).astype(np.float64)
    if recipe.weights == "normal":
        weight = np.zeros(trace.n_coflows)
        while (low := weight < _LEAST_WEIGHT).any():
            weight[low] = rng.normal(1, recipe.weight_spread, low.sum())
        return weight
    return trace.weight if recipe.weights == "keep" else np.ones(trace.n_coflows)
