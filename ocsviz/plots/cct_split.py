"""Where a coflow's completion time went."""

from typing import NamedTuple

import numpy as np
import plotly.graph_objects as go

from ocsviz.analysis.paths import CriticalPath
from ocsviz.model import Schedule
from ocsviz.model.labels import coflow_name
from ocsviz.model.wording import readable
from ocsviz.plots.palette import NEUTRAL, coflow_colours
from ocsviz.plots.style import figure, plain

_NAMED = 5
_PALE = 0.45


class _Part(NamedTuple):
    name: str
    time: float
    coflow: int = -1
    opacity: float = 1


def cct_split(plan: Schedule, path: CriticalPath) -> go.Figure:
    """Return a bar for each part of a critical path. The bars add up to the CCT, and carry their coflow's index."""
    labels, colours = plan.workload.coflow_labels, coflow_colours(plan)
    others = np.argsort(-path.waiting, kind="stable")[: np.count_nonzero(path.waiting)].tolist()
    rest = [
        *(_Part(plain(coflow_name(labels[m]), 18), path.waiting[m], m) for m in others[:_NAMED]),
        _Part(f"{len(others) - _NAMED} more", path.waiting[others[_NAMED:]].sum()),
        _Part("before an arrival", path.before_arrival, opacity=_PALE),
        _Part("ports idle", path.idle - path.before_arrival, opacity=_PALE),
    ]
    parts = [
        _Part("own transfer", path.own_transfer, path.coflow),
        _Part("own set-up", path.own_setup, path.coflow, _PALE),
        *(part for part in rest if part.time > 0),
    ]
    names, times, coflows, opacities = zip(*parts, strict=True)
    bars = go.Bar(
        x=times,
        orientation="h",
        customdata=[[int(coflow)] for coflow in coflows],
        marker={"color": [NEUTRAL if m < 0 else colours[m] for m in coflows], "opacity": opacities},
        hovertext=[f"{name}: {readable(time)} ms" for name, time in zip(names, times, strict=True)],
        hoverinfo="text",
    )
    # The figures are annotations, since Plotly fails on a click on a bar with text of its own.
    figures = [
        {"x": time, "y": row, "text": readable(time), "xanchor": "left", "showarrow": False}
        for row, time in enumerate(times)
    ]
    rows = {"tickvals": list(range(len(names))), "ticktext": names, "autorange": "reversed"}
    span = {"range": [0, max(times) * 1.3]}
    height = 26 * len(names) + 80
    return figure([bars], x="Time (ms)", height=height, xaxis=span, yaxis=rows, annotations=figures)
