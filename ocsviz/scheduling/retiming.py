"""Retiming: each port keeps its sequence and each circuit its core and size, and the times are worked out anew."""

from dataclasses import replace

import numpy as np
import pandas as pd

from ocsviz.checking import Verdict
from ocsviz.checking.matching import match
from ocsviz.checking.table import Table
from ocsviz.model import Fabric, Floats, Ints, Schedule, TraceError, Workload
from ocsviz.model.arrays import sums
from ocsviz.model.problem import Problem
from ocsviz.model.wording import counted, readable
from ocsviz.scheduling.algorithms import RETIMED
from ocsviz.scheduling.sequencing import time_sequence

_ROUNDED_MB, _ROUNDED_SHARE = 0.0005, 1e-9  # by which each of a flow's circuits may miss its size
_SAME_START = 1e-9  # relatively; web/retime.js has the same


def retime(
    workload: Workload, fabric: Fabric, circuits: Schedule | pd.DataFrame, use_arrivals: bool = False
) -> Schedule:
    """Return a feasible schedule with the cores, sizes and sequence of some circuits.

    The rows are taken by start, and ties in the order given. Each starts as soon as its coflow has arrived and the
    earlier rows on its two ports have ended, and lasts as long as the fabric says. The result has the rows in the
    order given.

    Parameters
    ----------
    circuits
        A `Schedule`, or a table with the columns ``coflow, src, dst, core, size, start``. The starts only say what
        comes before what. ``size`` may be left out if each flow has one row.

    Raises
    ------
    TraceError
        If the rows do not carry the workload, or name a core that the fabric lacks.
    """
    return _retimed(Problem(workload, fabric, use_arrivals=use_arrivals), circuits)


def _retimed(problem: Problem, circuits: Schedule | pd.DataFrame) -> Schedule:
    plan = circuits if isinstance(circuits, Schedule) and _is_for(circuits, problem) else _matched(problem, circuits)
    size = _exact_sizes(problem.workload, plan.flow, plan.size)
    start, end = time_sequence(problem, plan.start.argsort(kind="stable"), plan.flow, plan.core, size)
    timed = problem.result(plan.order, plan.flow, plan.core, start, end, size)
    order = plan.order if plan is circuits else timed.completion.argsort(kind="stable")
    return replace(timed, algorithm=RETIMED, order=order, reading=plan.reading)


def _is_for(plan: Schedule, problem: Problem) -> bool:
    is_same = plan.workload is problem.workload or plan.workload.fingerprint == problem.workload.fingerprint
    return is_same and plan.core.max(initial=0) < problem.fabric.n_cores


def _matched(problem: Problem, circuits: Schedule | pd.DataFrame) -> Schedule:
    """Return a table as a schedule whose ends mean nothing yet."""
    frame = circuits.to_frame() if isinstance(circuits, Schedule) else circuits
    if isinstance(frame, pd.DataFrame):
        frame = frame.drop(columns="end", errors="ignore").assign(end=0.0)
    workload, fabric, rows = problem.workload, problem.fabric, match(problem, Table.of(frame))
    for is_wrong, fault in (
        (rows.flow < 0, "is not a flow of the workload"),
        (rows.core < 0, f"is on no core of the fabric, whose cores count from 0 to {fabric.n_cores - 1}"),
        (~rows.sound, "has a negative size, or a size or start that is no number"),
        (rows.table.size is None and rows.pieces[rows.flow] > 1, "shares its flow with another row, and needs a size"),
    ):
        if np.any(is_wrong):
            raise TraceError(f"The circuits cannot be retimed: {rows.name(int(np.argmax(is_wrong)))} {fault}.")
    return Schedule(
        workload, fabric, rows.flow, rows.core, rows.size, rows.start, rows.start, np.arange(workload.n_coflows)
    )


def _exact_sizes(workload: Workload, flow: Ints, size: Floats) -> Floats:
    """Return sizes that add up to each flow's, where they do so but for rounding to three decimals."""
    sent, pieces = sums(flow, size, workload.n_flows), np.bincount(flow, minlength=workload.n_flows)
    if np.array_equal(sent, workload.size):
        return size
    missed = np.abs(sent - workload.size)
    if len(wrong := np.flatnonzero((missed > _ROUNDED_MB * pieces + _ROUNDED_SHARE * workload.size) | (pieces == 0))):
        first = wrong[0]
        others = f", and {counted(len(wrong) - 1, 'other flow')} differ too" if len(wrong) > 1 else ""
        raise TraceError(
            f"The circuits do not carry the workload: {workload.flow_name(first)} has "
            f"{readable(workload.size[first], 7)} MB, but its circuits carry {readable(sent[first], 7)} MB{others}. "
            "Retiming changes only the times."
        )
    share = np.divide(size, sent[flow], out=1 / pieces[flow], where=sent[flow] > 0)
    return np.where(missed[flow] > _ROUNDED_SHARE * sent[flow] / 1000, workload.size[flow] * share, size)


def retimed_for(plan: Schedule, problem: Problem | None = None) -> Schedule:
    """Return a schedule retimed, under its own name: for its own problem, or for another on the same workload.

    Circuits on a core that has gone take the last one.
    """
    problem = problem or Problem.solved_by(plan)
    fitted = replace(plan, core=np.minimum(plan.core, problem.fabric.n_cores - 1))
    return replace(_retimed(problem, fitted), algorithm=plan.algorithm)


def check_repairable(verdict: Verdict) -> None:
    """Raise `TraceError` if new times cannot mend a checked table."""
    plan = verdict.plan
    if left_out := verdict.n_rows - plan.n_circuits:
        raise TraceError(
            f"It has {counted(left_out, 'row')} with no real flow, core or number. Retiming changes only the times."
        )
    _exact_sizes(plan.workload, plan.flow, plan.size)


def repaired(verdict: Verdict) -> Schedule:
    """Return a checked table, as it was read there, at feasible times. Raises `TraceError` if times cannot mend it."""
    check_repairable(verdict)
    return retimed_for(verdict.plan)


def moved(plan: Schedule, circuit: int, core: int, before: int | None) -> Schedule:
    """Return a schedule with one circuit on some core, ahead of all that start with the circuit `before` or later.

    Without `before`, it goes behind all the others.
    """
    cores, starts = plan.core.copy(), plan.start - plan.release.min()
    limit = np.inf if before is None else starts[before] * (1 - _SAME_START)
    places = np.argsort(starts.argsort(kind="stable")).astype(float)
    cores[circuit], places[circuit] = core, np.count_nonzero(starts < limit) - 0.5
    return retimed_for(replace(plan, core=cores, start=places))
