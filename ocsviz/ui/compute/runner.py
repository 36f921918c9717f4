"""The runner as visitors share it: with the one cache on top, and in turns."""

from collections.abc import Callable, Hashable
from dataclasses import replace

from ocsviz.experiments.runner import Runner
from ocsviz.model import Progress, Workload
from ocsviz.request import Setting
from ocsviz.traces import Recipe
from ocsviz.ui.compute import cache
from ocsviz.ui.compute.context import cached_workload, source_key


class SharedRunner(Runner):
    """Keeps its workloads and figures for all visitors, and calls `take_turn` before each one that it must compute."""

    def __init__(self, source: Setting, progress: Progress, take_turn: Callable[[], None]) -> None:
        super().__init__(source, progress)
        self._take_turn, self._source_key = take_turn, source_key(source)

    def remembered(self, key: Hashable, compute: Callable[[], float]) -> float:
        key = ("figure", self._source_key, key)
        if cache.peek(key) is None:
            self._take_turn()
        return cache.once(key, compute, cache.FIGURES)

    def make_workload(self, recipe: Recipe) -> Workload:
        self._take_turn()
        return cached_workload(replace(self.source, recipe=recipe))
