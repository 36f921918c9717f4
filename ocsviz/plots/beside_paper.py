"""Our ratios to Algorithm 1, under each reading, beside those that the paper reports."""

from typing import Any, NamedTuple

import pandas as pd
import plotly.graph_objects as go

from ocsviz.analysis import METRICS
from ocsviz.model.readings import FITTED, PSEUDOCODE
from ocsviz.plots.palette import NEUTRAL
from ocsviz.plots.style import figure
from ocsviz.plots.sweep_lines import line_traces, name_the_ends, sweep_lines
from ocsviz.scheduling import algorithm_label

REPORTED = "reported"
WHISKERS = "A whisker spans the lowest and the highest figure over the experiment's points."
_RATIO = "× Algorithm 1"


class Series(NamedTuple):
    """The bars from one source: `REPORTED`, or a reading. Each has a ``group, algorithm, middle`` and ``reach``."""

    source: str
    label: str
    bars: pd.DataFrame


def bar_series(figures: pd.DataFrame) -> list[Series]:
    """Return the bars for one experiment's rows of `experiments.beside_the_paper`: reported, then each reading.

    A bar ends at the middle of its range, and a whisker reaches from there to both ends.
    """
    reported = figures.drop_duplicates(["rates", "algorithm", "metric"])
    return [Series(REPORTED, "Reported in the paper", _bars(reported, "paper"))] + [
        Series(reading, f"Ours, {reading} reading", _bars(rows, "ours"))
        for reading, rows in figures.groupby("reading", sort=False)
    ]


def _is_ablation(figures: pd.DataFrame) -> bool:
    return bool((figures.experiment == "ablation").all())


def _bars(rows: pd.DataFrame, side: str) -> pd.DataFrame:
    low, high = rows[f"{side}_low"], rows[f"{side}_high"]
    group = [METRICS[each].label for each in rows.metric] if _is_ablation(rows) else rows.rates + " rates"
    return rows[["algorithm"]].assign(group=group, middle=(low + high) / 2, reach=(high - low) / 2)


def beside_paper(figures: pd.DataFrame) -> go.Figure:
    """Return a chart of `bar_series`. A bar's fill tells its source."""
    traces = []
    for source, label, bars in bar_series(figures):
        x = [bars.group.tolist(), [algorithm_label(name) for name in bars.algorithm]]
        shared = {"x": x, "name": label, "legendgroup": source, "offsetgroup": source}
        whiskers = {"array": bars.reach.tolist(), "color": NEUTRAL, "thickness": 1, "width": 2}
        labels = {"texttemplate": "%{y:.2f}", "textposition": "outside", "cliponaxis": False}
        extras = labels if _is_ablation(figures) else {"error_y": whiskers}
        traces.append(
            go.Bar(**shared, y=bars.middle.tolist(), marker=_fill(source), hovertemplate="%{y:.2f}", **extras)
        )
    return figure(traces, y=_RATIO, height=340, bargroupgap=0.1)


def _fill(source: str) -> dict[str, Any]:
    """Return a bar's look: hollow if reported, hatched for the pseudocode, and else solid."""
    hatching = {"shape": "/", "fillmode": "replace", "fgcolor": NEUTRAL, "solidity": 0.35, "size": 6}
    return {
        "color": "rgba(0,0,0,0)" if source == REPORTED else NEUTRAL,
        "line": {"color": NEUTRAL, "width": 1.5},
        "pattern": hatching if source == PSEUDOCODE else None,
    }


def both_readings(summary: pd.DataFrame, parameter: str, x: str) -> go.Figure:
    """Return the fitted reading's lines, with the pseudocode's dotted, from `experiments.replicate.normalised`."""
    chart = sweep_lines(summary[summary.reading == FITTED], parameter, x, f"Weighted CCT ({_RATIO})", height=340)
    for trace in line_traces(summary[summary.reading == PSEUDOCODE], parameter, x):
        if trace.name:
            trace.update(
                name=f"{trace.name}, {PSEUDOCODE}", marker={"symbol": f"{trace.marker.symbol}-open", "size": 6}
            )
        chart.add_trace(trace.update(line_dash="dot"))
    return name_the_ends(chart)
