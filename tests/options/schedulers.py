"""Plug-ins that use all that they are given, and what they cost in a `Case`."""

import numpy as np
import pandas as pd

import ocsviz


def rotated_labels(workload, seed):
    labels = list(workload.coflow_labels)
    return labels[seed:] + labels[:seed]


def drawn_cores(workload, fabric, seed):
    return workload.to_frame().assign(core=np.random.default_rng(seed).integers(fabric.n_cores, size=workload.n_flows))


def rotated(workload, fabric, seed):
    return ocsviz.Order(rotated_labels(workload, seed))


def in_turn(workload, fabric, seed, reading):
    """Serve the flows on random cores: as listed under the fitted reading, and backwards under the other."""
    latest, circuits = {}, []  # each port's last circuit, as its end and its pair
    for flow in drawn_cores(workload, fabric, seed)[:: 1 if reading == "fitted" else -1].itertuples():
        pair, ports = (flow.src, flow.dst), [(flow.core, "in", flow.src), (flow.core, "out", flow.dst)]
        ends, pairs = zip(*(latest.get(port, (0, None)) for port in ports), strict=True)
        start, is_kept = max(flow.arrival, *ends), fabric.keeps_circuits and pairs == (pair, pair)
        end = start + (0 if is_kept else fabric.delta) + flow.size / fabric.rates[flow.core]
        latest |= dict.fromkeys(ports, (end, pair))
        circuits.append((flow.coflow, *pair, flow.core, flow.size, start, end))
    return pd.DataFrame(circuits, columns=["coflow", "src", "dst", "core", "size", "start", "end"])


def fails_with_all_on(workload, fabric, seed, use_arrivals, reading):
    if (fabric.keeps_circuits, use_arrivals, reading, seed) == (True, True, "fitted", 3):
        raise ValueError("every option arrived")
    return rotated(workload, fabric, 0)


def cost_of_rotated(case):
    return case.cost_of_order(rotated_labels(case.workload, case.seed))


def cost_of_in_turn(case):
    return case.cost_in_turn(drawn_cores(case.workload, case.fabric, case.seed))


PLUGINS = [(rotated, cost_of_rotated), (in_turn, cost_of_in_turn)]
