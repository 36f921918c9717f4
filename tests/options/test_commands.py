"""Every option reaches every command, and every format that it writes."""

import json
from pathlib import Path

import pandas as pd
import pytest

from tests.options import results, schedulers
from tests.options.case import ALL_ON, CUT_FLAGS, FLAGS, SHOWN
from tests.options.results import as_shown, left_out_of, number, run, rushed_circuits, same, table

pytestmark = pytest.mark.slow


def ask(command, *more, status=0):
    return run(command, "trace.csv", *more, *FLAGS, status=status)


def check(circuits, *more, status):
    circuits.to_csv("circuits.csv", index=False)
    return ask("check", "circuits.csv", *more, status=status)


@pytest.mark.parametrize(
    ("format", "assert_right"),
    [
        ("csv", results.assert_csv),
        ("json", results.assert_json),
        ("perfetto", results.assert_perfetto),
        ("scenario", results.assert_scenario),
    ],
)
def test_schedule_writes_and_says_the_figure(format, assert_right):
    result = ask("schedule", "--algorithm", SHOWN, "--format", format, "--setting-column")
    assert_right(result.stdout)
    assert (number(result.stderr, "weighted CCT"), left_out_of(result.stderr)) == (as_shown(ALL_ON.cost()), [])


def test_schedule_writes_an_html_file_whose_sliders_keep_the_options():
    assert left_out_of(results.assert_page(ask("schedule", "--algorithm", SHOWN, "--format", "html").stdout)) == []


def test_compare_gives_the_costs_the_bound_and_the_packet_reference():
    rows = table(ask("compare", "--format", "csv").stdout)
    results.assert_comparison(rows)
    assert left_out_of(rows.setting[0]) == []


def test_compare_has_them_in_latex():
    results.assert_latex(ask("compare", "--format", "latex").stdout)


def test_compare_has_them_in_its_report():
    results.assert_report(ask("compare", "--format", "html").stdout)


def test_check_accepts_kept_circuits_and_counts_from_the_arrivals():
    assert number(check(ALL_ON.plan().to_frame(), status=0).stdout, "Weighted CCT") == as_shown(ALL_ON.cost())


def test_check_refuses_a_start_before_an_arrival():
    early = ALL_ON.but(use_arrivals=False).plan().to_frame()
    assert "arriv" in check(early, status=1).stdout


def test_check_repairs_for_this_setting():
    circuits = rushed_circuits()
    check(circuits, "--repair", "fixed.csv", status=1)
    assert ALL_ON.cost_as_written(table(Path("fixed.csv").read_text())) == same(ALL_ON.cost_in_turn(circuits))


def test_each_row_of_a_sweep_has_its_own_seeds_figure():
    result = ask("sweep", "--vary", "delta=2500us,6", "--algorithms", f"paper,{SHOWN}", "--seeds=2", "--workers=1")
    results.assert_sweep(table(result.stdout))
    assert set(left_out_of(result.stderr.replace("seeds 3 to 4", "seed 3"))) <= {"δ = 2.5 ms"}  # which is varied


def test_sensitivity_gives_the_curve_and_the_effects():
    answer = json.loads(ask("sensitivity", "--algorithm", SHOWN, "--seeds", "2", "--format", "json").stdout)
    results.assert_curve(pd.DataFrame(answer["curve"]), seeds=2)
    results.assert_effects(pd.DataFrame(answer["effects"]), seeds=2)
    assert left_out_of(answer["setting"]) == []


@pytest.mark.parametrize(("target", "value", "limit"), results.TARGETS)
def test_solve_finds_where_the_target_is_missed(target, value, limit):
    flag = f"--{target.replace('_', '-')}"
    answer = json.loads(ask("solve", flag, value, "--algorithm", SHOWN, "--seeds", "1", "--format", "json").stdout)
    results.assert_limit(answer["holds_at"], answer["fails_at"], limit)
    assert left_out_of(answer["setting"]) == []


def test_inspect_lists_the_flows_as_they_are_cut():
    flows = table(run("inspect", "trace.csv", *CUT_FLAGS, "--format", "csv").stdout)
    pd.testing.assert_frame_equal(flows, ALL_ON.workload.to_frame(), check_dtype=False, rtol=1e-9)


@pytest.mark.parametrize(("plugin", "cost"), schedulers.PLUGINS)
def test_a_plugin_in_a_file_is_scheduled_compared_and_swept_in_this_setting(plugin, cost):
    spec = f"{schedulers.__file__}:{plugin.__name__}"
    swept = ask("sweep", "--algorithms", spec, "--vary", "delta=2.5", "--seeds=1", "--workers=1")
    found = {
        "schedule": json.loads(ask("schedule", "--algorithm", spec, "--format=json").stdout)["weighted_cct"],
        "compare": table(ask("compare", "--algorithms", spec, "--no-bound", "--format=csv").stdout).weighted_cct.item(),
        "sweep": table(swept.stdout).weighted_cct.item(),
    }
    assert found == same(dict.fromkeys(found, cost(ALL_ON)))
