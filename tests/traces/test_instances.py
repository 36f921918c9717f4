from dataclasses import replace

import numpy as np
import pandas as pd
import pytest

from ocsviz import Recipe, SettingError, TraceError, cut, generate
from ocsviz.traces import GENERATORS, MAPPINGS, opening_recipe
from ocsviz.traces.generators.lookalike import facebook_like
from ocsviz.traces.samples import read_sample, sample_paths
from ocsviz.traces.typed import typed_tables, workload_from_tables
from tests.support import make_workload


@pytest.fixture(scope="module")
def trace():
    return facebook_like(seed=1)


def shapes(workload):
    facts = {"mappers": ("src", "nunique"), "reducers": ("dst", "nunique"), "flows": ("size", "size")}
    return workload.to_frame().groupby("coflow").agg(**facts, total=("size", "sum"), largest=("size", "max"))


def test_the_lookalike_has_the_real_traces_shape(trace):
    table = shapes(trace)
    classes = table.groupby([table.flows > 50, table.largest >= 5]).total
    assert (classes.size() / len(table)).tolist() == pytest.approx([0.587, 0.171, 0.112, 0.129], abs=0.005)
    assert classes.sum().iloc[-1] / table.total.sum() > 0.97
    levels = table.quantile([0.25, 0.5, 0.75, 0.9])
    assert levels.mappers.tolist() == pytest.approx([1, 3, 15, 64], rel=0.4)
    assert levels.reducers.tolist() == pytest.approx([1, 1, 21, 73], rel=0.4)
    assert levels.total.tolist() == pytest.approx([3, 25, 244, 10_926], rel=0.6)


@pytest.mark.parametrize("name", GENERATORS)
def test_generators_are_seeded_and_of_the_size_asked(name):
    workload = generate(name, 12, 150, seed=3)
    assert (workload.n_ports, workload.n_coflows) == (12, 150)
    assert workload.fingerprint == generate(name, 12, 150, seed=3).fingerprint != generate(name, 12, 150, 4).fingerprint
    assert set(workload.weight) == set(range(1, 11))


def test_each_pattern_is_what_its_name_says():
    tables = {name: shapes(generate(name, 16, 40)) for name in ("incast", "broadcast", "permutation", "shuffle")}
    assert (tables["incast"].reducers == 1).all()
    assert (tables["broadcast"].mappers == 1).all()
    assert (tables["permutation"][["mappers", "reducers", "flows"]] == 16).all(axis=None)
    assert (tables["shuffle"].flows == tables["shuffle"].mappers * tables["shuffle"].reducers).all()
    assert (generate("hotspot").dst < 2).mean() > 0.6


@pytest.mark.parametrize("mapping", MAPPINGS)
def test_a_cut_is_seeded_and_a_larger_one_extends_it(trace, mapping):
    recipe = Recipe(16, 40, seed=2, mapping=mapping, jitter=True, weights="uniform")
    small, large = (cut(trace, replace(recipe, coflows=m)).to_frame() for m in (40, 80))
    assert (small.coflow.nunique(), max(large.src.max(), large.dst.max())) == (40, 15)
    pd.testing.assert_frame_equal(small, large[large.coflow.isin(small.coflow)].reset_index(drop=True))


def test_what_each_mapping_keeps(trace):
    before = shapes(trace)
    after = {name: shapes(cut(trace, Recipe(16, mapping=name))) for name in MAPPINGS}
    assert after["fold"].total.tolist() == pytest.approx(before.total.tolist())
    assert after["truncate"][["mappers", "reducers"]].equals(before[["mappers", "reducers"]].clip(upper=16))
    assert after["narrow"].equals(before[(before.mappers <= 16) & (before.reducers <= 16)])
    assert after["subset"].flows.sum() == pytest.approx(trace.n_flows * (16 / 150) ** 2, rel=0.3)


def test_subset_draws_the_same_racks_on_both_sides():
    frame = cut(make_workload([(rack, rack, rack, 1) for rack in range(30)]), Recipe(5)).to_frame()
    assert len(frame) == 5
    assert (frame.src == frame.dst).all()


def test_jitter_stays_within_five_percent_and_keeps_each_reducers_total(trace):
    jittered = cut(trace, Recipe(jitter=True))
    assert 0.04 < np.abs(jittered.size / trace.size - 1).max() <= 0.05 + 1e-12
    totals = [each.to_frame().groupby(["coflow", "dst"])["size"].sum() for each in (trace, jittered)]
    assert np.allclose(*totals, rtol=1e-12)


def test_too_few_coflows_are_said_and_none_is_an_error(trace):
    assert "fewer than the 250 asked for" in cut(trace, Recipe(16, 250)).notices[-1]
    with pytest.raises(SettingError, match="No flow is left"):
        cut(make_workload([("a", 0, 1, 1), ("a", 1, 0, 1)]), Recipe(1))


def test_normal_weights(trace):
    weight = cut(trace, Recipe(weights="normal", weight_spread=0.2)).weight
    assert (weight.mean(), weight.std()) == pytest.approx((1, 0.2), abs=0.03)
    assert cut(trace, Recipe(weights="normal", weight_spread=3)).weight.min() > 0


def test_a_small_trace_is_used_whole_and_a_large_one_cut(trace):
    for name in sample_paths():
        sample = read_sample(name)
        assert cut(sample, opening_recipe(sample)) is sample
        assert not sample.notices
    assert (opening_recipe(trace).ports, opening_recipe(trace).coflows) == (16, 100)


def test_typed_tables_read_back_and_name_their_faults():
    sample = read_sample("first-look")
    flows, coflows = typed_tables(sample)
    assert workload_from_tables(flows, coflows).fingerprint == sample.fingerprint
    flows.loc[len(flows)] = [None, None, None, None]
    flows.loc[len(flows)] = ["new", "0", "0", 5]
    assert workload_from_tables(flows, coflows).weight.tolist() == [4, 5, 3, 2, 1, 1]
    with pytest.raises(TraceError, match=r"Coflows, row 2.*weight"):
        workload_from_tables(flows, coflows.assign(weight=[1, 0, 1, 1, 1]))
    flows.loc[3, "size"] = -1
    with pytest.raises(TraceError, match=r"Flows, row 4.*negative"):
        workload_from_tables(flows, coflows)
