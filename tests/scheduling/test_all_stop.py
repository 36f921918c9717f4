"""`bvn` and `solstice`: series of matchings, one coflow at a time on a core."""

from dataclasses import replace

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from ocsviz import Fabric, check, schedule
from ocsviz.model import TooLargeError
from ocsviz.scheduling import all_stop
from tests.support import fabrics, make_workload, workloads

both = pytest.mark.parametrize("algorithm", ["bvn", "solstice"])


def lone_coflow(matrix):
    return make_workload([("a", i, j, size) for (i, j), size in np.ndenumerate(matrix) if size > 0])


def rows(plan):
    return sorted(plan.to_frame()[["start", "src", "dst", "size", "end"]].itertuples(index=False, name=None))


@both
@settings(max_examples=60)
@given(workloads(), fabrics(), st.booleans(), st.booleans())
def test_a_core_runs_one_matching_of_one_coflow_at_a_time(algorithm, workload, fabric, arrivals, keep):
    fabric = replace(fabric, keeps_circuits=keep)
    plan = schedule(workload, fabric, algorithm, use_arrivals=arrivals)
    assert check(workload, fabric, plan, tolerance=1e-9) == []
    frame = plan.to_frame().assign(setup=plan.setup, release=plan.release[plan.coflow], rank=plan.rank[plan.coflow])
    for _, core in frame.groupby("core"):
        ended, rank = 0, 0
        for start, matching in core.groupby("start"):
            assert matching.coflow.nunique() == matching.setup.nunique() == 1
            assert keep or matching.setup.iloc[0] == pytest.approx(fabric.delta)
            assert start == pytest.approx(max(ended, matching.release.iloc[0]))
            assert matching["rank"].iloc[0] >= rank
            ended, rank = matching.end.max(), matching["rank"].iloc[0]


@both
@pytest.mark.parametrize("seed", range(12))
def test_without_set_up_a_lone_coflow_takes_its_busiest_ports_time(algorithm, seed):
    random = np.random.default_rng(seed)
    shape = random.integers(2, 14, 2)
    sizes = [random.random(shape), random.integers(1, 9, shape) / 10, 10.0 ** random.uniform(-9, 9, shape)][seed % 3]
    matrix = sizes * (random.random(shape) < 0.7)
    plan = schedule(lone_coflow(matrix), Fabric([4], 0), algorithm)
    assert plan.makespan == pytest.approx(max(matrix.sum(0).max(), matrix.sum(1).max()) / 4, rel=1e-10)
    assert np.bincount(plan.flow, plan.size) == pytest.approx(plan.workload.size, rel=1e-11, abs=0)


@pytest.mark.parametrize("seed", range(8))
def test_rounding_adds_no_matching(seed):
    whole = np.random.default_rng(seed).integers(0, 9, (9, 9))
    exact, rounded = (schedule(lone_coflow(whole / unit), Fabric([1 / unit], 1), "bvn") for unit in (1, 70))
    assert rounded.n_circuits == exact.n_circuits
    assert rounded.makespan == pytest.approx(exact.makespan)


def test_solstice_takes_the_large_cells_first():
    plan = schedule(lone_coflow(np.array([[1, 9], [9, 1]])), Fabric([1], 2), "solstice")
    assert rows(plan) == [(0, 0, 1, 9, 11), (0, 1, 0, 9, 11), (11, 0, 0, 1, 14), (11, 1, 1, 1, 14)]


def test_padding_goes_to_cells_with_data_first_and_makes_no_row():
    # ρ = 6. The cell (1, 1) is padded from 1 to 4, and the empty cell (1, 0) gets 2.
    plan = schedule(lone_coflow(np.array([[4, 2], [0, 1]])), Fabric([1], 2), "solstice")
    assert rows(plan) == [(0, 0, 0, 4, 6), (0, 1, 1, 1, 3), (6, 0, 1, 2, 10)]


@both
def test_a_core_that_keeps_circuits_pauses_only_if_one_changes(algorithm):
    flows = [("a", 0, 0, 1), ("b", 0, 0, 2), ("c", 0, 0, 3), ("c", 1, 1, 3)]
    plan = schedule(make_workload(flows), Fabric([1], 8, keeps_circuits=True), algorithm)
    assert plan.cct.tolist() == [9, 11, 22]


@both
@pytest.mark.parametrize("limit", ["MAX_CIRCUITS", "MAX_STEPS"])
def test_too_much_work_is_declined(algorithm, limit, monkeypatch):
    monkeypatch.setattr(all_stop, limit, 50)
    with pytest.raises(TooLargeError, match="fewer ports"):
        schedule(lone_coflow(np.random.default_rng(0).random((7, 7))), Fabric([1], 1), algorithm)
