"""A synthetic trace with the shape of the Facebook trace: 150 racks and four classes of coflows.

Short means a largest flow under 5 MB, and narrow at most 50 flows. The quantiles and rank correlations below
were measured on the public trace (github.com/coflow/coflow-benchmark).
"""

from typing import NamedTuple

import numpy as np

from ocsviz.model import Floats, Workload
from ocsviz.model.limits import check_counts
from ocsviz.traces.cutting.flows import Shuffles
from ocsviz.traces.cutting.recipe import Recipe
from ocsviz.traces.cutting.sampling import cut_as

RACKS = 150
COFLOWS = 526
FLOWS_PER_COFLOW = 1350  # on average
_MEAN_GAP = 6900  # ms between arrivals
_LEVELS = (0, 0.1, 0.25, 0.5, 0.75, 0.9, 1)
_NARROW, _SHORT = 50, 5


class _Class(NamedTuple):
    share: float
    wide: bool
    long: bool
    mappers: tuple[float, ...]
    reducers: tuple[float, ...]
    flow_size: tuple[float, ...]
    correlations: tuple[float, float, float]  # mappers–reducers, mappers–size, reducers–size


# fmt: off
_CLASSES = (
    _Class(0.587, False, False, (1, 1, 1, 3, 7, 23, 30), (1, 1, 1, 1, 1, 2, 48),
           (1, 1, 1, 1, 1, 1.2, 3), (-0.2, -0.3, 0.6)),
    _Class(0.171, False, True, (1, 1, 1, 2, 2, 4, 16), (1, 1, 1, 1, 6, 35, 50),
           (5, 5, 8, 24, 57, 118, 638), (-0.5, 0.5, -0.5)),
    _Class(0.112, True, False, (1, 3, 25, 63, 121, 145, 147), (1, 5, 20, 55, 69, 86, 136),
           (1, 1, 1, 1, 1.3, 2, 4), (0.4, -0.5, -0.1)),
    _Class(0.130, True, True, (1, 4, 13, 30, 138, 147, 147), (4, 9, 16, 113, 122, 141, 145),
           (4, 5, 12, 23, 47, 73, 500), (0.3, 0.4, 0.5)),
)
# fmt: on


def facebook_like(coflows: int = COFLOWS, seed: int = 0, racks: int = RACKS) -> Workload:
    """Return a look-alike of the Facebook trace. It has at least `RACKS` racks."""
    return cut_as(Shuffles, outline(coflows, seed, racks), Recipe())


def outline(coflows: int = COFLOWS, seed: int = 0, racks: int = RACKS) -> Workload:
    """Return the outline of a look-alike trace, as `Shuffles` reads it: about one flow in forty."""
    rng = np.random.default_rng(seed)
    shares = np.cumsum([each.share for each in _CLASSES])
    counts = np.diff(np.rint(shares * coflows), prepend=0).astype(int)
    shapes = [(each, shape) for each, n in zip(_CLASSES, counts, strict=True) for shape in _shapes(each, n, rng)]
    check_counts(flows=int(sum(shape[0] * shape[1] for _, shape in shapes)), place="The look-alike trace")

    racks = max(racks, RACKS)
    src, dst, size = [], [], []
    for at in rng.permutation(coflows):
        kind, (n_mappers, n_reducers, typical) = shapes[at]
        mappers, reducers = (rng.choice(racks, int(n), replace=False) for n in (n_mappers, n_reducers))
        per_flow = np.maximum(np.rint(typical * rng.lognormal(0, 0.25, len(reducers))), 1)
        if kind.long:
            per_flow[0] = max(per_flow[0], _SHORT)
        else:
            per_flow = np.minimum(per_flow, _SHORT - 1)
        turns = np.arange(max(len(mappers), len(reducers)))
        src.append(np.sort(mappers).take(turns, mode="wrap"))
        dst.append(np.sort(reducers).take(turns, mode="wrap"))
        size.append(per_flow.take(turns, mode="wrap"))
    coflow = np.repeat(np.arange(coflows), [len(flows) for flows in size])
    arrival = np.rint(np.append(0, np.cumsum(rng.exponential(_MEAN_GAP, coflows - 1))))
    columns = (
        coflow,
        np.concatenate(src),
        np.concatenate(dst),
        np.concatenate(size),
        np.ones(coflows),
        arrival,
    )
    return Workload(*columns, tuple(range(coflows)), tuple(range(racks)), tuple(range(racks)))


def _shapes(kind: _Class, count: int, rng: np.random.Generator) -> Floats:
    """Return `count` rows of (mappers, reducers, typical flow size), spread evenly over each's quantiles."""
    a, b, c = kind.correlations
    draws = rng.multivariate_normal(np.zeros(3), [[1, a, b], [a, 1, c], [b, c, 1]], count, method="cholesky")
    levels = (draws.argsort(axis=0).argsort(axis=0) + rng.random((count, 3))) / max(count, 1)
    mappers, reducers, size = (
        np.exp(np.interp(levels[:, at], _LEVELS, np.log(quantiles)))
        for at, quantiles in enumerate((kind.mappers, kind.reducers, kind.flow_size))
    )
    mappers, reducers = np.rint(mappers), np.rint(reducers)
    fitting = _NARROW // mappers
    reducers = np.maximum(reducers, fitting + 1) if kind.wide else np.minimum(reducers, fitting)
    return np.column_stack([mappers, reducers, size])
