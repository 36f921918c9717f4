"""The visitor's own schedules that follow the sliders: edits, repairs, pins and the circuits of scenario files."""

from dataclasses import dataclass, field, replace
from typing import Literal

from ocsviz.export import scenario_json
from ocsviz.model import Schedule
from ocsviz.request import Setting
from ocsviz.scheduling.algorithms import EDITED, KEPT
from ocsviz.scheduling.retiming import retimed_for
from ocsviz.ui.compute import plugins
from ocsviz.ui.session import state
from ocsviz.ui.session.address import PIN, SCHEDULE
from ocsviz.ui.session.collection import Item
from ocsviz.ui.session.history import History

_UNMOVED = History[Schedule | None](None)


@dataclass(frozen=True, eq=False)
class Circuits(Item):
    """Each circuit's core and each port's sequence. The times are worked out for the setting at hand.

    Attributes
    ----------
    made_as
        What it is. A pin and a scenario's circuits keep their own times in their own setting.
    source, original
        The algorithm or the item that it came from, and the schedule that this then had.
    history
        The versions that moves by hand have made. The version None is the original, retimed.
    plugin_version
        That of the setting's algorithm when this was made, if it is a plug-in.
    """

    made_as: Literal["edit", "repair", "pin", "scenario"]
    source: str
    original: Schedule
    history: History[Schedule | None] = _UNMOVED
    plugin_version: str = field(default_factory=lambda: plugins.version(state.setting().algorithm))

    kind = "Schedule"

    def plan(self, setting: Setting) -> Schedule:
        """Return it on a setting's fabric."""
        workload = self.original.workload
        if self.made_as in ("edit", "repair"):
            return retimed(self.history.now or self.original, setting, self.name)
        if setting.problem(workload).constraints == self.setting.problem(workload).constraints:
            return replace(self.original, algorithm=KEPT + self.name)
        return retimed(self.original, setting, f"{self.name}, retimed")

    def view(self) -> dict[str, str]:
        return {SCHEDULE: self.id}

    def file_text(self) -> str:
        return scenario_json(self.setting.scenario(self.plan(self.setting)))


def retimed(plan: Schedule, setting: Setting, label: str) -> Schedule:
    return replace(retimed_for(plan, setting.problem(plan.workload)), algorithm=EDITED + label)


def shown() -> Circuits | None:
    return state.named_item(SCHEDULE, Circuits)


def pinned() -> Circuits | None:
    return state.named_item(PIN, Circuits)
