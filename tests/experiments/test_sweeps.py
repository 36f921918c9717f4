import os
from contextlib import closing
from threading import Event

import pandas as pd
import psutil
import pytest

from ocsviz import Fabric, Recipe, SettingError, cut, generate, schedule
from ocsviz.experiments import beside_the_paper, replication, summarise, sweep
from ocsviz.experiments.parameters import at_point
from ocsviz.experiments.replicate import EXPERIMENTS, shortfall
from ocsviz.experiments.summary import clear_differences
from ocsviz.scheduling import PAPER_ALGORITHMS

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
    [{}, {"colour": [1]}, {"K": [2.5]}, {"delta": []}, {"delta": [-1]}, {"imbalance": [0.5]}, {"K": [1], "cores": [2]}],
)
def test_a_senseless_sweep_is_refused_before_it_starts(vary):
    with pytest.raises(SettingError):
        sweep(TRACE, FABRIC, vary)


def test_a_failed_run_is_reported_and_the_rest_kept():
    table = sweep("incast", FABRIC, {"M": [1, 50]}, ["paper", "optimal"], 1).run(workers=1)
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


def test_worker_processes_give_the_same_rows_even_if_one_dies():
    planned = experiment(seeds=20)
    with closing(planned.rows(workers=2, background=True)) as batches:
        first = next(batches)
        workers = [
            child for child in psutil.Process(os.getpid()).children() if "LokyProcess" in " ".join(child.cmdline())
        ]
        workers[0].kill()
        pd.testing.assert_frame_equal(collect(planned, [first, *batches]), planned.run(workers=1), check_exact=True)


def test_dask_gives_the_same_rows_with_a_worker_killed_midway():
    distributed = pytest.importorskip("distributed")
    planned = experiment(seeds=100)
    local = {"host": "127.0.0.1", "dashboard_address": None, "scheduler_kwargs": {"dashboard_address": "127.0.0.1:0"}}
    with (
        distributed.LocalCluster(n_workers=2, threads_per_worker=1, **local) as cluster,
        cluster.get_client() as client,
    ):
        victim = psutil.Process(next(iter(client.run(os.getpid).values())))
        batches = planned.rows(dask=cluster.scheduler_address)
        first = next(batches)
        victim.kill()
        unfinished = client.run_on_scheduler(
            lambda dask_scheduler: sum(t.state != "memory" for t in dask_scheduler.tasks.values())
        )
        table = collect(planned, [first, *batches])
        left_behind = client.run_on_scheduler(
            lambda dask_scheduler: [n for n in dask_scheduler.worker_plugins if "ocsviz" in n]
        )
    assert unfinished > 0
    assert not left_behind
    pd.testing.assert_frame_equal(table, planned.run(workers=1), check_exact=True)


def test_the_summary_pairs_instances_and_gives_a_student_interval():
    rows = [
        (1, seed, name, cost)
        for seed, base in enumerate([10, 100, 1000])
        for name, cost in (("paper", base), ("reserve", base * (seed + 1) / 10))
    ]
    summary = summarise(pd.DataFrame(rows, columns=["delta", "seed", "algorithm", "cost"]), ["delta"], "cost", "paper")
    assert summary.iloc[1][["mean", "low", "high", "seeds"]].tolist() == pytest.approx(
        [0.2, -0.04841, 0.44841, 3], abs=1e-5
    )
    assert clear_differences(summary, "delta", "paper") == ["Reserve (ours) is clearly below Algorithm 1 everywhere."]


def test_the_replication_covers_all_seven_and_labels_its_workload():
    table = replication(generate("incast", 20, 120), "fold", seeds=1).run(workers=1)
    assert set(table.experiment) == set(EXPERIMENTS)
    assert len(table) == (1 + 6 * 6 + 6 * 5) * len(PAPER_ALGORITHMS)
    assert shortfall(table) == "Too few coflows were left for M = 150, 200, 250: those points have 120 to 120."
    first, costs = beside_the_paper(table).iloc[0], table.weighted_cct
    assert (first.workload, first.paper_low, first.ours_low) == ("not the Facebook trace", 1.64, costs[1] / costs[0])
    lookalike = replication("facebook-like", tau="flows").tasks[0]
    assert (lookalike.labels["workload"], lookalike.algorithms[0]) == ("synthetic look-alike", "wspt+per-flow+greedy")
