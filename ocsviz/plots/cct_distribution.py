"""How completion times are distributed under each algorithm."""

from collections.abc import Sequence

import numpy as np
import plotly.graph_objects as go

from ocsviz.model import Schedule
from ocsviz.model.labels import coflow_name
from ocsviz.plots.palette import algorithm_colour
from ocsviz.plots.style import cumulative, figure, log_axis, plain
from ocsviz.scheduling import algorithm_label
from ocsviz.scheduling.algorithms import PACKETS

_KEY_ROW = 24  # pixels
_DASHES = ("solid", "dash", "dot")


def cct_distribution(plans: Sequence[Schedule], selected: int | None = None) -> go.Figure:
    """Return the share of coflows completed by each time. A dot on each line marks the `selected` coflow."""
    traces, colours = [], [algorithm_colour(plan.algorithm) for plan in plans]
    for at, (plan, colour) in enumerate(zip(plans, colours, strict=True)):
        line = cumulative(plan.cct, colour, "ms", name=plain(algorithm_label(plan.algorithm), 32), legendgroup=at)
        line.line.dash = _DASHES[colours[:at].count(colour) % len(_DASHES)]  # uploads and mixes may share a colour
        if plan.algorithm == PACKETS:
            line.line.dash = "dot"
        traces.append(line)
        if selected is not None:
            cct, name = plan.cct[selected], plain(coflow_name(plan.workload.coflow_labels[selected]))
            dot = {"x": [cct], "y": [(plan.cct <= cct).mean()], "marker": {"color": colour, "size": 11}}
            hover = f"{name}: %{{x:,.4~r}} ms"
            traces.append(go.Scatter(**dot, name=line.name, hovertemplate=hover, legendgroup=at, showlegend=False))
    return figure(
        traces,
        x="CCT (ms)",
        y="Coflows completed",
        height=max(380, _KEY_ROW * len(plans) + 100),
        xaxis=log_axis(np.concatenate([plan.cct for plan in plans])),
        yaxis={"tickformat": ".0%"},
        # Beside the plot, where a key of any length has room.
        legend={"orientation": "v", "x": 1.01, "y": 1, "yanchor": "top", "tracegroupgap": 0},
    )
