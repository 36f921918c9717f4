"""Which conventions a table follows.

A convention is adopted on evidence that it is how the table was written, such as most circuits lasting exactly as
long as they should under it. That it would leave fewer violations is no evidence, so real faults stay faults.
Where a common bug would leave the same traces, the convention is not adopted, and the verdict mentions it.
"""

from dataclasses import replace
from itertools import product

import numpy as np
import pandas as pd

from ocsviz.checking.checker import Verdict, audit, problem_to_check
from ocsviz.checking.conventions import AS_WRITTEN, SIZE_UNITS, Conventions
from ocsviz.checking.matching import Matched, Names, flow_index, identify, match
from ocsviz.checking.missing_setup import guess_setup
from ocsviz.checking.rounding import Rounding, guess_rounding, sizes_are_rounded
from ocsviz.checking.rules import SUM_ERROR
from ocsviz.checking.table import Bools, Table, spread_sample
from ocsviz.checking.timing import guess_clock
from ocsviz.checking.tolerance import TOLERANCE, default_size_tolerance
from ocsviz.model import Fabric, Floats, Schedule, Workload
from ocsviz.model.columns import flow_keys
from ocsviz.model.problem import Problem
from ocsviz.traces import Origin, Recipe, make_workload

_OFFSETS = (0, 1, -1)
_NAMES_SAMPLED = 20_000
_UNIT_MARGIN = 1.25  # a unit is worth trying if it puts the typical flow within this factor of its size


def guess(
    workload: Workload,
    fabric: Fabric,
    frame: pd.DataFrame | Schedule,
    *,
    tolerance: float | None = None,
    use_arrivals: bool | None = None,
    allow_splits: bool = False,
    source: tuple[Origin, Recipe] | None = None,
) -> Verdict:
    """Check a table under the `Conventions` that fit it best. The result's ``.sentence`` names them.

    A table that is feasible as it is written keeps the defaults, unless it is also far too slow. The arguments are
    those of `check`; with a `tolerance`, no coarser rounding is guessed.

    Parameters
    ----------
    source
        The trace or generator and the recipe that the workload was made from. If sizes do not fit, the same cut with
        jitter or without it is tried as well.
    """
    problem = problem_to_check(workload, fabric, frame, use_arrivals)
    return guess_table(problem, frame, tolerance, source, allow_splits=allow_splits)


def guess_table(
    problem: Problem,
    frame: pd.DataFrame | Schedule,
    tolerance: float | None = None,
    source: tuple[Origin, Recipe] | None = None,
    *,
    allow_splits: bool,
) -> Verdict:
    """Do what `guess` does, for a problem."""
    table, given = Table.of(frame), replace(AS_WRITTEN, allow_splits=allow_splits)
    conventions, names = _guess_numbering(problem.workload, table, given)
    written = match(problem, table, conventions, names)
    conventions, workload = _guess_sizes(written, source, rounding=tolerance is None)
    problem = replace(problem, workload=workload)
    conventions = guess_clock(written, conventions)

    def reading(conventions: Conventions) -> Matched:
        return written if conventions == written.conventions else match(problem, table, conventions, names)

    matched = reading(conventions)
    if (conventions := guess_setup(matched)) != matched.conventions:
        matched = reading(conventions)
    rounding = guess_rounding(matched) if tolerance is None else Rounding()
    if not rounding.doubt:
        conventions = replace(conventions, time_step=rounding.step)
    if _splits_on_purpose(matched):
        conventions = replace(conventions, allow_splits=True)
    if conventions != matched.conventions:
        matched = replace(matched, conventions=conventions)

    # A slow reading, or one on a faster core, can be feasible as well. The simpler is then the better.
    if conventions != given and written.conventions == given and _might_be_feasible(written):
        plain = audit(written, tolerance)
        if plain.feasible and not plain.warning:
            return plain
    return replace(audit(matched, tolerance), doubt=rounding.doubt)


def _mends_most(misses: int, before: int) -> bool:
    return misses < before and misses <= before / 2


def _guess_numbering(workload: Workload, table: Table, given: Conventions) -> tuple[Conventions, Names]:
    """Shift the numbers of ports or coflows if that turns most of the rows that name no flow into ones that do."""
    rows = spread_sample(len(table), _NAMES_SAMPLED)
    coflows = {by: table.coflow.lookup(workload.coflow_labels, by)[table.coflow.codes[rows]] for by in _OFFSETS}
    flows = flow_index(workload)
    best, fewest = given, len(rows) + 1
    for coflow_offset, port_offset in product(_OFFSETS, repeat=2):
        src = table.src.lookup(workload.src_labels, port_offset)[table.src.codes[rows]]
        dst = table.dst.lookup(workload.dst_labels, port_offset)[table.dst.codes[rows]]
        misses = int((flows.get_indexer(flow_keys(coflows[coflow_offset], src, dst)) < 0).sum())
        if not (coflow_offset or port_offset) or (_mends_most(misses, fewest) and misses < len(rows) / 2):
            best, fewest = replace(given, port_offset=port_offset, coflow_offset=coflow_offset), misses
        if not fewest:
            break
    return best, identify(workload, table, best, flows)


def _guess_sizes(
    written: Matched, source: tuple[Origin, Recipe] | None, *, rounding: bool
) -> tuple[Conventions, Workload]:
    """Find the unit, the jitter and the rounding under which most flows get their size, and the workload for it."""
    workload, conventions = written.workload, written.conventions
    served = written.pieces > 0
    if written.table.size is None or not served.any() or _sizes_agree(written):
        return conventions, workload
    ratio = (written.sent / workload.size)[served & (workload.size >= np.median(workload.size[served]))]
    typical = float(np.median(ratio))
    units = [name for name, mb in SIZE_UNITS.items() if 1 / _UNIT_MARGIN < typical * mb < _UNIT_MARGIN]
    cuts: list[tuple[bool | None, Workload]] = [(None, workload)]

    def misses(unit: str, cut: Workload, step: float) -> int:
        return int(_wrong_size(written, written.sent * SIZE_UNITS[unit], cut, unit, step).sum())

    if source and units and all(misses(unit, workload, 0) for unit in units):
        origin, recipe = source
        cuts.append((not recipe.jitter, make_workload(origin, replace(recipe, jitter=not recipe.jitter))))
    best, fewest = (conventions, workload), misses("MB", workload, 0)
    # Exact explanations come first: jitter, for one, also looks like rounding.
    for rounded, unit, (jitter, cut) in product((False, True) if rounding else (False,), units, cuts):
        step = written.table.size_step(unit) if rounded else 0.0
        if rounded and not sizes_are_rounded(written.sent * SIZE_UNITS[unit], cut.size, step):
            continue
        if _mends_most(wrong := misses(unit, cut, step), fewest) and wrong < served.sum() / 2:
            best, fewest = (replace(conventions, size_unit=unit, jitter=jitter, size_step=step), cut), wrong
    return best


def _wrong_size(written: Matched, sent: Floats, workload: Workload, unit: str = "MB", step: float = 0) -> Bools:
    """Tell which of the flows that have rows get another size than they should, beyond rounding to a step."""
    fine = min(TOLERANCE, written.table.size_step(unit))
    forgiven = np.maximum(default_size_tolerance(workload), written.pieces * max(step, fine) / 2)
    return (written.pieces > 0) & (np.abs(sent - workload.size) > forgiven + SUM_ERROR * workload.size)


def _sizes_agree(written: Matched) -> bool:
    return not _wrong_size(written, written.sent, written.workload).any()


def _might_be_feasible(written: Matched) -> bool:
    """Rule out, for much less than a check costs, the tables that plainly are not feasible as they are written."""
    if not (written.placed & written.serving).all() or not _sizes_agree(written):
        return False
    return bool((written.length + TOLERANCE >= (written.setup + written.transfer) / 2).all())


def _splits_on_purpose(matched: Matched) -> bool:
    """Tell whether most flows on several cores are shared out among them, rather than sent twice."""
    if matched.pieces.max() < 2 or not matched.split.any():
        return False
    conventions = matched.conventions
    wrong = _wrong_size(matched, matched.sent, matched.workload, conventions.size_unit, conventions.size_step)
    return bool(wrong[matched.split].mean() < 1 / 2)
