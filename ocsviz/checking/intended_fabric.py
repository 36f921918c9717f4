"""Which fabric a table's circuits were timed for, if not for the one that it is checked against."""

from dataclasses import replace

import numpy as np

from ocsviz.checking.matching import Matched
from ocsviz.checking.table import spread_sample
from ocsviz.checking.tolerance import default_tolerance, float_error
from ocsviz.model import Fabric, Floats

_ROWS_SAMPLED = 2000
_NEARLY_ALL = 0.9


def intended_fabric(matched: Matched) -> Fabric | None:
    """Return a fabric with another δ or other rates on which nearly all circuits last just as long as they should.

    Return None if the table fits its own fabric, or no other. A table without any set-up is faulty, not made for δ = 0.
    """
    fabric = matched.fabric
    rows = np.flatnonzero(matched.placed & (matched.setup >= fabric.delta) & (matched.size > 0))
    rows = rows[spread_sample(len(rows), _ROWS_SAMPLED)]
    size, core, length = matched.size[rows], matched.core[rows], matched.length[rows]
    error = max(matched.conventions.time_step, default_tolerance(matched.workload, fabric)) + float_error(matched)[rows]

    def fits(delta: float, rates: Floats) -> bool:
        return bool((np.abs(delta + size / rates[core] - length) <= error).mean() >= _NEARLY_ALL)

    def rates_at(delta: float) -> Floats:
        rates = fabric.rate_array
        for k in np.unique(core[length > delta]):
            own = (core == k) & (length > delta)
            larger = own & (size >= np.median(size[own]))  # rounding disturbs these least
            rates[k] = _plain(np.median(size[larger] / (length[larger] - delta)))
        return rates

    if not len(rows) or fits(fabric.delta, fabric.rate_array):
        return None
    # Any one circuit fits some δ or some rate, so a fit means something only with more circuits than unknowns.
    distinct, n_used = len(set(zip(core.tolist(), size.tolist(), strict=True))), len(set(core.tolist()))
    delta = _plain(np.median(length - size / fabric.rate_array[core]))
    options = [(delta, fabric.rate_array, 1), (fabric.delta, rates_at(fabric.delta), n_used)]
    if np.ptp(size[busiest := core == np.bincount(core).argmax()]):
        delta = _plain(np.polynomial.polynomial.polyfit(size[busiest], length[busiest], 1)[0])
        options.append((delta, rates_at(delta), n_used + 1))
    for delta, rates, unknowns in options:
        if distinct > unknowns and (delta > error.max() or delta == fabric.delta) and fits(delta, rates):
            return replace(fabric, rates=tuple(rates.tolist()), delta=delta)
    return None


def _plain(value: float) -> float:
    """Round a measured δ or rate to the digits that someone would have typed."""
    return float(f"{value:.4g}")
