"""A schedule as the bytes that the timeline's JavaScript reads. See ``web/data.js``."""

import json
import struct
from typing import Any

import numpy as np
from numpy.typing import NDArray

from ocsviz.model import Schedule
from ocsviz.plots.palette import COFLOW_COLOURS, VIOLATION

# Bits of a circuit's flags.
LIT, FAULTY, SELECTED, HIDDEN = 1, 2, 4, 8


def encode(plan: Schedule, flags: NDArray[np.uint8], options: dict[str, Any]) -> bytes:
    """Return a JSON header's length, the header, and columns sorted by start, widest type first."""
    workload, order = plan.workload, np.argsort(plan.start, kind="stable")
    header = {
        "plan": plan.fingerprint,
        "workload": workload.fingerprint,
        "count": plan.n_circuits,
        "rates": plan.fabric.rates,
        "delta": plan.fabric.delta,
        "weightedCct": plan.weighted_cct,
        "coflows": [str(label) for label in workload.coflow_labels],
        "ports": [[str(label) for label in side] for side in (workload.src_labels, workload.dst_labels)],
        "colours": COFLOW_COLOURS,
        "violation": VIOLATION,
        **options,
    }
    text = json.dumps(header).encode()
    text += b" " * (-(len(text) + 4) % 8)
    per_coflow = (workload.weight, plan.release, plan.completion, plan.rank)
    per_circuit = (
        *((column, "<f8") for column in (plan.start, plan.end)),
        (plan.size, "<f4"),
        *((column, "<u4") for column in (np.arange(plan.n_circuits), plan.coflow)),
        *((column, "<u2") for column in (plan.src, plan.dst)),
        *((column, "u1") for column in (plan.core, flags)),
    )
    columns = [column.astype("<f8") for column in per_coflow] + [
        column[order].astype(kind) for column, kind in per_circuit
    ]
    return b"".join([struct.pack("<I", len(text)), text, *(column.data for column in columns)])
