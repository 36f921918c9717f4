import tracemalloc
from dataclasses import replace
from itertools import product

import numpy as np
import pandas as pd
import pytest

from ocsviz import Fabric, Recipe, SettingError, TraceError, cut, generate
from ocsviz.traces import GENERATORS, LOOKALIKE, MAPPINGS, PAPER_RECIPE, instances, offered_load, opening_recipe
from ocsviz.traces.generators.lookalike import facebook_like, outline
from ocsviz.traces.samples import read_sample, sample_paths
from ocsviz.traces.typed import coflow_table, flow_table, workload_from_tables
from tests.support import make_workload


@pytest.fixture(scope="module")
def trace():
    return facebook_like(seed=1)


def shapes(workload):
    facts = {"mappers": ("src", "nunique"), "reducers": ("dst", "nunique"), "flows": ("size", "size")}
    return workload.to_frame().groupby("coflow").agg(**facts, total=("size", "sum"), largest=("size", "max"))


def expanded(sketch):
    """Return the whole trace that an outline stands for, by joining each coflow's mappers with its reducers."""
    frame = pd.DataFrame({name: getattr(sketch, name) for name in ("coflow", "src", "dst", "size")})
    mappers, reducers = frame[["coflow", "src"]], frame[["coflow", "dst", "size"]]
    flows = mappers.drop_duplicates().merge(reducers.drop_duplicates()).sort_values(["coflow", "src", "dst"])
    return replace(sketch, **{name: flows[name].to_numpy() for name in flows})


@pytest.fixture(scope="module")
def whole():
    return expanded(outline(seed=1))


@pytest.mark.parametrize("mapping", MAPPINGS)
def test_the_lookalike_is_exactly_a_cut_of_the_whole_trace(whole, mapping):
    sizes = [(2, 3), (16, 60), (149, 20), (150, 20)]
    choices = [{}, {"jitter": True, "weights": "normal", "size_scale": 0.3, "arrival_scale": 0.7}]
    for (ports, coflows), chosen in product(sizes, choices):
        recipe = Recipe(ports, coflows, seed=1, mapping=mapping, **chosen)
        assert instances.make_workload(LOOKALIKE, recipe).fingerprint == cut(whole, recipe).fingerprint, recipe


@pytest.mark.parametrize(("ports", "coflows", "length"), [(16, 200, 1052), (200, 30, 526)])
def test_a_longer_or_wider_lookalike_is_such_a_cut_too(ports, coflows, length):
    recipe = replace(PAPER_RECIPE, ports=ports, coflows=coflows)
    wanted = cut(expanded(outline(length, racks=ports)), recipe)
    assert instances.make_workload(LOOKALIKE, recipe).fingerprint == wanted.fingerprint


@pytest.mark.slow
@pytest.mark.parametrize("mapping", ["subset", "fold"])
def test_a_thousand_coflows_take_memory_for_the_kept_flows_only(mapping):
    recipe = replace(PAPER_RECIPE, coflows=1000, mapping=mapping)
    tracemalloc.start()
    try:
        workload = instances.make_workload(LOOKALIKE, recipe)
        _, peak = tracemalloc.get_traced_memory()
    finally:
        tracemalloc.stop()
    assert workload.n_flows > 40_000
    assert peak < 30e6  # cutting the whole trace takes 600 MB for subset, and 100 MB for fold


@pytest.mark.parametrize("mapping", MAPPINGS)
def test_the_expected_flows_follow_the_mapping(mapping):
    for ports in (8, 40):
        recipe = Recipe(ports, 300, seed=1, mapping=mapping)
        made = instances.make_workload(LOOKALIKE, recipe)
        assert instances.expected_flows(LOOKALIKE, recipe) == pytest.approx(made.n_flows, rel=0.35)


def test_too_long_a_lookalike_is_refused_however_few_its_ports():
    recipe = Recipe(2, 9000)
    assert instances.expected_flows(LOOKALIKE, recipe) > 10_000_000
    with pytest.raises(TraceError, match=r"look-alike trace.*past the limit"):
        instances.make_workload(LOOKALIKE, recipe)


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
    flows, coflows = flow_table(sample), coflow_table(sample)
    assert workload_from_tables(flows, coflows, sample).fingerprint == sample.fingerprint
    flows.loc[len(flows)] = [None, None, None, None]
    flows.loc[len(flows)] = ["new", "0", "0", 5]
    assert workload_from_tables(flows, coflows, sample).weight.tolist() == [4, 5, 3, 2, 1, 1]
    with pytest.raises(TraceError, match=r"Coflows, row 2.*weight"):
        workload_from_tables(flows, coflows.assign(weight=[1, 0, 1, 1, 1]), sample)
    flows.loc[3, "size"] = -1
    with pytest.raises(TraceError, match=r"Flows, row 4.*negative"):
        workload_from_tables(flows, coflows, sample)


def test_an_edit_keeps_idle_ports():
    workload = replace(make_workload([("a", 0, 0, 1)]), src_labels=(0, 1, 2), dst_labels=(0, 1, 2))
    edited = workload_from_tables(flow_table(workload), coflow_table(workload), workload)
    assert edited.fingerprint == workload.fingerprint


def test_the_offered_load_follows_the_arrival_scale():
    flows = [("a", 0, 0, 1000), ("a", 1, 0, 500), ("b", 1, 0, 1500), ("b", 1, 1, 100)]
    trace, fabric = make_workload(flows, arrivals={"a": 20, "b": 120}), Fabric([10, 20, 30], 8)
    assert offered_load(trace, fabric) == 0.5  # egress 0 takes 3,000 MB of the 60 × 100 that it could
    assert offered_load(cut(trace, Recipe(arrival_scale=0.25)), fabric) == 2
    assert offered_load(cut(trace, Recipe(arrival_scale=0)), fabric) is None


def test_a_recipe_is_written_as_saved_sweeps_know_it():
    text = "Recipe(ports=None, coflows=None, seed=0, mapping='subset', jitter=False, weights='keep', "
    assert repr(Recipe()) == text + "weight_spread=0.3, size_scale=1.0)"
    assert repr(Recipe(arrival_scale=2)) == text + "weight_spread=0.3, size_scale=1.0, arrival_scale=2.0)"


def test_a_ring_all_reduce_is_one_cycle_of_equal_flows_at_a_steady_beat():
    workload = generate("ring-all-reduce", coflows=60)
    beats = {}
    for _, flows in workload.to_frame().groupby("coflow"):
        following, port, seen = dict(zip(flows.src, flows.dst, strict=True)), flows.src.iloc[0], set()
        while port not in seen:
            seen.add(port)
            port = following[port]
        assert (len(seen), flows["size"].nunique()) == (len(flows), 1)
        assert (flows["size"].iloc[0] * len(flows) / (2 * len(flows) - 2)).is_integer()
        beats.setdefault(tuple(following.items()), []).append(flows.arrival.iloc[0])
    assert [len(set(np.diff(times))) for times in beats.values()] == [1] * 4


def test_experts_get_skewed_tokens_and_send_them_back():
    workload = generate("moe-all-to-all", ports=8, coflows=2)
    demand = np.zeros((2, 8, 8))
    demand[workload.coflow, workload.src, workload.dst] = workload.size
    assert (demand[1] == demand[0].T).all()
    assert ((demand[0] > 0) == ~np.eye(8, dtype=bool)).all()
    assert demand[0].sum(axis=0).max() / demand[0].sum(axis=0).min() == pytest.approx(8, rel=0.1)
    assert workload.arrival[1] > 0
