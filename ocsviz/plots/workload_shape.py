"""How the coflows' sizes and widths are distributed."""

import plotly.graph_objects as go

from ocsviz.model import Workload
from ocsviz.model.arrays import sums
from ocsviz.plots.palette import ACCENT
from ocsviz.plots.style import cumulative, figure, log_axis


def workload_shape(workload: Workload, by: str) -> go.Figure:
    """Return the share of coflows up to each ``size`` or ``width``."""
    sizes = sums(workload.coflow, workload.size)
    values, unit = (sizes, "MB") if by == "size" else (workload.widths.astype(float), "flows")
    trace = cumulative(values, ACCENT, unit, name="", fill="tozeroy")
    axes = {"xaxis": log_axis(values), "yaxis": {"tickformat": ".0%"}}
    return figure([trace], x=f"Coflow {by} ({unit})", y="Coflows up to it", height=250, **axes)
