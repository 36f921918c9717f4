"""Is a schedule feasible? The answer takes n log n time."""

from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np
import pandas as pd

from ocsviz.checking.accumulated_errors import accumulated_errors
from ocsviz.checking.conventions import AS_WRITTEN, Conventions
from ocsviz.checking.findings import Findings, Violation
from ocsviz.checking.intended_fabric import intended_fabric
from ocsviz.checking.matching import Matched, match
from ocsviz.checking.rules import Rules
from ocsviz.checking.table import Table
from ocsviz.checking.tolerance import TOLERANCE, tolerance_for
from ocsviz.checking.unrounding import unrounded
from ocsviz.model import Fabric, Ints, Schedule, Workload
from ocsviz.model.problem import Problem
from ocsviz.model.wording import counted, readable

_SAME_SIZE = 0.01  # relative
_SLOW = 100  # times what is needed: no scheduler is this bad, but a wrong unit is


@dataclass(frozen=True, eq=False)
class Verdict:
    """All that checking one table found. `judge` and `guess` return one.

    Attributes
    ----------
    violations
        A sequence of `Violation` that can also be counted and filtered by kind, port and coflow.
    tolerance
        The error that was forgiven, in ms.
    doubt
        From `guess`: a sentence on a convention that was not adopted, because it could as well be a bug.
    """

    matched: Matched
    violations: Findings
    tolerance: float
    use_arrivals: bool
    doubt: str = ""

    @property
    def feasible(self) -> bool:
        """Whether nothing is wrong."""
        return not self.violations

    @property
    def conventions(self) -> Conventions:
        """How the table was read."""
        return self.matched.conventions

    @property
    def splits(self) -> bool:
        """Whether a flow uses several cores. `lower_bound` holds for such a schedule only with ``allow_splits``."""
        return bool(self.matched.split.any())

    @cached_property
    def _drawable(self) -> tuple[Schedule, Ints]:
        matched = unrounded(self.matched) if self.feasible else self.matched
        return matched.to_schedule()

    @property
    def plan(self) -> Schedule:
        """The rows that name a real flow and core, feasible or not, in our own units and numbering.

        If it is feasible, each gets back the time that rounding took from it, so that it beats no lower bound.
        """
        return self._drawable[0]

    @property
    def rows(self) -> Ints:
        """The position in the table of each circuit of `plan`."""
        return self._drawable[1]

    @property
    def sentence(self) -> str:
        """The verdict in words, such as ``Feasible if cores count from 1.``"""
        if self.feasible:
            return f"Feasible if {self.conventions}." if self.conventions else "Feasible."
        even_if = f" even if {self.conventions}" if self.conventions else ""
        return f"Not feasible{even_if}: {counted(len(self.violations), 'violation')}."

    @property
    def n_rows(self) -> int:
        """The table's number of rows, with those that `plan` leaves out."""
        return len(self.matched.table)

    @cached_property
    def foreign(self) -> bool:
        """Whether most rows name no flow of the workload, or give one quite another size. It is then for another."""
        matched, size = self.matched, self.matched.workload.size
        strange = (matched.flow < 0) | ~np.isclose(matched.sent, size, rtol=_SAME_SIZE, atol=TOLERANCE)[matched.flow]
        return not self.feasible and bool(2 * strange.sum() > len(strange) > 1)

    @cached_property
    def made_for(self) -> Fabric | None:
        """A fabric with another δ or other rates that the circuits' lengths fit exactly, if there is one."""
        return intended_fabric(self.matched)

    @cached_property
    def warning(self) -> str:
        """Why a feasible schedule looks far too slow to be meant, or nothing."""
        if not self.feasible:
            return ""
        matched = self.matched
        need = matched.setup + matched.transfer
        if (slowness := np.median(matched.length[need > 0] / need[need > 0]) if need.any() else 1) >= _SLOW:
            return f"Its circuits last about {_roughly(slowness)} times as long as they need to."
        last_release = matched.problem.arrival.max()
        if need.any() and (slowness := (matched.end.max() - last_release - self.tolerance) / need.sum()) >= _SLOW:
            hint = " Should arrivals count?" if matched.workload.arrival.max() > last_release else ""
            return f"It takes about {_roughly(slowness)} times as long as its circuits would, one after another.{hint}"
        return ""


def _roughly(factor: float) -> str:
    return readable(float(f"{factor:.2g}"))


def check(
    workload: Workload,
    fabric: Fabric,
    frame: pd.DataFrame | Schedule,
    *,
    tolerance: float | None = None,
    use_arrivals: bool | None = None,
    allow_splits: bool = False,
) -> list[Violation]:
    """Return what is wrong with a table of circuits: nothing, if it is feasible.

    Parameters
    ----------
    frame
        A `Schedule`, or a table with the columns of `Schedule.to_frame`. A flow may have several circuits. The table
        may have ``duration`` in place of ``end``, ``setup_start`` beside ``start``, and no ``size``.
    tolerance
        The error to forgive in times (ms) and sizes (MB), such as the last decimal place kept. The default is 0.001,
        or less if δ or a flow is tiny and the table was not rounded. Forgiven errors may not add up on a port.
    use_arrivals
        Whether a circuit must wait for its coflow's arrival. By default a `Schedule` says so, and a table need not.
    allow_splits
        Let a flow use several cores, as the paper's model does.
    """
    conventions = replace(AS_WRITTEN, allow_splits=allow_splits)
    return list(judge(workload, fabric, frame, conventions, tolerance=tolerance, use_arrivals=use_arrivals).violations)


def judge(
    workload: Workload,
    fabric: Fabric,
    frame: pd.DataFrame | Schedule,
    conventions: Conventions = AS_WRITTEN,
    *,
    tolerance: float | None = None,
    use_arrivals: bool | None = None,
) -> Verdict:
    """Check a table under some conventions, and return more than `check` does. The arguments are those of `check`.

    Where the conventions name a `jitter`, give the workload that was cut that way.
    """
    return judge_table(problem_to_check(workload, fabric, frame, use_arrivals), frame, conventions, tolerance)


def problem_to_check(
    workload: Workload, fabric: Fabric, frame: pd.DataFrame | Schedule, use_arrivals: bool | None
) -> Problem:
    """Return the problem that the arguments of `check` describe."""
    if use_arrivals is None:
        use_arrivals = isinstance(frame, Schedule) and frame.use_arrivals
    return Problem(workload, fabric, use_arrivals=use_arrivals)


def judge_table(
    problem: Problem, frame: pd.DataFrame | Schedule, conventions: Conventions, tolerance: float | None = None
) -> Verdict:
    """Do what `judge` does, for a problem."""
    return audit(match(problem, Table.of(frame), conventions), tolerance)


def audit(matched: Matched, tolerance: float | None) -> Verdict:
    """Apply every rule to a table."""
    rules = Rules(matched, tolerance_for(matched, tolerance))
    batches = [*map(rules.overlaps, matched.lanes), rules.durations()]
    batches += accumulated_errors(rules, np.concatenate([batch.rows for batch in batches]))
    batches += [rules.starts(), rules.unknown_cores(), rules.unknown_flows(), rules.numbers(), rules.demand()]
    if not matched.conventions.allow_splits:
        batches.append(rules.splits())
    return Verdict(matched, Findings(matched, batches), rules.tolerance.time, matched.problem.use_arrivals)
