"""The runner as visitors share it: with the one cache on top, and in turns."""

from collections.abc import Callable, Hashable
from dataclasses import replace

from ocsviz.experiments.runner import Runner
from ocsviz.model import Progress, Workload
from ocsviz.request import Setting
from ocsviz.traces import Origin, Recipe
from ocsviz.ui.compute import cache
from ocsviz.ui.compute.context import cached_workload, source_key


class SharedRunner(Runner):
    """Keeps its workloads and figures for all visitors, and calls `take_turn` before it computes a figure.

    It never gives way in the middle of one, since those who wait for that figure may hold all the turns.
    """

    def __init__(self, origin: Origin, progress: Progress, take_turn: Callable[[], None]) -> None:
        super().__init__(Setting.of_origin(origin), progress)
        self._take_turn, self._source_key = take_turn, source_key(self.source)

    def remembered(self, key: Hashable, compute: Callable[[], float]) -> float:
        key = ("figure", self._source_key, key)
        if cache.peek(key) is None:
            self._take_turn()
        return cache.once(key, compute, cache.FIGURES)

    def make_workload(self, recipe: Recipe) -> Workload:
        return cached_workload(replace(self.source, recipe=recipe))
