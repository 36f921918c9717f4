"""A whole scheduler. Try it with:  ocsviz serve --plugin examples/shortest_first.py:shortest_first"""

from collections import defaultdict

import pandas as pd

import ocsviz


def shortest_first(workload: ocsviz.Workload, fabric: ocsviz.Fabric) -> pd.DataFrame:
    """Serve the coflows with the fewest MB per weight first. Put each flow on the core where it ends soonest."""
    flows = workload.to_frame()  # a row per flow: coflow, src, dst, size, weight, arrival
    flows["priority"] = flows.groupby("coflow")["size"].transform("sum") / flows["weight"]
    flows = flows.sort_values(["arrival", "priority", "coflow", "size"], ascending=[True, True, True, False])

    ingress_free: dict[tuple, float] = defaultdict(float)  # when each (core, port) is next idle
    egress_free: dict[tuple, float] = defaultdict(float)
    circuits = []
    for flow in flows.itertuples():
        offers = []
        for core, rate in enumerate(fabric.rates):
            start = max(flow.arrival, ingress_free[core, flow.src], egress_free[core, flow.dst])
            offers.append((start + fabric.delta + flow.size / rate, start, core))  # set-up, then transfer
        end, start, core = min(offers)
        ingress_free[core, flow.src] = egress_free[core, flow.dst] = end
        circuits.append((flow.coflow, flow.src, flow.dst, core, flow.size, start, end))
    return pd.DataFrame(circuits, columns=["coflow", "src", "dst", "core", "size", "start", "end"])
