"""A metric against one parameter."""

from typing import Any

import numpy as np
import pandas as pd
import plotly.graph_objects as go

from ocsviz.experiments.summary import not_below_zero, series_label
from ocsviz.model.wording import readable
from ocsviz.plots.axes import Scale
from ocsviz.plots.palette import algorithm_colour, ramp_colours
from ocsviz.plots.style import figure, plain

_CLOSEST_TICKS = 0.06  # of the axis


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
    values = sorted(set(summary[parameter]))
    axis: dict[str, Any] = {}
    if values:
        scale = Scale.of(values)
        ticks = scale.apart(values, _CLOSEST_TICKS)
        under = {} if loads is None else {value: f"<br>load {readable(load, 2)}" for value, load in loads.items()}
        axis = {"type": "log"} if scale.is_log else {}
        axis |= {
            "tickvals": scale.placed(ticks).tolist(),
            "ticktext": [f"{each:g}{under.get(each, '')}" for each in ticks],
        }
    return figure(line_traces(summary, parameter, x, per), x=x, y=y, height=height, xaxis=axis, showlegend=True)


def line_traces(summary: pd.DataFrame, parameter: str, x: str, per: str = "algorithm") -> list[go.Scatter]:
    """Return the bands of `sweep_lines`, and then its lines."""
    groups = not_below_zero(summary).sort_values(parameter, kind="stable").groupby(per, sort=per != "algorithm")
    ramp = ramp_colours(np.linspace(0, 1, len(groups)))
    bands, lines = [], []
    for (name, rows), shade in zip(groups, ramp, strict=True):
        label, at = plain(series_label(per, name)), Scale.of(summary[parameter]).placed(rows[parameter]).tolist()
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
                text=[f"{value:g}" for value in rows[parameter]],
                name=label,
                legendgroup=label,
                mode="lines+markers",
                line={"color": colour},
                marker={"size": 8},
                hovertemplate=f"{label}<br>{x} = %{{text}}: %{{y:,.4~r}}<extra></extra>",
            )
        )
    return bands + lines
