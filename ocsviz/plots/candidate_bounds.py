"""Algorithm 1's choice of core for one flow."""

from typing import Any

import plotly.graph_objects as go

from ocsviz.model import Floats
from ocsviz.model.wording import readable
from ocsviz.plots.palette import ACCENT, NEUTRAL
from ocsviz.plots.style import figure


def candidate_bounds(bounds: Floats, winner: int) -> go.Figure:
    """Return each core's bound if the flow went there."""
    bars = go.Bar(
        x=bounds,
        y=[f"Core {k} " for k in range(len(bounds))],
        orientation="h",
        marker={"color": [ACCENT if k == winner else NEUTRAL for k in range(len(bounds))]},
        text=[readable(bound) + (" wins" if k == winner else "") for k, bound in enumerate(bounds)],
        textposition="outside",
        cliponaxis=False,
        hoverinfo="skip",
    )
    axes: dict[str, Any] = {"xaxis": {"range": [0, bounds.max() * 1.3]}, "yaxis": {"autorange": "reversed"}}
    return figure([bars], x="Bound with this flow added (ms)", height=30 * len(bounds) + 80, **axes)
