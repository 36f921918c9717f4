"""A metric against one parameter."""

from typing import Any

import numpy as np
import pandas as pd
import plotly.graph_objects as go

from ocsviz.experiments.summary import series_label
from ocsviz.model.wording import readable
from ocsviz.plots.palette import algorithm_colour, ramp_colours
from ocsviz.plots.style import figure, plain

_MOST_TICKS = 12
_WIDE_RANGE = 16  # values that span this factor get a logarithmic axis


def sweep_lines(
    summary: pd.DataFrame,
    parameter: str,
    x: str,
    y: str,
    *,
    height: int = 360,
    per: str = "algorithm",
    loads: pd.Series | None = None,
) -> go.Figure:
    """Return lines with confidence bands, from `experiments.summarise`.

    Each point's custom data is its row's index in the summary.

    Parameters
    ----------
    per
        Draw a line per algorithm, or per value of the second parameter that this names.
    loads
        The offered load at each value of `parameter`, to write under its tick.
    """
    ticks = sorted(set(summary[parameter]))
    axis: dict[str, Any] = {"type": "log"} if ticks and 0 < _WIDE_RANGE * ticks[0] <= ticks[-1] else {}
    if len(ticks) <= _MOST_TICKS:
        under = {} if loads is None else {value: f"<br>load {readable(load, 2)}" for value, load in loads.items()}
        axis |= {"tickvals": ticks, "ticktext": [f"{value:g}{under.get(value, '')}" for value in ticks]}
    traces = line_traces(summary, parameter, x, per)
    return figure(traces, x=x, y=y, height=height, xaxis=axis, showlegend=True)


def line_traces(summary: pd.DataFrame, parameter: str, x: str, per: str = "algorithm") -> list[go.Scatter]:
    """Return the bands of `sweep_lines`, and then its lines."""
    groups = summary.sort_values(parameter, kind="stable").groupby(per, sort=per != "algorithm")
    ramp = ramp_colours(np.linspace(0, 1, len(groups)))
    bands, lines = [], []
    for (name, rows), shade in zip(groups, ramp, strict=True):
        label, at = plain(series_label(per, name)), rows[parameter].tolist()
        colour = algorithm_colour(name) if per == "algorithm" else shade
        outline = {"x": at + at[::-1], "y": [*rows.high, *rows.low[::-1]], "mode": "none", "fill": "toself"}
        bands.append(
            go.Scatter(**outline, fillcolor=colour, opacity=0.16, hoverinfo="skip", showlegend=False, legendgroup=label)
        )
        lines.append(
            go.Scatter(
                x=at,
                y=rows["mean"].tolist(),
                customdata=[[index] for index in rows.index],
                name=label,
                legendgroup=label,
                mode="lines+markers",
                line={"color": colour},
                marker={"size": 8},
                hovertemplate=f"{label}<br>{x} = %{{x}}: %{{y:,.4~r}}<extra></extra>",
            )
        )
    return bands + lines
