from itertools import product

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from ocsviz import ALGORITHMS, Fabric, Recipe, SettingError, TooLargeError, check, cut, generate, lower_bound, schedule
from ocsviz.bounds import core_bounds, global_bounds
from ocsviz.model import Proof
from ocsviz.scheduling import ASSIGNMENTS, CIRCUITS, ORDERS
from tests.reference import Reference
from tests.scheduling.cases import cases
from tests.support import fabrics, make_workload, workloads

MIXES = [*map("+".join, product(ORDERS, ASSIGNMENTS, CIRCUITS)), *(f"{order}+reserve" for order in ORDERS)]
FABRIC = Fabric([10, 20, 30], 8)
SPLIT = "reserve-split"


@pytest.mark.slow
def test_every_schedule_is_feasible_and_above_the_bounds():
    for seed, case in enumerate(cases(30, coflows=5, cores=4)):
        workload, fabric, use_arrivals, random = case
        bounds = [lower_bound(workload, fabric, use_arrivals=use_arrivals, allow_splits=each) for each in (False, True)]
        for name in [*(ALGORITHMS.keys() - {"optimal"}), *random.sample(MIXES, 3)]:
            plan = schedule(workload, fabric, name, seed, use_arrivals=use_arrivals, effort=5)
            assert check(workload, fabric, plan, tolerance=0, allow_splits=name == SPLIT) == [], (name, case)
            assert bounds[name == SPLIT] <= plan.weighted_cct, (name, case)
            if not (fabric.keeps_circuits and use_arrivals):
                assert (plan.cct >= global_bounds(workload, fabric) * (1 - 1e-9)).all(), (name, case)


@pytest.mark.parametrize("name", sorted(ALGORITHMS.keys() - {"optimal"}))
@pytest.mark.parametrize("use_arrivals", [False, True])
def test_at_the_papers_size_no_circuit_starts_before_its_port_is_free(name, use_arrivals):
    workload = generate("facebook-like")
    frame = schedule(workload, FABRIC, name, use_arrivals=use_arrivals, effort=10).to_frame()
    assert check(workload, FABRIC, frame, tolerance=0, use_arrivals=use_arrivals, allow_splits=name == SPLIT) == []
    for side in ("src", "dst"):
        lanes = frame.sort_values("start").groupby(["core", side])
        assert not (lanes.start.shift(-1) < lanes.end.shift(0)).any()  # exactly, with no tolerance at all


@pytest.mark.slow
@settings(max_examples=20)
@given(
    st.lists(
        st.tuples(st.integers(0, 3), st.integers(0, 2), st.integers(0, 2), st.floats(-9, 9)), min_size=1, max_size=9
    ),
    st.lists(st.floats(-6, 6), min_size=1, max_size=3),
    st.sampled_from([0, 1e-9, 1e6]),
)
def test_scales_far_apart_stay_feasible(rows, rates, delta):
    workload = make_workload([(*row[:3], 10 ** row[3]) for row in rows])
    fabric = Fabric([10**rate for rate in rates], delta)
    bounds = [lower_bound(workload, fabric, allow_splits=each) for each in (False, True)]
    for name in [*ALGORITHMS, "lp+reserve"]:
        plan = schedule(workload, fabric, name, effort=5, time_limit=0.2)
        assert (
            check(workload, fabric, plan.to_frame(), tolerance=1e-9 * workload.size.max(), allow_splits=name == SPLIT)
            == []
        )
        assert bounds[name == SPLIT] <= plan.weighted_cct


def test_random_assignment_is_seeded_and_follows_the_rates():
    workload = generate("shuffle")
    first, again, other = (schedule(workload, FABRIC, "rand-assign", seed) for seed in (1, 1, 2))
    assert first.fingerprint == again.fingerprint != other.fingerprint
    assert np.bincount(first.core) / first.n_circuits == pytest.approx([1 / 6, 1 / 3, 1 / 2], abs=0.02)


def test_refine_repeats_reports_progress_and_beats_reserve():
    workload, shares = generate("facebook-like", coflows=40), []
    first = schedule(workload, FABRIC, "refine", 5, effort=40, progress=shares.append)
    assert first.fingerprint == schedule(workload, FABRIC, "refine", 5, effort=40).fingerprint
    assert first.weighted_cct < 0.97 * schedule(workload, FABRIC, "reserve").weighted_cct
    assert (shares, shares[-1]) == (sorted(shares), pytest.approx(1))


@pytest.mark.slow
@settings(max_examples=15)
@given(workloads(flows=9), fabrics(3), st.booleans())
def test_bound_then_optimal_then_refine_then_reserve(workload, fabric, use_arrivals):
    plans = {
        name: schedule(workload, fabric, name, use_arrivals=use_arrivals, effort=10)
        for name in ALGORITHMS.keys() - {"optimal", SPLIT}
    }
    # The proof covers only schedules that interrupt no flow.
    costs = {
        name: plan.weighted_cct * (1 + 1e-9) for name, plan in plans.items() if plan.n_circuits == workload.n_flows
    }
    best = schedule(workload, fabric, "optimal", use_arrivals=use_arrivals, effort=0)
    assert best.proof.proven
    assert check(workload, fabric, best.to_frame(), tolerance=0, use_arrivals=use_arrivals) == []
    assert lower_bound(workload, fabric, use_arrivals=use_arrivals) <= best.weighted_cct <= min(costs.values())
    assert costs["refine"] <= costs["reserve"]


@pytest.mark.slow
@settings(max_examples=25)
@given(workloads(ports=3, flows=4), fabrics(2), st.booleans(), st.sampled_from([1, np.pi, 1e-7 * np.e]))
def test_optimal_equals_brute_force_also_where_time_must_be_rounded(workload, fabric, use_arrivals, scale):
    workload = cut(workload, Recipe(size_scale=scale, weights="normal" if scale == np.pi else "keep"))
    least = float(Reference(workload, fabric, use_arrivals).brute_force())
    plan = schedule(workload, fabric, "optimal", use_arrivals=use_arrivals, effort=0)
    assert plan.proof.bound <= least * (1 + 1e-9) + 1e-12
    assert plan.weighted_cct == pytest.approx(
        least, rel=1e-8 if plan.proof.proven else plan.proof.gap + 1e-8, abs=1e-12
    )
    assert plan.proof.proven or scale != 1


def test_optimal_out_of_time_reports_its_gap_and_declines_what_is_too_large():
    plan = schedule(generate("uniform", 4, 11), FABRIC, "optimal", effort=0, time_limit=0.01)
    assert not plan.proof.proven
    assert plan.proof.gap == pytest.approx(1 - plan.proof.bound / plan.weighted_cct)
    assert "in the time allowed" in str(plan.proof)
    with pytest.raises(TooLargeError, match="at most 60 flows"):
        schedule(generate("uniform"), FABRIC, "optimal")


def test_optimal_blames_rounding_when_its_search_finished():
    rows = [("a", 0, 0, np.pi), ("a", 1, 1, 1), ("b", 0, 1, np.e), ("c", 1, 0, 2), ("c", 1, 1, 3)]
    workload = make_workload(rows, {"a": np.pi, "b": np.e, "c": 2**0.5})
    proof = schedule(workload, Fabric([1, 3], 1), "optimal", effort=0).proof
    assert (proof.proven, proof.cause) == (False, "rounding")
    assert "had to round" in str(proof)
    assert str(Proof(9, False, 0.1)) == "not proven optimal; the optimum is at most 10% lower."


def test_the_lp_order_is_smiths_rule_on_one_port():
    workload = make_workload([("a", 0, 0, 9), ("b", 0, 0, 1), ("c", 0, 0, 5)], {"a": 4})
    assert schedule(workload, Fabric([1], 0), "lp+reserve").order.tolist() == [1, 0, 2]


@settings(max_examples=30)
@given(workloads(), fabrics())
def test_core_bounds_match_the_reference(workload, fabric):
    plan, reference = schedule(workload, fabric), Reference(workload, fabric)
    order = reference.wspt()
    cores = reference.assign(reference.priority(order), "tau-aware")
    expected = [
        [
            float(reference.bound([f for f in own if f.coflow in order[: m + 1]], rate, reference.delta))
            for own, rate in zip(cores, reference.rates, strict=True)
        ]
        for m in range(len(order))
    ]
    assert core_bounds(workload, fabric, plan.core[np.argsort(plan.flow)], plan.rank) == pytest.approx(
        np.array(expected)
    )


@pytest.mark.parametrize("options", [{"algorithm": "best"}, {"algorithm": "lp+greedy"}, {"seed": -1}, {"effort": 0.5}])
def test_bad_options_are_refused(options):
    with pytest.raises(SettingError):
        schedule(make_workload([("a", 0, 0, 1)]), FABRIC, **options)
