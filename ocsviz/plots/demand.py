"""A demand matrix as a heat map."""

import numpy as np
import plotly.graph_objects as go

from ocsviz.model import Workload
from ocsviz.plots.style import heat_map

_MOST_PORTS = 200


def demand_map(workload: Workload, coflow: int | None = None) -> go.Figure:
    """Return the MB between each pair of ports, for the coflow at an index or for all. Of many, the busiest show."""
    flows = np.arange(workload.n_flows) if coflow is None else np.flatnonzero(workload.coflow == coflow)
    size, places, names, titles = workload.size[flows], [], [], []
    sides = (("Ingress", workload.src, workload.src_labels), ("Egress", workload.dst, workload.dst_labels))
    for side, port, labels in sides:
        load = np.bincount(port[flows], size, len(labels))
        kept = np.sort(np.argsort(-load, kind="stable")[:_MOST_PORTS])
        place = np.full(len(labels), len(kept))
        place[kept] = np.arange(len(kept))
        places.append(place[port[flows]])
        names.append([labels[at] for at in kept])
        titles.append(side + (f" (the {_MOST_PORTS} busiest)" if len(kept) < len(labels) else ""))
    matrix = np.zeros((len(names[0]) + 1, len(names[1]) + 1))
    np.add.at(matrix, tuple(places), size)
    return heat_map(matrix[:-1, :-1], names[1], names[0], x=titles[1], y=titles[0], unit="MB", height=470)
