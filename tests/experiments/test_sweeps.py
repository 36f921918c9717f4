import os
from contextlib import closing
from threading import Event

import pandas as pd
import psutil
import pytest

from ocsviz import Fabric, Recipe, SettingError, cut, generate, schedule
from ocsviz.analysis import METRICS
from ocsviz.experiments import sweep
from ocsviz.experiments.parameters import at_point, without_noise
from ocsviz.experiments.runner import Runner
from ocsviz.experiments.sweeps import sweep_caption, sweep_from
from ocsviz.request import Setting
from ocsviz.scheduling import ALGORITHMS, register
from tests.support import make_workload

FABRIC = Fabric([10, 20, 30], 8)
TRACE = generate("shuffle", 12, 40)


def experiment(seeds=3):
    return sweep(
        TRACE, FABRIC, {"delta": [8, 2], "cores": [1, 3]}, ["paper", "rand-assign"], seeds, recipe=Recipe(8, 20)
    )


def collect(planned, batches):
    return planned.table(row for batch in batches for row in batch)


def test_each_row_is_the_run_that_it_names():
    table = experiment().run(workers=1)
    assert len(table) == 2 * 2 * 2 * 3
    for row in table.itertuples():
        fabric = Fabric([60] if row.K == 1 else [10, 20, 30], row.delta)
        assert (
            row.weighted_cct
            == schedule(cut(TRACE, Recipe(8, 20, row.seed)), fabric, row.algorithm, row.seed).weighted_cct
        )


@pytest.mark.parametrize(
    ("point", "rates"),
    [
        ({"K": 5}, [6, 9, 12, 15, 18]),
        ({"imbalance": 1}, [20] * 3),
        ({"total_rate": 6}, [1, 2, 3]),
        ({"K": 2, "imbalance": 5}, [10, 50]),
        ({"K_capacity": 2}, [10, 20]),
        ({"K_capacity": 5}, [10, 20, 30, 30, 30]),
        ({"K_capacity": 4, "imbalance": 1}, [22.5] * 4),
    ],
)
def test_fabric_parameters(point, rates):
    assert at_point(Recipe(), FABRIC, point)[1].rates == pytest.approx(rates)


def test_workload_parameters():
    point = {"M": 5, "N": 4, "weight_spread": 0.5, "size_scale": 2}
    assert at_point(Recipe(), FABRIC, point) == (
        Recipe(4, 5, weights="normal", weight_spread=0.5, size_scale=2),
        FABRIC,
    )


@pytest.mark.parametrize(
    "vary",
    [
        {},
        {"colour": [1]},
        {"K": [2.5]},
        {"delta": []},
        {"delta": [-1]},
        {"imbalance": [0.5]},
        {"K": [1], "cores": [2]},
        {"K": [1], "K_capacity": [2]},
    ],
)
def test_a_senseless_sweep_is_refused_before_it_starts(vary):
    with pytest.raises(SettingError):
        sweep(TRACE, FABRIC, vary)


@pytest.mark.slow
def test_a_failed_run_is_reported_and_the_rest_kept():
    table = sweep("incast", FABRIC, {"M": [1, 50]}, ["paper", "optimal"], 1, recipe=Recipe(4)).run(workers=1)
    assert table.weighted_cct.notna().tolist() == [True, True, True, False]
    assert "at most 60 flows" in table.error.iloc[-1]


def test_cancelling_keeps_what_finished_and_resuming_completes_it():
    planned, stop, rows = experiment(), Event(), []
    for batch in planned.rows(stop=stop):
        rows += batch
        stop.set()
    assert len(rows) == 2
    rest = [row for batch in planned.rows(skip=[row["run"] for row in rows]) for row in batch]
    assert len(rest) == 22
    pd.testing.assert_frame_equal(planned.table(rest + rows), planned.run(), check_exact=True)


@pytest.mark.slow
def test_worker_processes_give_the_same_rows_even_if_one_dies():
    planned = experiment(seeds=8)
    with closing(planned.rows(workers=2, background=True)) as batches:
        first = next(batches)
        workers = [
            child for child in psutil.Process(os.getpid()).children() if "LokyProcess" in " ".join(child.cmdline())
        ]
        workers[0].kill()
        pd.testing.assert_frame_equal(collect(planned, [first, *batches]), planned.run(workers=1), check_exact=True)


def test_a_sweep_uses_arrivals_the_reading_and_kept_circuits():
    def cost(flows, fabric, *, arrivals=None, weights=None, **options):
        planned = sweep(make_workload(flows, weights, arrivals), fabric, {"delta": [2]}, ["paper"], 1, **options)
        return planned.run(workers=1).weighted_cct[0]

    one_pair, switch = [("a", 0, 0, 10), ("b", 0, 0, 10)], Fabric([1], 0)
    assert cost(one_pair, switch, arrivals={"b": 100}) == 12 + 24
    assert cost(one_pair, switch, arrivals={"b": 100}, use_arrivals=True) == 12 + 12
    assert cost(one_pair, Fabric([1], 0, keeps_circuits=True)) == 12 + 22
    # b takes the idle egress 1 under the pseudocode, and a's second flow must wait for it.
    blocking, weights = [("a", 0, 0, 2), ("a", 0, 1, 1), ("b", 1, 1, 98)], {"a": 10}
    assert cost(blocking, switch, weights=weights) == 10 * 103 + 100
    assert cost(blocking, switch, weights=weights, reading="fitted") == 10 * 7 + 107


def test_runs_that_differ_in_reading_or_kept_circuits_have_other_ids():
    ids = [
        set(sweep(TRACE, Fabric([1], 1, keeps), {"K": [1]}, ["paper"], 1, reading=reading).runs)
        for keeps in (False, True)
        for reading in ("pseudocode", "fitted")
    ]
    assert len(set.union(*ids)) == 4


def test_the_arrival_factor_sets_the_offered_load():
    trace = make_workload([("a", 0, 0, 10), ("b", 0, 0, 10)], arrivals={"b": 20})
    table = sweep(trace, Fabric([1], 0), {"arrival_scale": [0.25, 1]}, ["paper"], 1).run(workers=1)
    assert table.offered_load.tolist() == [20 / 5, 20 / 20]
    assert table.weighted_cct.tolist() == [10 + 15, 10 + 10]
    with pytest.raises(SettingError, match="no arrival times"):
        sweep(make_workload([("a", 0, 0, 1)]), FABRIC, {"arrival_scale": [1]})


@pytest.mark.parametrize(
    ("name", "meaning", "rates", "words"),
    [
        ("K", "splits a fixed total rate", "15 45", "K (same total rate)"),
        ("K_capacity", "adds capacity", "10 20", "K (adding capacity)"),
    ],
)
def test_results_say_which_k_was_varied(name, meaning, rates, words):
    setting = Setting("generator", "incast", Recipe(4, 3, 7, weights="equal"), reading="fitted")
    planned = sweep_from(setting, {name: [2]}, ["paper"], 2)
    row = planned.run(workers=1).iloc[0]
    assert (row.K_meaning, row.core_rates) == (meaning, rates)
    assert (row.seed, row.mapping, row.jitter, row.weights, row.reading) == (7, "none", False, "equal", "fitted")
    assert sweep_caption(setting, planned) == (
        f"incast (synthetic), varying {words}. Unless varied: N = 4, M = 3; K = 3, rates [10, 20, 30] MB/ms, "
        "δ = 8 ms; seeds 7 to 8, no port mapping, jitter off, weights all 1, fitted reading"
    )


def test_a_point_opens_with_tidy_rates_and_the_sweeps_number():
    assert at_point(Recipe(), FABRIC, {"K": 4})[1].rates != (7.5, 12.5, 17.5, 22.5)
    assert without_noise(at_point(Recipe(), FABRIC, {"K": 4})[1]).rates == (7.5, 12.5, 17.5, 22.5)
    planned = sweep(
        TRACE, FABRIC, {"K": range(1, 9), "imbalance": [1, 3, 7]}, ["paper", "reserve"], 1, recipe=Recipe(6)
    )
    for row in planned.run(workers=1).itertuples():
        task, name = planned.runs[row.run]
        plan = schedule(cut(TRACE, task.recipe), without_noise(task.fabric), name)
        assert plan.weighted_cct == pytest.approx(row.weighted_cct, rel=1e-12)


def test_stopping_ends_a_search_that_is_under_way(monkeypatch):
    stop = Event()

    def endless(*_, progress, **__):
        stop.set()
        progress(0.5)
        raise AssertionError("The search went on.")

    monkeypatch.setattr(Setting, "schedule", endless)
    planned = sweep(TRACE, FABRIC, {"delta": [1, 2]}, ["refine"], 1)
    assert [row for batch in planned.rows(stop=stop, workers=1) for row in batch] == []


@pytest.mark.slow
def test_a_plug_in_is_scored_only_if_feasible_and_its_crash_costs_no_other_rows():
    def mine(workload, fabric):
        if fabric.delta == 1:
            os._exit(1)
        plan = schedule(workload, fabric, "reserve").to_frame()
        return plan.assign(start=0.0) if fabric.delta == 2 else plan

    table = sweep(TRACE, FABRIC, {"delta": [1, 2, 3]}, [mine, "reserve"], 1, recipe=Recipe(4, 5)).run(workers=1)
    own, ours = (table[table.algorithm == name] for name in ("mine", "reserve"))
    assert ours.weighted_cct.notna().all()
    assert own.weighted_cct.iloc[2] == ours.weighted_cct.iloc[2]
    assert own[list(METRICS)].iloc[:2].isna().all(axis=None)
    assert ["not feasible" in own.error.iloc[1], "crashed" in own.error.iloc[0]] == [True, True]


@pytest.mark.slow
def test_a_plug_in_that_always_crashes_is_given_up():
    table = sweep(TRACE, FABRIC, {"delta": range(5)}, [lambda *_: os._exit(1)], 1, recipe=Recipe(4, 5)).run(workers=1)
    assert table.error.str.startswith("Not run").tolist() == [False] * 3 + [True] * 2


def test_editing_a_plug_in_outdates_its_runs_only(tmp_path, monkeypatch):
    monkeypatch.setitem(ALGORITHMS, "mine", ALGORITHMS["paper"])  # so that it is taken out afterwards
    del ALGORITHMS["mine"]
    ids = []
    for body in ("pass", "return 1"):
        (tmp_path / "mine.py").write_text(f"def mine(workload, fabric): {body}")
        ids.append(list(sweep(TRACE, FABRIC, {"K": [1]}, ["paper", register(f"{tmp_path}/mine.py:mine")], 1).runs))
    assert [old == new for old, new in zip(*ids, strict=True)] == [True, False]


def test_a_run_that_ends_just_as_the_sweep_is_stopped_keeps_its_row():
    stop = Event()

    def mine(workload, fabric):
        plan = schedule(workload, fabric)
        stop.set()
        return plan

    (task,) = sweep("hotspot", Fabric([10], 1), {"delta": [1]}, [mine, "paper"], 1, recipe=Recipe(4, 3)).tasks
    assert [(row["algorithm"], row["error"]) for row in Runner.of_origin("hotspot", stop).rows(task)] == [("mine", "")]
