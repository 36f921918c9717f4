"""How completion times are distributed under each algorithm."""

from collections.abc import Sequence

import numpy as np
import plotly.graph_objects as go

from ocsviz.model import Schedule
from ocsviz.plots.palette import algorithm_colour
from ocsviz.plots.style import cumulative, figure, log_axis, plain
from ocsviz.scheduling import algorithm_label


def cct_distribution(plans: Sequence[Schedule]) -> go.Figure:
    """Return the share of coflows completed by each time."""
    traces = [
        cumulative(plan.cct, algorithm_colour(plan.algorithm), "ms", name=plain(algorithm_label(plan.algorithm)))
        for plan in plans
    ]
    axis = log_axis(np.concatenate([plan.cct for plan in plans]))
    return figure(traces, x="CCT (ms)", y="Coflows completed", height=380, xaxis=axis, yaxis={"tickformat": ".0%"})
