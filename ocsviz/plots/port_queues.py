"""Port contention over time."""

import plotly.graph_objects as go

from ocsviz.analysis import contention
from ocsviz.model import Schedule
from ocsviz.model.wording import readable
from ocsviz.plots.style import heat_map
from ocsviz.plots.who_delays import GREYS


def port_queues(plan: Schedule) -> go.Figure:
    """Return the number of flows waiting at the most contended ports."""
    queues = contention(plan)
    times = [readable(time) for time in queues.times]
    chart = heat_map(queues.waiting, times, queues.ports, x="Time (ms)", y="Port", unit="flows")
    return chart.update_traces(x=queues.times, xgap=0, colorscale=GREYS).update_xaxes(tickmode="auto")
