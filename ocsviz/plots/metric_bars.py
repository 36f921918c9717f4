"""One metric for several algorithms."""

from collections.abc import Sequence

import numpy as np
import pandas as pd
import plotly.graph_objects as go

from ocsviz.analysis import METRICS
from ocsviz.analysis.measures import ALGORITHM_1, packet_figure
from ocsviz.model.wording import readable, without_middle
from ocsviz.plots.palette import INK, PACKET_LINE, emphasis
from ocsviz.plots.style import figure, plain
from ocsviz.scheduling import algorithm_label

_LONGEST_LABEL = 32


def metric_bars(
    table: pd.DataFrame,
    metric: str,
    *,
    normalised: bool = False,
    bound: float | Sequence[float] | None = None,
    current: str = "",
    row: int = 46,
) -> go.Figure:
    """Return a bar per row of `analysis.comparison`, with its name above it, so that it fits a narrow column.

    `bound` is marked on every bar, or is given per bar, with NaN for none. The `current` algorithm stands out, and
    `row` is a bar's room in pixels. The table's packet reference, if it has one, is a dotted line.
    """
    names, absolute = table.algorithm.tolist(), table[metric].tolist()
    unit = absolute[names.index(ALGORITHM_1)] if normalised else 1
    values = [value / unit for value in absolute]
    labels = [plain(without_middle(algorithm_label(name), _LONGEST_LABEL)) for name in names]
    bars = {
        "type": "bar",
        "orientation": "h",
        "x": values,
        "y": list(range(len(names))),
        "width": 0.42,
        "marker": {"color": [emphasis(name, current) for name in names], "opacity": 0.7},
        "text": [f"{value:,.{2 if value < 100 else 0}f}×" if normalised else readable(value, 3) for value in values],
        "textposition": "outside",
        "constraintext": "none",
        "cliponaxis": False,
        "hovertext": [f"{label}: {readable(value, 6)} ms" for label, value in zip(labels, absolute, strict=True)],
        "hoverinfo": "text",
        "showlegend": False,
    }
    above = {
        "type": "scatter",
        "mode": "text",
        "x": [0] * len(names),
        "y": [at - 0.42 for at in range(len(names))],
        "text": [f"<b>{label}</b>" if name == current else label for name, label in zip(names, labels, strict=True)],
        "textposition": "middle right",
        "cliponaxis": False,
        "hoverinfo": "skip",
        "showlegend": False,
    }
    traces = [bars, above]
    if bound is not None:
        marks = [(at, least) for at, least in enumerate(np.broadcast_to(bound, len(names)).tolist()) if least > 0]
        traces.append(
            {
                "type": "scatter",
                "mode": "lines",
                "x": [x for _, least in marks for x in (least / unit, least / unit, None)],
                "y": [y for at, _ in marks for y in (at - 0.26, at + 0.3, None)],
                "line": {"color": INK, "width": 3},
                "name": "lower bound",
                "hovertext": [f"Lower bound: {readable(least, 6)} ms" for _, least in marks for _ in range(3)],
                "hoverinfo": "text",
            }
        )
    if packets := packet_figure(table, metric):
        # It is dotted through the bars, and left out where their names are.
        rows = range(len(names))
        traces.append(
            {
                "type": "scatter",
                "mode": "lines",
                "x": [x for _ in rows for x in (packets / unit, packets / unit, None)],
                "y": [y for at in rows for y in (at - 0.24, at + 0.3, None)],
                "line": {"color": PACKET_LINE, "width": 2, "dash": "2px,2px"},
                "name": "packet switch",
                "hovertext": f"Ideal packet switch: {readable(packets, 6)} ms",
                "hoverinfo": "text",
            }
        )
    longest = max(*values, (packets or 0) / unit)
    return figure(
        traces,
        x=f"{METRICS[metric].label} ({'× Algorithm 1' if normalised else 'ms'})",
        height=row * len(names) + 76,
        showlegend=True,
        legend={"y": 1, "itemclick": False, "itemdoubleclick": False},
        xaxis={"range": [0, longest * 1.3], "fixedrange": True, "nticks": 4},
        yaxis={"range": [len(names) - 0.6, -0.7], "visible": False, "fixedrange": True},
    )
