"""Which version is written, and that every version opens. The files in saved/ stand for users', and never change."""

import json
from dataclasses import replace
from pathlib import Path

import numpy as np
import pandas as pd
import pytest

from ocsviz import Fabric, TraceError, check, read_schedule, schedule
from ocsviz.export import Scenario, read_scenario, scenario_json, schedule_json
from ocsviz.scheduling import ALGORITHMS, InfeasibleError, register
from tests.support import make_workload

SAVED = Path(__file__).with_name("saved")
WORKLOAD = make_workload([("a", 0, 0, 10), ("b", 0, 0, 30), ("b", 1, 1, 4)])
FABRIC = Fabric([2], 8)


def mine(workload, fabric):
    plan = schedule(workload, fabric).to_frame()
    return plan.assign(start=plan.start + 1, end=plan.end + 1)


def reopened(scenario):
    return read_scenario(scenario_json(scenario).encode())


@pytest.mark.parametrize(
    ("keeps", "reading", "version"), [(False, "pseudocode", 1), (True, "pseudocode", 2), (False, "fitted", 2)]
)
def test_version_2_is_written_only_where_it_is_needed(keeps, reading, version):
    plan = schedule(WORKLOAD, Fabric([2], 8, keeps), reading=reading)
    scenario = Scenario.of(plan, 0)
    assert [json.loads(text)["version"] for text in (scenario_json(scenario), schedule_json(plan))] == [version] * 2
    assert reopened(scenario).schedule().fingerprint == plan.fingerprint


def test_version_2_files_open():
    scenario, frame = read_scenario(SAVED / "scenario-v2.json"), read_schedule(SAVED / "schedule-v2.json")
    assert (scenario.reading, scenario.fabric) == ("fitted", Fabric([2], 8, keeps_circuits=True))
    assert scenario.schedule().weighted_cct == 13 + 28  # b follows a with no set-up
    pd.testing.assert_frame_equal(frame, scenario.schedule().to_frame(), check_exact=True)
    pd.testing.assert_frame_equal(read_schedule(SAVED / "schedule-with-setting.csv"), frame, check_exact=True)
    assert read_scenario(SAVED / "scenario-v2-plug-in.json").schedule().weighted_cct == 14 + 37
    with pytest.raises(InfeasibleError, match="overlap"):
        read_scenario(SAVED / "scenario-v2-faulty.json").schedule()


def test_searches_saved_by_the_first_release_open_with_their_circuits():
    """They have tiny flows, tiny or no set-up times, and arrivals as large as a date."""
    for line in (SAVED / "searches-v1.jsonl").read_text(encoding="utf-8").splitlines():
        plan = read_scenario(line.encode()).schedule()
        assert plan.end.tolist() == json.loads(line)["circuits"]["end"]


def test_a_search_far_from_time_0_reopens_to_the_same_cost():
    late = replace(WORKLOAD, arrival=np.full(2, 1.7e12))
    plan = schedule(late, Fabric([7], 1 / 3), "refine", use_arrivals=True, effort=1)
    assert reopened(Scenario.of(plan, 0)).schedule().weighted_cct == plan.weighted_cct


def test_a_plug_ins_circuits_open_without_it():
    plan = schedule(WORKLOAD, FABRIC, mine)
    scenario = reopened(Scenario.of(plan, 0))
    assert scenario.algorithm == "saved:mine"
    pd.testing.assert_frame_equal(scenario.schedule().to_frame(), plan.to_frame(), check_exact=True)


def test_faulty_circuits_reopen_with_the_same_violations():
    frame = mine(WORKLOAD, FABRIC).assign(start=[0, 0, np.nan], core=[0, 0, 5])
    with pytest.raises(InfeasibleError) as caught:
        reopened(Scenario(WORKLOAD, FABRIC, "mine", faulty=frame)).schedule()
    assert caught.value.violations == check(WORKLOAD, FABRIC, frame)


@pytest.mark.parametrize("name", ["mine", f"{__file__}:mine", "tests.export.test_versions:mine"])
def test_a_scenario_cannot_name_code_to_run_even_if_it_is_loaded(name):
    register(mine, "mine")
    try:
        content = json.loads(scenario_json(Scenario(WORKLOAD, FABRIC))) | {"algorithm": name, "version": 2}
        with pytest.raises(TraceError, match="no algorithm"):
            read_scenario(json.dumps(content).encode())
    finally:
        del ALGORITHMS["mine"]
