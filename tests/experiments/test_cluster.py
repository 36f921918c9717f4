import os
from threading import Event

import pandas as pd
import psutil
import pytest

import ocsviz
from ocsviz import Fabric, Order, Recipe, SettingError, generate
from ocsviz.experiments import sweep

distributed = pytest.importorskip("distributed")
pytestmark = pytest.mark.slow

TRACE = generate("shuffle", 8, 20)
LOOPBACK = {"host": "127.0.0.1", "dashboard_address": None, "scheduler_kwargs": {"dashboard_address": "127.0.0.1:0"}}


def experiment(algorithms=("paper",), seeds=2):
    return sweep(TRACE, Fabric([10, 20], 8), {"delta": [2, 8]}, algorithms, seeds, recipe=Recipe(6, 10))


@pytest.fixture
def small_cluster():
    """A scheduler without workers, in this process."""
    with distributed.LocalCluster(
        n_workers=0, threads_per_worker=1, processes=False, protocol="tcp", **LOOPBACK
    ) as cluster:
        yield cluster


def test_dask_outlives_a_killed_worker_and_refuses_one_of_another_version():
    planned = experiment(seeds=60)
    with (
        distributed.LocalCluster(n_workers=2, threads_per_worker=1, **LOOPBACK) as cluster,
        cluster.get_client() as client,
    ):
        victim = psutil.Process(next(iter(client.run(os.getpid).values())))
        batches = planned.rows(dask=cluster.scheduler_address)
        first = next(batches)
        victim.kill()
        unfinished = client.run_on_scheduler(
            lambda dask_scheduler: sum(t.state != "memory" for t in dask_scheduler.tasks.values())
        )
        table = planned.table(row for batch in [first, *batches] for row in batch)
        left_behind = client.run_on_scheduler(
            lambda dask_scheduler: [n for n in dask_scheduler.worker_plugins if "ocsviz" in n]
        )
        client.run(lambda: setattr(__import__("ocsviz"), "__version__", "0.0.7"))
        with pytest.raises(SettingError, match=r"worker at tcp://\S+ has ocsviz 0\.0\.7"):
            experiment().run(dask=cluster.scheduler_address)
    assert unfinished > 0
    assert not left_behind
    pd.testing.assert_frame_equal(table, planned.run(workers=1), check_exact=True)


def test_a_plug_in_travels_to_the_workers(small_cluster):
    def in_file_order(workload, fabric):
        return Order(list(workload.coflow_labels))

    small_cluster.scale(1)
    table = experiment([in_file_order, "fifo+tau-aware+greedy"]).run(dask=small_cluster.scheduler_address)
    assert len(table) == 8
    assert table.weighted_cct[::2].tolist() == table.weighted_cct[1::2].tolist()


def test_no_worker_is_one_message(small_cluster, monkeypatch):
    monkeypatch.setenv("OCSVIZ_DASK_WAIT", "0")
    with pytest.raises(SettingError, match="has had no worker"):
        experiment().run(dask=small_cluster.scheduler_address)


def test_a_worker_that_turns_out_to_have_another_version_gives_no_rows(small_cluster, monkeypatch):
    small_cluster.scale(1)
    batches = experiment(seeds=100).rows(dask=small_cluster.scheduler_address)
    next(batches)
    monkeypatch.setattr(ocsviz, "__version__", "0.0.7")
    with pytest.raises(SettingError, match=r"joined late has ocsviz 0\.0\.7"):
        list(batches)


def test_a_lost_scheduler_is_one_message_and_no_failed_rows(small_cluster):
    small_cluster.scale(1)
    batches = experiment(seeds=200).rows(dask=small_cluster.scheduler_address)
    rows = next(batches)
    small_cluster.close()
    with pytest.raises(SettingError, match="Lost the Dask scheduler"):
        for batch in batches:
            rows += batch
    assert not any(row["error"] for row in rows)


def test_results_that_are_lost_with_the_last_worker_end_in_a_message(small_cluster, monkeypatch):
    monkeypatch.setattr("ocsviz.experiments.cluster._FETCH_SECONDS", 0.2)
    monkeypatch.setenv("OCSVIZ_DASK_WAIT", "1")
    small_cluster.scale(1)
    small_cluster.wait_for_workers(1)
    batches = experiment(seeds=3).rows(dask=small_cluster.scheduler_address)
    assert not next(batches)[0]["error"]
    scheduler = small_cluster.scheduler
    while any(task.state != "memory" for task in list(scheduler.tasks.values())):
        Event().wait(0.01)
    Event().wait(0.2)  # in which the client hears of them all
    small_cluster.sync(scheduler.remove_worker, next(iter(scheduler.workers)), stimulus_id="killed")
    with pytest.raises(SettingError, match="has had no worker"):
        list(batches)
