"""What a table's times say about how it was written: their unit, and the cores' rates."""

from dataclasses import replace
from itertools import product
from typing import NamedTuple

import numpy as np

from ocsviz.checking.conventions import SIZE_UNITS, TIME_UNITS, Conventions
from ocsviz.checking.matching import Matched
from ocsviz.checking.rounding import usable_step
from ocsviz.checking.table import Bools, spread_sample
from ocsviz.checking.tolerance import TOLERANCE, default_tolerance
from ocsviz.model import Floats, Ints
from ocsviz.model.arrays import sums

_ROWS_PER_CORE = 300
_MOST = 1 / 2
_NEARLY_ALL = 0.9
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
        # A row of no length is as long in one unit as in another, so it speaks for none but ours.
        telling = length >= 0 if ms == 1 else length > 0
        exact[unit, end_is_duration] = _number_cores(sample, fits & telling[:, None])
        longest, shortest = (fabric.delta + extreme(transfer, axis=1) for extreme in (np.max, np.min))
        if ((length >= _PLAUSIBLE[0] * shortest) & (length <= _PLAUSIBLE[1] * longest)).mean() >= _NEARLY_ALL:
            plausible.append((unit, end_is_duration))
    unit, end_is_duration = max(exact, key=lambda form: exact[form].fit)
    if exact[unit, end_is_duration].fit <= _MOST:
        # Rows that last δ or no time, as they are written, lack their transfer. In another unit that may look padded.
        length = sample.last if table.has_duration else sample.last - sample.start
        is_bare = (np.abs(length[:, None] - [0, fabric.delta]) <= 2 * np.spacing(np.abs(sample.last))[:, None]).any(
            axis=1
        ).mean() > _MOST
        unit, end_is_duration = plausible[0] if plausible and not is_bare else ("ms", False)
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
    fitting &= not (share[used] > _MOST).all(axis=0).any()  # one rate on every core is a bug, and no order
    return tuple(order.tolist()) if fitting else ()
