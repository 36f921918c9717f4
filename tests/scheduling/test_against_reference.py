from dataclasses import replace
from math import isqrt

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from ocsviz.model import Fabric, Workload
from ocsviz.scheduling import schedule
from tests.reference import Reference
from tests.support import fabrics, known_cases, make_workload, shared, workloads


def assert_same_circuits(plan, expected):
    def key(row):
        return (*row[:4], float(row[5]))

    ours, theirs = sorted(plan.to_frame().values.tolist(), key=key), sorted(map(list, expected), key=key)
    assert [row[:4] for row in ours] == [row[:4] for row in theirs]
    numbers = [float(value) for row in theirs for value in row[4:]]
    assert [value for row in ours for value in row[4:]] == pytest.approx(numbers, abs=1e-8)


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


@pytest.mark.parametrize("circuits", ["greedy", "guarded", "serial", "serial-list", "reservation-table"])
@settings(max_examples=250)
@given(
    workloads(coflows=7, flows=36),
    fabrics(),
    st.sampled_from(["wspt", "fifo"]),
    st.sampled_from(["tau-aware", "per-flow", "rho-only", "least-loaded"]),
    st.booleans(),
    st.booleans(),
)
def test_stages_match_the_reference(circuits, workload, fabric, order, assign, use_arrivals, keeps_circuits):
    fabric = replace(fabric, keeps_circuits=keeps_circuits)
    plan = schedule(workload, fabric, f"{order}+{assign}+{circuits}", use_arrivals=use_arrivals)
    reference = Reference(workload, fabric, use_arrivals)
    expected = reference.staged(order, assign, circuits)
    assert_same_circuits(plan, expected)
    assert plan.weighted_cct == pytest.approx(float(reference.cost(expected)))


@settings(max_examples=250)
@given(
    workloads(coflows=7, flows=36),
    st.lists(st.sampled_from([1, 4, 9, 25]), min_size=1, max_size=3),  # squares, so that √r is exact
    st.sampled_from([0, 0.1, 1, 8]),
    st.booleans(),
    st.booleans(),
)
def test_reserve_and_its_order_match_the_reference(workload, rates, delta, use_arrivals, keeps_circuits):
    fabric = Fabric(rates, delta, keeps_circuits)
    reference = Reference(workload, fabric, use_arrivals)
    order = reference.primal_dual([isqrt(rate) for rate in rates])
    plan = schedule(workload, fabric, "reserve", use_arrivals=use_arrivals)
    assert [workload.coflow_labels[m] for m in plan.order] == order
    assert_same_circuits(plan, reference.reserve(order))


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
