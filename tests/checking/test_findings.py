from collections import Counter

import numpy as np

from ocsviz import Fabric, check
from ocsviz.checking import judge
from ocsviz.checking.findings import KINDS
from tests.checking.tables import by_hand


def test_groups_and_filters_agree_with_reading_every_violation():
    fabric = Fabric([10, 20], 8)
    workload, table = by_hand(np.random.default_rng(1), fabric, scale=100, coflows=20, forget_egress=True)
    lost = table.iloc[-1]
    table = table[:-1].assign(end=table.end[:-1] - (table.index[:-1] % 7 == 0))
    findings, ports = judge(workload, fabric, table).violations, workload.port_names()

    expected = []
    for each in check(workload, fabric, table):
        rows = [table.iloc[row] for row in each.rows] or [lost]
        sides = {f"out {rows[0].dst:g}"} | (set() if each.kind == "egress-overlap" else {f"in {rows[0].src:g}"})
        coflows = {workload.coflow_labels.index(row.coflow) for row in rows}
        expected.append({"kind": {KINDS.index(each.kind)}, "port": set(map(ports.index, sides)), "coflow": coflows})
    assert len({each.kind for each in findings}) == 3
    assert [findings[at] for at in range(len(findings))] == findings[:] == list(findings)
    assert workload.coflow_labels[findings.coflow_of(len(findings) - 1)] == lost.coflow

    for by in ("kind", "port", "coflow"):
        counts = findings.count_by(by)
        assert counts == Counter(group for each in expected for group in each[by])
        assert list(counts.values()) == sorted(counts.values(), reverse=True)
    for port in findings.count_by("port"):
        wanted = [at for at, each in enumerate(expected) if port in each["port"] and 1 in each["kind"]]
        assert findings.select(kind=1, port=port).tolist() == wanted
        among = findings.select(kind=1, port=port)
        assert findings.count_by("coflow", among) == Counter(m for at in wanted for m in expected[at]["coflow"])
