"""Sensitivity's answers, on three flows that one core serves in 3·(δ + 10) ms."""

import json
import shlex
from threading import Event

import pytest
from click.testing import CliRunner

from ocsviz.cli import main
from tests.ui.reading import act, live_html, move, press, text, until, visitor

pytestmark = pytest.mark.slow


@pytest.fixture
def screen(app):
    def open_screen(setting=None, **view):
        return app("sensitivity", view, **setting or {"sample": "shared-port", "rates": "10", "delta": "90"})

    return open_screen


def endless(runner, task, metric, *_):
    while True:
        runner.figure(task, "paper", metric)
        Event().wait(0.01)


def test_it_opens_on_answers_that_follow_the_sidebar_and_a_click_sets_delta(screen):
    test = screen()
    until(test, lambda: "Set-ups dominate: halving δ saves about 45%" in text(test))
    assert "Set δ = 10 µs\nAlgorithm 1: 30.03 ms" in live_html(test, "curve")
    until(act(test, ("curve", "0.01")), lambda: "Transfers dominate" in text(test))
    assert (visitor(test).setting.fabric.delta, "The sidebar: 10 µs" in text(test)) == (0.01, True)


def test_more_seeds_tighten_it_and_the_command_repeats_it(screen):
    test = screen({"generator": "hotspot", "ports": "4", "coflows": "6"}, against="cores", figure="makespan")
    until(test, lambda: "over 8 seeds" in text(test))
    test.session_state["export_answer"] = True
    result = CliRunner().invoke(main, [*shlex.split(test.run().code[0].value)[1:], "--format=json"])
    assert json.loads(result.stdout)["effects"] == visitor(test).jobs["answer"].rows[-1].effects.to_dict("records")


def test_a_newer_setting_cancels_older_work_and_going_back_starts_it_again(screen, monkeypatch):
    monkeypatch.setattr("ocsviz.ui.screens.sensitivity.what_matters.sensitivity_at", endless)
    test = screen({"sample": "shared-port"}, against="rate")
    older = visitor(test).jobs["answer"]
    newer = visitor(move(test, delta=2)).jobs["answer"]
    assert (older.done.wait(60), newer.stop.is_set()) == (True, False)
    assert "Cancelled" in text(press(test, "Cancel").run())
    assert visitor(test).jobs["answer"] is newer


def test_an_answer_stops_when_its_visitor_looks_away_or_has_gone(screen, monkeypatch):
    monkeypatch.setattr("ocsviz.ui.screens.sensitivity.what_matters.sensitivity_at", endless)
    test = screen({"sample": "shared-port", "delta": "3.25"})
    first = visitor(test).jobs["answer"]
    test.switch_page("pages/workload.py").run()
    assert first.done.wait(60)
    second = visitor(test.switch_page("pages/sensitivity.py").run()).jobs["answer"]
    assert (second is first, second.stop.is_set()) == (False, False)
    monkeypatch.setattr("ocsviz.ui.screens.sensitivity.answering.has_disconnected", lambda _session: True)
    assert second.done.wait(60)


def test_a_second_visitor_with_the_same_question_runs_no_schedule(screen, monkeypatch):
    link = {"sample": "shared-port", "delta": "6.5"}
    assert visitor(first := screen(link)).jobs["answer"].done.wait(60)
    monkeypatch.setattr("ocsviz.experiments.runner.Runner._schedule", lambda *_: 1 / 0)
    assert (job := visitor(screen(link)).jobs["answer"]).done.wait(60)
    assert (job.error, job.rows[-1]) == ("", visitor(first).jobs["answer"].rows[-1])


def test_a_search_or_a_large_workload_asks_first(screen, monkeypatch):
    monkeypatch.setattr("ocsviz.ui.compute.context.LIVE_FLOWS", 2)
    test = screen()
    assert ("This workload has 3 flows" in text(test), "answer" in visitor(test).jobs) == (True, False)
    until(press(test, "Work it out"), lambda: "Set-ups dominate" in text(test))


def test_a_limit_is_found_and_can_be_taken(screen):
    test = screen(tab="find-a-limit", goal="at_most")
    assert "With the sidebar's setting it is 300 ms" in text(test)
    assert "unknown unit" in test.text_input("target").set_value("45 parsecs").run().warning[0].value
    until(test.text_input("target").set_value("0.045 s").run(), lambda: "is at most 45 ms up to δ = 4.9" in text(test))
    assert 4.9 < visitor(test.button("take_limit").click().run()).setting.fabric.delta <= 5


def test_a_link_to_a_sweep_opens_it_and_a_small_one_runs_by_itself(screen):
    test = screen(values="0..10:2", swept="paper", seeds="1")
    until(test, lambda: "Finished 2 of 2" in text(test))
    assert [row["weighted_cct"] for row in visitor(test).jobs["sweep"].rows] == [30, 60]
    large = screen({"generator": "incast"}, tab="sweep", seeds="1000")
    assert "sweep" not in visitor(large).jobs


def test_the_sliders_boxes_take_units_and_refuse_others(screen):
    test = act(screen(), ("dials", {"delta": "20us"}), ("dials", {"core": 0, "rate": "400 Gb/s"}))
    assert "rates [50] MB/ms, δ = 20 µs" in text(test)
    assert "unknown unit" in move(test, delta="3 weeks").warning[0].value
    assert visitor(test).setting.fabric.delta == 0.02


def test_the_button_sets_the_largest_delta_of_a_range(screen):
    link = {"generator": "hotspot", "ports": "8", "coflows": "20", "seed": "2", "weights": "uniform", "rates": "10,25"}
    test = screen(link, tab="find-a-limit")
    until(test, lambda: "only from δ = 14.59 µs up to" in text(test))
    assert 0.74 < visitor(test.button("take_limit").click().run()).setting.fabric.delta < 0.85
