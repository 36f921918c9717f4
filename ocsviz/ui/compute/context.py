"""What a screen works with: the setting, its workload, and cached results for both."""

from collections.abc import Callable, Hashable
from dataclasses import dataclass, replace
from functools import cached_property
from typing import TypeVar

from ocsviz.model import Fabric, Workload
from ocsviz.request import Setting
from ocsviz.traces.instances import expected_flows
from ocsviz.ui.compute import cache, limits

LIVE_FLOWS = 30_000  # a larger workload is scheduled when a slider is released, not while it is dragged
_Value = TypeVar("_Value")


@dataclass(frozen=True)
class Context:
    """A setting and its workload. That of a `preview` has the fabric of a slider that is still held."""

    setting: Setting
    workload: Workload
    is_preview: bool = False

    @classmethod
    def of(cls, setting: Setting) -> "Context":
        """Make the setting's workload. Raises `OcsvizError` if it has none, is too large, or waits for a click."""
        origin, recipe = setting.origin, setting.recipe
        flows = expected_flows(origin, recipe)
        limits.hold_back(flows)
        source: Hashable = origin
        if isinstance(origin, Workload):  # cutting goes through all of it
            source, flows = (origin.fingerprint, origin.notices, origin.format), origin.n_flows
        key = ("workload", source, recipe)
        workload = cache.cached(key, lambda _: setting.workload(), "Making the workload", flows)
        limits.hold_back(workload.n_flows, is_asked_for=True)
        return cls(setting, workload)

    @cached_property
    def key(self) -> Hashable:
        """All that a result depends on, but for the algorithm."""
        setting, flows = self.setting, (self.workload.fingerprint, self.workload.notices)
        return flows, setting.fabric, setting.recipe.seed, setting.use_arrivals, setting.reading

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
