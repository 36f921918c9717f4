"""A common bug is never taken for a convention, and a rounded table never gains by its rounding."""

import math
from collections import defaultdict

import numpy as np
import pytest
from click.testing import CliRunner

from ocsviz import Fabric, InfeasibleError, check, generate, lower_bound, schedule
from ocsviz.checking import guess, judge
from ocsviz.cli import main
from tests.checking.tables import EPOCH, frame, kinds
from tests.support import make_workload, shared

FABRIC = Fabric([10, 20, 30], 8)


def some_workload(seed, origin=0):
    rng = np.random.default_rng(seed)
    cells = sorted({tuple(cell) for cell in rng.integers(4, size=(rng.integers(3, 40), 3)).tolist()})
    arrivals = dict.fromkeys(range(4), origin)
    return make_workload([(*cell, round(rng.uniform(1, 99), 1)) for cell in cells], arrivals=arrivals)


def in_turn(workload, fabric, lasts=None, carries=float):
    """Deal the flows onto the cores. `lasts(size, rate)` is what the scheduler takes a circuit to need."""
    free, rows = defaultdict(float), []
    for at, flow in enumerate(workload.to_frame().itertuples()):
        core, size = at % fabric.n_cores, carries(flow.size)
        start = max(flow.arrival, free["in", core, flow.src], free["out", core, flow.dst])
        end = start + (lasts(size, fabric.rates[core]) if lasts else fabric.delta + size / fabric.rates[core])
        free["in", core, flow.src] = free["out", core, flow.dst] = end
        rows.append([flow.coflow, flow.src, flow.dst, core, size, start, end])
    return frame(rows)


BUGS = {
    "floored": {"lasts": lambda size, rate: 8 + size // rate},
    "rounded one by one": {"lasts": lambda size, rate: 8 + round(size / rate)},
    "no length": {"lasts": lambda size, rate: 0},
    "no transfer": {"lasts": lambda size, rate: 8},
    "the fastest rate": {"lasts": lambda size, rate: 8 + size / 30},
    "whole sizes": {"carries": math.floor},
}


@pytest.mark.parametrize("origin", [0, EPOCH])
@pytest.mark.parametrize("bug", BUGS)
def test_a_bug_is_no_convention(bug, origin):
    for seed in range(12):
        workload = some_workload(seed, origin)
        table = in_turn(workload, FABRIC, **BUGS[bug])
        assert check(workload, FABRIC, table)
        assert not guess(workload, FABRIC, table, use_arrivals=True).feasible, seed


@pytest.mark.parametrize("decimals", [1, 2, 3])
def test_a_sound_table_of_any_size_may_be_rounded(decimals):
    for seed in range(12):
        workload = some_workload(seed)
        assert guess(workload, FABRIC, in_turn(workload, FABRIC).round(decimals)).feasible, seed


def test_the_convention_is_mentioned_beside_the_violations_and_a_tolerance_adopts_it():
    files = [str(shared(f"cases/schedules/floor_{name}.csv")) for name in ("flows", "plan")]
    line = ["check", *files, "--rates=10", "--guess"]
    result = CliRunner().invoke(main, line)
    assert (result.exit_code, result.stdout.count("too-short"), "size // rate" in result.stdout) == (1, 3, True)
    assert "reading" not in result.stderr
    forgiven = CliRunner().invoke(main, [*line, "--tolerance=1"])
    assert (forgiven.exit_code, f"Weighted CCT {8.9 + 9.9 + 10.9:g} ms" in forgiven.stdout) == (0, True)


def test_rounding_to_the_size_of_delta_is_not_taken_for_a_missing_set_up():
    workload, fabric = generate("ring-all-reduce", 8, 12), Fabric([10, 20, 30], 0.01)
    with_gaps = in_turn(workload, fabric).round(2)
    assert guess(workload, fabric, with_gaps).sentence == "Feasible if times are rounded to 0.01 ms."
    assert (
        "size // rate"
        in guess(workload, fabric, in_turn(workload, fabric, lambda size, rate: 0.01 + size // rate)).doubt
    )


def test_a_plug_in_that_floors_is_offered_no_excuse():
    with pytest.raises(InfeasibleError) as caught:
        schedule(some_workload(1), FABRIC, lambda *setting: in_turn(*setting, **BUGS["floored"]))
    assert (caught.value.hint, set(kinds(caught.value.violations))) == ("", {"too-short"})


def test_three_decimals_pass_and_are_scored_at_their_true_length():
    workload, fabric = make_workload([(m, m, m, 0.004) for m in range(5)]), Fabric([10], 0.01)
    rounded = in_turn(workload, fabric).round(3)  # 0.0104 ms each, written as 0.01
    plan = schedule(workload, fabric, lambda *_: rounded)
    assert plan.weighted_cct == pytest.approx(5 * 0.0104)
    assert plan.weighted_cct >= lower_bound(workload, fabric)


@pytest.mark.parametrize("keep", [False, True])
@pytest.mark.parametrize("name", ["paper", "sunflow-prt"])
def test_a_rounded_table_is_scored_as_an_exactly_feasible_one_close_to_the_original(name, keep):
    workload, fabric = generate("facebook-like", 6, 12), Fabric([10, 20, 30], 0.01, keep)
    original = schedule(workload, fabric, name)
    verdict = judge(workload, fabric, original.to_frame().round({"start": 3, "end": 3}))
    assert (verdict.feasible, check(workload, fabric, verdict.plan, tolerance=0)) == (True, [])
    assert verdict.plan.end == pytest.approx(original.end, abs=0.00051)


def test_errors_on_one_side_and_a_step_that_is_large_beside_a_circuit_are_each_doubted():
    workload, quick = make_workload([(m, 0, m, 40 + 1.37 * m) for m in range(30)]), Fabric([20], 2)
    cut_down = in_turn(workload, quick, lambda size, rate: 2 + math.floor(10 * size / rate) / 10).round(1)
    for table, words in ((cut_down, "errs both ways"), (in_turn(workload, quick).round(0), "much beside a typical")):
        verdict = guess(workload, quick, table)
        assert (verdict.feasible, words in verdict.doubt) == (False, True)
