"""Rows that sum up other rows, and so are not flows.

A row with two ports and a size is a flow, unless it is the last, is called "Total", and is the sum of all others.
"""

import re

import numpy as np
from numpy.typing import NDArray

from ocsviz.model import Floats, TraceError
from ocsviz.model.guesses import Guess, Notices, assuming
from ocsviz.model.wording import counted
from ocsviz.traces.files.text import shown
from ocsviz.traces.options import Options
from ocsviz.traces.tables.cells import label_text, likely_numbers
from ocsviz.traces.tables.named import PORT_ROLES
from ocsviz.traces.tables.table import Table

# Arithmetic finds a total under any name. These names only vouch for one that has ports, or sums just two rows.
_TOTAL = re.compile(
    "(?i)(?:(?:grand |row |column )?totals?|total g[eé]n[eé]ral|totale|totaal|summe|gesamt(?:summe|ergebnis)?"
    "|razem|итого|всего|合计|合計|总计|總計|総計|합계|총계) ?:?"
)
STATISTIC = re.compile(r"(?:average|avg|mean|median|min|minimum|max|maximum|count):?", re.IGNORECASE)
_NO_PORT = ("-", "--", "–", "—", "*")
_ENOUGH_ROWS = 3  # fewer add up by chance too often to be worth a word


def is_total(label: object) -> bool:
    return bool(_TOTAL.fullmatch(str(label).strip()))


def adds_up(stated: Floats, expected: Floats) -> NDArray[np.bool_]:
    """Mark the figures that are as expected, to the digits shown. Fractions that they sum may have been rounded too."""
    digits = next((count for count in range(9) if (np.round(stated, count) == stated).all()), 9)
    rounding = min(0.5001 * 10**-digits, 0.1 * np.abs(stated).max(initial=0))
    return np.isclose(stated, expected, rtol=5e-3 if np.any(np.round(expected) != expected) else 1e-12, atol=rounding)


def without_totals(table: Table, options: Options, notices: Notices) -> Table:
    """Leave out the rows that the user calls totals, summaries that have no ports, and a closing "Total"."""
    said = options.assumed.get("totals", "")
    if said == "none" or len(table.rows) < 2:
        return table
    flows = _without(table, table.names.rows_like(set(said.split("|")).__contains__), notices) if said else table
    flows = _without(flows, _summaries(flows, options), notices)
    if said or len(flows.rows) < 2:
        return flows

    names, last = flows.names, len(flows.rows) - 1
    name, opening = label_text(names.of(last)), label_text(flows.grid.columns[0].iloc[flows.rows[last]])
    is_alone = np.count_nonzero(names.codes == names.codes[last]) == 1
    is_called_total = (is_alone and is_total(name)) or (is_total(opening) and opening != name)
    is_sum = (is_called_total or (is_alone and not name[-1:].isdigit())) and _ends_in_sum(flows, "size", options)
    # A last row without a name would be refused, so it can go if even its ports were added up.
    if is_sum and (is_called_total or (not name and all(_ends_in_sum(flows, role, options) for role in PORT_ROLES))):
        notice = f"{flows.place(last, 'size')}: left out the row, which is the total of the others."
        notices.append(Guess(notice, assuming("totals", "none") if name else []))
        return flows.take(np.arange(last))
    used = (label_text(names.names[code]) for code in np.unique(names.codes[names.codes >= 0]))
    had_totals = len(flows.rows) < len(table.rows)
    doubted = [each for each in used if is_total(each.rpartition(" ")[2]) or (had_totals and STATISTIC.fullmatch(each))]
    if doubted := doubted or ([name] if is_sum and last >= _ENOUGH_ROWS else []):
        cause = "it is the sum of all others" if is_sum else "it is not the sum of all others, or not last"
        notice = f"Kept {shown(doubted[-1])} as a flow; {cause}. If it is a total, leave it out."
        notices.append(Guess(notice, assuming("totals", "|".join(doubted))))
    return flows


def _numbers(table: Table, role: str, options: Options) -> Floats:
    cells = table.grid.columns[table.roles[role].at].iloc[table.rows].reset_index(drop=True)
    return np.nan_to_num(likely_numbers(cells, options.decimal, table.grid.usual_decimal), posinf=0, neginf=0)


def _ends_in_sum(table: Table, role: str, options: Options) -> bool:
    numbers = _numbers(table, role, options)
    return bool(numbers[-1] > 0 and adds_up(numbers[-1], numbers[:-1].sum()))


def _without(table: Table, totals: NDArray[np.bool_], notices: Notices) -> Table:
    if not totals.any():
        return table
    first = table.place(int(totals.argmax()), "size")
    notices.append(f"Left out {counted(int(totals.sum()), 'row')} giving a total or summary of others ({first}).")
    return table.take(np.flatnonzero(~totals))


def _summaries(table: Table, options: Options) -> NDArray[np.bool_]:
    """Mark the rows that lack a port, and add up or call themselves an average or the like."""
    src, dst = (table.labels[role] for role in PORT_ROLES)
    portless, dashed = src.rows_with("") | dst.rows_with(""), src.rows_with(*_NO_PORT) & dst.rows_with(*_NO_PORT)
    if not (portless | dashed).any():
        return portless
    sizes = _numbers(table, "size", options)
    portless |= dashed & (sizes > sizes[~dashed].max(initial=0))
    for side in (src, dst):  # a row that names a port of the flows has only lost its other one
        portless &= ~np.isin(side.codes, side.codes[~portless]) | side.rows_with("", *_NO_PORT)
    sound = table.names.rows_like(STATISTIC.fullmatch) | (table.names.rows_like(is_total) & (sizes == 0))
    flows, stated, coflows = np.where(portless, 0, sizes), sizes[portless], table.names.codes
    between = np.diff(np.cumsum(flows)[portless], prepend=0, append=flows.sum())
    # All flows' sum or mean, or the sum of those just above, just below, or in the row's coflow.
    own, mean = np.bincount(coflows + 1, flows)[coflows[portless] + 1], flows.sum() / max(1, np.sum(~portless))
    sums = np.array(np.broadcast_arrays(flows.sum(), mean, between[:-1], between[1:], own))
    sound[portless] |= adds_up(stated, sums).any(axis=0) & (stated > 0)
    if (wrong := portless & ~sound & table.names.rows_like(is_total)).any():
        raise TraceError(
            f"{table.place(int(wrong.argmax()), 'size')}: the row looks like a total, but its size is not the sum "
            "of the others. Check that no row is lost, and remove this one."
        )
    return portless & sound
