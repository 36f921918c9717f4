"""A metric against one parameter."""

import pandas as pd
import plotly.graph_objects as go

from ocsviz.plots.palette import algorithm_colour
from ocsviz.plots.style import figure, plain
from ocsviz.scheduling import algorithm_label


def sweep_lines(
    summary: pd.DataFrame,
    parameter: str,
    x: str,
    y: str,
    *,
    height: int = 360,
) -> go.Figure:
    """Return a line and a confidence band per algorithm, from `experiments.summarise`.

    Each point's custom data is its row's index in the summary.
    """
    bands, lines = [], []
    for name, rows in summary.sort_values(parameter, kind="stable").groupby("algorithm", sort=False):
        label, colour, at = plain(algorithm_label(name)), algorithm_colour(name), rows[parameter].tolist()
        outline = {"x": at + at[::-1], "y": [*rows.high, *rows.low[::-1]], "mode": "none", "fill": "toself"}
        bands.append(
            go.Scatter(
                **outline,
                fillcolor=colour,
                opacity=0.16,
                hoverinfo="skip",
                showlegend=False,
                legendgroup=name,
            )
        )
        lines.append(
            go.Scatter(
                x=at,
                y=rows["mean"].tolist(),
                customdata=[[index] for index in rows.index],
                name=label,
                legendgroup=name,
                mode="lines+markers",
                line={"color": colour},
                marker={"size": 8},
                hovertemplate=f"{label}<br>{x} = %{{x}}: %{{y:,.4~r}}<extra></extra>",
            )
        )
    ticks = sorted(set(summary[parameter]))
    return figure(bands + lines, x=x, y=y, height=height, xaxis={"tickvals": ticks if len(ticks) <= 12 else None})
