"""Seeded synthetic workloads. A generator is one row of `TRAFFIC`; the Facebook look-alike is cut like a trace."""

from collections.abc import Callable
from functools import partial
from typing import NamedTuple

from ocsviz.traces.generators.drawn import Traffic
from ocsviz.traces.generators.patterns import PATTERNS, pattern_flows, pattern_traffic
from ocsviz.traces.generators.training import moe_all_to_all, ring_all_reduce

_INDEPENDENT = "It models no dependencies between coflows."


class Row(NamedTuple):
    """A generator, its help text, and roughly the flows in one of its coflows on N ports."""

    traffic: Traffic
    help: str
    flows: Callable[[int], float]


TRAFFIC = {
    **{
        name: Row(partial(pattern_traffic, name), str(pattern.__doc__), partial(pattern_flows, name))
        for name, pattern in PATTERNS.items()
    },
    "ring-all-reduce": Row(
        ring_all_reduce,
        f"Training jobs, each summing its gradients around a ring at a steady beat. {_INDEPENDENT}",
        lambda ports: min(ports, 10),
    ),
    "moe-all-to-all": Row(
        moe_all_to_all,
        f"Mixture of experts: all ports exchange tokens, skewed toward a few popular experts. {_INDEPENDENT}",
        lambda ports: ports**2,
    ),
}
