"""Every option reaches every function of the library, and every way to write a setting down."""

import json
import shlex
from dataclasses import replace
from pathlib import Path

import pytest

import ocsviz
from ocsviz.analysis import walkthrough
from ocsviz.experiments import sweep, sweep_from
from ocsviz.request import Setting, command_line, from_query, python_lines, short_query, to_query
from tests.options import results, schedulers
from tests.options.case import ALL_ON, CSV, LINK, PACKETS, RECIPE, SHOWN
from tests.options.results import left_out_of, run, rushed_circuits, same, table

pytestmark = pytest.mark.slow

TRACE = ocsviz.read_trace(CSV.encode(), assume="size=GB")
WORKLOAD = ocsviz.cut(TRACE, RECIPE)
FABRIC = ocsviz.Fabric(["200Gbps", "400Gbps"], "2500us", keeps_circuits=True)
OPTIONS = {"use_arrivals": True, "reading": "fitted"}
SETTING = Setting("file", "trace.csv", RECIPE, FABRIC, SHOWN, True, TRACE, "fitted", {"assume": "size=GB"})


def test_schedule_gives_each_algorithms_cost():
    costs = {name: ocsviz.schedule(WORKLOAD, FABRIC, name, 3, **OPTIONS).weighted_cct for name in ALL_ON.costs()}
    assert costs == same(ALL_ON.costs())


def test_compare_gives_the_costs_the_bound_and_the_packet_reference():
    results.assert_comparison(ocsviz.compare(WORKLOAD, FABRIC, seed=3, **OPTIONS))


def test_retime_waits_for_arrivals_and_keeps_circuits():
    circuits = rushed_circuits()
    plan = ocsviz.retime(WORKLOAD, FABRIC, circuits, use_arrivals=True)
    assert plan.weighted_cct == same(ALL_ON.cost_in_turn(circuits))


def test_check_allows_kept_circuits_and_refuses_early_starts():
    sound, early = ALL_ON.plan().to_frame(), ALL_ON.but(use_arrivals=False).plan().to_frame()
    assert not ocsviz.check(WORKLOAD, FABRIC, sound, use_arrivals=True)
    assert ocsviz.check(WORKLOAD, replace(FABRIC, keeps_circuits=False), sound, use_arrivals=True)
    assert ocsviz.check(WORKLOAD, FABRIC, early, use_arrivals=True)
    assert not ocsviz.check(WORKLOAD, FABRIC, early)


def test_the_walkthrough_is_of_algorithm_1_in_this_setting():
    assert walkthrough(WORKLOAD, FABRIC, **OPTIONS).plan.weighted_cct == same(ALL_ON.cost("paper"))


def test_an_html_page_has_the_figures_where_it_opens_and_where_its_sliders_go():
    caption = results.assert_page(ocsviz.html_page(WORKLOAD, FABRIC, SHOWN, 3, **OPTIONS))
    cut_beforehand = ["fold mapping", "jitter on", "weights uniform", "sizes × 0.5", "arrival times × 2"]
    assert left_out_of(caption) == cut_beforehand


def test_each_row_of_a_sweep_has_its_own_seeds_figure():
    vary, names = {"delta": "2500us, 6"}, ["paper", SHOWN]
    results.assert_sweep(sweep(TRACE, FABRIC, vary, names, 2, recipe=RECIPE, **OPTIONS).run(workers=1))
    results.assert_sweep(sweep_from(SETTING, vary, names, 2).run(workers=1))


@pytest.mark.parametrize(
    ("parameter", "value", "case"),
    [
        ("K_capacity", 3, ALL_ON.but(rates=(25, 50, 50))),
        ("total_rate", 150, ALL_ON.but(rates=(50, 100))),
        ("N", 4, ALL_ON.cut_with(ports=4)),
        ("M", 4, ALL_ON.cut_with(coflows=4)),
        ("arrival_scale", 3, ALL_ON.cut_with(arrival_scale=3)),
    ],
)
def test_a_sweep_changes_nothing_but_what_it_varies(parameter, value, case):
    rows = sweep_from(SETTING, {parameter: [value]}, [SHOWN], 1).run(workers=1)
    assert list(rows.weighted_cct) == same([case.cost()])


def test_sensitivity_gives_the_curve_and_the_effects():
    answer = ocsviz.sensitivity(TRACE, FABRIC, SHOWN, seeds=2, recipe=RECIPE, **OPTIONS)
    results.assert_curve(answer.curve.lines, seeds=2)
    results.assert_effects(answer.effects, seeds=2)


@pytest.mark.parametrize(("target", "value", "limit"), results.TARGETS)
def test_solve_sets_the_right_figures_against_each_other(target, value, limit):
    answer = ocsviz.solve(TRACE, FABRIC, **{target: value}, algorithm=SHOWN, seeds=1, recipe=RECIPE, **OPTIONS)
    results.assert_limit(answer.holds_at, answer.fails_at, limit)
    for delta in (answer.holds_at, answer.fails_at):
        there, lines = ALL_ON.but(delta=delta), answer.curve.lines
        assert list(lines["mean"][lines.value == delta]) == same([there.cost(), limit(there)])


@pytest.mark.parametrize(("plugin", "cost"), schedulers.PLUGINS)
def test_a_plugin_is_scheduled_compared_swept_and_varied_in_this_setting(plugin, cost):
    lines = ocsviz.sensitivity(TRACE, FABRIC, plugin, seeds=1, against="cores", recipe=RECIPE, **OPTIONS).curve.lines
    swept = sweep(TRACE, FABRIC, {"delta": [2.5]}, [plugin], 1, recipe=RECIPE, **OPTIONS).run(workers=1)
    found = {
        "schedule": ocsviz.schedule(WORKLOAD, FABRIC, plugin, 3, **OPTIONS).weighted_cct,
        "compare": ocsviz.compare(WORKLOAD, FABRIC, [plugin], 3, bound=False, **OPTIONS).weighted_cct.item(),
        "sweep": swept.weighted_cct.item(),
        "sensitivity": lines["mean"][(lines.value == 2) & (lines.algorithm == plugin.__name__)].item(),
    }
    assert found == same(dict.fromkeys(found, cost(ALL_ON)))


def test_a_plugins_html_page_runs_it_in_this_setting_at_each_position():
    assert "fitted reading" in results.assert_page(
        ocsviz.html_page(WORKLOAD, FABRIC, schedulers.rotated, 3, **OPTIONS), schedulers.cost_of_rotated
    )


def test_find_bug_runs_a_plugin_with_its_options():
    spec = f"{schedulers.__file__}:fails_with_all_on"
    bug = ocsviz.find_bug(spec, 5, 3, keeps_circuits=True, patience=120, **OPTIONS)
    assert "every option arrived" in str(bug.error)
    assert (bug.fabric.keeps_circuits, bug.use_arrivals, bug.reading) == (True, True, "fitted")


def test_a_setting_schedules_with_every_option_and_names_each():
    assert SETTING.schedule().weighted_cct == same(ALL_ON.cost())
    assert SETTING.schedule(algorithm="paper").weighted_cct == same(ALL_ON.cost("paper"))
    assert left_out_of(SETTING.caption(WORKLOAD)) == left_out_of(SETTING.short_caption(WORKLOAD)) == []


def test_a_link_gives_the_figure_and_so_do_the_links_written_from_it():
    opened = from_query(LINK)[0]
    for link in (LINK, to_query(opened), short_query(opened)):
        setting, notices = from_query(link)
        assert (setting.schedule().weighted_cct, notices) == (same(ALL_ON.cost()), [])


def test_a_settings_command_gives_the_figure():
    run(*shlex.split(command_line(SETTING))[1:])
    assert ALL_ON.cost_as_written(table(Path("schedule.csv").read_text())) == same(ALL_ON.cost())


def test_a_settings_command_to_compare_gives_the_figures():
    rows = json.loads(run(*shlex.split(command_line(SETTING, "compare", ["--format", "json"]))[1:]).stdout)
    assert {row["algorithm"]: row["weighted_cct"] for row in rows} == same(ALL_ON.costs())
    assert rows[0]["packet_weighted_cct"] == same(ALL_ON.cost(PACKETS))


def test_a_settings_python_lines_print_the_figure(capsys):
    exec(python_lines(SETTING), {})
    assert float(capsys.readouterr().out) == same(ALL_ON.cost())
