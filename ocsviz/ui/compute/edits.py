"""The schedules that a visitor has changed by hand or had repaired. Each is retimed for the setting as it now is."""

from dataclasses import dataclass, field, replace
from typing import NamedTuple

from ocsviz.model import Schedule
from ocsviz.scheduling import retime
from ocsviz.scheduling.algorithms import EDITED
from ocsviz.scheduling.retiming import retimed_for
from ocsviz.ui.compute.context import Context
from ocsviz.ui.session import state
from ocsviz.ui.session.history import History

MOST_CIRCUITS = 60_000  # which every algorithm's schedule at the paper's size is within
_MOST_EDITS = 8


class Edit(NamedTuple):
    """A schedule and the versions made of it. The version None is that schedule itself.

    Attributes
    ----------
    algorithm
        The one that made `source`, and that makes it anew in another setting. Empty for an upload or a repair.
    """

    name: str
    source: Schedule
    algorithm: str
    history: History[Schedule | None]

    @property
    def is_changed(self) -> bool:
        return self.history.now is not None or not self.algorithm


@dataclass
class Edits:
    """One visitor's edits, by their workload's fingerprint and their name, oldest first.

    Attributes
    ----------
    shown
        For an algorithm in the sidebar, the name of the edit that stands in for its schedule.
    is_on
        Whether the Schedule screen is in its mode for editing.
    """

    kept: dict[tuple[str, str], Edit] = field(default_factory=dict)
    shown: dict[str, str] = field(default_factory=dict)
    is_on: bool = False


def named(context: Context, name: str) -> Edit | None:
    return state.part(Edits).kept.get((context.workload.fingerprint, name))


def changed(context: Context) -> list[Edit]:
    """Return the edits of this workload that differ from any algorithm's schedule."""
    kept = list(state.part(Edits).kept.items())
    return [edit for (workload, _), edit in kept if workload == context.workload.fingerprint and edit.is_changed]


def shown(context: Context) -> Edit | None:
    """Return the edit that stands in for the schedule of the sidebar's algorithm, if there is one."""
    edits = state.part(Edits)
    edit = named(context, edits.shown.get(context.setting.algorithm, ""))
    return edit if edit and (edit.is_changed or edits.is_on) else None


def begin(source: Schedule, label: str, algorithm: str = "") -> Edit:
    """Return the edit of a schedule under a label, which is new unless it has been begun. Raises `TraceError`."""
    retime(source.workload, source.fabric, source)
    old = state.part(Edits).kept.get((source.workload.fingerprint, EDITED + label))
    is_same = old and (algorithm or old.source.fingerprint == source.fingerprint)
    return keep(Edit(EDITED + label, source, algorithm, old.history if old and is_same else History(None)))


def keep(edit: Edit) -> Edit:
    kept, key = state.part(Edits).kept, (edit.source.workload.fingerprint, edit.name)
    kept.pop(key, None)
    kept[key] = edit
    if len(kept) > _MOST_EDITS:
        oldest = kept.pop(next(iter(kept)))
        if oldest.is_changed:
            state.notify(
                f"The dashboard keeps {_MOST_EDITS} edited schedules, so {oldest.name.removeprefix(EDITED)} went."
            )
    return edit


def show(edit: Edit) -> None:
    state.part(Edits).shown[state.setting().algorithm] = edit.name


def forget(edit: Edit) -> None:
    state.part(Edits).kept.pop((edit.source.workload.fingerprint, edit.name), None)


def timed(context: Context, plan: Schedule, name: str) -> Schedule:
    """Return a version under a name, on the context's fabric."""
    return replace(retimed_for(plan, context.setting.fabric, context.setting.use_arrivals), algorithm=name)
