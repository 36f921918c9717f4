"""Every option reaches every screen, and every file that a screen offers."""

import shlex
from pathlib import Path

import pytest

from ocsviz.experiments import Experiment
from ocsviz.scheduling import algorithm_label
from tests.options import results
from tests.options.case import ALL_ON, CSV, ELSEWHERE, LINK, PACKETS, PARAMETERS, SHOWN
from tests.options.results import as_shown, baselines_in, left_out_of, number, run, rushed_circuits, same, table
from tests.ui.reading import drawn, edit, figure, live_html, move, plain, press, tab, text, until, upload

pytestmark = pytest.mark.slow

CSV_IN_GB = CSV.replace("size", "size (GB)")


def uploaded(app):
    """Open a link that names the trace as a file and has every option, and then upload the file."""
    file = upload(app(), "trace.csv", CSV_IN_GB).query_params["file"]
    return upload(app(file=file, **PARAMETERS), "trace.csv", CSV_IN_GB)


def said(test):
    return text(test).replace("\\", "")


def column(test, name):
    rows = test.dataframe[0].value.set_index("Algorithm")
    return {algorithm: rows[name][algorithm_label(algorithm)] for algorithm in ALL_ON.costs()}


def assert_schedule_screen(test, case):
    assert number(figure(test)) == as_shown(case.cost())
    assert baselines_in(live_html(test, "baselines")) == as_shown(case.costs())
    timeline = drawn(test, "schedule")
    assert [timeline["weightedCct"], timeline["ghostWeightedCct"]] == same([case.cost(), case.cost("paper")])


def test_schedule_has_the_figures_of_a_link_and_keeps_its_options_when_the_sliders_move(app):
    test = app(**LINK)
    assert_schedule_screen(test, ALL_ON)
    assert left_out_of(said(test)) == []
    assert_schedule_screen(move(test, cores=3, delta="4000us"), ELSEWHERE)
    assert_schedule_screen(app(**test.query_params), ELSEWHERE)


def test_an_upload_takes_the_options_of_the_link_that_names_it(app):
    assert_schedule_screen(uploaded(app), ALL_ON)


def test_no_figure_is_left_over_from_before_an_option_was_switched(app):
    test = app(**LINK)
    for name, case in (("arrivals", ALL_ON.but(use_arrivals=False)), ("keep", ALL_ON.but(keeps_circuits=False))):
        assert_schedule_screen(test.toggle(name).set_value(False).run(), case)
        test.toggle(name).set_value(True).run()
    assert_schedule_screen(tab(test, "pseudocode", "reading"), ALL_ON.but(reading="pseudocode"))
    tab(test, "fitted", "reading").session_state["more"] = True
    assert_schedule_screen(test.run().number_input("recipe_seed").set_value(4).run(), ALL_ON.with_seed(4))


def test_each_file_that_schedule_exports_has_the_figure(one_browser):
    one_browser.open(**LINK)
    results.assert_csv(one_browser.download("Circuits as CSV", menu="export"))
    results.assert_json(one_browser.download("Circuits as JSON"))
    results.assert_perfetto(one_browser.download("Perfetto trace"))
    results.assert_scenario(scenario := one_browser.download("Scenario file"))
    assert left_out_of(results.assert_page(one_browser.download("Interactive HTML file"))) == []
    assert_schedule_screen(upload(one_browser.open(), "saved.json", scenario), ALL_ON)


def test_the_command_and_the_python_that_schedule_exports_give_the_figure(app, capsys):
    Path("trace.csv").write_text(CSV_IN_GB)
    test = uploaded(app)
    test.session_state["export"] = True
    command, python = (each.value for each in test.run().code)
    assert number(run(*shlex.split(command)[1:]).stderr, "weighted CCT") == as_shown(ALL_ON.cost())
    exec(python, {})
    assert float(capsys.readouterr().out) == same(ALL_ON.cost())


def test_an_edit_by_hand_is_timed_in_this_setting_wherever_the_sliders_go(app):
    circuits = ALL_ON.plan().to_frame()
    first = circuits.start.idxmin()
    circuits.loc[first, ["core", "start"]] = 0, circuits.end.max()
    circuits = circuits.sort_values("start", kind="stable")
    test = edit(edit(app(**LINK), "schedule", "on"), "schedule", {"circuit": int(first), "core": 0, "before": None})
    assert number(figure(test)) == as_shown(ALL_ON.cost_in_turn(circuits))
    assert number(figure(move(test, cores=3, delta=4))) == as_shown(ELSEWHERE.cost_in_turn(circuits))


def test_compare_has_the_costs_the_bound_and_the_packet_reference_and_exports_them(one_browser):
    test, costs = one_browser.open("compare", **LINK), ALL_ON.costs()
    until(test, lambda: "No schedule" in text(test))
    assert column(test, "Weighted CCT (ms)") == same(costs)
    assert column(test, "× packets") == same({name: cost / ALL_ON.cost(PACKETS) for name, cost in costs.items()})
    times_optimal = {name: cost / ALL_ON.bound() for name, cost in costs.items()}
    assert column(test, "At most × optimal") == pytest.approx(times_optimal, abs=0.01)
    results.assert_comparison(table(one_browser.download("Table as CSV")))
    results.assert_latex(one_browser.download("Table as LaTeX"))
    results.assert_report(one_browser.download("HTML report"))


def test_a_pin_keeps_the_options_that_it_was_made_with(app):
    test = move(press(app("compare", **LINK), "Pin"), cores=3, delta=4)
    test = tab(test.toggle("arrivals").set_value(False).run(), "pseudocode", "reading")
    now = ELSEWHERE.but(use_arrivals=False, reading="pseudocode")
    changes = {name: float(words.replace("−", "-").rstrip("%")) for name, words in column(test, "From pin").items()}
    expected = {name: 100 * (cost / ALL_ON.cost(name) - 1) for name, cost in now.costs().items()}
    assert changes == pytest.approx(expected, abs=0.051)
    tab(test, "two-side-by-side")
    assert number(plain(live_html(test, "pair_left_figures")), "Weighted CCT") == as_shown(ALL_ON.cost())


def test_conflicts_explains_the_schedule_of_this_setting(app):
    test, plan = app("conflicts", {"explanation": "critical-path"}, **LINK), ALL_ON.plan()
    assert drawn(test, "waits")["weightedCct"] == same(ALL_ON.cost())
    costliest = (plan.workload.weight * plan.cct).argmax()
    assert number(said(test), f"{plan.workload.coflow_labels[costliest]} is") == as_shown(plan.cct[costliest])


def test_conflicts_checks_and_repairs_a_table_in_this_setting(app):
    def checked(circuits):
        test, content = app("conflicts", {"tab": "check-a-schedule"}, **LINK), circuits.to_csv(index=False).encode()
        return test.main.file_uploader[0].set_value([("mine.csv", content, "text/csv")]).run()

    assert number(said(checked(ALL_ON.plan().to_frame())), "Weighted CCT") == as_shown(ALL_ON.cost())
    rushed = rushed_circuits()
    assert number(said(press(checked(rushed), "Repair")), "it costs") == as_shown(ALL_ON.cost_in_turn(rushed))


def test_sensitivity_has_the_curve_and_the_effects(one_browser):
    test = one_browser.open("sensitivity", **LINK)
    until(test, lambda: "over 8 seeds" in text(test))
    results.assert_curve(table(one_browser.download("Curve as CSV", menu="export_answer")), seeds=8)
    results.assert_effects(table(one_browser.download("Bars as CSV")), seeds=8)


def test_find_a_limit_finds_the_delta_at_which_this_setting_misses_it(app):
    test = app("sensitivity", {"tab": "find-a-limit", "goal": "at_most"}, **LINK)
    assert number(text(test), "With the sidebar's setting it is") == as_shown(ALL_ON.cost())
    until(test.text_input("target").set_value("1.25 s").run(), lambda: "up to δ =" in text(test))
    delta = number(text(test), "up to δ =")
    assert ALL_ON.but(delta=0.995 * delta).cost() <= 1250 < ALL_ON.but(delta=1.025 * delta).cost()


def test_each_row_of_a_sweep_has_its_own_seeds_figure(one_browser, monkeypatch):
    rows = Experiment.rows  # in the job's thread, which spares starting workers
    monkeypatch.setattr(Experiment, "rows", lambda self, **how: rows(self, **how | {"workers": 1}))
    test = one_browser.open("sensitivity", values="2500us, 6", swept=f"paper,{SHOWN}", seeds="2", **LINK)
    until(test, lambda: "Finished 8 of 8" in text(test))
    results.assert_sweep(table(one_browser.download("Runs as CSV")))


def test_step_by_step_ends_on_algorithm_1s_cost(app):
    test = press(app("learn", {"tab": "step-by-step"}, **LINK), "End")
    assert number(text(test), "The weighted CCT is") == as_shown(ALL_ON.cost("paper"))


def test_the_guarantees_use_every_option_but_the_arrivals(app):
    test = app("learn", {"tab": "guarantees", "claim": "theorem-1"}, **LINK)
    costs = ALL_ON.but(use_arrivals=False).costs()
    best = min(cost for name, cost in costs.items() if name != "sunflow-prt")  # which may cut a flow short
    assert number(text(test), "It costs") == pytest.approx(costs["paper"] / best, abs=0.005)
