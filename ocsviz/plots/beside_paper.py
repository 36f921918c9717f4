"""Our ratios to Algorithm 1 beside those that the paper reports."""

import pandas as pd
import plotly.graph_objects as go

from ocsviz.analysis import METRICS
from ocsviz.plots.palette import NEUTRAL, algorithm_colour
from ocsviz.plots.style import figure
from ocsviz.scheduling import algorithm_label


def beside_paper(figures: pd.DataFrame) -> go.Figure:
    """Return a pair of bars per row of `experiments.beside_the_paper`, at the middle of each range."""
    x = [
        [METRICS[name].label for name in figures.metric],
        [algorithm_label(name) for name in figures.algorithm],
    ]
    traces = []
    for side, name, marker in (
        ("paper", "Reported in the paper", {"color": NEUTRAL, "opacity": 0.55}),
        ("ours", "Measured here", {"color": [algorithm_colour(name) for name in figures.algorithm]}),
    ):
        y = (figures[f"{side}_low"] + figures[f"{side}_high"]) / 2
        labels = {"texttemplate": "%{y:.2f}", "textposition": "outside", "cliponaxis": False}
        traces.append(go.Bar(x=x, y=y, name=name, marker=marker, hoverinfo="skip", **labels))
    return figure(traces, y="× Algorithm 1", height=380)
