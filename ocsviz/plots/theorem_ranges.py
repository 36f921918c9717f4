"""What the theorems promise, beside what is known of the true ratio."""

from collections.abc import Sequence
from typing import Any

import numpy as np
import plotly.graph_objects as go

from ocsviz.analysis.guarantees import VIOLATED, Theorem
from ocsviz.model.wording import readable
from ocsviz.plots.palette import NEUTRAL, VIOLATION
from ocsviz.plots.style import figure, log_axis


def theorem_ranges(theorems: Sequence[Theorem], with_splits: float = 0) -> go.Figure:
    """Return each promised factor on a line with the range that holds Algorithm 1's ratio to the optimum.

    `with_splits` is how far the range reaches if the optimum may spread a flow over several cores.
    """
    rows = [f"{theorem.name} " for theorem in theorems]

    def ranges(name: str, ends: list[tuple[float, float]], width: int) -> go.Scatter:
        return go.Scatter(
            x=[x for pair in ends for x in (*pair, None)],
            y=[y for row in rows for y in (row, row, None)],
            mode="lines+markers",
            line={"color": NEUTRAL, "width": width},
            marker={"size": width},
            name=name,
            hovertemplate="%{x:.3g}×<extra></extra>",
        )

    traces = [ranges("where the true ratio lies", [(each.at_least, each.at_most) for each in theorems], 10)]
    if with_splits > theorems[0].at_most:
        traces.append(ranges("if flows may split", [(each.at_most, with_splits) for each in theorems], 2))
    colours = [VIOLATION if each.status == VIOLATED else NEUTRAL for each in theorems]
    promised = go.Scatter(
        x=[theorem.factor for theorem in theorems],
        y=rows,
        mode="markers+text",
        marker={"symbol": "diamond", "size": 14, "color": colours},
        text=[f"promised: {readable(theorem.factor, 3)}×" for theorem in theorems],
        textposition="top center",
        cliponaxis=False,
        name="promised at most",
        showlegend=False,
        hoverinfo="skip",
    )
    shown = np.array([1, *(value for each in theorems for value in (each.at_least, each.at_most, each.factor))])
    scale, most = log_axis(shown), max(shown.max(), with_splits)
    axes: dict[str, Any] = {
        "xaxis": scale | {"range": [-0.1, np.log10(most) * 1.15 + 0.1] if scale else [1 - 0.1 * most, 1.15 * most]},
        "yaxis": {"range": [len(rows) - 0.6, -0.8], "showticklabels": len(rows) > 1},
        "showlegend": True,
    }
    return figure([*traces, promised], x="Algorithm 1's cost ÷ the optimum", height=110 + 45 * len(rows), **axes)
