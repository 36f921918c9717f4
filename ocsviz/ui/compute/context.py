"""What a screen works with: the setting, its workload, and cached results for both."""

from collections.abc import Callable, Hashable
from dataclasses import dataclass, replace
from functools import cached_property
from typing import TypeVar

from ocsviz.model import Fabric, Workload
from ocsviz.model.problem import Problem
from ocsviz.request import Setting
from ocsviz.traces.instances import expected_flows
from ocsviz.ui.compute import cache, limits

LIVE_FLOWS = 30_000  # a larger workload is scheduled when a slider is released, not while it is dragged
_Value = TypeVar("_Value")


def source_key(setting: Setting) -> Hashable:
    """Return what tells a setting's trace or generator from any other."""
    origin = setting.origin
    return (origin.fingerprint, origin.notices, origin.format) if isinstance(origin, Workload) else origin


def cached_workload(setting: Setting) -> Workload:
    origin, recipe = setting.origin, setting.recipe
    flows = origin.n_flows if isinstance(origin, Workload) else expected_flows(origin, recipe)  # a cut reads them all
    key = ("workload", source_key(setting), recipe)
    return cache.cached(key, lambda _: setting.workload(), "Making the workload", flows)


@dataclass(frozen=True)
class Context:
    """A setting and its workload. That of a `preview` has the fabric of a slider that is still held."""

    setting: Setting
    workload: Workload
    is_preview: bool = False

    @classmethod
    def of(cls, setting: Setting) -> "Context":
        """Make the setting's workload. Raises `OcsvizError` if it has none, is too large, or waits for a click."""
        limits.hold_back(expected_flows(setting.origin, setting.recipe))
        workload = cached_workload(setting)
        limits.hold_back(workload.n_flows, is_asked_for=True)
        return cls(setting, workload)

    @cached_property
    def problem(self) -> Problem:
        return self.setting.problem(self.workload)

    @cached_property
    def key(self) -> Hashable:
        """All that a result depends on, but for the algorithm."""
        return self.workload.fingerprint, self.workload.notices, *self.problem.options.values()

    @property
    def caption(self) -> str:
        return self.setting.caption(self.workload)

    @property
    def follows_drags(self) -> bool:
        """Whether the workload is small enough to schedule again and again during a drag."""
        return self.workload.n_flows <= LIVE_FLOWS

    def preview(self, fabric: Fabric) -> "Context":
        return Context(replace(self.setting, fabric=fabric), self.workload, is_preview=True)

    def without_arrivals(self) -> "Context":
        return replace(self, setting=replace(self.setting, use_arrivals=False))

    def cached(self, what: Hashable, compute: Callable[[], _Value], doing: str) -> _Value:
        """Return something that depends on this workload and fabric, and on `what`."""
        return cache.cached((self.key, what), lambda _: compute(), doing, self.workload.n_flows)
