"""A schedule as a Gantt chart, for notebooks and downloads."""

from typing import Any

import numpy as np
import plotly.graph_objects as go

from ocsviz.model import Floats, Ints, Schedule
from ocsviz.model.labels import coflow_name
from ocsviz.model.options import one_of
from ocsviz.model.wording import readable
from ocsviz.plots.palette import COFLOW_COLOURS, NEUTRAL, ramp_colours
from ocsviz.plots.style import figure, plain

_SIDES = {"ingress": (0,), "egress": (1,), "both": (0, 1)}
_LANE_LABELS = 110
_PRIORITY_BANDS = 6


def gantt(plan: Schedule, side: str = "both", max_circuits: int = 12_000) -> go.Figure:
    """Return a panel per core and a lane per port, with set-up pale and transfer solid.

    Up to twelve coflows have a colour each. More are coloured by priority.

    Parameters
    ----------
    side
        ``ingress``, ``egress`` or ``both``.
    max_circuits
        Beyond this many, the shortest circuits are merged into grey stretches, and the title says so.
    """
    workload = plan.workload
    sides = _SIDES[one_of(side, "The side", _SIDES)]
    ports = workload.port_names()
    port = np.array([plan.src, plan.dst + workload.n_src])[list(sides)]
    used, lane = np.unique(port, return_inverse=True)
    pitch = len(used) + max(2, len(used) // 10)
    row = plan.core * pitch + lane

    by_length = np.argsort(plan.start - plan.end, kind="stable")
    shown, merged = by_length[:max_circuits], by_length[max_circuits:]
    traces = [_merged(plan, merged, row)] if len(merged) else []
    ready = plan.start + plan.setup
    for name, colour, coflows in _colour_groups(plan):
        if len(own := shown[np.isin(plan.coflow[shown], coflows)]):
            style = {"fillcolor": colour, "legendgroup": str(coflows[0]), "name": name}
            traces.append(_boxes(plan.start[own], ready[own], row[:, own], 0.25, opacity=0.4, **style))
            traces.append(_boxes(ready[own], plan.end[own], row[:, own], 0.42, showlegend=True, **style))
    traces.append(_hover(plan, shown, row))

    rows = (np.arange(plan.fabric.n_cores)[:, None] * pitch + np.arange(len(used))).ravel()
    step = 1 + len(rows) // _LANE_LABELS
    labels = [plain(ports[at]) for at in used] * plan.fabric.n_cores
    titles = [
        {"text": f"<b>Core {k}</b>, {readable(rate, 6)} MB/ms", "y": k * pitch - 0.6, "x": 0, "xref": "paper"}
        | {"xanchor": "left", "yanchor": "bottom", "showarrow": False}
        for k, rate in enumerate(plan.fabric.rates)
    ]
    note = f"; the {len(merged):,} shortest circuits are merged in grey" if len(merged) else ""
    return figure(
        traces,
        x=f"Time (ms). Pale: set-up. Solid: transfer{note}.",
        height=int(np.clip(16 * pitch * plan.fabric.n_cores + 110, 260, 1400)),
        annotations=titles,
        yaxis={
            "tickvals": rows[::step],
            "ticktext": labels[::step],
            "tickfont": {"size": 10},
            "zeroline": False,
        }
        | {"range": [rows[-1] + 1, len(used) - pitch - 0.5], "showgrid": False},
    )


def _colour_groups(plan: Schedule) -> list[tuple[str, str, Ints]]:
    """Return the key's entries, each a name, a colour and its coflows: one coflow, or of many a band of priorities."""
    labels = plan.workload.coflow_labels
    if len(labels) <= len(COFLOW_COLOURS):
        return [(plain(coflow_name(label)), COFLOW_COLOURS[m], np.array([m])) for m, label in enumerate(labels)]
    bands = np.array_split(np.arange(len(labels)), _PRIORITY_BANDS)
    colours = ramp_colours(np.linspace(0, 1, _PRIORITY_BANDS))
    return [
        (f"priority {ranks[0] + 1} to {ranks[-1] + 1}", colour, plan.order[ranks])
        for ranks, colour in zip(bands, colours, strict=True)
    ]


def _boxes(start: Floats, end: Floats, rows: Ints, half: float, **style: Any) -> go.Scatter:
    """Return rectangles as one filled path, which Plotly draws far faster than bars."""
    start, end = (np.broadcast_to(times, rows.shape).ravel() for times in (start, end))
    low, high, gap = rows.ravel() - half, rows.ravel() + half, np.full(rows.size, np.nan)
    x, y = np.column_stack([start, end, end, start, gap]), np.column_stack([low, low, high, high, gap])
    style = {"showlegend": False, **style}
    return go.Scatter(
        x=x.ravel(), y=y.ravel().astype(np.float32), mode="none", fill="toself", hoverinfo="skip", **style
    )


def _merged(plan: Schedule, circuits: Ints, row: Ints) -> go.Scatter:
    rows, circuits = row[:, circuits].ravel(), np.tile(circuits, len(row))
    order = np.lexsort((plan.start[circuits], rows))
    rows, start, end = rows[order], plan.start[circuits[order]], plan.end[circuits[order]]
    breaks = (np.diff(rows) != 0) | (start[1:] - end[:-1] > (plan.makespan - plan.start.min()) / 300)
    first, last = np.append(True, breaks), np.append(breaks, True)
    return _boxes(start[first], end[last], rows[first], 0.42, fillcolor=NEUTRAL, opacity=0.5)


def _hover(plan: Schedule, circuits: Ints, row: Ints) -> go.Scatter:
    texts = [
        f"{plain(plan.workload.flow_name(plan.flow[c]))}<br>"
        f"{readable(plan.size[c])} MB, {readable(plan.start[c], 6)} to {readable(plan.end[c], 6)} ms"
        for c in circuits.tolist()
    ]
    x = np.tile((plan.start + plan.end)[circuits] / 2, len(row))
    marker = {"opacity": 0, "maxdisplayed": 1, "color": NEUTRAL}  # hover needs the points, not their markers
    y = row[:, circuits].ravel()
    return go.Scatter(
        x=x, y=y, text=texts * len(row), mode="markers", marker=marker, hoverinfo="text", showlegend=False
    )
