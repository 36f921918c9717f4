"""The packet reference, against Sincronia's simulator and against its rule in exact arithmetic."""

import json
from collections import defaultdict
from dataclasses import replace
from fractions import Fraction

import pytest

from ocsviz import Fabric, check, generate, packet_reference, read_trace
from tests.scheduling.cases import assert_same_circuits, cases
from tests.support import make_workload, shared


def by_the_rule(workload, rate, order, use_arrivals):
    """Scan all flows at every event, in fractions."""
    rank = {workload.coflow_labels[m]: place for place, m in enumerate(order)}
    flows = sorted(workload.to_frame().itertuples(), key=lambda f: (rank[f.coflow], -f.size, f.src, f.dst))
    left = {f: Fraction(str(f.size)) for f in flows}
    release = {f: Fraction(str(f.arrival)) * use_arrivals for f in flows}
    now, spells = Fraction(0), defaultdict(list)
    while left:
        sending = []
        for f in left:
            if release[f] <= now and all(f.src != other.src and f.dst != other.dst for other in sending):
                sending.append(f)
        then = min([now + left[f] / rate for f in sending] + [time for time in release.values() if time > now])
        for f in sending:
            since = spells[f].pop()[0] if spells[f] and spells[f][-1][1] == now else now
            spells[f].append((since, then))
            left[f] -= (then - now) * rate
        now, left = then, {f: size for f, size in left.items() if size}
    return [(f.coflow, f.src, f.dst, 0, (end - start) * rate, start, end) for f in flows for start, end in spells[f]]


def test_every_circuit_is_that_of_exact_arithmetic():
    for case in cases(150, flows=40):
        plan = packet_reference(case.workload, case.fabric, case.use_arrivals)
        expected = by_the_rule(case.workload, int(case.fabric.total_rate), plan.order, case.use_arrivals)
        assert_same_circuits(plan, expected, case)
        assert plan.fabric == Fabric([sum(case.fabric.rates)], 0)
        assert check(case.workload, plan.fabric, plan, tolerance=0) == []


def test_it_gives_the_order_and_every_cct_of_sincronias_simulator():
    for case in map(json.loads, shared("packet_answers.jsonl").read_text().splitlines()):
        plan = packet_reference(make_workload(case["flows"]), Fabric([case["rate"]], 8))
        assert (plan.order.tolist(), plan.cct.tolist()) == (case["order"], case["cct"])


@pytest.mark.parametrize(
    ("name", "cost"), [("subset", 9084.87), ("fold", 46577.68), ("truncate", 3436.13), ("narrow", 800.77)]
)
def test_the_known_costs(name, cost):
    plan = packet_reference(read_trace(shared(f"instances/{name}.csv")), Fabric([10, 20, 30], 8))
    assert round(plan.weighted_cct, 2) == cost


def test_a_heavy_coflow_interrupts_a_light_one_whenever_the_clock_started():
    workload = make_workload([("big", 0, 0, 100), ("urgent", 0, 0, 10)], {"urgent": 10}, {"urgent": 50})
    for origin in (0, 1.7e12):
        plan = packet_reference(replace(workload, arrival=workload.arrival + origin), Fabric([0.5, 0.5], 1), True)
        assert (plan.cct.tolist(), plan.n_circuits) == ([110, 10], 3)


def test_it_is_the_same_in_batches_and_progress_can_cancel_it(monkeypatch):
    workload, fabric, shares = generate("hotspot", 6, 20), Fabric([10], 8), []
    whole = packet_reference(workload, fabric)
    monkeypatch.setattr("ocsviz.scheduling.packets._BATCH", 7)
    assert packet_reference(workload, fabric, progress=shares.append).fingerprint == whole.fingerprint
    assert (len(shares) > 5, sorted(shares), shares[-1]) == (True, shares, pytest.approx(1))
    with pytest.raises(ZeroDivisionError):
        packet_reference(workload, fabric, progress=lambda share: 1 / 0)
