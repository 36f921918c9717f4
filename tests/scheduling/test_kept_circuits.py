"""Fabrics whose circuits stay up. The stages meet the exact reference in test_against_reference.py."""

from dataclasses import replace

import numpy as np
import pytest

from ocsviz import Fabric, check, generate, lower_bound, schedule
from ocsviz.model.readings import READINGS
from ocsviz.model.schedule import follows_same_pair
from ocsviz.scheduling import DEFAULT_COMPARISON
from tests.reference import Reference
from tests.scheduling.cases import cases
from tests.support import make_workload

ONE_CORE = Fabric([1], 8, keeps_circuits=True)


@pytest.mark.parametrize("name", [*DEFAULT_COMPARISON, "refine", "optimal"])
@pytest.mark.parametrize("reading", READINGS)
def test_five_flows_on_one_pair_pay_one_setup(name, reading):
    workload = make_workload([(coflow, 0, 0, 1) for coflow in "abcde"])
    plan = schedule(workload, ONE_CORE, name, reading=reading, effort=1)
    assert (sorted(plan.cct), plan.setup.sum()) == ([9, 10, 11, 12, 13], 8)


def test_the_bound_is_exact_on_one_pair_and_for_a_late_coflow_that_inherits_its_circuit():
    three = make_workload([(coflow, 0, 0, 1) for coflow in "abc"], {"b": 10})
    assert lower_bound(three, ONE_CORE) == pytest.approx(10 * 9 + 10 + 11)
    # b inherits one of its two circuits from a, and sets up the other.
    late = make_workload([("a", 0, 0, 1), ("b", 0, 0, 2), ("b", 0, 1, 3)], arrivals={"b": 100})
    assert lower_bound(late, ONE_CORE, use_arrivals=True) == pytest.approx(9 + (2 + 8 + 3))


def test_optimal_holds_a_circuit_idle_for_a_coflow_yet_to_arrive():
    rows = [("a", 0, 0, 1), ("b", 0, 0, 1), ("c", 0, 1, 1)]
    workload = make_workload(rows, {"a": 10, "b": 10}, {"b": 20, "c": 9})
    plan = schedule(workload, ONE_CORE, "optimal", use_arrivals=True, effort=0)
    assert (plan.cct.tolist(), plan.proof.proven) == ([9, 1, 21], True)


@pytest.mark.slow
def test_the_bound_and_optimal_against_brute_force():
    for case in cases(40, coflows=4, ports=2, flows=5, cores=2, keeps_circuits=True):
        workload, fabric, use_arrivals, random = case
        scale = random.choice([1, 1, np.pi])
        workload = replace(workload, size=workload.size * scale)
        fabric = Fabric(fabric.rates[: 1 if workload.n_flows == 5 else 2], fabric.delta or 3, keeps_circuits=True)
        least = float(Reference(workload, fabric, use_arrivals).brute_force())
        plan = schedule(workload, fabric, "optimal", use_arrivals=use_arrivals, effort=0)
        assert check(workload, fabric, plan, tolerance=0) == [], case
        assert lower_bound(workload, fabric, use_arrivals=use_arrivals) <= least, case
        assert plan.proof.bound <= least * (1 + 1e-9), case
        assert plan.weighted_cct == pytest.approx(least, rel=plan.proof.gap + 1e-8), case
        assert plan.proof.proven or scale != 1, case


@pytest.mark.parametrize("name", ["sunflow-prt", "reserve", "refine"])
@pytest.mark.parametrize("use_arrivals", [False, True])
def test_closing_the_gaps_is_feasible_and_gains(name, use_arrivals):
    workload, fabric = generate("facebook-like", 4, 30), Fabric([10, 20, 30], 8, keeps_circuits=True)
    plan = schedule(workload, fabric, name, use_arrivals=use_arrivals, effort=5)
    booked = schedule(workload, replace(fabric, keeps_circuits=False), name, use_arrivals=use_arrivals, effort=5)
    assert check(workload, fabric, plan, tolerance=0) == []
    assert plan.weighted_cct < booked.weighted_cct
    assert name == "refine" or (plan.end <= booked.end * (1 + 1e-12)).all()


def test_a_row_of_no_length_comes_before_a_longer_one_from_the_same_instant():
    zeros, dst = np.zeros(3, int), np.array([0, 1, 0])
    assert follows_same_pair(zeros, zeros, dst, np.array([0, 9, 9]), np.array([9, 18, 9])).tolist() == [0, 0, 1]
