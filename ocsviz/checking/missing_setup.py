"""Where the set-up is, in a table whose rows seem to lack it.

A scheduler that forgot the set-up starts a circuit the moment that its ports are free. One that only leaves it out
of the table starts δ later. That gap is the evidence.
"""

from dataclasses import replace

import numpy as np

from ocsviz.checking.conventions import Conventions
from ocsviz.checking.lanes import still_joined
from ocsviz.checking.matching import Matched
from ocsviz.checking.rounding import usable_step
from ocsviz.checking.table import Bools
from ocsviz.checking.tolerance import TOLERANCE, default_tolerance, float_error, needs_rounding
from ocsviz.model import Floats

_SEVERAL = 3
_NEARLY_ALL = 0.9


def guess_setup(matched: Matched) -> Conventions:
    """Add whether set-up comes before a row's start or on top of its duration, and whether circuits are kept up."""
    conventions, delta = matched.conventions, matched.fabric.delta
    error, spare = _error(matched), matched.length - matched.transfer
    lacking = matched.placed & (spare >= -error) & (spare < delta - error)
    step = matched.table.time_step(conventions.time_unit)
    # Where the table's last place is as large as δ, the set-up may only have been rounded off.
    if not lacking.any() or (step >= delta and needs_rounding(matched, step).any()):
        return conventions
    joined = still_joined(matched.lanes, len(lacking))
    if lacking[matched.placed & ~joined].mean() > 1 / 2:
        conventions, kept = _setup_outside(matched, joined, error)
    else:
        # Most rows that could skip their set-up do, or several rows lack it and hardly any that could not skip it.
        most_skip = _outnumber(joined & (np.abs(spare) <= error), joined & (np.abs(spare) > error))
        kept = most_skip or bool(lacking.sum() >= _SEVERAL and joined[lacking].mean() > _NEARLY_ALL)
    return replace(conventions, keeps_circuits=kept and not matched.fabric.keeps_circuits)


def _setup_outside(matched: Matched, joined: Bools, error: Floats) -> tuple[Conventions, bool]:
    """Return the conventions of a table whose rows hold only their transfer, and whether it keeps circuits up."""
    conventions, delta = matched.conventions, matched.fabric.delta
    has_duration = matched.table.has_duration or conventions.end_is_duration

    def none(gap: Floats) -> Bools:
        return np.abs(gap) <= error

    def one_setup(gap: Floats) -> Bools:
        return np.abs(gap - delta) <= error

    def leave_room(gaps: list[Floats], rows: Bools) -> bool:
        at_once, least = np.any([*map(none, gaps)], axis=0), np.min(gaps, axis=0)
        roomy = np.any([*map(one_setup, gaps)], axis=0) | (np.isfinite(least) & (least >= delta))
        return _outnumber(rows & roomy & ~at_once, rows & at_once)

    def kept(gap: Floats) -> bool:
        return _outnumber(joined & none(gap), joined & one_setup(gap))

    if matched.sending is not None:
        return replace(conventions, duration_is_transfer=has_duration), kept(matched.sending - matched.start)

    # Each row's idle time before it and after it, on its ingress and on its egress. Infinite where no row is there.
    before, after = np.full((2, 2, len(joined)), np.inf)
    for side, lanes in enumerate(matched.lanes):
        following = ~lanes.opens[1:]
        earlier, later = lanes.rows[:-1][following], lanes.rows[1:][following]
        before[side, later] = after[side, earlier] = matched.start[later] - matched.end[earlier]
    fresh, wait = matched.placed & ~joined, matched.start - matched.release

    starts_on_arrival = _outnumber(fresh & (wait < delta - error), fresh & one_setup(wait))
    if has_duration and starts_on_arrival and leave_room([*after], fresh):
        return replace(conventions, duration_is_transfer=True), kept(after.min(axis=0))
    if leave_room([*before, wait], fresh):
        return replace(conventions, start_is_transfer=True), kept(np.minimum(before.min(axis=0), wait))
    return conventions, False


def _outnumber(these: Bools, those: Bools) -> bool:
    return bool(these.sum() > those.sum())


def _error(matched: Matched) -> Floats:
    """Return how far each row's times may be from exact without that meaning anything. It is at most half of δ."""
    fabric, table, conventions = matched.fabric, matched.table, matched.conventions
    step = usable_step(table, conventions.time_unit, 2 * fabric.delta)
    size_step = max(conventions.size_step, min(TOLERANCE, table.size_step(conventions.size_unit)))
    error = max(step, default_tolerance(matched.workload, fabric)) + size_step / 2 / min(fabric.rates)
    return np.minimum(error + float_error(matched), fabric.delta / 2)
