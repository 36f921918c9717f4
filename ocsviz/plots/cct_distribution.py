"""How completion times are distributed under each algorithm."""

from collections.abc import Sequence
from itertools import cycle

import numpy as np
import plotly.graph_objects as go

from ocsviz.analysis.measures import ALGORITHM_1
from ocsviz.model import Schedule
from ocsviz.model.labels import coflow_name
from ocsviz.model.wording import without_middle
from ocsviz.plots.palette import NEUTRAL, emphasis
from ocsviz.plots.style import AT_THE_RIGHT, cumulative, figure, log_axis, plain
from ocsviz.scheduling import algorithm_label
from ocsviz.scheduling.algorithms import PACKETS

_DASHES = ("solid", "6px,3px", "10px,3px,2px,3px")
_LETTER, _NAME_HEIGHT = 6, 18  # pixels


def cct_distribution(plans: Sequence[Schedule], selected: int | None = None, current: str = ALGORITHM_1) -> go.Figure:
    """Return the share of coflows completed by each time. A thread leads from each line to its name at the right.

    A large dot on each line marks the `selected` coflow, and the `current` algorithm stands out.
    """
    names = [plain(without_middle(algorithm_label(plan.algorithm), 26)) for plan in plans]
    ccts, traces, threads, labels = np.concatenate([plan.cct for plan in plans]), [], [], []
    # The quickest is named highest. All lines end at the top, so each is named at a height of its own.
    heights = 1 - (np.argsort(np.argsort([plan.cct.mean() for plan in plans], kind="stable")) + 0.5) / len(plans)
    for plan, name, height, dash in zip(plans, names, 0.1 + 0.85 * heights, cycle(_DASHES)):
        colour, is_current = emphasis(plan.algorithm, current), plan.algorithm == current
        line = cumulative(plan.cct, colour, "ms", name=name)
        line.line.dash = "dot" if plan.algorithm == PACKETS else "solid" if is_current else dash
        line.line.width = 3 if is_current else 1.5
        traces.append(line)
        if selected is not None:
            cct, coflow = plan.cct[selected], plain(coflow_name(plan.workload.coflow_labels[selected]))
            dot = {"x": [cct], "y": [(plan.cct <= cct).mean()], "marker": {"color": colour, "size": 11}}
            traces.append(go.Scatter(**dot, name=name, hovertemplate=f"{coflow}: %{{x:,.4~r}} ms"))
        threads.append(_thread(np.quantile(plan.cct, height, method="inverted_cdf"), ccts.max(), height, colour))
        labels.append({"text": f"<b>{name}</b>" if is_current else name, "y": height})
    return figure(
        traces + threads,
        x="CCT (ms)",
        y="Coflows completed",
        height=max(380, _NAME_HEIGHT * len(plans) + 120),
        showlegend=False,
        margin={"r": 16 + _LETTER * max(map(len, names))},
        xaxis=log_axis(ccts),
        yaxis={"tickformat": ".0%", "showgrid": False},
        annotations=[label | AT_THE_RIGHT for label in labels],
    )


def _thread(start: float, end: float, height: float, colour: str) -> go.Scatter:
    look = {"line": {"color": NEUTRAL, "width": 0.5}, "marker": {"color": colour, "size": [7, 0], "opacity": 1}}
    return go.Scatter(x=[start, end], y=[height, height], mode="lines+markers", hoverinfo="skip", **look)
