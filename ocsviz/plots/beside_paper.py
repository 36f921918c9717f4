"""Our ratios to Algorithm 1, under each reading, beside those that the paper reports."""

from typing import Any

import pandas as pd
import plotly.graph_objects as go

from ocsviz.analysis import METRICS
from ocsviz.model.readings import FITTED, PSEUDOCODE
from ocsviz.plots.palette import NEUTRAL, algorithm_colour
from ocsviz.plots.style import figure
from ocsviz.plots.sweep_lines import line_traces, sweep_lines
from ocsviz.scheduling import algorithm_label

_RATIO = "× Algorithm 1"


def beside_paper(figures: pd.DataFrame) -> go.Figure:
    """Return bars for one experiment's rows of `experiments.beside_the_paper`: reported, then each reading.

    A bar ends at the middle of its range, and a whisker shows the range.
    """
    reported = figures.drop_duplicates(["rates", "algorithm", "metric"])
    traces = [_bars(reported, "paper", "Reported in the paper", {"color": NEUTRAL, "opacity": 0.55})]
    for reading, rows in figures.groupby("reading", sort=False):
        colours = [algorithm_colour(name) for name in rows.algorithm]
        hatching = {"shape": "/", "fillmode": "replace", "fgcolor": colours, "solidity": 0.35, "size": 6}
        marker = {"color": colours, "pattern": hatching if reading == PSEUDOCODE else None}
        traces.append(_bars(rows, "ours", f"Ours, {reading} reading", marker))
    return figure(traces, y=_RATIO, height=340)


def _bars(rows: pd.DataFrame, side: str, name: str, marker: dict[str, Any]) -> go.Bar:
    low, high = rows[f"{side}_low"], rows[f"{side}_high"]
    is_ablation = (rows.experiment == "ablation").all()
    groups = [METRICS[each].label for each in rows.metric] if is_ablation else [f"{each} rates" for each in rows.rates]
    whiskers = {"array": ((high - low) / 2).tolist(), "color": NEUTRAL, "thickness": 1, "width": 2}
    labels = {"texttemplate": "%{y:.2f}", "textposition": "outside", "cliponaxis": False}
    return go.Bar(
        x=[groups, [algorithm_label(each) for each in rows.algorithm]],
        y=((low + high) / 2).tolist(),
        name=name,
        marker=marker,
        hovertemplate="%{y:.2f}",
        **(labels if is_ablation else {"error_y": whiskers}),
    )


def both_readings(summary: pd.DataFrame, parameter: str, x: str) -> go.Figure:
    """Return the fitted reading's lines, with the pseudocode's dotted, from `experiments.replicate.normalised`."""
    chart = sweep_lines(summary[summary.reading == FITTED], parameter, x, f"Weighted CCT ({_RATIO})", height=340)
    for trace in line_traces(summary[summary.reading == PSEUDOCODE], parameter, x):
        chart.add_trace(trace.update(showlegend=False, line_dash="dot", marker={"symbol": "circle-open", "size": 6}))
    return chart
