"""`sunflow-online` and `reserve-online`."""

import json
from dataclasses import replace

import numpy as np
import pandas as pd
import pytest

from ocsviz import Fabric, Workload, check, schedule
from ocsviz.traces import LOOKALIKE, Recipe
from ocsviz.traces import make_workload as generate
from tests.scheduling.sunflow_model import sunflow_online
from tests.support import make_workload, shared

pytestmark = pytest.mark.slow  # the kernels take a while to compile

both = pytest.mark.parametrize("algorithm", ["sunflow-online", "reserve-online"])
SIZES = ((1, 2, 3, 4), (0.1, 0.2, 0.3, 0.7), (1, 7, 30, 200), tuple(range(1, 21)))


def random_case(seed):
    """Return a small workload and a fabric, full of ties."""
    random = np.random.default_rng(seed)
    n_ports, names = random.integers(1, 6), [f"c{m}" for m in range(random.integers(1, 9))]
    flows = {
        (name, *random.integers(n_ports, size=2).tolist()): random.choice(SIZES[seed % 4])
        for name in names
        for _ in range(random.integers(1, 10))
    }
    weights = {name: random.integers(1, 4) if seed % 3 else 1 for name in names}
    arrivals = {name: random.choice([0, 0, 0.3, 1, 2, 8, 9, 16, 40]) for name in names}
    rates = random.choice([0.125, 1, 1, 3, 10], random.choice([1, 1, 2, 3]))
    fabric = Fabric(rates, random.choice([0, 0.1, 1, 2, 8]), keeps_circuits=random.random() < 0.6)
    return make_workload([(*flow, size) for flow, size in flows.items()], weights, arrivals), fabric


def run(algorithm, flows, fabric, **per_coflow):
    return schedule(make_workload(flows, **per_coflow), fabric, algorithm, use_arrivals=True)


def test_sunflow_gives_the_answers_of_its_authors_simulator():
    for case in map(json.loads, shared("sunflow_answers.jsonl").read_text().splitlines()):
        frame = pd.DataFrame(case["flows"], columns=["coflow", "src", "dst", "size", "arrival"])
        workload, fabric = Workload.from_frame(frame), Fabric([case["rate"]], case["delta"], keeps_circuits=True)
        plan = schedule(workload, fabric, "sunflow-online", use_arrivals=True)
        expected = [case["cct"][str(name)] for name in workload.coflow_labels]
        assert plan.cct == pytest.approx(expected, abs=0.02), case["name"]


def test_sunflow_agrees_with_a_literal_model_in_exact_arithmetic():
    for seed in range(150):
        (workload, fabric), arrivals = random_case(seed), seed % 5 > 0
        plan = schedule(workload, fabric, "sunflow-online", use_arrivals=arrivals)
        assert plan.cct == pytest.approx(sunflow_online(workload, fabric, arrivals), abs=1e-8, rel=0), seed


@both
def test_schedules_are_feasible(algorithm):
    for seed in range(120):
        workload, fabric = random_case(seed)
        plan = schedule(workload, fabric, algorithm, use_arrivals=seed % 5 > 0)
        assert check(workload, fabric, plan, tolerance=0) == [], seed
        assert np.all(np.diff(plan.completion[plan.order]) > -1e-9)


@both
@pytest.mark.parametrize("delta", [0, 1e-9, 5])
def test_sizes_of_every_magnitude_are_sent(algorithm, delta):
    for seed in range(10):
        workload, fabric = random_case(seed)
        workload = replace(workload, size=10.0 ** np.random.default_rng(seed).uniform(-15, 12, workload.n_flows))
        plan = schedule(workload, replace(fabric, delta=delta), algorithm, use_arrivals=True)
        assert np.bincount(plan.flow, plan.size) == pytest.approx(workload.size, rel=1e-9, abs=0)
        assert check(workload, plan.fabric, plan) == []


@both
def test_a_later_coflow_changes_nothing_before_it_arrives(algorithm):
    compared = 0
    for seed in range(60):
        workload, fabric = random_case(seed)
        alone = schedule(workload, fabric, algorithm, use_arrivals=True)
        arrival = 0.47 * alone.makespan
        pasts = []
        for flows in ([], [(0, 0, 0.01)], [(0, 1, 500), (1, 0, 3), (7, 7, 1)]):
            later = pd.DataFrame(flows, columns=["src", "dst", "size"]).assign(coflow="z", weight=99, arrival=arrival)
            changed = Workload.from_frame(pd.concat([later, workload.to_frame()])) if flows else workload
            frame = schedule(changed, fabric, algorithm, use_arrivals=True).to_frame()
            pasts.append(sorted(frame[frame.end < arrival].itertuples(index=False, name=None)))
        assert pasts[0] == pasts[1] == pasts[2], seed
        compared += len(pasts[0])
    assert compared > 400


@both
def test_results_do_not_depend_on_when_time_starts(algorithm):
    workload, fabric = random_case(6)
    early, late = (
        schedule(replace(workload, arrival=workload.arrival + shift), fabric, algorithm, use_arrivals=True)
        for shift in (0, 1.7e12)
    )
    assert late.cct == pytest.approx(early.cct, abs=1e-9)


@both
def test_progress_rises_to_the_end_and_can_cancel(algorithm):
    (workload, fabric), shares = random_case(2), []
    schedule(workload, fabric, algorithm, use_arrivals=True, progress=shares.append)
    assert len(shares) >= workload.n_coflows
    assert shares == sorted(shares)
    assert shares[-1] == pytest.approx(1)

    def cancel(share):
        raise InterruptedError

    with pytest.raises(InterruptedError):
        schedule(workload, fabric, algorithm, progress=cancel)


@both
@pytest.mark.parametrize(("keep", "expected"), [(False, [125, 9]), (True, [109, 1])])
def test_a_small_coflow_interrupts_a_large_one(algorithm, keep, expected):
    flows = [("large", 0, 0, 100), ("small", 0, 0, 1)]
    plan = run(algorithm, flows, Fabric([1], 8, keep), arrivals={"small": 20})
    assert plan.cct.tolist() == expected


def test_a_set_up_that_carries_nothing_has_a_row_for_the_flow_that_relies_on_it():
    plan = run("sunflow-online", [("a", 0, 0, 50), ("b", 0, 0, 1)], Fabric([1], 8, True), arrivals={"b": 8})
    rows = plan.to_frame()[["coflow", "size", "start", "end"]].to_numpy().tolist()
    assert rows == [["a", 0, 0, 8], ["b", 1, 8, 9], ["a", 50, 9, 59]]


@pytest.mark.parametrize(("algorithm", "expected"), [("sunflow-online", 23), ("reserve-online", 18)])
def test_only_sunflow_forgets_an_unfinished_set_up(algorithm, expected):
    plan = run(algorithm, [("a", 0, 0, 10), ("b", 1, 1, 50)], Fabric([1], 8), arrivals={"b": 5})
    assert plan.cct[0] == expected


def test_reserve_lets_a_flow_that_is_nearly_done_finish():
    flows = [("a", 0, 0, 20), ("a", 0, 1, 19), ("b", 0, 2, 1)]
    plan = run("reserve-online", flows, Fabric([1], 8), arrivals={"b": 27})
    assert plan.completion.tolist() == [28 + 9 + 27, 28 + 9]


def test_reserve_sends_a_small_flow_out_of_turn_on_a_circuit_that_is_up():
    flows = [("a", 0, 0, 2), ("a", 0, 1, 1), ("b", 0, 0, 1), ("b", 0, 2, 90)]
    plan = run("reserve-online", flows, Fabric([1], 8, keeps_circuits=True))
    assert plan.cct.tolist() == [10 + 1 + 9, 20 + 98]


def test_reserve_swaps_neighbours_where_sincronias_order_costs_more():
    # Sincronia puts a last, for its load on ingress 0, the busiest port: 14 + 15. The other way costs 10 + 15.
    flows = [("a", 0, 0, 10), ("b", 0, 1, 5), ("b", 1, 2, 14)]
    assert run("reserve-online", flows, Fabric([1], 0)).cct.tolist() == [10, 15]


@pytest.mark.parametrize("rates", [[10], [10, 20, 30]])
@pytest.mark.parametrize("keep", [False, True])
def test_reserve_beats_sunflow(rates, keep):
    workload = generate(LOOKALIKE, Recipe(ports=12, coflows=40, seed=3, weights="uniform", arrival_scale=0.001))
    ours, theirs = (
        schedule(workload, Fabric(rates, 8, keep), name, use_arrivals=True).weighted_cct
        for name in ("reserve-online", "sunflow-online")
    )
    assert ours < 0.95 * theirs
