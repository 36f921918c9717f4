"""Errors that are forgiven one by one, but not together.

Rounding moves each instant a little, but a thousand circuits in a row still lie between just two instants. So any
stretch of a port's circuits must fit between its first start and its last end, with the tolerance granted once.
"""

from collections.abc import Iterator
from typing import NamedTuple

import numpy as np
import pandas as pd

from ocsviz.checking.findings import Batch, figure, kind_of
from ocsviz.checking.lanes import Lanes
from ocsviz.checking.rules import SUM_ERROR, Rules
from ocsviz.checking.table import Bools
from ocsviz.model import Floats, Ints
from ocsviz.model.arrays import ranges, sums


class Runs(NamedTuple):
    """A side's lanes, cut wherever there is idle time enough to make up for any forgiven error.

    For each of the `rows`: the `run` that it is in, counted from 0, and the `gap` since the end of the run's row
    before it, which is negative for an overlap and 0 for a run's first row.
    """

    side: str
    rows: Ints
    run: Ints
    gap: Floats


def accumulated_errors(rules: Rules, blamed: Ints) -> Iterator[Batch]:
    """Find the errors that add up. The `blamed` rows are left out, so that each fault is told once."""
    matched = rules.matched
    judged = matched.placed & ((rules.need > 0) | (matched.length > 0) | (matched.size > 0))
    judged[blamed] = False
    sides = []
    for lanes in matched.lanes:
        sides.append(runs := _busy_runs(rules, lanes.only(judged)))
        if (rules.shortfall[runs.rows] > 0).any() or (runs.gap < 0).any():
            yield (batch := _crowded_stretches(rules, runs))
            judged[batch.rows] = False
    if rules.tolerance.piece and matched.pieces.max() > 1:
        yield _starved_flows(rules, sides, judged)


def _busy_runs(rules: Rules, lanes: Lanes) -> Runs:
    rows, matched = lanes.rows, rules.matched
    gap = matched.start[rows] - np.roll(matched.end[rows], 1)
    spare_before = -np.roll(rules.shortfall[rows], 1)
    # Rounding alone can open a gap of one tolerance and lengthen a row by another.
    enough = 2 * (rules.tolerance.stretch + rules.noise[rows] + rules.drift[rows])
    enough += 2 * rules.tolerance.piece / min(matched.fabric.rates) * (matched.pieces.max() > 1)
    opens = lanes.opens | (np.maximum(gap, spare_before) > enough)
    return Runs(lanes.side, rows, np.cumsum(opens) - 1, np.where(opens, 0, gap))


def _crowded_stretches(rules: Rules, runs: Runs) -> Batch:
    """Find, in each run, the stretch that lacks the most time, if that is more than the tolerance."""
    matched, shortfall = rules.matched, rules.shortfall[runs.rows]
    # `behind` is the time that a run lacks from its first start to each row's end, and `before` to each row's start.
    # The worst stretch that ends with a row therefore begins where `before` was least.
    behind = pd.Series(shortfall - runs.gap).groupby(runs.run, sort=False).cumsum().to_numpy()
    before = behind - shortfall
    least = pd.Series(before).groupby(runs.run, sort=False).cummin().to_numpy()
    lacking = behind - least
    over = np.flatnonzero(lacking > rules.tolerance.stretch + rules.noise[runs.rows])
    last = pd.Series(lacking[over], over).groupby(runs.run[over]).idxmax().to_numpy(np.int64)
    first = np.maximum.accumulate(np.where(before == least, np.arange(len(least)), 0))[last]

    overlap = np.cumsum(-runs.gap)
    mostly_overlap = overlap[last] - overlap[first] > lacking[last] / 2

    def message(at: int) -> str:
        opening, closing = runs.rows[first[at]], runs.rows[last[at]]
        has, needs = (
            matched.end[closing] - matched.start[opening],
            rules.need[runs.rows[first[at] : last[at] + 1]].sum(),
        )
        return (
            f"The {last[at] - first[at] + 1:,} circuits on {rules.port_name(runs.side, opening)} from "
            f"{matched.name(opening)} to {matched.name(closing)} have {figure(has)} ms, "
            f"but need {figure(needs)} ms. Their small errors add up."
        )

    counts, kinds = last - first + 1, kind_of(mostly_overlap, f"{runs.side}-overlap", "too-short")
    return Batch(kinds, runs.rows[ranges(first, counts)], counts, message, side=runs.side)


def _starved_flows(rules: Rules, sides: list[Runs], judged: Bools) -> Batch:
    """Find the flows in several pieces that have no time for all their MB, however the pieces were rounded.

    Every other rule takes a piece to be as small as its rounded size allows, but they cannot all be that small.
    Only flows whose rows are all `judged` count.
    """
    matched, size = rules.matched, rules.matched.workload.size
    rows = np.flatnonzero(judged & matched.serving)
    complete = np.bincount(matched.flow[rows], minlength=len(size)) == matched.pieces
    owed = size * (1 - SUM_ERROR) - rules.tolerance.size - sums(matched.flow[rows], rules.least_size[rows], len(size))
    owed[~complete | rules.wrong_demand] = 0
    starved = np.zeros(len(size), bool)
    if (owed > 0).any():
        for runs in sides:
            starved[_without_room(rules, runs, owed)] = True
    return rules.each_flow(
        starved,
        kind_of(matched.sent < size * (1 - SUM_ERROR), "missing-demand", "too-short"),
        lambda flow: (
            f"has {figure(size[flow])} MB, but its {matched.pieces[flow]:,} circuits have no time for it all. "
            "Their small errors add up."
        ),
    )


def _without_room(rules: Rules, runs: Runs, owed: Floats) -> Ints:
    """Return the flows that find no room for the MB that they still owe, in the runs that they share with others."""
    matched, tolerance = rules.matched, rules.tolerance
    rate, noise = matched.fabric.rate_array[matched.core[runs.rows]], rules.noise[runs.rows]
    spare = -rules.shortfall[runs.rows]
    row_room = np.clip((spare + tolerance.time + noise) * rate, 0, 2 * tolerance.piece)
    ends_run = np.diff(runs.run, append=-1) != 0
    run_room = (sums(runs.run, spare + runs.gap) + tolerance.stretch + noise[ends_run]) * rate[ends_run]
    run_room = np.maximum(run_room, 0)

    flow = matched.flow[runs.rows]
    owing = (flow >= 0) & (owed[flow] > 0)
    visits = pd.Series(row_room[owing]).groupby([flow[owing], runs.run[owing]], sort=False).sum()
    flow, run = (visits.index.get_level_values(level).to_numpy() for level in (0, 1))
    room = np.minimum(visits.to_numpy(), run_room[run])
    room_in_all = sums(flow, room, len(owed))[flow]
    must_go_here = np.maximum(owed[flow] - (room_in_all - room), 0)
    overfull = sums(run, must_go_here, len(run_room)) > run_room * (1 + SUM_ERROR)
    return flow[(room_in_all < owed[flow]) | (overfull[run] & (must_go_here > 0))]
