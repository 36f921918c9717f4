"""`reserve-split`, and a flow in pieces on its way through the explanations and the files."""

import io

import pytest

from ocsviz import Fabric, check, generate, lower_bound, read_schedule, schedule
from ocsviz.analysis import critical_path, explain_wait, held_up
from ocsviz.export import Scenario, read_scenario, scenario_json, schedule_csv
from tests.scheduling.cases import assert_same_circuits, cases
from tests.support import make_workload

SPLIT = "reserve-split"
FABRIC = Fabric([10, 20, 30], 8)
LONE = make_workload([("a", 0, 0, 600)])


def test_a_lone_flow_takes_every_core_in_proportion_to_its_rate():
    plan = schedule(LONE, FABRIC, SPLIT)
    assert_same_circuits(plan, [("a", 0, 0, k, 100 * (k + 1), 0, 18) for k in range(3)])
    assert (
        "on core 1, which carries 200 of the 600 MB that this flow sends over 3 cores, did"
        in explain_wait(plan, 1).sentence()
    )
    assert "over 3 cores. It did not wait." in held_up(plan, 0)


def test_a_piece_waits_for_its_own_core_and_the_pieces_end_together():
    # The mouse holds the fast core until 2. Then 10·(T − 1) + 30·(T − 3) = 300 gives T = 10.
    workload = make_workload([("mouse", 0, 0, 30), ("elephant", 0, 1, 300)], {"mouse": 100})
    plan = schedule(workload, Fabric([10, 30], 1), "primal-dual+reserve")
    assert plan.cct.tolist() == [2, 13]
    plan = schedule(workload, Fabric([10, 30], 1), SPLIT)
    assert plan.weighted_cct <= 100 * 2 + 10
    assert len(set(plan.end[plan.coflow == 1])) == 1


def test_small_flows_that_many_wait_behind_stay_whole():
    workload = make_workload([(m, 0, 0, 1) for m in range(30)])
    assert schedule(workload, FABRIC, SPLIT).weighted_cct == schedule(workload, FABRIC, "reserve").weighted_cct


def test_it_is_feasible_and_never_worse_than_reserve_and_its_paths_add_up():
    spread = 0
    for case in cases(200, cores=4):
        plan, whole = (
            schedule(case.workload, case.fabric, name, use_arrivals=case.use_arrivals) for name in (SPLIT, "reserve")
        )
        assert check(case.workload, case.fabric, plan, tolerance=0, allow_splits=True) == [], case
        assert plan.weighted_cct <= whole.weighted_cct, case
        path = critical_path(plan, 0)
        assert path.own_transfer + path.own_setup + path.waiting.sum() + path.idle == pytest.approx(plan.cct[0])
        spread += plan.spreads_flows
    assert spread > 50


@pytest.mark.slow
def test_on_a_ring_at_a_small_delta_it_nearly_meets_the_bound_and_beats_that_for_whole_flows():
    workload, fabric = generate("ring-all-reduce", 8, 12, seed=7), Fabric([50] * 4, 0.01)
    cost = schedule(workload, fabric, SPLIT).weighted_cct
    assert 1 <= cost / lower_bound(workload, fabric, allow_splits=True) <= 1.1
    assert cost < lower_bound(workload, fabric)


def test_the_pieces_survive_a_csv_a_scenario_and_a_plug_in():
    plan = schedule(LONE, FABRIC, SPLIT)
    assert check(LONE, FABRIC, read_schedule(io.StringIO(schedule_csv(plan))), allow_splits=True) == []
    assert read_scenario(scenario_json(Scenario.of(plan, 0)).encode()).schedule().fingerprint == plan.fingerprint
    assert schedule(LONE, FABRIC, lambda *setting: schedule(*setting, SPLIT)).weighted_cct == 18
