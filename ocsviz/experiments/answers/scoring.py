"""One metric of schedules around a setting, each worked out once."""

from collections.abc import Hashable, Iterator, Sequence
from dataclasses import replace
from functools import lru_cache, partial
from typing import NamedTuple

from ocsviz.analysis import METRICS
from ocsviz.model import Fabric, Progress, SettingError, Workload
from ocsviz.model.options import MAX_SEED, one_of, whole_number
from ocsviz.request import Setting
from ocsviz.scheduling import Plugin, Scheduler, as_plugin, get_algorithm, is_saved, packet_reference, schedule
from ocsviz.scheduling.algorithms import PACKETS
from ocsviz.scheduling.packets import packet_fabric
from ocsviz.traces import Origin, Recipe

MOST_SEEDS = 1000
_INSTANCES_KEPT = 8
_SCORES_KEPT = 50_000


class Point(NamedTuple):
    """An algorithm on a fabric, with factors on the workload's sizes and arrival times."""

    algorithm: str | Plugin
    fabric: Fabric
    sizes: float = 1
    arrivals: float = 1


class Scorer:
    """Scores points on a setting's workload, as each seed draws it. The setting's own fabric plays no part."""

    def __init__(self, setting: Setting, metric: str) -> None:
        self.setting, self.metric = setting, one_of(metric, "The metric", METRICS)
        self.instance = lru_cache(_INSTANCES_KEPT)(self._instance)
        self._scores: dict[Hashable, float] = {}

    def _instance(self, seed: int) -> Workload:
        return replace(self.setting, recipe=replace(self.setting.recipe, seed=seed)).workload()

    def seeds(self, count: int, algorithms: Sequence[str | Plugin], fabric: Fabric, progress: Progress | None) -> range:
        """Return `count` seeds from the setting's on, or that one alone if the next changes nothing."""
        first, count = self.setting.recipe.seed, whole_number(count, "The number of seeds", 1, MOST_SEEDS)
        seeds = range(first, min(first + count, MAX_SEED + 1))
        if len(seeds) > 1 and self.instance(first).fingerprint == self.instance(first + 1).fingerprint:
            points = [Point(algorithm, fabric) for algorithm in algorithms]
            if not any(map(_may_draw, algorithms)) and all(
                self(point, first, progress) == self(point, first + 1, progress) for point in points
            ):
                return seeds[:1]
        return seeds

    def __call__(self, point: Point, seed: int, progress: Progress | None = None) -> float:
        """Return the metric. `progress` is called at least once, and cancels the work by raising."""
        if progress:
            progress(0)
        if point.algorithm == PACKETS:
            point = point._replace(fabric=packet_fabric(point.fabric))
        algorithm = point.algorithm
        key = (algorithm if isinstance(algorithm, str) else (algorithm.name, algorithm.stamp), *point[1:], seed)
        if (score := self._scores.get(key)) is None:
            if len(self._scores) >= _SCORES_KEPT:
                self._scores.clear()
            score = self._scores[key] = self._score(point, seed, progress)
        return score

    def _score(self, point: Point, seed: int, progress: Progress | None) -> float:
        workload, setting = self.instance(seed), self.setting
        if (point.sizes, point.arrivals) != (1, 1):
            workload = replace(workload, size=workload.size * point.sizes, arrival=workload.arrival * point.arrivals)
        if point.algorithm == PACKETS:
            plan = packet_reference(workload, point.fabric, setting.use_arrivals, progress=progress)
        else:
            plan = schedule(
                workload,
                point.fabric,
                point.algorithm,
                seed,
                use_arrivals=setting.use_arrivals,
                progress=progress,
                reading=setting.reading,
            )
        return float(METRICS[self.metric].measure(plan))


def _may_draw(algorithm: str | Plugin) -> bool:
    """Tell whether one of our algorithms uses the seed, even if two seeds happen to give one result."""
    return isinstance(algorithm, str) and get_algorithm(algorithm).draws


def runnable(algorithm: str | Scheduler | Plugin) -> str | Plugin:
    """Return the name of one of our algorithms, or the handle of a plug-in as it is now."""
    if plugin := as_plugin(algorithm):
        return plugin
    if is_saved(str(algorithm)):
        raise SettingError("A scenario holds a plug-in's circuits and not its code, so they cannot be varied.")
    return get_algorithm(str(algorithm)).name


def name_of(algorithm: str | Plugin) -> str:
    return algorithm if isinstance(algorithm, str) else algorithm.name


def setting_of(origin: Origin, fabric: Fabric, recipe: Recipe | None, use_arrivals: bool, reading: str) -> Setting:
    """Return the setting that the arguments of `sensitivity` and `solve` describe."""
    source = Setting.of_origin(origin)
    return replace(source, recipe=recipe or Recipe(), fabric=fabric, use_arrivals=use_arrivals, reading=reading)


def in_turn(seeds: Sequence[int], progress: Progress | None) -> Iterator[tuple[int, Progress | None]]:
    """Yield each seed with a way to report that its work goes on."""
    for done, seed in enumerate(seeds):
        yield seed, partial(_report, progress, done / len(seeds)) if progress else None


def _report(progress: Progress, share: float, _share_of_one_schedule: float) -> None:
    progress(share)
