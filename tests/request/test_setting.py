from dataclasses import replace

import pytest

import ocsviz.export
from ocsviz import Fabric, Recipe, generate
from ocsviz.export import read_scenario, scenario_json
from ocsviz.request import PRESETS, Setting, from_query, of_trace, paper_default, short_query
from tests.support import make_workload

TRACE = make_workload([("a", 0, 1, 5), ("b", 1, 2, 5), ("b", 2, 0, 5)], weights={"a": 2})


def test_the_setting_is_still_offered_by_export():
    assert ocsviz.export.Setting is Setting


@pytest.mark.parametrize(
    ("recipe", "words"),
    [
        (Recipe(), "seed 0, no port mapping, jitter off, weights from the trace"),
        (Recipe(3, mapping="fold", weights="equal"), "seed 0, no port mapping, jitter off, weights all 1"),
        (Recipe(2, 1, 9, "fold", True, "uniform"), "seed 9, fold mapping, jitter on, weights uniform from 1 to 10"),
        (
            Recipe(weights="normal", weight_spread=0.5, size_scale=2, arrival_scale=0.1),
            "seed 0, no port mapping, jitter off, weights normal with spread 0.5, sizes × 2, arrival times × 0.1",
        ),
    ],
)
def test_the_provenance_states_what_is_in_force_and_a_scenario_remembers_it(recipe, words):
    setting = replace(of_trace("t.csv", TRACE), recipe=recipe, reading="fitted")
    assert setting.provenance == f"{words}, fitted reading"
    saved = scenario_json(setting.scenario(setting.schedule()))
    assert Setting.of_scenario("s.json", read_scenario(saved.encode())).provenance == setting.provenance


def test_the_caption_is_the_line_and_the_provenance():
    setting = replace(of_trace("t.csv", TRACE), fabric=Fabric([1.5, 2], 0.25, True), use_arrivals=True)
    line = "t.csv: N = 3, M = 2, 3 flows; K = 2, rates [1.5, 2] MB/ms, δ = 0.25 ms, circuits stay up; with arrivals"
    assert setting.caption_parts(TRACE) == (line, setting.provenance)
    assert setting.caption(TRACE) == f"{line}; {setting.provenance}"


def test_the_preset_keeps_the_pseudocode_and_the_button_takes_the_fitted_reading():
    assert PRESETS["paper-default"].reading == "pseudocode"
    assert short_query(paper_default()) == {"preset": "paper-default", "reading": "fitted"}
    for setting in (
        Setting(),
        PRESETS["paper-default"],
        paper_default(),
        replace(paper_default(), algorithm="reserve"),
    ):
        assert from_query(short_query(setting)) == (setting, [])


def test_the_button_cuts_a_large_trace_and_leaves_a_small_one_for_the_look_alike():
    assert paper_default(of_trace("t.csv", TRACE)) == paper_default()
    large = generate("shuffle", 60, 30)
    setting = paper_default(replace(of_trace("big.csv", large, whole=True), fabric=Fabric([1], 1)))
    assert (setting.trace, setting.reading, setting.fabric) == (large, "fitted", Fabric([10, 20, 30], 8))
    assert (setting.recipe.ports, setting.recipe.coflows, setting.recipe.jitter) == (16, 100, True)


@pytest.mark.parametrize(
    ("query", "ending"),
    [
        ({}, "δ = 8 ms; pseudocode reading"),
        ({"preset": "paper-default", "reading": "fitted"}, "δ = 8 ms; fitted reading"),
        ({"preset": "paper-default", "seed": "3", "jitter": "0"}, "; seed 3, jitter off, pseudocode reading"),
        ({"generator": "hotspot"}, "; weights all 1, pseudocode reading"),
        ({"arrival_scale": "2"}, "δ = 8 ms; pseudocode reading"),
        ({"arrival_scale": "2", "arrivals": "1"}, "with arrivals; arrival times × 2, pseudocode reading"),
        ({"weights": "uniform"}, "; seed 0, weights uniform from 1 to 10, pseudocode reading"),
        ({"ports": "3"}, "; seed 0, subset mapping, pseudocode reading"),
        ({"rates": "12500,0.25"}, "rates [12500, 0.25] MB/ms, δ = 8 ms; pseudocode reading"),
    ],
)
def test_a_screens_caption_has_what_is_unusual_and_always_the_reading(query, ending):
    setting = from_query(query)[0]
    assert setting.short_caption(setting.workload()).endswith(ending)
