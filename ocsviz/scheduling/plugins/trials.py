"""What the bug finder asks of a scheduler on one case: a feasible schedule, one answer, and no sight of the future."""

from dataclasses import dataclass, replace
from typing import Any

import numpy as np

from ocsviz.model import Floats, Schedule, Workload
from ocsviz.model.labels import coflow_name
from ocsviz.model.problem import Problem
from ocsviz.model.wording import readable
from ocsviz.scheduling.plugins.cases import Case
from ocsviz.scheduling.plugins.errors import PluginError
from ocsviz.scheduling.plugins.plugin import Plugin
from ocsviz.scheduling.plugins.processes import run_apart

TWO_ANSWERS, LOOKS_AHEAD = "two answers", "looks ahead"  # the `kind` of these failures
_SAME = 1e-9  # times this close, relatively, are equal
_FLOW, _CORE, _START, _END = range(4)  # the columns of `_circuits`


@dataclass(frozen=True)
class Trials:
    """A scheduler and its options. Each method tries one case, and raises `PluginError` if it fails.

    Attributes
    ----------
    plugin, twin
        The same scheduler, in two processes.
    options
        The fields of each case's `Problem`, but for its workload and fabric.
    seconds
        How long one run may take.
    """

    plugin: Plugin
    twin: Plugin
    options: dict[str, Any]
    seconds: float

    def _problem(self, case: Case) -> Problem:
        return Problem(case.workload, case.fabric, **self.options)

    def feasible(self, case: Case) -> Schedule:
        """Return its schedule."""
        return self._run(self.plugin, self._problem(case))

    def repeats(self, case: Case) -> None:
        """Ask twice in one process, for what it remembers, and once in another, for what differs between processes."""
        first = self.feasible(case)
        for plugin in (self.plugin, self.twin):
            again = self._run(plugin, self._problem(case))
            if difference := _difference(case.workload, _circuits(first), _circuits(again)):
                flow, once, then = difference
                raise PluginError(
                    f"{plugin.name} gave two answers to one question. {flow} got {once}, and then {then}.\n"
                    "Draw random numbers from a parameter named seed, keep nothing between calls, and let no choice "
                    "depend on the clock or on the order of a set.",
                    TWO_ANSWERS,
                )

    def is_online(self, case: Case) -> None:
        """Take away the coflows from each arrival on, and see that nothing before that arrival changes.

        The case lists its coflows by arrival, so those that remain keep their numbers.
        """
        workload, whole = case.workload, self.feasible(case)
        for arrival in np.unique(workload.arrival)[1:].tolist():
            count = int((workload.arrival < arrival).sum())
            alone = self._run(self.plugin, replace(self._problem(case), workload=_first_coflows(workload, count)))
            if difference := _difference(workload, _circuits(whole, arrival), _circuits(alone, arrival), arrival):
                flow, with_them, without = difference
                raise PluginError(
                    f"{self.plugin.name} is not online: what it does before {readable(arrival)} ms depends on coflows "
                    f"that arrive from then on, such as {coflow_name(workload.coflow_labels[count])}.\n"
                    f"Until then, {flow} gets {with_them}. Without those coflows it gets {without}.",
                    LOOKS_AHEAD,
                )

    def _run(self, plugin: Plugin, problem: Problem) -> Schedule:
        problem.report(0)
        return run_apart(plugin, problem, seconds=self.seconds)


def _first_coflows(workload: Workload, count: int) -> Workload:
    """Return the first coflows alone, on the same switch: ports that only later ones use stay, idle."""
    flows = {name: getattr(workload, name)[workload.coflow < count] for name in ("coflow", "src", "dst", "size")}
    coflows = {name: getattr(workload, name)[:count] for name in ("weight", "arrival", "coflow_labels")}
    return replace(workload, **flows, **coflows)


def _circuits(plan: Schedule, until: float = np.inf) -> Floats:
    """Return what has happened by some time, a row per circuit. A set-up under way may yet be given up."""
    rows = np.column_stack([plan.flow, plan.core, plan.start, np.minimum(plan.end, until)])
    rows = rows[plan.start + plan.setup < until * (1 - _SAME)]
    return rows[np.lexsort((rows[:, _START], rows[:, _CORE], rows[:, _FLOW]))]


def _difference(workload: Workload, one: Floats, other: Floats, until: float = np.inf) -> tuple[str, str, str] | None:
    """Name the flow that is first to be served differently in two sets of `_circuits`, and say how in each."""
    both = np.vstack([one, other])
    for flow in dict.fromkeys(both[both[:, _START].argsort(kind="stable"), _FLOW].astype(int).tolist()):
        here, there = (rows[rows[:, _FLOW] == flow] for rows in (one, other))
        if here.shape != there.shape or not np.allclose(here, there, _SAME, _SAME):
            return workload.flow_name(flow), _words(here, until), _words(there, until)
    return None


def _words(rows: Floats, until: float) -> str:
    spells = [
        f"core {core:.0f} from {readable(start, 10)} " + (f"to {readable(end, 10)} ms" if end < until else "ms on")
        for _, core, start, end in rows.tolist()
    ]
    return " and ".join(spells) or "no circuit"
