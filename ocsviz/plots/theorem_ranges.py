"""What the theorems promise, beside what is known of the true ratio."""

from collections.abc import Sequence
from typing import Any

import numpy as np
import plotly.graph_objects as go

from ocsviz.analysis.guarantees import VIOLATED, Theorem
from ocsviz.model.wording import readable
from ocsviz.plots.palette import ACCENT, NEUTRAL, VIOLATION
from ocsviz.plots.style import figure, log_axis


def theorem_ranges(theorems: Sequence[Theorem]) -> go.Figure:
    """Return each promised factor on a line with the range that holds Algorithm 1's ratio to the optimum."""
    rows = [f"{theorem.name} " for theorem in theorems]
    measured = go.Scatter(
        x=[x for theorem in theorems for x in (theorem.at_least, theorem.at_most, None)],
        y=[y for row in rows for y in (row, row, None)],
        mode="lines+markers",
        line={"color": ACCENT, "width": 9},
        marker={"size": 9},
        name="where the true ratio lies",
        hovertemplate="%{x:.3g}×<extra></extra>",
    )
    promised = go.Scatter(
        x=[theorem.factor for theorem in theorems],
        y=rows,
        mode="markers+text",
        marker={
            "symbol": "diamond",
            "size": 12,
            "color": [VIOLATION if each.status == VIOLATED else NEUTRAL for each in theorems],
        },
        text=[f"{readable(theorem.factor, 3)}×" for theorem in theorems],
        textposition="top center",
        cliponaxis=False,
        name="promised at most",
        hoverinfo="skip",
    )
    axes: dict[str, Any] = {
        "xaxis": log_axis(np.array([(each.at_least, each.at_most, each.factor) for each in theorems]).ravel()),
        "yaxis": {"range": [len(rows) - 0.6, -0.8]},
    }
    return figure([measured, promised], x="Algorithm 1's cost ÷ the optimum", height=250, **axes)
