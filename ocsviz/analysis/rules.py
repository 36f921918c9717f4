"""What an algorithm's own rule means for the flows that wait under it."""

from typing import NamedTuple

from ocsviz.model import Schedule, SettingError
from ocsviz.scheduling import get_algorithm
from ocsviz.scheduling.reserve import Reserve
from ocsviz.scheduling.stages import Stages


class Rule(NamedTuple):
    """Why a flow may wait with both ports idle, and two traits that change how blame is laid."""

    why_idle: str
    one_at_a_time: bool = False
    books_in_priority_order: bool = False


def rule_of(plan: Schedule) -> Rule:
    try:
        solver = get_algorithm(plan.algorithm).solve
    except SettingError:
        solver = None
    if isinstance(solver, Reserve):
        return Rule("the gap before a higher-priority booking was too short", books_in_priority_order=True)
    if isinstance(solver, Stages) and solver.circuits == "reservation-table":
        return Rule("a higher-priority reservation began within δ", books_in_priority_order=True)
    if isinstance(solver, Stages) and solver.circuits == "serial":
        return Rule("this core serves one coflow at a time", one_at_a_time=True)
    return Rule("the scheduler chose to hold it back")
