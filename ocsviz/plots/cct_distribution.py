"""How completion times are distributed under each algorithm."""

from collections.abc import Sequence
from itertools import cycle
from typing import Any

import numpy as np
import plotly.graph_objects as go

from ocsviz.analysis.measures import YARDSTICK
from ocsviz.model import Schedule
from ocsviz.model.labels import coflow_name
from ocsviz.plots.axes import spread
from ocsviz.plots.palette import NEUTRAL, emphasis
from ocsviz.plots.style import cumulative, figure, log_axis, plain
from ocsviz.scheduling import algorithm_label
from ocsviz.scheduling.algorithms import PACKETS

_DASHES = ("solid", "6px,3px", "10px,3px,2px,3px")
_LABEL_GAP, _PAST_THE_LAST = 0.085, 0.1  # shares of the time axis
_LABELS_AT, _SLANT, _ROOM_ABOVE = 1.07, -55, 115


def cct_distribution(plans: Sequence[Schedule], selected: int | None = None, current: str = YARDSTICK) -> go.Figure:
    """Return the share of coflows completed by each time, with each line's name at its end.

    A dot on each line marks the `selected` coflow, and the `current` algorithm stands out.
    """
    traces, names = [], [plain(algorithm_label(plan.algorithm), 26) for plan in plans]
    for plan, name, dash in zip(plans, names, cycle(_DASHES)):
        colour, is_current = emphasis(plan.algorithm, current), plan.algorithm == current
        line = cumulative(plan.cct, colour, "ms", name=name)
        line.line.dash = "dot" if plan.algorithm == PACKETS else "solid" if is_current else dash
        line.line.width = 3 if is_current else 1.5
        traces.append(line)
        if selected is not None:
            cct, coflow = plan.cct[selected], plain(coflow_name(plan.workload.coflow_labels[selected]))
            dot = {"x": [cct], "y": [(plan.cct <= cct).mean()], "marker": {"color": colour, "size": 11}}
            traces.append(go.Scatter(**dot, name=name, hovertemplate=f"{coflow}: %{{x:,.4~r}} ms"))
    ccts = np.concatenate([plan.cct for plan in plans])
    axis = log_axis(ccts)
    stretch = np.log10 if axis else np.asarray  # Plotly takes places on a logarithmic axis as exponents
    low, high = stretch([ccts.min() if axis else 0, ccts.max() or 1])
    span = (high - low) * (1 + _PAST_THE_LAST)
    ends = stretch([plan.cct.max() for plan in plans])
    places = low + span * spread((ends - low) / span, _LABEL_GAP)
    texts = [f"<b>{name}</b>" if plan.algorithm == current else name for plan, name in zip(plans, names, strict=True)]
    return figure(
        traces,
        x="CCT (ms)",
        y="Coflows completed",
        height=380,
        showlegend=False,
        margin={"t": _ROOM_ABOVE, "r": 50},
        xaxis=axis | {"range": [low, low + span]},
        yaxis={"tickformat": ".0%", "range": [0, _LABELS_AT], "dtick": 0.5},
        annotations=list(map(_label, texts, ends, places)),
    )


def _label(text: str, end: float, place: float) -> dict[str, Any]:
    """Return a slanted name above the plot, joined by a stroke to the end of its line."""
    stroke = {"x": end, "y": 1, "ax": place, "ay": _LABELS_AT, "axref": "x", "ayref": "y"}
    look = {"arrowhead": 0, "arrowwidth": 1, "arrowcolor": NEUTRAL, "font": {"size": 12}, "textangle": _SLANT}
    return stroke | look | {"text": text, "xanchor": "left", "yanchor": "bottom", "borderpad": 0}
