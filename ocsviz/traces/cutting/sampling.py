"""Cutting an instance from a trace: jitter, map the ports, drop empty coflows, draw M, weigh."""

import numpy as np
from numpy.random import Generator

from ocsviz.model import Floats, Ints, SettingError, Workload
from ocsviz.model.arrays import group_ids, sums
from ocsviz.model.wording import counted
from ocsviz.traces.cutting.mappings import MAPPINGS
from ocsviz.traces.cutting.recipe import Recipe

_JITTER = 0.05
_LEAST_WEIGHT = 0.01


class NothingLeftError(SettingError):
    """A port mapping kept no flow."""


def cut(trace: Workload, recipe: Recipe) -> Workload:
    """Return the instance of a trace that a recipe describes. With one seed, a larger M extends a smaller."""
    if Recipe(seed=recipe.seed, mapping=recipe.mapping, weight_spread=recipe.weight_spread) == recipe:
        return trace
    # A stream per step, so that changing one choice leaves the other draws as they were.
    for_ports, for_coflows, for_jitter, for_weights = np.random.default_rng(recipe.seed).spawn(4)
    notices = list(trace.notices)
    src, dst, labels = trace.src, trace.dst, (trace.src_labels, trace.dst_labels)
    ports = recipe.ports if recipe.ports and recipe.ports < trace.n_ports else None
    if ports:
        src, dst = MAPPINGS[recipe.mapping](trace, ports, for_ports)
        labels = (tuple(range(ports)),) * 2
    elif recipe.ports and recipe.ports > trace.n_ports:
        notices.append(
            f"The trace has only {counted(trace.n_ports, 'port')}, fewer than the {recipe.ports:,} asked for."
        )
    keep = (src >= 0) & (dst >= 0)
    left = np.bincount(trace.coflow[keep], minlength=trace.n_coflows) > 0
    if not left.any():
        raise NothingLeftError(
            f"No flow is left on {counted(ports or 0, 'port')} with the {recipe.mapping} mapping. "
            "Take more ports, another seed or the fold mapping."
        )
    drawn = for_coflows.permutation(trace.n_coflows)
    kept = np.sort(drawn[left[drawn]][: recipe.coflows])
    if recipe.coflows and len(kept) < recipe.coflows:
        where = f"are left after the {recipe.mapping} mapping" if ports else "are in the trace"
        notices.append(f"Only {len(kept):,} coflows {where}, fewer than the {recipe.coflows:,} asked for.")

    renumbered = np.full(trace.n_coflows, -1)
    renumbered[kept] = np.arange(len(kept))
    flows = np.flatnonzero(keep & (renumbered >= 0)[trace.coflow])
    size = (_jittered(trace, for_jitter) if recipe.jitter else trace.size)[flows] * recipe.size_scale
    coflow, src, dst = renumbered[trace.coflow[flows]], src[flows], dst[flows]
    if ports:
        keys, merged = group_ids((coflow * ports + src) * ports + dst, len(kept) * ports**2)
        (coflow, src, dst), size = (
            np.unravel_index(keys, (len(kept), ports, ports)),
            sums(merged, size),
        )
    weight = _weights(trace, recipe, for_weights)[kept]
    names = tuple(trace.coflow_labels[m] for m in kept)
    arrival = trace.arrival[kept] * recipe.arrival_scale
    return Workload(
        coflow, src, dst, size, weight, arrival, names, *labels, tuple(notices), trace.format, trace.guesses
    )


def _jittered(trace: Workload, rng: Generator) -> Floats:
    reducer: Ints = trace.incidence.dst_entry
    change = rng.uniform(-1, 1, trace.n_flows)
    total = np.bincount(reducer, trace.size)
    change -= np.bincount(reducer, change * trace.size)[reducer] / total[reducer]
    largest = np.ones(len(total))
    np.maximum.at(largest, reducer, np.abs(change))
    return trace.size * (1 + _JITTER * change / largest[reducer])


def _weights(trace: Workload, recipe: Recipe, rng: Generator) -> Floats:
    if recipe.weights == "uniform":
        return rng.integers(1, 11, trace.n_coflows).astype(np.float64)
    if recipe.weights == "normal":
        weight = np.zeros(trace.n_coflows)
        while (low := weight < _LEAST_WEIGHT).any():
            weight[low] = rng.normal(1, recipe.weight_spread, low.sum())
        return weight
    return trace.weight if recipe.weights == "keep" else np.ones(trace.n_coflows)
