from dataclasses import replace
from itertools import permutations

import numpy as np
import pytest
from hypothesis import find, given, settings
from hypothesis import strategies as st

from ocsviz import Fabric, SettingError, check, schedule
from ocsviz.analysis import lemmas, theorems
from ocsviz.analysis.counterexamples import COUNTEREXAMPLES, counterexample_to
from ocsviz.analysis.guarantees import gamma, lemma_6, psi, split_bound
from ocsviz.model.readings import READINGS
from tests.reference import Reference
from tests.support import fabrics, make_workload, workloads

readings = st.sampled_from(list(READINGS))


def failing(workload, fabric, reading):
    plan, better = schedule(workload, fabric, reading=reading), schedule(workload, fabric, "reserve")
    assert not check(workload, fabric, better)
    claims = [*lemmas(plan), *theorems(plan, better.weighted_cct, split_bound(workload, fabric))]
    return {claim.name for claim in claims if claim.status == "violated"}


def run(key, reading):
    return schedule(COUNTEREXAMPLES[key].workload(), COUNTEREXAMPLES[key].fabric, reading=reading)


@pytest.mark.slow
@pytest.mark.parametrize("reading", READINGS)
@pytest.mark.parametrize("key", COUNTEREXAMPLES)
def test_a_counterexample_breaks_its_claims_under_its_readings_and_no_other(key, reading):
    case = COUNTEREXAMPLES[key]
    broken = failing(case.workload(), case.fabric, reading) & set(case.claims)
    assert broken == (set(case.claims) if reading in case.readings else set())


@pytest.mark.parametrize(
    ("key", "reading", "cost", "optimum", "factor"),
    [
        ("elephant", "pseudocode", 3 * 1 + 3 * 21 + 20, 3 * 1 + 3 * 2 + 21, 2 * 3 * 19 / 49),
        ("staircase", "fitted", 15, 7, 2),
    ],
)
def test_theorem_2_fails_against_the_optimum_by_brute_force(key, reading, cost, optimum, factor):
    plan = run(key, reading)
    assert (plan.weighted_cct, Reference(plan.workload, plan.fabric).brute_force()) == (cost, optimum)
    second = theorems(plan, optimum, optimum)[1]
    assert (second.status, second.factor, second.at_least) == ("violated", pytest.approx(factor), cost / optimum)


def test_the_two_sides_of_lemmas_3_and_5_by_hand():
    third, fifth = lemmas(run("repeated-pair", "fitted"))[2], lemmas(run("two-coflows", "fitted"))[4]
    assert (third.smaller.tolist(), third.larger.tolist()) == ([9, 18, 27], [2 * 9, 2 * 10, 2 * 11])
    assert (fifth.smaller.tolist(), fifth.larger.tolist()) == ([2 + 4], [2 + 2])
    kept = schedule(COUNTEREXAMPLES["repeated-pair"].workload(), Fabric([1], 8, keeps_circuits=True))
    assert lemmas(kept)[2].status == "holds"


@pytest.mark.slow
def test_the_slow_staircase_runs_one_step_at_a_time():
    plan = run("slow-staircase", "fitted")
    assert np.diff(plan.cct[plan.order][-150:]) == pytest.approx(158 / 10 + 1 / 10)
    assert theorems(plan, 1, 1)[0].factor == 2 * 210 * 2


@pytest.mark.parametrize(("key", "reading"), [("elephant", "pseudocode"), ("staircase", "fitted")])
def test_theorem_3_fails_on_many_copies_with_nearly_equal_normal_weights(key, reading):
    flows = {
        "elephant": [(0, 0, 1), (0, 1, 1.1), (0, 1, 1.2), (1, 1, 100)],
        "staircase": [(src, dst, 100 + at) for at, (_, src, dst, *_) in enumerate(COUNTEREXAMPLES[key].flows)],
    }[key]
    rows = [(3 * copy + src, 3 * copy + dst, size) for copy in range(100) for src, dst, size in flows]
    weights = dict(enumerate(np.random.default_rng(0).normal(1, 0.001, len(rows))))
    workload, fabric = make_workload([(at, *row) for at, row in enumerate(rows)], weights), Fabric([1], 0)
    plan, better = schedule(workload, fabric, reading=reading), schedule(workload, fabric, "fifo+reserve")
    best = min(better.weighted_cct, schedule(workload, fabric).weighted_cct)
    assert plan.weighted_cct / best > 1.05 * 2 * (1 + 0.001**2) * psi(plan)


@pytest.mark.slow
@pytest.mark.parametrize("claim", ["Lemma 3", "Lemma 5"])
def test_a_seeded_search_with_shrinking_finds_nothing_smaller(claim):
    rows = st.lists(
        st.tuples(st.integers(0, 1), st.integers(0, 1), st.sampled_from([1, 2, 30])), min_size=1, max_size=6
    )

    def breaks(case):
        workload = make_workload([(at, *row) for at, row in enumerate(case[0])])
        plan = schedule(workload, Fabric([1], case[1]), reading="fitted")
        return any(lemma.name == claim and lemma.broken.any() for lemma in lemmas(plan))

    flows, _ = find(st.tuples(rows, st.sampled_from([8, 0])), breaks, settings=settings(max_examples=300))
    assert len(flows) == len(COUNTEREXAMPLES[counterexample_to(claim, "fitted")].flows)


@pytest.mark.slow
@given(workloads(), st.builds(replace, fabrics(), keeps_circuits=st.booleans()), readings)
@settings(max_examples=60)
def test_lemmas_1_2_and_4_hold_and_so_does_theorem_1_on_small_workloads(workload, fabric, reading):
    plan = schedule(workload, fabric, reading=reading)
    assert [lemmas(plan)[at].status for at in (0, 1, 3)] == ["holds"] * 3
    assert theorems(plan, plan.weighted_cct, split_bound(workload, fabric))[0].status == "holds"


def test_lemma_6_tends_to_its_limit():
    (few, many), limit = lemma_6(4, 1, [10, 200_000])
    assert (limit, many) == (1 + 1 / 16, pytest.approx(1 + 1 / 16, abs=1e-3))
    assert abs(few - limit) > abs(many - limit)


@pytest.mark.parametrize("delta", [0, 1])
def test_the_split_bound_is_below_a_schedule_that_spreads_every_flow(delta):
    sizes, weights = {"a": 8, "b": 4, "c": 20}, {"a": 1, "b": 2, "c": 3}
    workload = make_workload([(name, 0, at, size) for at, (name, size) in enumerate(sizes.items())], weights)
    spread = min(
        np.cumsum([delta + sizes[name] / 4 for name in order]) @ [weights[name] for name in order]
        for order in permutations(sizes)
    )
    by_hand = np.cumsum([(4 + delta) / 4, (20 + delta) / 4, (8 + delta) / 4]) @ [2, 3, 1]
    assert by_hand - 1e-9 <= split_bound(workload, Fabric([1, 3], delta)) <= spread
    assert (by_hand == spread) == (delta == 0)


def test_a_bound_confirms_only_what_it_covers_and_refutes_nothing():
    plan = run("elephant", "pseudocode")
    assert theorems(plan, best_cost=plan.weighted_cct, bound=30)[1].status == "undecided"
    plan = schedule(make_workload([(at, 0, 0, 1) for at in range(40)]), Fabric([1, 100], 8))
    cost = plan.weighted_cct  # Theorem 2 promises 2ψ = 4
    assert theorems(plan, cost, cost / 3, cost / 5)[1].status == "holds for whole flows"
    assert theorems(plan, cost, cost / 3)[1].status == "holds"  # two cores take the 40 set-ups two at a time at best


def test_psi_and_gamma():
    workload = make_workload([("a", 0, 0, 1), ("a", 0, 1, 1), ("a", 0, 2, 1), ("b", 0, 0, 1)], {"a": 3})
    assert (psi(schedule(workload, Fabric([1, 1], 1))), gamma(workload)) == (3, pytest.approx(1.25))


def test_the_guarantees_are_only_about_algorithm_1():
    with pytest.raises(SettingError):
        lemmas(replace(run("elephant", "fitted"), algorithm="reserve"))
