"""What a table's times say about how it was written: their unit, the cores' rates, and their rounding."""

from dataclasses import replace
from itertools import product
from typing import NamedTuple

import numpy as np

from ocsviz.checking.conventions import SIZE_UNITS, TIME_UNITS, Conventions
from ocsviz.checking.outside import Matched
from ocsviz.checking.table import Bools, Table, spread_sample
from ocsviz.checking.tolerance import TOLERANCE, default_tolerance, float_error, needs_rounding
from ocsviz.model import Floats, Ints
from ocsviz.model.arrays import sums

_ROWS_PER_CORE = 300
_MOST = 1 / 2
_NEARLY_ALL = 0.9
_COARSEST = 1 / 4  # of a typical circuit: a coarser step would fit any times
_PLAUSIBLE = (1 / 4, 3)  # how long a padded or mistimed circuit lasts, against what it needs


class _Sample(NamedTuple):
    """Some rows of each core number from 0 to K, in MB and the table's own time unit. `totals` counts all rows."""

    number: Ints
    size: Floats
    start: Floats
    last: Floats
    totals: Ints


class _Cores(NamedTuple):
    """A way to number the cores, after the share of rows that last just as long as they should under it."""

    fit: float
    known: int
    first_core: int
    order: tuple[int, ...]


def guess_clock(written: Matched, conventions: Conventions) -> Conventions:
    """Add the time unit, the meaning of ``end`` and the numbering of cores that make most circuits' lengths exact."""
    table, fabric = written.table, written.fabric
    sample = _sample(written, conventions)
    if not len(sample.number):
        return conventions
    transfer = sample.size[:, None] / fabric.rate_array
    size_error = max(conventions.size_step, min(TOLERANCE, table.size_step(conventions.size_unit)))
    exact: dict[tuple[str, bool], _Cores] = {}
    plausible = []
    for end_is_duration, (unit, ms) in product((False,) if table.has_duration else (False, True), TIME_UNITS.items()):
        length = (sample.last if table.has_duration or end_is_duration else sample.last - sample.start) * ms
        step = usable_step(table, unit, float(np.median(transfer)) + fabric.delta)
        error = max(step, default_tolerance(written.workload, fabric)) + 4 * np.spacing(np.abs(sample.last) * ms)
        margin = error[:, None] + np.minimum(size_error / 2 / fabric.rate_array, transfer / 2)
        spare = length[:, None] - transfer
        # Whether set-up is inside the rows is a later question, so a row fits with it or without it.
        fits = (np.abs(spare - fabric.delta) <= margin) | (np.abs(spare) <= np.minimum(margin, transfer / 2 + step))
        exact[unit, end_is_duration] = _number_cores(sample, fits & (length >= 0)[:, None])
        longest, shortest = (fabric.delta + extreme(transfer, axis=1) for extreme in (np.max, np.min))
        if ((length >= _PLAUSIBLE[0] * shortest) & (length <= _PLAUSIBLE[1] * longest)).mean() >= _NEARLY_ALL:
            plausible.append((unit, end_is_duration))
    unit, end_is_duration = max(exact, key=lambda form: exact[form].fit)
    if exact[unit, end_is_duration].fit <= _MOST:
        unit, end_is_duration = plausible[0] if plausible else ("ms", False)
    cores = exact[unit, end_is_duration]
    return replace(
        conventions,
        time_unit=unit,
        end_is_duration=end_is_duration,
        first_core=cores.first_core,
        core_order=cores.order,
    )


def _sample(written: Matched, conventions: Conventions) -> _Sample:
    table, n_cores = written.table, written.fabric.n_cores
    number = table.core.indices(range(n_cores + 1))
    usable = written.sound & (number >= 0)
    if table.size is None:  # only a flow's one row has a known size
        whole = usable & written.serving & (written.pieces[written.flow] == 1)
        usable = whole if whole.any() else usable
    of_core = [np.flatnonzero(usable & (number == k)) for k in range(n_cores + 1)]
    rows = np.concatenate([own[spread_sample(len(own), _ROWS_PER_CORE)] for own in of_core])
    size = written.size[rows] * SIZE_UNITS[conventions.size_unit]
    return _Sample(number[rows], size, table.start[rows], table.last[rows], np.array([len(own) for own in of_core]))


def _number_cores(sample: _Sample, fits: Bools) -> _Cores:
    """Choose the first core's number and the order of the rates. ``fits[i, k]``: is row i exact at core k's rate?"""
    n_cores, count = fits.shape[1], sample.totals
    sampled = np.maximum(np.bincount(sample.number, minlength=n_cores + 1), 1)
    share = np.column_stack([sums(sample.number, column, n_cores + 1) for column in fits.T]) / sampled[:, None]
    firsts = (0, 1) if count[0] <= count[-1] / 2 else (0,)
    options = []
    for reorder, first in product((False, True), firsts):
        own_share, own_count = share[first : first + n_cores], count[first : first + n_cores]
        order = _better_order(own_share, own_count) if reorder else ()
        if order or not reorder:
            fit = own_count @ own_share[np.arange(n_cores), order or np.arange(n_cores)] / count.sum()
            options.append(_Cores(float(fit), int(own_count.sum()), first, order))
    return max(options, key=lambda option: (option.fit if option.fit > _MOST else 0, option.known))


def _better_order(share: Floats, count: Ints) -> tuple[int, ...]:
    """Return another order of the rates that fits most rows of every core in use, if their own order does not."""
    used, own = count > 0, np.arange(len(count))
    if (share[own, own][used] > _NEARLY_ALL).all() or (share.max(axis=1)[used] <= _MOST).any():
        return ()
    from scipy.optimize import linear_sum_assignment

    stay = np.eye(len(count)) * 1e-6  # among equal rates, a core keeps its place
    order = linear_sum_assignment(share + stay, maximize=True)[1]
    misses, before = (count @ (1 - share[own, each]) for each in (order, own))
    fitting = (share[own, order][used] > _MOST).all() and misses < before / 2
    return tuple(order.tolist()) if fitting else ()


def usable_step(table: Table, unit: str, typical: float) -> float:
    """Return the ms to which the times may have been rounded, or 0 if that is too coarse to tell anything."""
    steps = (table.coarsest_time_step(unit), table.time_step(unit))
    return next((float(f"{step:.3g}") for step in steps if step <= _COARSEST * typical), 0.0)


def guess_rounding(matched: Matched, use_arrivals: bool) -> float:
    """Return the ms to which times were rounded, if that is coarser than usual and explains some row. Or else 0."""
    if not matched.placed.any():
        return 0.0
    need = matched.setup + matched.transfer
    typical = float(np.median(need[matched.placed][spread_sample(int(matched.placed.sum()), _ROWS_PER_CORE)]))
    step = usable_step(matched.table, matched.conventions.time_unit, typical)
    if step <= TOLERANCE:
        return 0.0
    error = np.maximum(need - matched.length, matched.release(use_arrivals) - matched.start)
    beyond = matched.placed & (error > TOLERANCE + float_error(matched))
    explained = beyond & (error < step) & needs_rounding(matched, step, use_arrivals)
    return step if explained.sum() > _MOST * beyond.sum() else 0.0
