"""A metric against one parameter."""

from itertools import cycle
from typing import Any

import numpy as np
import pandas as pd
import plotly.graph_objects as go

from ocsviz.analysis.measures import ALGORITHM_1
from ocsviz.experiments.summary import not_below_zero, series_label
from ocsviz.model.wording import readable
from ocsviz.plots.axes import Scale, spread
from ocsviz.plots.palette import emphasis, ramp_colours
from ocsviz.plots.style import AT_THE_RIGHT, figure, plain

_CLOSEST_TICKS = 0.06  # of the axis
_LABEL_HEIGHT, _LETTER, _AROUND_PLOT, _LONGEST_LABEL = 15, 6, 90, 32
_SYMBOLS = ("circle", "square", "diamond", "triangle-up", "x", "triangle-down", "star", "cross")


def sweep_lines(
    summary: pd.DataFrame,
    parameter: str,
    x: str,
    y: str,
    *,
    height: int = 360,
    per: str = "algorithm",
    loads: pd.Series | None = None,
    current: str = ALGORITHM_1,
) -> go.Figure:
    """Return lines with confidence bands, from `experiments.summarise`.

    Each point's custom data is its row's index in the summary.

    Parameters
    ----------
    per
        Draw a line per algorithm, or per value of the second parameter that this names.
    loads
        The offered load at each value of `parameter`, to write under its tick.
    current
        The algorithm that stands out.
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
            "ticktext": [f"{readable(each, 6)}{under.get(each, '')}" for each in ticks],
        }
    traces = line_traces(summary, parameter, x, per, current)
    chart = figure(traces, x=x, y=y, height=height, xaxis=axis, showlegend=per != "algorithm")
    return name_the_ends(chart) if per == "algorithm" else chart


def name_the_ends(chart: go.Figure) -> go.Figure:
    """Write each line's name beside its right end, in place of a key."""
    lines = [trace for trace in chart.data if trace.name]
    if not lines:
        return chart
    heights = np.concatenate([trace.y for trace in chart.data])
    low, span = np.nanmin(heights), np.nanmax(heights) - np.nanmin(heights) or abs(np.nanmin(heights)) or 1
    places = spread([(line.y[-1] - low) / span for line in lines], _LABEL_HEIGHT / (chart.layout.height - _AROUND_PLOT))
    chart.layout.annotations = [
        AT_THE_RIGHT | {"y": low + span * place, "text": f"<b>{line.name}</b>" if line.line.width > 2 else line.name}
        for line, place in zip(lines, places, strict=True)
    ]
    return chart.update_layout(margin_r=16 + _LETTER * max(len(line.name) for line in lines))


def line_traces(
    summary: pd.DataFrame, parameter: str, x: str, per: str = "algorithm", current: str = ALGORITHM_1
) -> list[go.Scatter]:
    """Return the bands of `sweep_lines`, and then its lines."""
    groups = not_below_zero(summary).sort_values(parameter, kind="stable").groupby(per, sort=per != "algorithm")
    ramp = ramp_colours(np.linspace(0, 1, len(groups)))
    bands, lines = [], []
    for (name, rows), shade, symbol in zip(groups, ramp, cycle(_SYMBOLS)):
        label = plain(series_label(per, name), _LONGEST_LABEL)
        at = Scale.of(summary[parameter]).placed(rows[parameter]).tolist()
        colour = emphasis(name, current) if per == "algorithm" else shade
        outline = {"x": at + at[::-1], "y": [*rows.high, *rows.low[::-1]], "mode": "none", "fill": "toself"}
        bands.append(
            go.Scatter(**outline, fillcolor=colour, opacity=0.16, hoverinfo="skip", showlegend=False, legendgroup=label)
        )
        lines.append(
            go.Scatter(
                x=at,
                y=rows["mean"].tolist(),
                customdata=[[index] for index in rows.index],
                text=[readable(value, 6) for value in rows[parameter]],
                name=label,
                legendgroup=label,
                mode="lines+markers",
                line={"color": colour, "width": 3 if name == current else 2},
                marker={"size": 8, "symbol": symbol},
                hovertemplate=f"{label}<br>{x} = %{{text}}: %{{y:,.4~r}}<extra></extra>",
            )
        )
    return bands + lines
