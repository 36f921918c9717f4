"""A metric along δ, the cores or the rate, for an algorithm, its rivals and the packet reference."""

from collections.abc import Sequence
from typing import NamedTuple

import pandas as pd

from ocsviz.analysis.measures import YARDSTICK
from ocsviz.experiments.answers.levers import LEVERS
from ocsviz.experiments.answers.scoring import Point, Scorer, in_turn, name_of
from ocsviz.experiments.summary import not_below_zero, summarise
from ocsviz.model import Fabric, Progress
from ocsviz.scheduling import Plugin
from ocsviz.scheduling.algorithms import PACKETS

_RIVALS, _MOST_RIVALS = (YARDSTICK, "reserve", "sunflow-prt"), 2


class Curve(NamedTuple):
    """Some lines along a lever.

    Attributes
    ----------
    lever
        ``delta``, ``cores`` or ``rate``.
    lines
        ``value, algorithm, mean, low, high, seeds``. The line in question comes first.
    mark
        A value to point out, if any.
    """

    lever: str
    metric: str
    lines: pd.DataFrame
    mark: float | None


def curve(
    scorer: Scorer,
    algorithm: str | Plugin,
    fabric: Fabric,
    lever: str,
    seeds: Sequence[int],
    progress: Progress | None = None,
) -> Curve:
    """Return the curve through a fabric, with a mark where that stands."""
    along, rivals = LEVERS[lever], [name for name in _RIVALS if name != algorithm][:_MOST_RIVALS]
    fabrics = {value: along.set(fabric, value) for value in along.shown(fabric)} | {along.of(fabric): fabric}
    rows = [
        (value, name_of(each), scorer(Point(each, other), seed, report))
        for seed, report in in_turn(seeds, progress)
        for value, other in sorted(fabrics.items())
        for each in (algorithm, *rivals, PACKETS)
    ]
    lines = not_below_zero(summarise(pd.DataFrame(rows, columns=["at", "algorithm", "score"]), ["at"], "score"))
    return Curve(lever, scorer.metric, lines.rename(columns={"at": "value"}), along.of(fabric))
