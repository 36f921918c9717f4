"""From a scheduler's answer to a schedule that has been checked."""

from dataclasses import replace

import numpy as np
import pandas as pd

from ocsviz.checking import Conventions
from ocsviz.checking.checker import judge_table
from ocsviz.checking.guessing import guess_table
from ocsviz.model import Fabric, Schedule, Workload
from ocsviz.model.problem import Problem, flow_priority
from ocsviz.scheduling.algorithms import get_algorithm
from ocsviz.scheduling.plugins.answers import Answer, Circuits, Cores, Listed, Order
from ocsviz.scheduling.plugins.errors import InfeasibleError
from ocsviz.scheduling.reserve import book
from ocsviz.scheduling.stages import ASSIGNMENTS, ORDERS, Stages, start_circuits
from ocsviz.scheduling.traits import OWN_PRIORITIES


def accept(
    workload: Workload,
    fabric: Fabric,
    frame: pd.DataFrame,
    name: str,
    *,
    use_arrivals: bool = False,
    allow_splits: bool = False,
) -> Schedule:
    """Return a table of circuits as the schedule of the algorithm `name`, or raise `InfeasibleError`."""
    return _accepted(Problem(workload, fabric, use_arrivals=use_arrivals), frame, name, allow_splits=allow_splits)


def _accepted(problem: Problem, frame: pd.DataFrame, name: str, *, allow_splits: bool) -> Schedule:
    verdict = judge_table(problem, frame, Conventions(allow_splits=allow_splits))
    if verdict.feasible:
        return replace(verdict.plan, algorithm=name)
    kindest = guess_table(problem, frame, allow_splits=allow_splits)
    habits = kindest.conventions
    is_rounded = habits.time_step or habits.size_step  # a file may be, but code that rounds has a bug
    hint = f"It would be feasible if {habits}." if kindest.feasible and habits and not is_rounded else ""
    error = InfeasibleError(name, verdict.violations, frame, hint)
    error.verdict = verdict
    raise error


def complete(answer: Answer, problem: Problem, name: str) -> Schedule:
    """Return the schedule that a `plain_answer` stands for: check its circuits, or run the remaining stages."""
    if isinstance(answer, Circuits):
        plan = _accepted(problem, answer.frame, name, allow_splits=answer.allow_splits)
        if answer.order:
            rule = "" if isinstance(answer, Listed) else OWN_PRIORITIES
            plan = replace(plan, order=np.asarray(answer.order.indices), rule=rule)
    else:
        plan = _with_our_stages(answer, problem)
    return replace(plan, algorithm=name, reading=problem.reading)


def _with_our_stages(answer: Order | Cores, problem: Problem) -> Schedule:
    usual = get_algorithm("paper", problem.reading).solve
    assert isinstance(usual, Stages)
    if isinstance(answer, Order):
        order = np.asarray(answer.indices)
        if answer.assign == "reserve":
            return replace(book(problem, order), rule=answer.assign)
        flows = flow_priority(problem.workload, order)
        core = ASSIGNMENTS[answer.assign or usual.assign](problem, flows)
    else:
        order = ORDERS[answer.order or usual.order](problem)
        flows = flow_priority(problem.workload, order)
        core = np.asarray(answer.cores)[flows]
    circuits = answer.circuits or usual.circuits
    return replace(start_circuits(problem, order, flows, core, circuits), rule=circuits)
