"""A metric against two parameters: one algorithm's values, or who wins."""

from collections.abc import Sequence
from typing import Any

import numpy as np
import pandas as pd
import plotly.graph_objects as go

from ocsviz.experiments.summary import winner_label, winners
from ocsviz.model.wording import readable
from ocsviz.plots.palette import NEUTRAL, SEQUENTIAL, algorithm_colour
from ocsviz.plots.style import figure, plain
from ocsviz.scheduling import algorithm_label

_DEEPEST = 0.6  # how much of the ramp a heat map uses, so that the theme's text can be read on every cell


def sweep_heat_map(
    summary: pd.DataFrame, parameters: Sequence[str], titles: Sequence[str], algorithm: str
) -> go.Figure:
    """Return one algorithm's means. Each cell's custom data is its row's index in the summary."""
    rows = summary[summary.algorithm == algorithm]
    means = rows["mean"].to_numpy()
    most = means.min() + (np.ptp(means) or 1) / _DEEPEST
    style = {"colorscale": SEQUENTIAL, "zmin": means.min(), "zmax": most, "showscale": False}
    return _cells(rows, parameters, titles, means, [readable(mean, 3) for mean in means], None, style)


def who_wins_map(
    summary: pd.DataFrame, parameters: Sequence[str], titles: Sequence[str], *, highest: bool = False
) -> go.Figure:
    """Return each cell's `winners` and their leads. A cell without one is grey."""
    rows = winners(summary, parameters, highest=highest)
    names, texts = rows.winner.tolist(), rows.lead.tolist()
    kinds = list(dict.fromkeys(names))
    colours = [algorithm_colour(name) if name else NEUTRAL for name in kinds]
    scale = [((at + edge) / len(kinds), colour) for at, colour in enumerate(colours) for edge in (0, 1)]
    style = {"colorscale": scale, "zmin": -0.5, "zmax": len(kinds) - 0.5, "showscale": False}
    chart = _cells(rows, parameters, titles, [kinds.index(name) for name in names], texts, "#14181F", style)
    for name, colour in zip(kinds, colours, strict=True):
        marker = {"color": colour, "symbol": "square", "size": 12}
        chart.add_scatter(x=[None], y=[None], mode="markers", marker=marker, name=plain(winner_label(name, rows)))
    return chart.update_layout(showlegend=True)


def _cells(
    rows: pd.DataFrame,
    parameters: Sequence[str],
    titles: Sequence[str],
    z: Any,
    texts: list[str],
    ink: str | None,
    style: dict[str, Any],
) -> go.Figure:
    (xs, x), (ys, y) = (np.unique(rows[name], return_inverse=True) for name in parameters)
    grid = np.full((len(ys), len(xs)), np.nan)
    grid[y, x] = z
    # A heat map's cells cannot be selected, so a clear marker lies over each.
    targets = go.Scatter(
        x=x.tolist(),
        y=y.tolist(),
        text=texts,
        customdata=[[index] for index in rows.index],
        mode="markers+text",
        marker={"size": 36, "symbol": "square", "color": "rgba(0,0,0,0)"},
        textfont={"color": ink},
        hovertext=[plain(algorithm_label(name)) for name in rows.algorithm],
        hovertemplate="%{hovertext}: %{text}<extra></extra>",
        showlegend=False,
    )
    axes = {
        axis: {
            "tickvals": list(range(len(values))),
            "ticktext": [readable(value, 6) for value in values],
            "showgrid": False,
        }
        | {"zeroline": False, "range": [-0.5, len(values) - 0.5]}
        for axis, values in (("xaxis", xs), ("yaxis", ys))
    }
    cells = go.Heatmap(z=grid, xgap=2, ygap=2, hoverinfo="skip", **style)
    return figure([cells, targets], x=titles[0], y=titles[1], height=270, margin={"t": 40}, **axes)
