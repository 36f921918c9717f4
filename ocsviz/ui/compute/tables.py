"""The tables of circuits that a visitor has uploaded, each judged against the current workload and fabric."""

from dataclasses import dataclass, field, replace
from functools import cached_property, partial

import pandas as pd

from ocsviz.checking import Conventions, Verdict
from ocsviz.checking.checker import judge_table
from ocsviz.checking.guessing import guess_table
from ocsviz.export import to_csv
from ocsviz.model import Fabric, Schedule
from ocsviz.model.wording import counted, for_a_list, time_words
from ocsviz.request import Setting
from ocsviz.scheduling.algorithms import UPLOAD
from ocsviz.ui.compute.context import Context
from ocsviz.ui.session import state
from ocsviz.ui.session.address import SCHEDULE
from ocsviz.ui.session.collection import Item

CHECK_TAB = "check-a-schedule"  # of the Conflicts screen
ANOTHER_WORKLOAD = "another workload"
_CHECKING = "Checking your schedule"


@dataclass(frozen=True, eq=False)
class Table(Item):
    """A table of circuits, and how its owner wants it read. Its id is a hash of its content.

    Attributes
    ----------
    is_placed
        Whether it has been found feasible in its `setting`, and so is taken to be made for that.
    """

    frame: pd.DataFrame
    conventions: Conventions = field(default_factory=Conventions)
    tolerance: float | None = None
    is_placed: bool = False

    kind, screen, extension = "Schedule", "conflicts", "csv"

    def view(self) -> dict[str, str]:
        return {SCHEDULE: self.id, "tab": CHECK_TAB}

    def file_text(self) -> str:
        return to_csv(self.frame)


@dataclass(frozen=True, eq=False)
class Judged:
    """A table in one setting.

    Attributes
    ----------
    suggestion
        Its verdict under other conventions, if others fit it better.
    made_for, elsewhere
        If it was made for another setting: how that differs, such as ``δ = 4 ms``, and that setting if it is known.
    faults_elsewhere
        How many violations it has in that setting.
    doubt
        A sentence on a convention that could explain its violations, as a bug could too.
    """

    table: Table
    verdict: Verdict
    suggestion: Verdict | None = None
    made_for: str = ""
    elsewhere: Setting | None = None
    faults_elsewhere: int = 0
    doubt: str = ""

    @cached_property
    def plan(self) -> Schedule:
        """Its rows that name a real flow and core there, under its own name."""
        return replace(self.verdict.plan, algorithm=UPLOAD + self.table.name)

    @property
    def ranked(self) -> bool:
        """Whether it may be scored beside other schedules: it is feasible, and was made for this setting."""
        return self.verdict.feasible and not self.made_for

    @property
    def status(self) -> str:
        """Its state in a few words, to follow its name."""
        if self.faults_elsewhere:
            return f"not feasible, even for {self.made_for}"
        if self.made_for:
            return f"made for {self.made_for}"
        if self.verdict.feasible:
            return "feasible, but far too slow" if self.verdict.warning else "feasible"
        if self.suggestion and self.suggestion.feasible:
            return f"feasible only if {self.suggestion.conventions}"
        return f"not feasible: {counted(len(self.verdict.violations), 'violation')}"


def judged(context: Context, table: Table) -> Judged:
    """Return a table as it stands in a setting. The first in the sidebar in which it ranks becomes its own."""
    found = _judged(context, table)
    if found.ranked and not (table.is_placed or found.suggestion) and context.setting == state.setting():
        state.collection().change(table, setting=context.setting, is_placed=True)
    return found


def all_judged(context: Context) -> list[Judged]:
    return [judged(context, table) for table in state.collection().all(Table)]


def go_to(home: Setting) -> None:
    """Borrow the setting that a table was made for, but keep the sidebar's algorithm and the schedule on show."""
    shown = state.view(SCHEDULE)
    state.borrow(replace(home, algorithm=state.setting().algorithm, reading=state.setting().reading))
    state.show(shown)


def verdict_of(context: Context, table: Table) -> Verdict:
    """Check a table in a setting, the way its owner wants it read."""
    key = ("verdict", table.id, table.conventions, table.tolerance)
    return context.cached(
        key, lambda: judge_table(context.problem, table.frame, table.conventions, table.tolerance), _CHECKING
    )


def _judged(context: Context, table: Table) -> Judged:
    verdict = verdict_of(context, table)
    found = Judged(table, verdict)
    if table.is_placed:
        made_for = _difference(Context.of(table.setting), context)
        return replace(found, made_for=made_for, elsewhere=table.setting if made_for else None)
    if not verdict.feasible or verdict.warning:
        best = _guess(context, table)
        found = replace(found, doubt="" if best.feasible else best.doubt)
        if best.conventions and best.conventions != table.conventions:
            return replace(found, suggestion=best)
    if verdict.foreign:
        return replace(found, made_for=ANOTHER_WORKLOAD)
    if fabric := verdict.made_for:
        made_for = fabric_difference(fabric, context.setting.fabric)
        elsewhere = replace(context.setting, fabric=fabric)
        faults = len(verdict_of(Context.of(elsewhere), table).violations)
        return replace(found, made_for=made_for, elsewhere=elsewhere, faults_elsewhere=faults)
    return found


def _guess(context: Context, table: Table) -> Verdict:
    setting, allow_splits = context.setting, table.conventions.allow_splits
    key = ("guess", table.id, table.tolerance, allow_splits, setting.name, setting.recipe)
    source = (setting.origin, setting.recipe)
    guess = partial(guess_table, context.problem, table.frame, table.tolerance, source, allow_splits=allow_splits)
    return context.cached(key, guess, _CHECKING)


def _difference(home: Context, here: Context) -> str:
    """Say how the setting that a table was made for differs from this one, to follow "made for"."""
    if home.workload.fingerprint != here.workload.fingerprint:
        same_source = home.setting.title == here.setting.title
        return f"{ANOTHER_WORKLOAD} ({'another cut of ' if same_source else ''}{home.setting.title})"
    if home.setting.fabric != here.setting.fabric:
        return fabric_difference(home.setting.fabric, here.setting.fabric)
    if home.problem.arrival.any() != here.problem.arrival.any():
        return "coflows that wait for their arrival" if home.problem.arrival.any() else "coflows that all arrive at 0"
    return ""


def fabric_difference(home: Fabric, here: Fabric) -> str:
    rates = ", ".join(map(for_a_list, home.rates))
    stay = "stay" if home.keeps_circuits else "do not stay"
    parts = [
        (home.delta != here.delta, f"δ = {time_words(home.delta)}"),
        (home.rates != here.rates, f"rates [{rates}] MB/ms"),
        (home.keeps_circuits != here.keeps_circuits, f"circuits that {stay} up"),
    ]
    return " and ".join(words for differs, words in parts if differs)
