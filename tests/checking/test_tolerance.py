"""Both sides of the tolerance: no infeasible table passes, and no sound one fails for being rounded."""

from dataclasses import replace

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from ocsviz import ALGORITHMS, Fabric, Recipe, check, cut, generate, read_schedule, read_trace, schedule
from tests.checking.tables import EPOCH, by_hand, frame, kinds, workload_of
from tests.support import fabrics, shared, workloads

QUICK = sorted(ALGORITHMS.keys() - {"optimal", "refine"})


def judged(rows, fabric, sizes=None, **options):
    table = frame(rows)
    return check(workload_of(table, sizes), fabric, table, **options)


@pytest.mark.parametrize("delta", [0.002, 0.001, 0.0005, 1e-4, 1e-7])
@pytest.mark.parametrize("size", [40, 40 / 3])
def test_a_tiny_set_up_cannot_be_left_out(delta, size):
    rows = [[m, m, m, 0, size, 10 * m, 10 * m + size / 10] for m in range(4)]
    found = judged(rows, Fabric([10], delta))
    assert [(each.kind, each.rows) for each in found] == [("too-short", (m,)) for m in range(4)]
    assert all(each.message.endswith("It lacks its set-up.") for each in found)


def test_nor_can_it_be_left_out_of_one_circuit():
    rows = [[0, 0, 0, 0, 40, 0, 4.001], [1, 1, 1, 0, 40, 7, 11], [2, 2, 2, 0, 40, 0, 4.001]]
    assert [each.rows for each in judged(rows, Fabric([10], 0.001))] == [(1,)]


@pytest.mark.parametrize("first_arrival", [0, EPOCH])
@pytest.mark.parametrize("error", [9, 1, 0.01, 0.003])
def test_a_fault_at_unix_times_shows_as_it_does_near_zero(first_arrival, error):
    good = frame(
        [["z", 5, 5, 0, 10, first_arrival, first_arrival + 9]]
        + [[m, 0, m, 0, 10, EPOCH + 9 * m, EPOCH + 9 * m + 9] for m in range(2)]
    )
    workload = replace(workload_of(good), arrival=[first_arrival, EPOCH, EPOCH])

    def after(row, start, end):
        moved = good.assign(start=good.start - start * (good.index == row), end=good.end - end * (good.index == row))
        return kinds(check(workload, Fabric([10], 8), moved, use_arrivals=True))

    assert after(0, 0, 0) == []
    assert after(2, error, error) == ["ingress-overlap"]
    assert after(1, error, error) == ["before-arrival"]
    assert after(2, 0, error) == ["too-short"]


@pytest.mark.parametrize(
    ("start", "end", "count"), [(0, 0.0008, 2), (0, 0.0008, 100), (5, 5.001, 2), (EPOCH, EPOCH + 0.0008, 100)]
)
def test_mice_cannot_share_a_port_even_beside_elephants(start, end, count):
    mice = [[m, 0, m, 0, 0.008, start, end] for m in range(count)]
    elephants = [[-m, m, -m, 0, 100, 0, 10] for m in range(1, 201)]
    found = judged(mice + elephants, Fabric([10], 0))
    assert set(kinds(found)) == {"ingress-overlap"}
    assert {row for each in found for row in each.rows} == set(range(count))


@pytest.mark.parametrize("tolerance", [None, 0.001])
def test_two_flows_cannot_share_a_port_in_slices(tolerance):
    rows = [[m, 0, m, 0, 0.01, at / 1000, (at + 1) / 1000] for m in range(2) for at in range(500)]
    assert set(kinds(judged(rows, Fabric([10], 0), tolerance=tolerance))) == {"ingress-overlap"}


@pytest.mark.parametrize(("period", "length", "kind"), [(8.9996, 9, "ingress-overlap"), (8.9996, 8.9996, "too-short")])
def test_forgiven_errors_do_not_add_up_on_a_port(period, length, kind):
    rows = [[m, 0, m, 0, 10, m * period, m * period + length] for m in range(1000)]
    assert judged(rows[:2], Fabric([10], 8)) == []
    (found,) = judged(rows, Fabric([10], 8))
    assert (found.kind, found.rows) == (kind, tuple(range(1000)))
    assert f"have {999 * period + length:,.4f}".rstrip("0") + " ms, but need 9,000 ms" in found.message


def test_idle_time_before_a_stretch_does_not_pay_for_it():
    rows = [["first", 0, 99, 0, 10, 0, 500]] + [
        [m, 0, m, 0, 10, 500 + m * 8.9996, 500 + (m + 1) * 8.9996] for m in range(9)
    ]
    assert [each.rows for each in judged(rows, Fabric([10], 8))] == [tuple(range(1, 10))]


def test_a_circuit_of_no_length_cannot_hide_inside_another():
    rows = [["big", 0, 0, 0, 1 / 3, 0, 9], ["mouse", 0, 1, 0, 0.001, 4, 4]]
    assert kinds(judged(rows, Fabric([10], 0))) == ["ingress-overlap"]


@pytest.mark.parametrize("flows", [1, 2])
def test_forgiven_errors_do_not_add_up_over_a_flows_pieces(flows):
    def pieces(true_size):
        ends = np.arange(600 * flows + 1) * (1 + true_size)
        return frame([[at % flows, 0, at % flows, 0, true_size, *ends[at : at + 2]] for at in range(600 * flows)])

    workload, fabric = workload_of(pieces(1 / 3)), Fabric([1], 1)
    assert check(workload, fabric, pieces(1 / 3).round(3)) == []
    # The same sizes as in the rounded table, but now only 0.333 MB fit into each circuit.
    assert kinds(check(workload, fabric, pieces(0.333).round(3))) == ["missing-demand"] * flows
    assert kinds(check(workload, fabric, pieces(0.3332))) == ["missing-demand"] * flows


def test_empty_pieces_buy_no_forgiveness():
    rows = [["a", 0, 0, 0, 9.6, 0, 9]] + [["a", 0, 0, 0, 0, 10 * at, 10 * at + 9] for at in range(1, 1001)]
    assert kinds(judged(rows, Fabric([10], 8), sizes=[10])) == ["missing-demand"]


def test_a_flow_smaller_than_the_tolerance_still_needs_a_circuit():
    table = frame([["a", 0, 0, 0, 5, 0, 9], ["b", 1, 1, 0, 1e-6, 0, 9]])
    assert kinds(check(workload_of(table), Fabric([10], 8), table[:1], tolerance=0.001)) == ["missing-demand"]


@pytest.mark.parametrize("seed", range(40))
def test_a_sound_table_passes_rounded_and_fails_squeezed(seed):
    rng = np.random.default_rng(seed)
    delta, scale = rng.choice([0, 1e-4, 0.001, 0.0137, 8]), rng.choice([1e-3, 0.05, 1, 300])
    fabric = Fabric([0.3, 10], delta, keeps_circuits=delta > 0.001 and seed % 2)
    workload, table = by_hand(rng, fabric, scale=scale, most_pieces=1 + seed % 3, origin=EPOCH * (seed % 5 == 0))
    durations = table.assign(duration=table.end - table.start).drop(columns="end")
    for written in (table, table.round(3), table.round(5), durations.round(3), table.drop(columns="size").round(3)):
        assert check(workload, fabric, written.sample(frac=1, random_state=seed), use_arrivals=True) == []

    # Squeeze all times until the busiest port has 0.004 ms less than it needs. No one circuit need be much too short.
    origin = workload.arrival.min()
    busy = (table.end - table.start).groupby([table.core, table.src]).sum()
    if busy.max() > 0.02:
        factor = (busy.max() - 0.004 - 0.0005 * 60 * (origin > 0)) / (table.end.max() - origin)
        times = {name: origin + (table[name] - origin) * factor for name in ("start", "end")}
        assert check(workload, fabric, table.assign(**times)) != []


@settings(max_examples=100)
@given(st.lists(st.tuples(st.integers(-3, 4), st.integers(-3, 3)), min_size=1, max_size=12))
def test_a_port_passes_just_when_no_stretch_of_it_lacks_more_than_the_tolerance(errors):
    """The errors are in units of 0.0003 ms, so a stretch may lack three of them, and is compared pair by pair."""
    starts, ends = [], [1000]
    for gap, extra in errors:
        starts.append(ends[-1] + gap)
        ends.append(starts[-1] + 30_000 + extra)
    spans = list(zip(starts, ends[1:], strict=True))
    worst = max(30_000 * (j - i + 1) - (spans[j][1] - spans[i][0]) for j in range(len(spans)) for i in range(j + 1))
    rows = [[m, 0, m, 0, 10, start * 0.0003, end * 0.0003] for m, (start, end) in enumerate(spans)]
    assert bool(judged(rows, Fabric([10], 8))) == (worst > 3)


@pytest.mark.slow
@settings(max_examples=25)
@given(
    workloads(),
    fabrics(),
    st.sampled_from([1e-7, 1e-3, 1 / 3, 1e7]),
    st.sampled_from(["none", "all", "some"]),
    st.booleans(),
)
def test_our_own_schedules_pass_at_any_scale_and_at_unix_times(workload, fabric, scale, late, keep):
    shift = {"none": 0, "all": EPOCH, "some": EPOCH * (np.arange(workload.n_coflows) % 2)}[late]
    workload = replace(cut(workload, Recipe(size_scale=scale)), arrival=workload.arrival + shift)
    fabric = replace(fabric, keeps_circuits=keep)
    for name in QUICK:
        plan = schedule(workload, fabric, name, use_arrivals=True)
        for tolerance in (None, 0):
            assert check(workload, fabric, plan, tolerance=tolerance, allow_splits=name == "reserve-split") == [], name


@pytest.mark.slow
@pytest.mark.parametrize(("delta", "scale"), [(8, 1), (0.001, 1), (0, 0.001)])
def test_our_own_schedules_pass_rounded_to_three_decimals(delta, scale):
    workload, fabric = cut(generate("facebook-like", coflows=25), Recipe(size_scale=scale)), Fabric([1, 20, 30], delta)
    for name in QUICK:
        table = schedule(workload, fabric, name, use_arrivals=True).to_frame()
        splits = name == "reserve-split"
        assert check(workload, fabric, table.round(3), use_arrivals=True, allow_splits=splits) == [], name


@pytest.mark.parametrize(
    ("flows", "plan", "fabric", "kind", "rows"),
    [
        ("flows", "duration", Fabric([10, 20], 8), None, 0),
        ("flows", "setup_start", Fabric([10, 20], 8), None, 0),
        ("flows", "no_setup_plan", Fabric([10, 20], 0.001), "too-short", 3),
        ("epoch_flows", "epoch_plan", Fabric([10], 8), "ingress-overlap", 3),
        ("mice_flows", "mice_plan", Fabric([10], 0), "ingress-overlap", 100),
    ],
)
def test_the_shared_cases(flows, plan, fabric, kind, rows):
    workload, table = read_trace(shared(f"cases/schedules/{flows}.csv")), shared(f"cases/schedules/{plan}.csv")
    found = check(workload, fabric, read_schedule(table), use_arrivals=True)
    assert len({row for each in found if each.kind == kind or not kind for row in each.rows}) == rows
