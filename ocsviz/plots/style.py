"""What all figures share: the frame, and users' text made safe for Plotly's HTML."""

import html
from typing import Any

import plotly.graph_objects as go


def plain(text: object) -> str:
    """Return text that Plotly shows as written: no tags, templates or MathJax."""
    return html.escape(str(text), quote=False).replace("%", "&#37;").replace("$", "&#36;")


def figure(traces: list[Any], *, x: str = "", y: str = "", height: int = 340, **layout: Any) -> go.Figure:
    """Return a figure in the house style. `layout` is passed on to Plotly.

    It sets no background or font colour, so that the dashboard's light or dark theme shows through.
    """
    result = go.Figure(
        traces,
        layout={
            "template": "none",
            "height": height,
            "margin": {"l": 8, "r": 8, "t": 28, "b": 8},
            "xaxis": {"title": {"text": x}, "automargin": True},
            "yaxis": {"title": {"text": y}, "automargin": True},
            "legend": {"orientation": "h", "x": 0, "y": 1.02, "yanchor": "bottom"},
        },
    )
    return result.update_layout(**layout)
