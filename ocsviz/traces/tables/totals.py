"""Rows that sum up other rows, and so are not flows.

A row with two ports and a size is a flow, unless it is the last, is called "Total", and is the sum of all others.
"""

import re

import numpy as np
from numpy.typing import NDArray

from ocsviz.model import Floats, Ints, TraceError
from ocsviz.model.guesses import Guess, Notices, assuming
from ocsviz.model.wording import counted
from ocsviz.traces.files.text import shown
from ocsviz.traces.options import Options
from ocsviz.traces.tables.cells import label_text, likely_numbers
from ocsviz.traces.tables.named import PORT_ROLES
from ocsviz.traces.tables.table import Labels, Table

_TOTAL = (
    "(?:grand |row |column )?totals?|total général|total general|totale|totaal|summe|gesamt(?:summe|ergebnis)?"
    "|razem|итого|всего|合计|合計|总计|總計|総計|합계|총계"
)
_SUM = re.compile(rf"\b(?:{_TOTAL}|subtotal|sum)\b", re.IGNORECASE)
STATISTIC = re.compile(r"(?:average|avg|mean|median|min|minimum|max|maximum|count):?", re.IGNORECASE)
_NO_PORT = ("-", "--", "–", "—", "*")
_ENOUGH_ROWS = 3  # fewer add up by chance too often to be worth a word


def is_total(label: object) -> bool:
    """Tell whether a label is just "Total", as spreadsheets write it in some languages."""
    return bool(re.fullmatch(f"(?:{_TOTAL}) ?:?", str(label).strip(), re.IGNORECASE))


def adds_up(total: Floats, expected: Floats) -> NDArray[np.bool_]:
    """Mark the totals that are as expected. Fractions may have been rounded for display."""
    return np.isclose(total, expected, rtol=5e-3 if np.any(np.round(expected) != expected) else 1e-12, atol=0)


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
    doubted = _named_like_totals(names, is_summed_up=len(flows.rows) < len(table.rows))
    if doubted := doubted or [name] * bool(is_sum and last >= _ENOUGH_ROWS):
        cause = "it is the sum of all others" if is_sum else "it is not the sum of all others, or not last"
        notice = f"Kept {shown(doubted[-1])} as a flow; {cause}. If it is a total, leave it out."
        notices.append(Guess(notice, assuming("totals", "|".join(doubted))))
    return flows


def _named_like_totals(names: Labels, *, is_summed_up: bool) -> list[str]:
    """Return the names that end in "Total". In a table that had totals, "Average" and its like count too."""
    used = [label_text(names.names[code]) for code in np.unique(names.codes[names.codes >= 0])]
    return [name for name in used if is_total(name.rpartition(" ")[2]) or (is_summed_up and STATISTIC.fullmatch(name))]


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
    """Mark the rows that lack ports, and either add up or call themselves an average or the like."""
    src, dst = (table.labels[role].rows_with("") for role in PORT_ROLES)
    dashed = np.logical_and.reduce([table.labels[role].rows_with(*_NO_PORT) for role in PORT_ROLES])
    if not (src | dst | dashed).any():
        return src
    worded = np.logical_or.reduce([labels.rows_like(_SUM.search) for labels in table.labels.values()])
    portless = (src & dst) | ((src | dst | dashed) & worded)
    sizes = _numbers(table, "size", options)
    sound = table.names.rows_like(STATISTIC.fullmatch) | (worded & (sizes == 0))
    sound[portless] |= _are_sums(sizes, portless, table.names.codes)
    if (wrong := portless & worded & ~sound).any():
        raise TraceError(
            f"{table.place(int(wrong.argmax()), 'size')}: the row looks like a total, but its size is not the sum "
            "of the others. Check that no row is lost, and remove this one."
        )
    summaries: NDArray[np.bool_] = portless & sound
    return summaries


def _are_sums(sizes: Floats, portless: NDArray[np.bool_], coflows: Ints) -> NDArray[np.bool_]:
    """Tell for each portless row if it sums all flows, those just above or below it, or those of its coflow."""
    flows, stated = np.where(portless, 0, sizes), sizes[portless]
    between = np.diff(np.cumsum(flows)[portless], prepend=0, append=flows.sum())
    own = np.bincount(coflows + 1, flows)[coflows[portless] + 1]
    sums = np.array([np.full(len(stated), flows.sum()), between[:-1], between[1:], own])
    found: NDArray[np.bool_] = adds_up(stated, sums).any(axis=0) & (stated > 0)
    return found
