from dataclasses import replace
from math import isqrt

import numpy as np
import pytest

from ocsviz import generate
from ocsviz.model import Fabric, Workload
from ocsviz.model.problem import Problem
from ocsviz.scheduling import orders, schedule
from tests.reference import Reference
from tests.scheduling.cases import assert_same_circuits, cases
from tests.support import known_cases, make_workload, shared

SQUARES = (1, 4, 9, 25)  # as rates, so that √r is exact


def test_every_known_circuit_is_reproduced():
    for workload, fabric, expected in known_cases().values():
        for name, answer in expected.items():
            plan = schedule(workload, fabric, name)
            assert_same_circuits(plan, answer["circuits"])
            assert plan.weighted_cct == pytest.approx(answer["weighted_cct"], rel=1e-10)


@pytest.mark.parametrize(
    ("name", "costs"),
    [
        ("subset", [519_685, 572_163, 533_017, 338_731, 549_404, 878_751]),
        ("fold", [1_850_037, 1_889_883, 515_762, 187_755, 272_209, 721_954]),
        ("truncate", [366_034, 366_525, 530_233, 252_669, 478_396, 744_873]),
        ("narrow", [87_403, 90_740, 302_595, 88_094, 173_123, 329_358]),
    ],
)
def test_facebook_instances_cost_what_exact_arithmetic_gives(name, costs):
    import pandas as pd

    workload = Workload.from_frame(pd.read_csv(shared(f"instances/{name}.csv")))
    plans = [
        schedule(workload, Fabric([10, 20, 30], 8), algorithm, reading=reading)
        for reading in ("pseudocode", "fitted")
        for algorithm in ("paper", "rho-assign", "sunflow-core")
    ]
    assert [plan.weighted_cct for plan in plans] == pytest.approx(costs, abs=0.55)


@pytest.mark.slow
@pytest.mark.parametrize("circuits", ["greedy", "guarded", "serial", "serial-list", "reservation-table"])
def test_stages_match_the_reference(circuits):
    for case in cases(150):
        workload, fabric, use_arrivals, random = case
        order = random.choice(["wspt", "fifo"])
        assign = random.choice(["tau-aware", "per-flow", "rho-only", "least-loaded"])
        plan = schedule(workload, fabric, f"{order}+{assign}+{circuits}", use_arrivals=use_arrivals)
        reference = Reference(workload, fabric, use_arrivals)
        expected = reference.staged(order, assign, circuits)
        assert_same_circuits(plan, expected, case)
        assert plan.weighted_cct == pytest.approx(float(reference.cost(expected))), case


@pytest.mark.parametrize("circuits", ["greedy", "guarded", "serial"])
def test_ports_with_few_partners_far_apart_match_the_reference(circuits):
    for case in cases(25):
        workload, fabric, use_arrivals, _ = case
        labels = range(200)
        workload = replace(workload, src=workload.src * 50, dst=workload.dst**3, src_labels=labels, dst_labels=labels)
        plan = schedule(workload, fabric, f"wspt+per-flow+{circuits}", use_arrivals=use_arrivals)
        assert_same_circuits(plan, Reference(workload, fabric, use_arrivals).staged("wspt", "per-flow", circuits), case)


@pytest.mark.slow
def test_reserve_and_its_order_match_the_reference():
    for case in cases(150, rates=SQUARES):
        workload, fabric, use_arrivals, _ = case
        reference = Reference(workload, fabric, use_arrivals)
        order = reference.primal_dual([isqrt(int(rate)) for rate in fabric.rates])
        plan = schedule(workload, fabric, "reserve", use_arrivals=use_arrivals)
        assert plan.order.tolist() == order, case
        assert_same_circuits(plan, reference.reserve(order), case)


def test_the_primal_dual_order_is_the_same_when_coflows_sleep(monkeypatch):
    larger = [generate(name, 6, 400) for name in ("uniform", "incast", "hotspot")]
    problems = [*(case[:2] for case in cases(150, coflows=20, flows=60)), *((w, Fabric([1, 3], 8)) for w in larger)]
    awake = [orders.primal_dual(Problem(*problem)).tolist() for problem in problems]
    monkeypatch.setattr(orders, "FEW_COFLOWS", 0)
    assert [orders.primal_dual(Problem(*problem)).tolist() for problem in problems] == awake


def test_the_reservation_table_does_not_drift_over_thousands_of_cut_flows():
    # With sizes and δ 60 times as large, every time is a whole number, and floats are exact.
    workload = generate("uniform", 8, 3000)
    whole = schedule(replace(workload, size=np.round(workload.size) * 60), Fabric([10, 20, 30], 480), "sunflow-prt")
    plan = schedule(replace(workload, size=np.round(workload.size)), Fabric([10, 20, 30], 8), "sunflow-prt")
    assert np.abs(plan.cct * 60 / whole.cct - 1).max() < 1e-13


def test_a_tie_survives_a_long_chain_of_inexact_sums():
    # 90,000 circuits of 0.1 ms end at the same instant as one of 9,000 ms, so "first" beats "second".
    chain = [(f"c{m}", 0, 0, 0.1) for m in range(90_000)]
    for rival in (("second", 0, 2, 1), ("second", 2, 1, 1)):
        blockers = [("long", 1, 1, 9000)] + ([("other", 2, 2, 9000)] if rival[1] == 2 else [])
        workload = make_workload([*blockers, *chain, ("first", 0, 1, 1), rival])
        starts = schedule(workload, Fabric([1], 0), "fifo+tau-aware+greedy").to_frame().set_index("coflow").start
        assert (starts["first"], starts["second"]) == pytest.approx((9000, 9001))


def test_sizes_that_differ_only_by_rounding_tie():
    workload = make_workload([("a", 0, 0, 0.3), ("a", 1, 0, 0.1), ("a", 1, 0, 0.2)])
    assert schedule(workload, Fabric([1], 1)).to_frame().sort_values("start").src.tolist() == [0, 1]
