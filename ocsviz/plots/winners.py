"""Which coflows gain and which lose between two schedules."""

from collections.abc import Sequence

import numpy as np
import plotly.graph_objects as go

from ocsviz.model import Schedule
from ocsviz.model.labels import coflow_name
from ocsviz.model.wording import readable
from ocsviz.plots.palette import NEUTRAL, coflow_colours
from ocsviz.plots.style import figure, log_axis, plain
from ocsviz.scheduling import algorithm_label

_MOST_POINTS = 3000


def winners(first: Schedule, second: Schedule, names: Sequence[str] = (), selected: int | None = None) -> go.Figure:
    """Return a point per coflow. Those below the diagonal complete sooner under the second schedule.

    `names` stand in for the two algorithms' own. A point's `customdata` is its coflow's index, its colour is that
    of the first schedule's timeline, and the `selected` coflow has a ring.
    """
    workload = first.workload
    shown = np.argsort(-workload.weight * np.abs(first.cct - second.cct))[:_MOST_POINTS]
    both = np.append(first.cct, second.cct)
    names = [plain(name, 40) for name in names or (algorithm_label(plan.algorithm) for plan in (first, second))]
    colours = coflow_colours(first)
    ends = [both.min(), both.max()]
    diagonal = go.Scatter(
        x=ends, y=ends, mode="lines", line={"color": NEUTRAL, "dash": "dot", "width": 1}, hoverinfo="skip"
    )
    points = go.Scatter(
        x=first.cct[shown],
        y=second.cct[shown],
        mode="markers",
        marker={
            "color": [colours[m] for m in shown],
            "size": 6 + 8 * np.sqrt(workload.weight[shown] / workload.weight.max()),
        },
        customdata=shown.tolist(),
        unselected={"marker": {"opacity": 1}},
        text=[f"{plain(coflow_name(workload.coflow_labels[m]))}, weight {readable(workload.weight[m])}" for m in shown],
        hovertemplate=f"%{{text}}<br>{names[0]}: %{{x:,.4~r}} ms<br>{names[1]}: %{{y:,.4~r}} ms<extra></extra>",
    )
    picked = [] if selected is None else [selected]
    ring = go.Scatter(
        x=first.cct[picked],
        y=second.cct[picked],
        mode="markers",
        marker={"symbol": "circle-open", "size": 24, "color": NEUTRAL, "line": {"width": 3}},
        unselected={"marker": {"opacity": 1}},
        hoverinfo="skip",
    )
    corner = {"xref": "paper", "yref": "paper", "showarrow": False, "font": {"color": NEUTRAL}}
    notes = [
        {"text": f"sooner under {names[0]}", "x": 0, "y": 1, **corner},
        {"text": f"sooner under {names[1]}", "x": 1, "y": 0, **corner},
    ]
    x, y = (f"CCT under {name} (ms)" for name in names)
    axis = log_axis(both)
    return figure(
        [diagonal, points, ring], x=x, y=y, height=380, showlegend=False, xaxis=axis, yaxis=axis, annotations=notes
    )
