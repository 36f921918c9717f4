"""The coflow view: a row per coflow, from its arrival to its completion."""

import numpy as np
from matplotlib.axes import Axes
from matplotlib.figure import Figure
from matplotlib.patches import Patch

from ocsviz.analysis.rules import order_words
from ocsviz.model import Floats, Ints, Schedule
from ocsviz.model.labels import coflow_name
from ocsviz.plots.print import COLUMN
from ocsviz.plots.print.lanes import Layer, draw_layers, headline, time_axis
from ocsviz.plots.print.page import POINTS, SMALL, house_style, new_page, plain_numbers, setting_of, shortened

# From the bottom layer to the top, and from light to dark.
STATES = {"waits": "#DADDE2", "sets up": "#E69F00", "sends": "#17457F"}
_ROW, _SHORTEST, _TALLEST, _AXIS = 13, 70, 230, 26  # points
_MOST_NAMED = 24
_LONGEST_NAME = 60  # points
_N_TICKS = 6


@house_style()
def coflow_view(plan: Schedule, *, caption: str = "", by_weight: bool = False, width: float = COLUMN) -> Figure:
    """Return the figure of `print_coflows`.

    A coflow sends while any of its circuits does. Failing that, it sets up while any of them does, and else waits.
    """
    workload, count = plan.workload, plan.workload.n_coflows
    height = np.clip(_ROW * count, _SHORTEST, _TALLEST)
    shares = workload.weight[plan.order] if by_weight else np.ones(count)
    edges = np.append(0, np.cumsum(shares)) * height / shares.sum()  # the y axis counts points

    key = [(Patch(color=colour, linewidth=0), state) for state, colour in reversed(STATES.items())]
    title = headline(plan) + (", the shaded area. A row's height is its coflow's weight." if by_weight else "")
    figure = new_page(width, (height + _AXIS) / POINTS, caption=caption or setting_of(plan), key=key, title=title)
    axes = figure.subplots()
    origin = _cct_axis(axes, plan) if by_weight else np.full(count, time_axis(axes, plan))

    middle, is_named = (edges[:-1] + edges[1:]) / 2, count <= _MOST_NAMED
    ranks = _apart(np.arange(count) if is_named else np.linspace(0, count - 1, _N_TICKS).round().astype(int), middle)
    labels = [coflow_name(workload.coflow_labels[plan.order[r]]) if is_named else f"{r + 1:,}" for r in ranks]
    axes.set_yticks(middle[ranks], [shortened(label, _LONGEST_NAME) for label in labels])
    axes.set_ylim(height, 0)
    axes.set_ylabel(f"By {order_words(plan)}" if is_named else f"Coflows, by {order_words(plan)}")
    axes.grid(axis="x")

    row = plan.rank[plan.coflow]
    stretches = (
        (plan.rank, plan.release, plan.completion),
        _unions(row, plan.start, plan.start + plan.setup),
        _unions(row, plan.start + plan.setup, plan.end),
    )
    thickness = 0.8 if is_named and not by_weight else 1
    layers = [
        Layer(rows, start - origin[rows], end - origin[rows], np.full(len(rows), state), thickness)
        for state, (rows, start, end) in enumerate(stretches)
    ]
    draw_layers(axes, edges, layers, list(STATES.values()))
    return figure


def _cct_axis(axes: Axes, plan: Schedule) -> Floats:
    """Make the x axis count each row's time from its own arrival, and return those arrivals, by row.

    On a common clock, arrivals that lie minutes apart would leave the area too thin to see.
    """
    axes.set_xlim(0, 1.01 * plan.cct.max() or 1)
    axes.set_xlabel("Time since each coflow's arrival (ms)" if plan.release.any() else "Time (ms)")
    plain_numbers(axes.xaxis)
    return plan.release[plan.order]


def _apart(ranks: Ints, middle: Floats) -> list[int]:
    """Return those of some rows whose labels do not touch."""
    kept: list[int] = []
    for rank in ranks.tolist():
        if not kept or middle[rank] - middle[kept[-1]] > SMALL:
            kept.append(rank)
    return kept


def _unions(row: Ints, start: Floats, end: Floats) -> tuple[Ints, Floats, Floats]:
    """Return the stretches in which some interval of a row is open: their rows, starts and ends."""
    lasts = end > start
    rows, times, change = np.tile(row[lasts], 2), np.append(start[lasts], end[lasts]), np.repeat([1, -1], lasts.sum())
    in_order = np.lexsort((times, rows))  # stable, so at one instant the openings come first
    n_open = np.cumsum(change[in_order])
    opening, closing = in_order[(n_open == 1) & (change[in_order] == 1)], in_order[n_open == 0]
    return rows[opening], times[opening], times[closing]
