"""A lemma's two sides, coflow by coflow."""

import re

import numpy as np
import plotly.graph_objects as go

from ocsviz.analysis.guarantees import Lemma
from ocsviz.model import Schedule
from ocsviz.model.labels import coflow_name
from ocsviz.plots.palette import NEUTRAL, VIOLATION
from ocsviz.plots.style import figure, log_axis, plain

_MOST_POINTS = 1500


def subscripted(formula: str) -> str:
    """Return text such as ``r_max`` as HTML, with real subscripts."""
    return re.sub(r"_([a-z]+)", r"<sub>\1</sub>", plain(formula, len(formula)))


def lemma_lines(plan: Schedule, lemma: Lemma) -> go.Figure:
    """Return both sides along the priority order, with each violation marked in red."""
    every, broken = np.arange(len(plan.order)), np.flatnonzero(lemma.broken)
    dash = {"symbol": "line-ew", "size": 4 if len(every) > 1 else 30, "line": {"color": NEUTRAL, "width": 2}}
    traces = []
    for name, places, values, style in (
        (
            lemma.larger_name,
            every,
            lemma.larger,
            {"mode": "lines+markers", "line": {"color": NEUTRAL, "shape": "hvh", "width": 1.5}, "marker": dash},
        ),
        (
            lemma.smaller_name,
            every,
            lemma.smaller,
            {"mode": "markers", "marker": {"color": NEUTRAL, "size": 6}},
        ),
        (
            "violated",
            broken,
            lemma.smaller,
            {"mode": "markers", "marker": {"color": VIOLATION, "symbol": "x", "size": 9}},
        ),
    ):
        shown = places[:: 1 + len(places) // _MOST_POINTS]
        text = [plain(coflow_name(plan.workload.coflow_labels[m])) for m in plan.order[shown]]
        hover = "%{text}: %{y:,.4~r} ms"
        traces.append(
            go.Scatter(x=shown + 1, y=values[shown], name=subscripted(name), text=text, hovertemplate=hover, **style)
        )
    axis = log_axis(np.append(lemma.smaller, lemma.larger))
    ticks = {"dtick": 1} if len(every) < 12 else {}
    return figure(traces, x="Place in the priority order", y="ms", height=200, xaxis=ticks, yaxis=axis)
