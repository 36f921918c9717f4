import csv
import gzip
import io
import json
from collections import defaultdict
from itertools import pairwise
from pathlib import Path

import pandas as pd
import pytest
from hypothesis import example, given, settings
from hypothesis import strategies as st

from ocsviz import Fabric, TraceError, check, read_schedule, read_trace, schedule
from ocsviz.export import (
    Scenario,
    perfetto_json,
    read_scenario,
    scenario_json,
    schedule_csv,
    schedule_json,
    workload_csv,
)
from ocsviz.export.scenario import is_scenario
from ocsviz.traces.samples import read_sample
from tests.support import make_workload

FABRIC = Fabric([10, 20, 30], 8)
AWKWARD = [
    "=1+1",
    "'=x",
    "-2+3",
    "@a",
    "+1",
    "#1",
    "//x",
    "NA",
    "007",
    "1e3",
    'a"b',
    "a,b",
    "a;b",
    "x\n#y",
    "7 # z",
    "src",
]
names = st.sampled_from(AWKWARD) | st.text(st.characters(exclude_categories=["Cc", "Cs", "Cf"]), min_size=1).filter(
    str.strip
)


@pytest.mark.slow
@settings(max_examples=40)
@given(st.lists(st.tuples(names, names, names, st.floats(1e-9, 1e12)), min_size=1, max_size=5))
@example([(name, name, name, 1.024) for name in AWKWARD])
def test_what_we_export_we_read_back_unchanged(rows):
    workload = make_workload(rows)
    plan, as_text = schedule(workload, FABRIC, "sunflow-prt"), dict.fromkeys(["coflow", "src", "dst"], "str")
    back = read_trace(workload_csv(workload).encode()).to_frame()
    pd.testing.assert_frame_equal(back.astype(as_text), workload.to_frame(), check_exact=True)
    for write in (schedule_csv, schedule_json):
        back = read_schedule(write(plan).encode())
        pd.testing.assert_frame_equal(back.astype(as_text), plan.to_frame(), check_exact=True)
    assert read_scenario(scenario_json(Scenario.of(plan, 0)).encode()).schedule().fingerprint == plan.fingerprint


def test_no_name_runs_as_a_formula():
    workload = make_workload([(name, name, -1, 1) for name in AWKWARD])
    for text in (workload_csv(workload), schedule_csv(schedule(workload, FABRIC))):
        cells = [cell for row in csv.reader(io.StringIO(text)) for cell in row]
        assert {cell for cell in cells if cell.startswith(tuple("=+-@"))} == {"-1"}


def test_perfetto_has_a_process_per_core_and_a_thread_per_port():
    plan = schedule(read_sample("first-look"), FABRIC)
    events = json.loads(perfetto_json(plan))["traceEvents"]
    pids = [event["pid"] for event in events if event["name"] == "process_name"]
    tids = [event["tid"] for event in events if event["name"] == "thread_name"]
    assert (len(pids), len({0, *pids, *tids})) == (3, 4 + len(tids))
    slices = defaultdict(list)
    for event in (event for event in events if event["ph"] == "X"):
        slices[event["tid"]].append((event["ts"], event["ts"] + event["dur"]))
    assert sorted(slices) == tids
    assert max(end for own in slices.values() for _, end in own) == 1000 * plan.makespan
    assert sum(map(len, slices.values())) == 4 * plan.n_circuits
    assert all(a[1] <= b[0] for own in slices.values() for a, b in pairwise(sorted(own)))


@pytest.mark.parametrize(("keeps", "second_setup"), [(False, [("set-up", 13_000, 8_000)]), (True, [])])
def test_perfetto_shows_each_set_up_and_transfer_at_its_length(keeps, second_setup):
    plan = schedule(make_workload([("a", 0, 0, 10), ("b", 0, 0, 30)]), Fabric([2], 8, keeps))
    trace = json.loads(perfetto_json(plan, "the setting"))
    slices = {(event["cat"], event["ts"], event["dur"]) for event in trace["traceEvents"] if event["ph"] == "X"}
    last = ("transfer", 13_000 if keeps else 21_000, 15_000)
    assert slices == {("set-up", 0, 8_000), ("transfer", 8_000, 5_000), *second_setup, last}
    assert trace["metadata"] == {"setting": "the setting"}


def test_a_captioned_csv_is_still_a_plain_table():
    plan, caption = schedule(read_sample("first-look"), FABRIC), '=x.csv: N = 4; "rates" [1, 2], δ = 8'
    text = schedule_csv(plan, caption)
    pd.testing.assert_frame_equal(read_schedule(text.encode()), plan.to_frame(), check_exact=True)
    assert [row["setting"] for row in csv.DictReader(io.StringIO(text))] == [f"'{caption}"] + [""] * 20
    back = read_trace(workload_csv(plan.workload, caption).encode())
    assert back.fingerprint == plan.workload.fingerprint


@pytest.mark.parametrize("algorithm", ["rand-assign", "lp+reserve", "refine", "optimal"])
def test_a_scenario_reopens_to_the_identical_schedule(algorithm):
    plan = schedule(read_sample("mapreduce"), FABRIC, algorithm, 7, use_arrivals=True, effort=3, time_limit=0.05)
    data = scenario_json(Scenario.of(plan, 7)).encode("utf-16")
    back = read_scenario(gzip.compress(data)).schedule()
    assert is_scenario(data)
    assert (back.fingerprint, back.proof) == (plan.fingerprint, plan.proof)


def test_version_1_files_open():
    """These files stand for what users have saved, and never change."""
    folder = Path(__file__).with_name("saved")
    scenario = read_scenario(folder / "scenario-v1.json")
    for name in ("schedule-v1.json", "schedule-v1.csv"):
        frame = read_schedule(folder / name)
        pd.testing.assert_frame_equal(frame, scenario.schedule().to_frame(), check_exact=True)
        assert check(scenario.workload, scenario.fabric, frame, use_arrivals=True) == []


@pytest.mark.parametrize(
    ("damage", "message"),
    [
        (lambda content: content.update(version=3), "version 3.*Upgrade"),
        (lambda content: content.pop("fabric"), "has no 'fabric'"),
        (lambda content: content.update(algorithm="x"), "no algorithm 'x'"),
        (lambda content: content.update(workload=3), "damaged"),
        (lambda content: content["workload"].update(src=[0, 1, 9]), "src index"),
        (lambda content: content["workload"].update(src=[0, 1, 1.5]), "right kind of number"),
        (lambda content: content["circuits"].update(start=[0, 0, 0]), "do not fit"),
    ],
)
def test_a_damaged_scenario_is_refused(damage, message):
    content = json.loads(scenario_json(Scenario.of(schedule(read_sample("shared-port"), Fabric([1], 1), "refine"), 0)))
    damage(content)
    with pytest.raises(TraceError, match=message):
        read_scenario(json.dumps(content).encode())
