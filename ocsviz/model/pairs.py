"""The distinct (src, dst) pairs that some flows use."""

from typing import NamedTuple

import numpy as np

from ocsviz.model.arrays import Ints, group_ids


class Pairs(NamedTuple):
    """Each flow's pair, and the pairs in rising order as rows of (ingress, egress). Egress j is port ``n_src + j``."""

    of_flow: Ints
    ports: Ints

    @classmethod
    def of(cls, ingress: Ints, egress: Ints, n_ports: int) -> "Pairs":
        """Return the pairs of flows whose ports are numbered in one range of `n_ports`."""
        keys, of_flow = group_ids(ingress * np.int32(n_ports) + egress, n_ports**2)
        return cls(of_flow, np.column_stack(np.divmod(keys.astype(np.int32), np.int32(n_ports))))
