"""Whether a table's numbers were rounded when it was written, or are simply wrong.

Rounding errs both ways and is small beside a circuit.
Arithmetic in whole numbers, as in ``size // rate``, looks much like it, and is a bug.
"""

from typing import NamedTuple

import numpy as np

from ocsviz.checking.conventions import TIME_UNITS
from ocsviz.checking.matching import Matched
from ocsviz.checking.table import Table, off_grid, spread_sample
from ocsviz.checking.tolerance import TOLERANCE, float_error, needs_rounding
from ocsviz.model import Floats
from ocsviz.model.wording import readable

_ROWS_SAMPLED = 300
_COARSEST = 1 / 4  # of a typical circuit: a coarser step would fit any times
_SMALL = 1 / 8  # of a typical circuit: a coarser step hides too much to be taken on trust
_COARSEST_SIZE = 1 / 10  # of the largest flow
_FAIR_PART = 1 / 4  # of what some errors lose, which others must gain
_FEW = 4  # distinct errors, which may all fall on one side by chance


class Rounding(NamedTuple):
    """The ms to which times may have been rounded, or 0. With a `doubt`, a bug would explain them as well."""

    step: float = 0.0
    doubt: str = ""


def usable_step(table: Table, unit: str, typical: float) -> float:
    """Return the ms to which the times may have been rounded, or 0 if that is too coarse to tell anything."""
    steps = (table.coarsest_time_step(unit), table.time_step(unit))
    return next((float(f"{step:.3g}") for step in steps if step <= _COARSEST * typical), 0.0)


def guess_rounding(matched: Matched) -> Rounding:
    """Return the step to which times were rounded, if that is coarser than usual and explains some row."""
    placed, need = matched.placed, matched.setup + matched.transfer
    if not placed.any():
        return Rounding()
    typical = float(np.median(need[placed][spread_sample(int(placed.sum()), _ROWS_SAMPLED)]))
    step = usable_step(matched.table, matched.conventions.time_unit, typical)
    short, early = need - matched.length, matched.release - matched.start
    error, noise = np.maximum(short, early), TOLERANCE + float_error(matched)
    beyond = placed & (error > noise)
    explained = step > TOLERANCE and (beyond & (error < step) & needs_rounding(matched, step)).sum()
    if explained <= beyond.sum() / 2:
        lacks_a_fraction = beyond.any() and ((short[beyond] > 0) & (short[beyond] < 1)).all()
        is_floored = lacks_a_fraction and (matched.length > matched.setup).any() and _has_whole_transfers(matched, 0)
        return Rounding(0, "Every transfer lasts a whole number, as after size // rate." if is_floored else "")

    lost = short[placed & (np.abs(short) > noise)]
    if _has_whole_transfers(matched, step) and not (_errs_both_ways(lost, step) and _errs_by_over_half(lost, step)):
        why = "so could size // rate or round(size / rate), since every transfer lasts a whole number"
    elif not _may_be_rounding(lost, step):
        why = "rounding errs both ways, and these errors favour the schedule"
    elif step > _SMALL * typical:
        why = f"that is much beside a typical circuit of {readable(typical, 3)} ms"
    else:
        return Rounding(step)
    words = f"Rounding times to {readable(step)} ms could explain this, but {why}."
    return Rounding(step, f"{words} If only the file was rounded, give {readable(step)} as the tolerance.")


def sizes_are_rounded(sent: Floats, size: Floats, step: float) -> bool:
    """Tell whether sizes need more digits than a step leaves, are large beside it, and were not just cut down to it."""
    needs_more = TOLERANCE < step <= _COARSEST_SIZE * size.max() and bool(off_grid(size, step).any())
    lost = (size - sent)[sent > 0]
    return needs_more and (_errs_both_ways(lost, step) if step >= 1 else _may_be_rounding(lost, step))


def _has_whole_transfers(matched: Matched, step: float) -> bool:
    """Tell whether all transfers last whole units of time, in a table whose last place is a unit or less."""
    unit = TIME_UNITS[matched.conventions.time_unit]
    sending = matched.length - matched.setup
    return step <= unit and bool(
        (np.abs(sending - np.rint(sending / unit) * unit) <= float_error(matched))[matched.placed].all()
    )


def _errs_both_ways(lost: Floats, step: float) -> bool:
    lost = lost[np.abs(lost) < step]
    return bool(-lost[lost < 0].sum() >= _FAIR_PART * lost[lost > 0].sum())


def _errs_by_over_half(lost: Floats, step: float) -> bool:
    """Tell whether some error is more than one rounded number can have, as a length between two of them can."""
    return bool(((np.abs(lost) > step / 2 + TOLERANCE) & (np.abs(lost) < step)).any())


def _may_be_rounding(lost: Floats, step: float) -> bool:
    is_few = len(np.unique(np.round(lost[np.abs(lost) < step] / step, 2))) <= _FEW
    return _errs_both_ways(lost, step) or (is_few and not _errs_by_over_half(lost, step))
