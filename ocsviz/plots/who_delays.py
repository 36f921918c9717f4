"""Which coflow delays which."""

import numpy as np
import plotly.graph_objects as go

from ocsviz.analysis import delay_matrix
from ocsviz.model import Schedule
from ocsviz.plots.style import heat_map

MOST_COFLOWS = 24


def who_delays_whom(plan: Schedule) -> go.Figure:
    """Return the time each coflow takes up of another's critical path, for the costliest and their top blockers."""
    workload = plan.workload
    delayed = np.argsort(-workload.weight * plan.cct, kind="stable")[:MOST_COFLOWS]
    delayed = delayed[np.argsort(plan.rank[delayed])]
    matrix = delay_matrix(plan, delayed)
    blockers = np.argsort(-matrix.sum(axis=0), kind="stable")[:MOST_COFLOWS]
    blockers = blockers[np.argsort(plan.rank[blockers])]
    columns, rows = ([workload.coflow_labels[m] for m in coflows] for coflows in (blockers, delayed))
    return heat_map(matrix[:, blockers], columns, rows, x="Delayed by (highest priority first)", y="Coflow", unit="ms")
