"""One metric for several algorithms."""

import pandas as pd
import plotly.graph_objects as go

from ocsviz.analysis import METRICS
from ocsviz.analysis.measures import YARDSTICK
from ocsviz.model.wording import readable
from ocsviz.plots.palette import NEUTRAL, algorithm_colour
from ocsviz.plots.style import figure, plain
from ocsviz.scheduling import algorithm_label


def metric_bars(
    table: pd.DataFrame,
    metric: str,
    *,
    normalised: bool = False,
    bound: float | None = None,
    current: str = "",
    row: int = 46,
) -> go.Figure:
    """Return a bar per row of `analysis.comparison`, with its name above it, so that it fits a narrow column.

    `bound` is marked on every bar, the `current` algorithm's name is bold, and `row` is a bar's room in pixels.
    """
    names, absolute = table.algorithm.tolist(), table[metric].tolist()
    unit = absolute[names.index(YARDSTICK)] if normalised else 1
    values = [value / unit for value in absolute]
    labels = [plain(algorithm_label(name)) for name in names]
    bars = {
        "type": "bar",
        "orientation": "h",
        "x": values,
        "y": list(range(len(names))),
        "width": 0.42,
        "marker": {"color": [algorithm_colour(name) for name in names]},
        "text": [f"{value:.2f}×" if normalised else readable(value, 3) for value in values],
        "textposition": "outside",
        "constraintext": "none",
        "cliponaxis": False,
        "hovertext": [f"{label}: {readable(value, 6)} ms" for label, value in zip(labels, absolute, strict=True)],
        "hoverinfo": "text",
    }
    above = {
        "type": "scatter",
        "mode": "text",
        "x": [0] * len(names),
        "y": [at - 0.42 for at in range(len(names))],
        "text": [f"<b>{label} ◂</b>" if name == current else label for name, label in zip(names, labels, strict=True)],
        "textposition": "middle right",
        "cliponaxis": False,
        "hoverinfo": "skip",
    }
    traces = [bars, above]
    if bound:
        ys = [y for at in range(len(names)) for y in (at - 0.26, at + 0.3, None)]
        line = {"color": NEUTRAL, "width": 3}
        hover = {"hovertext": f"Lower bound: {readable(bound, 6)} ms", "hoverinfo": "text"}
        traces.append(
            {
                "type": "scatter",
                "mode": "lines",
                "x": [bound / unit] * len(ys),
                "y": ys,
                "line": line,
                **hover,
            }
        )
    return figure(
        traces,
        x=f"{METRICS[metric].label}<br>({'× Algorithm 1' if normalised else 'ms'})",
        height=row * len(names) + 66,
        showlegend=False,
        margin={"t": 4},
        xaxis={"range": [0, max(values) * (1.36 if normalised else 1.5)], "fixedrange": True, "nticks": 4},
        yaxis={"range": [len(names) - 0.6, -0.7], "visible": False, "fixedrange": True},
    )
