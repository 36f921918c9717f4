"""What all figures share: the frame, common traces and axes, and users' text made safe for Plotly's HTML."""

import html
from collections.abc import Sequence
from typing import Any

import numpy as np
import plotly.graph_objects as go

from ocsviz.model import Floats
from ocsviz.model.wording import shortened
from ocsviz.plots.palette import SEQUENTIAL

# Where a line's name stands.
AT_THE_RIGHT = {"x": 1, "xref": "paper", "xanchor": "left", "showarrow": False, "font": {"size": 12}}
_MOST_STEPS = 1500
_MOST_TICKS = 32


def plain(text: object, most: int = 200) -> str:
    """Return text that Plotly shows as written, up to some length: no tags, templates or MathJax."""
    return html.escape(shortened(str(text), most), quote=False).replace("%", "&#37;").replace("$", "&#36;")


def figure(traces: list[Any], *, x: str = "", y: str = "", height: int = 340, **layout: Any) -> go.Figure:
    """Return a figure in the house style. `layout` is passed on to Plotly.

    It sets no background or font colour, so that the dashboard's light or dark theme shows through.
    """
    defaults: dict[str, dict[str, Any]] = {
        "margin": {"l": 8, "r": 8, "t": 28, "b": 8},
        "xaxis": {"title": {"text": x}, "automargin": True},
        "yaxis": {"title": {"text": y}, "automargin": True},
        "legend": {"orientation": "h", "x": 0, "y": 1.02, "yanchor": "bottom"},
    }
    merged = {name: values | layout.get(name, {}) for name, values in defaults.items()}
    return go.Figure(traces, layout={"template": {}, "height": height, **layout, **merged})


def chart_config(image_format: str) -> dict[str, Any]:
    """Return Plotly's toolbar options, with a download as ``png`` or ``svg``."""
    return {
        "displaylogo": False,
        "modeBarButtons": [["toImage", "resetScale2d"]],
        "toImageButtonOptions": {
            "format": image_format,
            "filename": "ocsviz",
            "scale": 2 if image_format == "png" else 1,
        },
    }


def log_axis(values: Floats) -> dict[str, Any]:
    """Return a logarithmic axis for values that span a wide range, else a linear one."""
    if values.min() <= 0 or values.max() < 30 * values.min():
        return {}
    return {"type": "log", "dtick": "D2" if values.max() < 300 * values.min() else 1, "tickformat": ",~r"}


def cumulative(values: Floats, colour: str, unit: str, **style: Any) -> go.Scatter:
    """Return the steps of a cumulative distribution."""
    at = np.unique(np.linspace(0, len(values) - 1, _MOST_STEPS).astype(int))
    x, y = np.sort(values)[np.append(0, at)], np.append(0, at + 1) / len(values)
    hover = f"%{{y:.0%}} up to %{{x:,.4~r}} {unit}"
    return go.Scatter(x=x, y=y, mode="lines", line={"color": colour, "shape": "hv"}, hovertemplate=hover, **style)


def heat_map(
    matrix: Floats,
    columns: Sequence[object],
    rows: Sequence[object],
    *,
    x: str,
    y: str,
    unit: str,
    height: int = 420,
) -> go.Figure:
    """Return a matrix of amounts, with zeros left blank. Labels go on ticks, so none is read as a date or number."""
    names = [[plain(label, 16) for label in labels] for labels in (columns, rows)]
    gap = 1 if max(matrix.shape) <= 50 else 0
    cells = go.Heatmap(
        z=np.where(matrix > 0, matrix, np.nan),
        text=[[f"{row}, {column}" for column in names[0]] for row in names[1]],
        colorscale=SEQUENTIAL,
        zmin=0,
        zmax=matrix.max() or 1,
        xgap=gap,
        ygap=gap,
        colorbar={"title": {"text": unit}, "thickness": 10, "outlinewidth": 0},
        hoverongaps=False,
        hovertemplate=f"%{{text}}: %{{z:,.4~r}} {unit}<extra></extra>",
    )
    axes: dict[str, Any] = {}
    for axis, labels in zip(("xaxis", "yaxis"), names, strict=True):
        step = 1 + (len(labels) - 1) // _MOST_TICKS
        ticks = {"tickvals": list(range(0, len(labels), step)), "ticktext": labels[::step]}
        axes[axis] = ticks | {"showgrid": False, "zeroline": False}
    axes["yaxis"]["autorange"] = "reversed"
    return figure([cells], x=x, y=y, height=height, **axes)
