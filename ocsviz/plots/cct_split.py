"""Where a coflow's completion time went."""

import numpy as np
import plotly.graph_objects as go

from ocsviz.analysis.paths import CriticalPath
from ocsviz.model import Workload
from ocsviz.model.labels import coflow_name
from ocsviz.model.wording import readable
from ocsviz.plots.palette import NEUTRAL, coflow_colour
from ocsviz.plots.style import figure, plain

_NAMED = 6


def cct_split(workload: Workload, path: CriticalPath) -> go.Figure:
    """Return a bar for each part of a critical path. The bars add up to the CCT."""
    others = np.argsort(-path.waiting, kind="stable")[: np.count_nonzero(path.waiting)]
    parts = [
        ("own transfer", path.own_transfer, coflow_colour(path.coflow), 1),
        ("own set-up", path.own_setup, coflow_colour(path.coflow), 0.45),
        *(
            (plain(coflow_name(workload.coflow_labels[m]), 18), path.waiting[m], coflow_colour(m), 1)
            for m in others[:_NAMED]
        ),
        (f"{len(others) - _NAMED} more coflows", path.waiting[others[_NAMED:]].sum(), NEUTRAL, 1),
        ("ports idle", path.idle, NEUTRAL, 0.45),
    ]
    names, values, colours, opacities = zip(
        *(part for at, part in enumerate(parts) if at < 2 or part[1] > 0), strict=True
    )
    bars = go.Bar(
        x=values,
        orientation="h",
        marker={"color": colours, "opacity": opacities},
        text=[readable(value) for value in values],
        textposition="outside",
        cliponaxis=False,
        hoverinfo="skip",
    )
    rows = {"tickvals": list(range(len(names))), "ticktext": names, "autorange": "reversed"}
    span = {"range": [0, max(values) * 1.3]}
    return figure([bars], x="Time (ms)", height=30 * len(names) + 80, xaxis=span, yaxis=rows)
