"""Conventions are found in any combination, and never in order to excuse a fault."""

import random
from dataclasses import replace

import numpy as np
import pytest

from ocsviz import Fabric, Recipe, check, generate, schedule
from ocsviz.analysis import explain_wait
from ocsviz.checking import Conventions, guess, judge
from ocsviz.traces import make_workload
from tests.checking.tables import EPOCH, by_hand, frame, kinds, workload_of

FABRIC = Fabric([10, 20, 30], 8)
PER_MS = {"ms": 1, "seconds": 0.001, "microseconds": 1000, "nanoseconds": 10**6}
PER_MB = {"MB": 1, "bytes": 10**6, "bytes, 1,048,576 to the MB": 2**20, "kB": 1000, "GB": 0.001, "bits": 8 * 10**6}


def example(seed=0, fabric=FABRIC, **options):
    return by_hand(np.random.default_rng(seed), fabric, scale=100, coflows=20, **options)


def rewritten(table, habits, columns="end"):
    """Write a table as someone with other conventions would."""
    table = table.copy()
    rates = np.array(FABRIC.rates)[table.core]
    transfer_start = table.end - table["size"] / rates
    if columns == "setup_start":
        table["setup_start"] = table.start
    if habits.start_is_transfer or columns == "setup_start":
        table["start"] = transfer_start
    if columns == "duration" or habits.end_is_duration:
        table["end"] -= transfer_start if habits.duration_is_transfer else table.start
    for name in {"setup_start", "start", "end"} & set(table):
        if habits.time_step:
            table[name] = (table[name] / habits.time_step).round() * habits.time_step
        table[name] *= PER_MS[habits.time_unit]
    if habits.size_step:
        table["size"] = (table["size"] / habits.size_step).round() * habits.size_step
    table["size"] *= PER_MB[habits.size_unit]
    table["core"] = np.argsort(habits.core_order or range(3))[table.core] + habits.first_core
    table[["src", "dst"]] += habits.port_offset
    table["coflow"] += habits.coflow_offset
    return table.drop(columns=["size"] if columns == "no size" else []).rename(
        columns={"end": "duration"} if columns == "duration" else {}
    )


def some_habits(seed):
    """Return a random combination of conventions, and which columns the table has."""
    draw = random.Random(seed).choice
    columns = draw(["end", "duration", "setup_start", "no size"])
    setup = draw(["inside", "before", "after"]) if columns != "setup_start" else "inside"
    sized = columns != "no size"
    habits = Conventions(
        first_core=draw([0, 1]),
        port_offset=draw([-1, 0, 1]),
        coflow_offset=draw([0, 1]),
        core_order=draw([(), (2, 1, 0), (1, 2, 0)]),
        time_unit=draw(list(PER_MS)),
        size_unit=draw(list(PER_MB)) if sized else "MB",
        end_is_duration=columns == "end" and draw([False, True]),
        start_is_transfer=setup == "before",
        duration_is_transfer=setup == "after" and columns == "duration",
        time_step=draw([0, 0, 0.01, 0.1]),
        keeps_circuits=draw([False, True]),
    )
    rounded = sized and habits.size_unit in ("MB", "GB", "bytes") and draw([False, True])
    return replace(habits, size_step=0.1 * rounded), columns


@pytest.mark.parametrize("seed", range(60))
def test_any_combination_is_found_and_gives_the_schedule_back(seed):
    habits, columns = some_habits(seed)
    workload, table = example(seed, replace(FABRIC, keeps_circuits=habits.keeps_circuits), ports=3)
    verdict = guess(workload, FABRIC, rewritten(table, habits, columns), use_arrivals=True)
    assert verdict.sentence == (f"Feasible if {habits}." if habits else "Feasible.")
    assert verdict.plan.core.tolist() == table.core.tolist()
    assert verdict.plan.start == pytest.approx(table.start, abs=habits.time_step + 1e-6)
    assert verdict.plan.end == pytest.approx(table.end, abs=habits.time_step + 1e-6)


@pytest.mark.parametrize("seed", range(30))
def test_real_faults_are_the_same_under_any_combination(seed):
    habits, columns = some_habits(seed)
    habits = replace(habits, keeps_circuits=False, time_step=0)
    workload, table = example(seed, forget_egress=True)
    table.loc[5, "start"] += 2
    table = table.drop(9).reset_index(drop=True)
    expected = [(each.kind, each.rows) for each in check(workload, FABRIC, table)]
    assert {"egress-overlap", "too-short", "missing-demand"} == {kind for kind, _ in expected}
    if habits.start_is_transfer or habits.duration_is_transfer:  # these have no way to write a short set-up
        table.loc[5, "start"] -= 2
        expected = [(each.kind, each.rows) for each in check(workload, FABRIC, table)]
    verdict = guess(workload, FABRIC, rewritten(table, habits, columns), use_arrivals=True)
    assert verdict.conventions == habits
    assert sorted(kinds(verdict.violations)) == sorted(kind for kind, _ in expected)
    assert {each.rows[-1] for each in verdict.violations if each.kind == "too-short"} <= {5}


def changed(table, row, **columns):
    return table.assign(**{name: table[name].mask(table.index == row, value) for name, value in columns.items()})


FAULTS = {
    "a core too high": lambda table: changed(table, 3, core=3),
    "a port too high": lambda table: changed(table, 3, src=4),
    "a size in bytes": lambda table: changed(table, 3, size=table["size"] * 1e6),
    "a set-up missing": lambda table: changed(table, 3, end=table.end - 8),
    "a little short": lambda table: changed(table, 3, end=table.end - 0.05),
    "sent twice": lambda table: table.reindex([*table.index, 3]).assign(core=[*table.core, (table.core[3] + 1) % 3]),
    "all half as long": lambda table: table.assign(start=table.start / 2, end=table.end / 2),
    "all a hundredth as long": lambda table: table.assign(start=table.start / 100, end=table.end / 100),
    "all at once": lambda table: table.assign(start=0.0, end=table.end - table.start),
    "all sizes halved": lambda table: table.assign(size=table["size"] / 2),
    "the fastest rate everywhere": lambda table: table.assign(end=table.start + 8 + table["size"] / 30),
    "no rows": lambda table: table[:0],
    "no times": lambda table: table.assign(start=np.nan),
}


@pytest.mark.parametrize("fault", FAULTS)
def test_a_fault_is_no_convention(fault):
    for seed in range(3):
        workload, table = example(seed)
        verdict = guess(workload, FABRIC, FAULTS[fault](table))
        assert (verdict.conventions, verdict.feasible) == (Conventions(), False)


@pytest.mark.parametrize("columns", ["end", "duration"])
@pytest.mark.parametrize("delta", [8, 0.001])
@pytest.mark.parametrize("unit", ["ms", "seconds"])
def test_a_forgotten_set_up_is_not_taken_for_transfer_starts(columns, delta, unit):
    workload, table = example(fabric=replace(FABRIC, delta=0))
    habits = Conventions(time_unit=unit)
    verdict = guess(workload, replace(FABRIC, delta=delta), rewritten(table, habits, columns), use_arrivals=True)
    assert (verdict.conventions, verdict.made_for) == (habits, None)
    assert kinds(verdict.violations) == ["too-short"] * len(table)


def test_whole_numbers_are_not_taken_for_rounding():
    table = frame([[m, 0, 0, 0, 40, 12 * m, 12 * m + 12] for m in range(5)])
    for broken in (changed(table, 2, end=35), changed(table, 2, start=23, end=35), changed(table, 2, size=39)):
        verdict = guess(workload_of(table), FABRIC, broken)
        assert (verdict.conventions, len(verdict.violations) > 0) == (Conventions(), True)


def test_rounding_excuses_no_overlap_and_no_shortening_throughout():
    workload, table = example()
    table = table.round({"start": 0, "end": 0})
    assert guess(workload, FABRIC, table).sentence == "Feasible if times are rounded to 1 ms."
    assert not guess(workload, FABRIC, table, tolerance=0.001).feasible
    lane = table[(table.core == 0) & (table.src == 0)].sort_values("start")
    verdict = guess(workload, FABRIC, changed(table, lane.index[1], start=lane.end.iloc[0] - 1))
    assert "ingress-overlap" in kinds(verdict.violations)

    floored = frame([[m, 0, 0, 0, 47, 12 * m, 12 * m + 12] for m in range(5)])
    assert kinds(guess(workload_of(floored), FABRIC, floored).violations) == ["too-short"] * 5


def test_six_significant_digits_count_as_rounding():
    workload, table = example(origin=20_000)
    printed = table.assign(**{name: [float(f"{time:g}") for time in table[name]] for name in ("start", "end")})
    assert guess(workload, FABRIC, printed).sentence == "Feasible if times are rounded to 0.1 ms."


def test_seconds_are_found_at_unix_times_and_in_padded_circuits():
    workload, table = example(origin=EPOCH)
    seconds = Conventions(time_unit="seconds")
    assert guess(workload, FABRIC, rewritten(table, seconds), use_arrivals=True).sentence == f"Feasible if {seconds}."
    workload, table = example()
    padded = table.assign(start=table.start * 1.3, end=table.end * 1.3)
    assert guess(workload, FABRIC, rewritten(padded, seconds)).sentence == "Feasible if times are seconds."


def test_the_sentence_lists_the_conventions():
    workload, table = example()
    verdict = guess(workload, FABRIC, rewritten(table, Conventions(first_core=1, time_unit="seconds")))
    assert verdict.sentence == "Feasible if cores count from 1 and times are seconds."


def test_what_is_feasible_as_written_keeps_the_defaults():
    table = frame([["a", 0, 0, 1, 40, 0, 12], ["b", 0, 0, 2, 40, 0, 10]])  # exact if cores count from 1
    assert guess(workload_of(table), FABRIC, table).sentence == "Feasible."


def test_a_schedule_a_thousand_times_too_slow_is_warned_of():
    workload, table = example()
    slow = rewritten(table, Conventions(time_unit="microseconds"))
    assert judge(workload, FABRIC, table).warning == ""
    assert judge(workload, FABRIC, slow).warning == "Its circuits last about 1,000 times as long as they need to."
    idle = frame([["a", 0, 0, 0, 20, 9990, 10_000]])
    assert judge(workload_of(idle), FABRIC, idle).warning.startswith("It takes about 1,000 times as long")


@pytest.mark.parametrize("jitter", [False, True])
def test_the_same_cut_with_or_without_jitter_is_recognised(jitter):
    recipe = Recipe(ports=8, coflows=20, jitter=not jitter)
    workload, other = (make_workload("facebook-like", replace(recipe, jitter=each)) for each in (not jitter, jitter))
    table = rewritten(schedule(other, FABRIC).to_frame(), Conventions(size_unit="bytes"))
    verdict = guess(workload, FABRIC, table, source=("facebook-like", recipe))
    assert (verdict.conventions, verdict.feasible) == (Conventions(size_unit="bytes", jitter=jitter), True)
    assert verdict.plan.workload.fingerprint == other.fingerprint


def test_a_flow_may_be_allowed_on_several_cores():
    table = frame([["a", 0, 0, k, 100 * (k + 1), 0, 18] for k in range(3)])
    workload = workload_of(table)
    assert kinds(check(workload, FABRIC, table)) == ["split-across-cores"]
    assert check(workload, FABRIC, table, allow_splits=True) == []
    for written in (table, table.drop(columns="size")):
        verdict = guess(workload, FABRIC, written)
        assert verdict.sentence == "Feasible if a flow may use several cores."
        assert (verdict.splits, verdict.plan.weighted_cct, verdict.plan.size.tolist()) == (True, 18, [100, 200, 300])


def test_a_setup_start_column_is_held_to_delta_and_to_the_transfer():
    table = frame([["a", 0, 0, 0, 40, 8, 12]]).assign(setup_start=0)
    workload = workload_of(table)
    assert check(workload, FABRIC, table) == []
    assert "sets up for 5 ms, but δ is 8 ms" in check(workload, FABRIC, table.assign(start=5))[0].message
    assert "sends for 2 ms, but 40 MB on core 0 take 4 ms" in check(workload, FABRIC, table.assign(start=10))[0].message


@pytest.mark.parametrize("other", [Fabric([10, 20, 30], 4), Fabric([10, 25, 30], 8), Fabric([5, 12.5, 40], 11)])
def test_the_fabric_that_a_table_was_timed_for_is_found(other):
    workload, table = example(fabric=other)
    for written in (table, table.round(3)):
        assert guess(workload, FABRIC, written).made_for == other
        assert judge(workload, other, written).made_for is None


@pytest.mark.slow
@pytest.mark.parametrize("name", ["paper", "sunflow-prt", "reserve", "wspt+tau-aware+solstice"])
@pytest.mark.parametrize("keep", [False, True])
def test_our_own_schedules_need_no_convention_but_their_fabrics(name, keep):
    workload = generate("facebook-like", coflows=30)
    plan = schedule(workload, replace(FABRIC, keeps_circuits=keep), name)
    verdict = guess(workload, FABRIC, plan)
    assert (verdict.feasible, verdict.made_for, verdict.warning) == (True, None, "")
    assert verdict.conventions == Conventions(keeps_circuits=bool((plan.setup == 0).any()))


@pytest.mark.filterwarnings("error")
@pytest.mark.parametrize("seed", range(40))
def test_nonsense_gets_a_verdict_and_its_waits_can_be_explained(seed):
    rng = np.random.default_rng(seed)
    fabric = Fabric([10, 20], rng.choice([0, 8]), keeps_circuits=seed % 3 == 0)
    workload, table = by_hand(rng, fabric, coflows=2, ports=2, most_pieces=2)
    table = table.astype(float)[: rng.integers(1, 20)]
    for name in rng.choice(table.columns, 3):
        table.loc[rng.random(len(table)) < rng.choice([0.2, 1]), name] = rng.choice([np.nan, np.inf, -1, 0, 2, 1e18])
    table = [table, table.drop(columns="size"), table.rename(columns={"end": "duration"}), table.assign(setup_start=0)]
    verdict = guess(workload, fabric, table[seed % 4], use_arrivals=True)
    assert verdict.feasible == (not [str(each) for each in verdict.violations])
    assert not (verdict.foreign if verdict.feasible else verdict.warning)
    assert verdict.made_for != verdict.plan.fabric
    assert sum(verdict.violations.count_by("kind", verdict.violations.select()).values()) == len(verdict.violations)
    for circuit in range(verdict.plan.n_circuits):
        assert explain_wait(verdict.plan, circuit).sentence().startswith("The circuit of")
