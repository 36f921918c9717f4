"""Which coflow delays which."""

import numpy as np
import plotly.graph_objects as go

from ocsviz.analysis import delay_matrix
from ocsviz.model import Schedule
from ocsviz.model.labels import coflow_name
from ocsviz.model.wording import readable
from ocsviz.plots.palette import NEUTRAL
from ocsviz.plots.style import heat_map, plain

MOST_COFLOWS = 24
# Beside a timeline every hue means a coflow, so amounts are grey.
GREYS = ("rgba(138,148,163,0.12)", NEUTRAL)
_CELL_PIXELS = 300  # about the length of a side of the map


def who_delays_whom(plan: Schedule, selected: int | None = None) -> go.Figure:
    """Return the time each coflow takes up of another's critical path, for the costliest and their top blockers.

    The `selected` coflow has a row in any case, which is outlined. Each cell carries the index of its row's coflow.
    """
    workload = plan.workload
    cost = workload.weight * plan.cct
    if selected is not None:
        cost[selected] = np.inf
    delayed = np.argsort(-cost, kind="stable")[:MOST_COFLOWS]
    delayed = delayed[np.argsort(plan.rank[delayed])]
    matrix = delay_matrix(plan, delayed)
    blockers = np.argsort(-matrix.sum(axis=0), kind="stable")[:MOST_COFLOWS]
    blockers = blockers[np.argsort(plan.rank[blockers])]
    matrix = matrix[:, blockers]
    columns, rows = ([workload.coflow_labels[m] for m in coflows] for coflows in (blockers, delayed))
    chart = heat_map(matrix, columns, rows, x="Delayed by (highest priority first)", y="Coflow", unit="ms")
    chart.update_traces(colorscale=GREYS, hovertemplate=None, hoverinfo="skip")

    # A heat map's cells cannot be selected, so a clear marker lies over each.
    y, x = np.nonzero(matrix)
    chart.add_scatter(
        x=x.tolist(),
        y=y.tolist(),
        customdata=[[coflow] for coflow in delayed[y].tolist()],
        hovertext=[
            plain(f"{coflow_name(rows[row])} waits {readable(matrix[row, at])} ms for {coflow_name(columns[at])}")
            for row, at in zip(y, x, strict=True)
        ],
        hoverinfo="text",
        mode="markers",
        marker={"size": _CELL_PIXELS / max(len(rows), 4), "symbol": "square", "color": "rgba(0,0,0,0)"},
        showlegend=False,
    )
    for row in np.flatnonzero(delayed == selected).tolist():
        chart.add_shape(type="rect", x0=-0.5, x1=len(columns) - 0.5, y0=row - 0.5, y1=row + 0.5, line_color=NEUTRAL)
    chart.update_xaxes(range=[-0.5, len(columns) - 0.5])
    return chart.update_yaxes(range=[len(rows) - 0.5, -0.5], autorange=False)
