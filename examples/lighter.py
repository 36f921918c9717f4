"""Two schedulers that decide one thing, and leave the rest to Algorithm 1's stages."""

import numpy as np

import ocsviz


def narrowest_first(workload: ocsviz.Workload, fabric: ocsviz.Fabric) -> ocsviz.Order:
    """Serve the coflows with the fewest flows first."""
    widths = workload.to_frame().groupby("coflow").size()
    return ocsviz.Order(widths.sort_values(kind="stable").index)


def elephants_apart(workload: ocsviz.Workload, fabric: ocsviz.Fabric, seed: int) -> ocsviz.Cores:
    """Keep the fastest core for the largest tenth of the flows, and scatter the rest over the other cores."""
    fastest = int(np.argmax(fabric.rates))
    others = [core for core in range(fabric.n_cores) if core != fastest] or [fastest]
    scattered = np.random.default_rng(seed).choice(others, workload.n_flows)
    return ocsviz.Cores(np.where(workload.size >= np.quantile(workload.size, 0.9), fastest, scattered))
