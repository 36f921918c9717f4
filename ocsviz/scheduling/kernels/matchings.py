"""Serve coflows as series of matchings on one core: Birkhoff–von Neumann's decomposition, and Solstice's.

A coflow's matrix has a row per ingress and a column per egress that it uses, and is held as a list of its positive
cells. Each matching is the one before it, mended along augmenting paths.
"""

from typing import Any

import numpy as np

from ocsviz.model import Floats, Ints
from ocsviz.model.limits import TIE
from ocsviz.scheduling.kernels import kernel
from ocsviz.scheduling.kernels.sums import add

# `amount` is data and padding together, in MB, and 0 once the cell is used up. `after` is the next cell of the row.
_CELL = np.dtype([("row", "i8"), ("column", "i8"), ("after", "i8"), ("flow", "i8"), ("data", "f8"), ("amount", "f8")])
# `src` and `dst` are a flow's ports, and `row` and `column` their places in its coflow's matrix.
FLOW = np.dtype([("src", "i4"), ("dst", "i4"), ("row", "i4"), ("column", "i4"), ("mb", "f8")])
_CIRCUIT = np.dtype([("matching", "i4"), ("flow", "i4"), ("mb", "f8"), ("start", "f8"), ("end", "f8")])
_ROW, _COLUMN = 0, 1
NONE = -1


@kernel
def _stuff(flows: Any, side: int) -> tuple[Any, float]:
    """Return the cells of a square matrix, padded until every row and column sums to ρ, and ρ."""
    cells = np.zeros(len(flows) + 2 * side, _CELL)
    slack = np.zeros((2, side))
    for at, flow in enumerate(flows):
        cell = cells[at]
        cell.row, cell.column, cell.flow, cell.data = flow.row, flow.column, at, flow.mb
        slack[_ROW, cell.row] -= flow.mb
        slack[_COLUMN, cell.column] -= flow.mb
    rho = 0.0
    for line in range(side):
        rho = max(rho, -slack[_ROW, line], -slack[_COLUMN, line])
    for line in range(side):
        slack[_ROW, line] += rho
        slack[_COLUMN, line] += rho

    # Once the non-zero cells are padded, none of them has slack in both its row and its column.
    count, row, column = 0, 0, 0
    while count < len(flows) or (row < side and column < side):
        cell = cells[count]
        if count >= len(flows):
            if slack[_ROW, row] <= TIE * rho:
                row += 1
                continue
            if slack[_COLUMN, column] <= TIE * rho:
                column += 1
                continue
            cell.row, cell.column = row, column
        padding = min(slack[_ROW, cell.row], slack[_COLUMN, cell.column])
        padding = padding if padding > TIE * rho else 0.0
        cell.amount = cell.data + padding
        slack[_ROW, cell.row] -= padding
        slack[_COLUMN, cell.column] -= padding
        count += 1
    return cells[:count], rho


@kernel
def _augment(root: int, least: float, cells: Any, first: Ints, matched: Ints, reached: Ints, queue: Ints) -> int:
    """Try to match row `root` through cells of at least `least`, breadth first. Return the cells looked at.

    `matched` holds each row's and each column's cell. `reached` is room for the cell that led to each column.
    """
    queue[0], n_queued, turn, looked, free = root, 1, 0, 0, NONE
    while turn < n_queued and free == NONE:
        row, before = queue[turn], NONE
        at = first[row]
        while at != NONE and free == NONE:
            cell = cells[at]
            looked += 1
            if cell.amount > 0:
                before = at
            elif before == NONE:
                first[row] = cell.after
            else:
                cells[before].after = cell.after
            if cell.amount > 0 and cell.amount >= least and reached[cell.column] == NONE:
                reached[cell.column] = at
                if matched[_COLUMN, cell.column] == NONE:
                    free = cell.column
                else:
                    queue[n_queued] = cells[matched[_COLUMN, cell.column]].row
                    n_queued += 1
            at = cell.after
        turn += 1

    at = NONE if free == NONE else reached[free]
    while at != NONE:
        replaced = matched[_ROW, cells[at].row]
        matched[_ROW, cells[at].row] = matched[_COLUMN, cells[at].column] = at
        at = NONE if replaced == NONE else reached[cells[replaced].column]
    for turn in range(n_queued):  # the queue's rows hold exactly the columns that were reached
        if matched[_ROW, queue[turn]] != NONE:
            reached[cells[matched[_ROW, queue[turn]]].column] = NONE
    return looked


@kernel
def _decompose(cells: Any, rho: float, side: int, solstice: bool, rows: Any, most_steps: int) -> tuple[int, int]:
    """Write a stuffed matrix's matchings into `rows`, without times. Return their number and the steps taken.

    The number is `NONE` if `rows` or `most_steps` ran out.
    """
    first, matched = np.full(side, NONE), np.full((2, side), NONE)
    reached, queue = np.full(side, NONE), np.full(side, NONE)
    largest, unsent = 0.0, 0
    for at in range(len(cells) - 1, -1, -1):
        cells[at].after, first[cells[at].row] = first[cells[at].row], at
        largest = max(largest, cells[at].amount)
        unsent += cells[at].data > 0
    crumb = TIE * rho  # what is left of a cell that exact arithmetic would have used up
    threshold = 2.0 ** np.floor(np.log2(largest + crumb)) if solstice else 0.0

    n_rows, steps, matching = 0, 0, 0
    while unsent > 0:
        row, lasts = 0, np.inf
        while row < side:
            if matched[_ROW, row] == NONE:
                steps += _augment(row, threshold - crumb, cells, first, matched, reached, queue)
            if matched[_ROW, row] == NONE and threshold > crumb:
                threshold /= 2
            else:  # if only crumbs are left, the matching need not be perfect
                row += 1
        steps += side
        if steps > most_steps:
            return NONE, steps
        for at in matched[_ROW]:
            if at != NONE:
                lasts = min(lasts, cells[at].amount)
        for at in matched[_ROW]:
            if at == NONE:
                continue
            cell = cells[at]
            cell.amount = cell.amount - lasts if cell.amount - lasts > crumb else 0.0
            if cell.data > 0:
                sent = lasts if cell.data - lasts > crumb else cell.data
                if n_rows == len(rows):
                    return NONE, steps
                rows[n_rows].matching, rows[n_rows].flow, rows[n_rows].mb = matching, cell.flow, sent
                n_rows += 1
                cell.data -= sent
                unsent -= cell.data == 0
            if cell.amount == 0 or cell.amount < threshold - crumb:
                matched[_ROW, cell.row] = matched[_COLUMN, cell.column] = NONE
        matching += 1
    return n_rows, steps


@kernel
def all_stop(
    flows: Any,
    first: Ints,
    release: Floats,
    n_ports: int,
    rate: float,
    delta: float,
    keeps_circuits: bool,
    solstice: bool,
    most_circuits: int,
    most_steps: int,
) -> Any:
    """Return the circuits, or none if they would take more than `most_circuits` or `most_steps`.

    Coflow c has ``flows[first[c]:first[c + 1]]``, by (src, dst), and may start at ``release[c]``.
    """
    circuits, count = np.empty(most_circuits, _CIRCUIT), 0  # only the pages in use take memory
    joined_to = np.full(n_ports, NONE)
    now, residue = 0.0, 0.0
    for c in range(len(release)):
        own, side = flows[first[c] : first[c + 1]], 0
        for flow in own:
            side = max(side, flow.row + 1, flow.column + 1)
        cells, rho = _stuff(own, side)
        added, steps = _decompose(cells, rho, side, solstice, circuits[count:], most_steps)
        if added == NONE:
            return circuits[:0]
        most_steps -= steps
        if release[c] > now:
            now, residue = release[c], 0.0

        last = count + added
        while count < last:
            begin, setup, most = count, 0.0, 0.0
            while count < last and circuits[count].matching == circuits[begin].matching:
                flow = own[circuits[count].flow]
                if not keeps_circuits or joined_to[flow.src] != flow.dst or joined_to[flow.dst] != flow.src:
                    setup = delta
                joined_to[flow.src], joined_to[flow.dst] = flow.dst, flow.src
                most = max(most, circuits[count].mb)
                count += 1
            for circuit in circuits[begin:count]:
                circuit.flow += first[c]
                circuit.start, circuit.end = now, add(now, residue, setup + circuit.mb / rate)[0]
            now, residue = add(now, residue, setup + most / rate)
    return circuits[:count]
