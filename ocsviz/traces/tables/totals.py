"""Rows that sum up other rows, and so are not flows.

Neither a word nor a sum is enough alone: a coflow may be called "sum", and a flow of 2 MB may follow two of 1 MB.
"""

import re
from collections.abc import Callable
from typing import Any

import numpy as np
from numpy.typing import NDArray

from ocsviz.model import Floats, Ints, TraceError
from ocsviz.model.wording import counted
from ocsviz.traces.files.text import shown
from ocsviz.traces.tables.cells import cell_column, is_figure, likely_numbers
from ocsviz.traces.tables.named import PORT_ROLES
from ocsviz.traces.tables.table import Table

_TOTAL = re.compile(
    r"(?<![^\W_])(?:(?:sub|sous|grand|row|col)?tota(?:l|ls|le|li|les|al|ux|lt)|tot|sum|sums|summ[ae]|suma|somm[ae]|soma"
    r"|som|(?:gesamt|zwischen|teil)(?:summe|ergebnis)?|insgesamt|ergebnis|overall|razem|ogółem|celkem|součet|spolu"
    r"|összesen|yhteensä|toplam|jumlah|tổng|ukupno|i alt|итого?|всего|сумма|разом|всього|σύνολο|المجموع|סה.כ|कुल)"
    r"(?![^\W_])|合计|合計|总计|總計|小计|小計|総計|总和|汇总|集計|합계|총계|소계|รวม|^(?:all|alle|tous|[σ∑])$",
    re.IGNORECASE,
)
_STATISTICS: dict[str, Callable[[Floats], Any]] = {
    **dict.fromkeys(("mean", "average", "avg", "mittelwert", "moyenne", "promedio", "media", "平均"), np.mean),
    **dict.fromkeys(("max", "maximum"), np.max),
    **dict.fromkeys(("min", "minimum"), np.min),
    **dict.fromkeys(("count", "anzahl"), np.size),
    "median": np.median,
}
_NO_PORT = ("", "-", "--", "–", "—", "*")
_ROUNDING = 5e-3  # a total of unrounded values differs by about this much from the sum of those shown
_ENOUGH_ROWS = 3  # fewer rows add up by chance too often


def is_total_word(label: object) -> bool:
    """Tell whether a label says "total", in one of many languages."""
    return isinstance(label, str) and bool(_TOTAL.search(label))


def adds_up(total: Floats | float, expected: Floats | float) -> bool:
    """Tell whether stated totals are the expected ones, but for rounding."""
    return bool(np.allclose(total, expected, rtol=_ROUNDING, atol=0))


def without_totals(table: Table, decimal: str | None, notices: list[str]) -> Table:
    """Leave out totals, subtotals and averages, with a notice."""
    if len(table.rows) < 2:
        return table
    worded = _worded_rows(table)
    portless = np.logical_and.reduce([table.labels[role].rows_with(*_NO_PORT) for role in PORT_ROLES])
    suspect = portless.copy()
    suspect[list(worded)] = True
    last = len(table.rows) - 1
    if not suspect.any() and not _stands_alone(table, last):
        return table
    sizes = likely_numbers(table.numbers["size"], decimal, table.grid.usual_decimal)
    sizes = np.where(np.isinf(sizes), np.nan, sizes)
    if suspect.any():
        totals = _confirmed(table, sizes, suspect, worded, portless, notices)
    else:
        totals = [last] if _is_unworded_total(table, sizes, notices) else []
    if not totals:
        return table
    first = table.grid.where(int(table.rows[totals[0]]), table.roles["size"].at)
    notices.append(f"Left out {counted(len(totals), 'row')} giving a total or summary of others ({first}).")
    return table.take(np.delete(np.arange(last + 1), totals))


def _is_summary_word(label: object) -> bool:
    return isinstance(label, str) and not label.isdigit() and (is_total_word(label) or _key(label) in _STATISTICS)


def _key(word: str) -> str:
    return word.casefold().strip(" :.")


def _worded_rows(table: Table) -> dict[int, str]:
    """Return the rows that call themselves a summary, with their word. The last may do so in any column."""
    last = (column.iloc[table.rows[-1]] for column in table.grid.columns[:1])
    worded = {len(table.rows) - 1: cell.strip() for cell in last if _is_summary_word(cell)}
    for labels in table.labels.values():
        if words := [name for name in labels.names if _is_summary_word(name)]:
            worded |= {int(row): labels.of(int(row)) for row in np.flatnonzero(labels.rows_with(*words))}
    return worded


def _confirmed(
    table: Table,
    sizes: Floats,
    suspect: NDArray[np.bool_],
    worded: dict[int, str],
    portless: NDArray[np.bool_],
    notices: list[str],
) -> list[int]:
    """Return the suspect rows that the sums bear out. A word counts only if every row with it is borne out."""
    plain = np.where(suspect, 0, np.nan_to_num(sizes))
    rows = np.flatnonzero(suspect)
    sound = dict(zip(rows.tolist(), _add_up(table, sizes, plain, rows), strict=True))
    last_flow = np.flatnonzero(~suspect)[-1:].sum()
    statistics = {word: measure(plain[~suspect]) for word, measure in _STATISTICS.items() if not suspect.all()}
    for row, word in worded.items():
        if _key(word) in _STATISTICS:
            sound[row] = row > last_flow and adds_up(sizes[row], statistics.get(_key(word), np.nan))
        sound[row] |= bool(portless[row] and np.isnan(sizes[row]))
    failed = {worded[row]: row for row in reversed(sound) if row in worded and not sound[row]}
    for word, row in failed.items():
        cause = f"{shown(word)} looks like a total, but its size is not the sum of the others"
        if portless[row]:
            raise TraceError(f"{table.place(row, 'size')}: {cause}. Check that no row is lost, and remove this one.")
        if is_total_word(word) and row == len(sizes) - 1:
            notices.append(f"{table.place(row, 'size')}: {cause}, so it was kept as a flow.")
    return [row for row in sound if sound[row] and worded.get(row) not in failed]


def _add_up(table: Table, sizes: Floats, plain: Floats, rows: Ints) -> list[bool]:
    """Tell for each row if it sums all flows, those just above or below it, all rows above it, or its coflow's."""
    stated, before = sizes[rows], np.cumsum(plain)[rows]
    blocks = np.diff(before, prepend=0, append=plain.sum())
    sums = [np.full(len(rows), plain.sum()), blocks[:-1], blocks[1:], np.nancumsum(sizes)[rows] - stated]
    for labels in table.labels.values():
        sums.append(np.bincount(labels.codes + 1, plain)[labels.codes[rows] + 1])
    return list((np.isclose(stated, sums, rtol=_ROUNDING, atol=0).any(axis=0) & (stated > 0)).tolist())


def _stands_alone(table: Table, row: int) -> bool:
    """Tell whether a row's first label is blank, or a word that no other row has."""
    labels = table.labels.get("coflow") or table.labels["src"]
    label = labels.of(row)
    is_word = isinstance(label, str) and not re.search("[0-9]", label) and (len(label) != 1 or not label.isascii())
    return is_word and np.count_nonzero(labels.codes == labels.codes[row]) == 1


def _is_unworded_total(table: Table, sizes: Floats, notices: list[str]) -> bool:
    """Judge a last row whose word we do not know: more than its size must set it apart."""
    if len(sizes) < 3 or not np.isclose(sizes[-1], sizes[:-1].sum(), rtol=1e-9, atol=0):
        return False
    first = table.labels.get("coflow") or table.labels["src"]
    others = [first.names[code] for code in np.unique(first.codes[:-1])]
    if first.of(-1) == "" or all(map(is_figure, others)) or any(table.labels[r].of(-1) in _NO_PORT for r in PORT_ROLES):
        return True
    if len(sizes) <= _ENOUGH_ROWS:
        return False
    sides = (table.labels[role] for role in PORT_ROLES)
    ports = [likely_numbers(cell_column([*side.names, None]), "point", "point")[side.codes] for side in sides]
    if all(side[-1] == side[:-1].sum() > 0 for side in ports):
        return True
    place = table.place(len(sizes) - 1, "size")
    notices.append(f"{place}: the size of {shown(first.of(-1))} is the sum of all others. If it is a total, remove it.")
    return False
