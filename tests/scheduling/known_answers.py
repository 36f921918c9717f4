"""Two workloads that are too large to run through the exact reference in every test run.

``python -m tests.scheduling.known_answers`` does so, and rewrites known_costs.json.
"""

import json
from itertools import product
from pathlib import Path
from typing import NamedTuple

from ocsviz.model import Fabric
from tests.reference import Reference
from tests.support import make_workload

COSTS = Path(__file__).with_name("known_costs.json")
RATES, ROOTS = (4, 9, 25), (2, 3, 5)
# Each algorithm's stages, written out again so that a wrong row of the table shows.
STAGES = {
    ("paper", "pseudocode"): ("tau-aware", "greedy"),
    ("rho-assign", "pseudocode"): ("rho-only", "greedy"),
    ("sunflow-core", "pseudocode"): ("tau-aware", "serial"),
    ("sunflow-prt", "pseudocode"): ("tau-aware", "reservation-table"),
    ("reserve", "pseudocode"): None,
    ("paper", "fitted"): ("tau-aware", "guarded"),
    ("rho-assign", "fitted"): ("least-loaded", "guarded"),
    ("sunflow-core", "fitted"): ("tau-aware", "serial-list"),
}


def _workload(coflows, ports, spacing):
    """Mostly narrow coflows, with a wide one now and then, and sizes from 0.1 MB to 640 MB."""
    rows = [
        (m, i, j, round(0.1 * (1 + (3 * m + i * j) % 4) * 40 ** (m * m % 7 % 3), 1))
        for m, i, j in product(range(coflows), range(ports), range(ports))
        if (m * m + 5 * i + (m + 3) * j * j + i * j) % (2 if m % 9 == 4 else 7) == 0 or (i, j) == (m % ports, 0)
    ]
    weights, arrivals = ({m: rule(m) for m in range(coflows)} for rule in (lambda m: 1 + m * 7 % 10, spacing))
    return make_workload(rows, weights, arrivals)


WORKLOADS = {"wide": _workload(24, 8, lambda m: m * 11 % 24 * 7), "long": _workload(150, 3, lambda m: m * 37 % 150 * 4)}


class Setting(NamedTuple):
    workload: str
    switch: str  # "paper", or "kept" for circuits that stay up and coflows that arrive over time
    algorithm: str
    reading: str

    @property
    def fabric(self):
        return Fabric(RATES, 8, keeps_circuits=self.switch == "kept")

    @property
    def use_arrivals(self):
        return self.switch == "kept"


SETTINGS = [Setting(name, switch, *key) for name, switch, key in product(WORKLOADS, ("paper", "kept"), STAGES)]


def exact_cost(setting):
    reference = Reference(WORKLOADS[setting.workload], setting.fabric, setting.use_arrivals)
    stages = STAGES[setting.algorithm, setting.reading]
    return reference.cost(
        reference.staged("wspt", *stages) if stages else reference.reserve(reference.primal_dual(ROOTS))
    )


if __name__ == "__main__":
    COSTS.write_text(json.dumps({" ".join(each): str(exact_cost(each)) for each in SETTINGS}, indent=1) + "\n")
