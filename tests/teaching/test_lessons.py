import re
from dataclasses import replace

import pytest

from ocsviz import Fabric, schedule
from ocsviz.analysis.counterexamples import COUNTEREXAMPLES
from ocsviz.model.readings import READINGS
from ocsviz.teaching import card
from ocsviz.teaching.course import LESSONS
from ocsviz.traces.samples import read_sample
from tests.ui.reading import act, drawn, live_html, move, plain, press, tab, text, visitor

# Worked out by hand from the samples: the choices with the right one starred, and what the explanation must say.
ANSWERS = {
    "coflow": ("After 10 ms | *After 60 ms | After 90 ms", ["after **60 ms**", "end at 10 and 20 ms"]),
    "ingress": ("3 ms | 12 ms | *24 ms", ["**24 ms**", "the 8 flows"]),
    "egress": ("10 ms | *30 ms | 60 ms", ["**30 ms**"]),
    "delta": ("38 ms | *54 ms | 78 ms", ["**54 ms**", "3 × 8 ms of set-up and 30 ms of sending"]),
    "cores": ("2 flows | *3 flows | 4 flows", ["core 0 takes 1 and core 1 takes 3", "ends at 30 ms"]),
    "cct": ("The backup | *The query | It makes no difference", ["90 + 100 ms with the backup", "10 + 100 ms with"]),
    "setups": ("Rho-Assign | *Algorithm 1 | They tie", ["48.6 ms, with up to 6", "34.07 ms, with up to 4"]),
    "elephant": (
        "At 18 ms | At 518 ms | *At 1,017 ms",
        ["**1,017 ms** under Algorithm 1, and at 18 ms under Reserve", "took it"],
    ),
    "all-stop": ("Never | Once | *At every change", ["**3 circuits**", "Under not-all-stop it takes 1,"]),
    "lemma-3": ("At 13 ms | At 26 ms | *At 45 ms", ["**45 ms**, past the lemma's 26 ms", "5 of the 5 flows pay δ"]),
    "theorem-2": ("1 × | 2 × | *8.2 × | 56.5 ×", ["**8.2 times** as much, more than the promised 2"]),
}


def plans(name, reading="pseudocode", **changes):
    lesson = LESSONS[name]
    setting = replace(lesson.setting(reading), **changes)
    return [setting.schedule(algorithm=algorithm) for algorithm in lesson.panels]


@pytest.mark.parametrize("reading", READINGS)
@pytest.mark.parametrize("name", LESSONS)
def test_a_lessons_choices_answer_and_figures(name, reading):
    question, (choices, phrases) = LESSONS[name].ask(*plans(name, reading)), ANSWERS[name]
    assert " | ".join("*" * (each == question.right) + each for each in question.choices) == choices
    assert [phrase for phrase in phrases if phrase not in LESSONS[name].explain(*plans(name, reading))] == []


@pytest.mark.parametrize(
    ("name", "fabric", "expected"),
    [
        ("delta", Fabric([10], 3), "**39 ms**. Each circuit pays δ, so that is 3 × 3 ms of set-up and 30 ms"),
        (
            "delta",
            Fabric([10, 10], 3),
            "**26 ms**. Each circuit pays δ, so on the core that ends last that is 2 × 3 ms",
        ),
        ("cores", Fabric([10, 30], 40), "core 0 takes 2 and core 1 takes 2**, and the last flow ends at 140 ms"),
        ("lemma-3", Fabric([1], 8, keeps_circuits=True), "**13 ms**, within the lemma's 26 ms"),
        ("lemma-3", Fabric([1], 0), "**5 ms**, within the lemma's 10 ms. With δ = 0 there are no set-ups to count."),
        ("setups", Fabric([10, 30], 0), "With δ = 0 there are no set-ups to count."),
    ],
)
def test_an_explanation_follows_the_fabric(name, fabric, expected):
    assert expected in LESSONS[name].explain(*plans(name, fabric=fabric))


def test_under_the_fitted_reading_the_elephant_gives_way():
    both = [
        schedule(read_sample("elephant-and-mice"), Fabric([1], 1), each, reading="fitted")
        for each in ("paper", "reserve")
    ]
    assert re.search(r"\*\*18 ms\*\*.*gives way to the mice", LESSONS["elephant"].explain(*both))
    assert "**1.0 times** as much, within the promised 2" in LESSONS["theorem-2"].explain(*both)


def test_every_explanation_stands_on_any_fabric():
    for name, lesson in LESSONS.items():
        for fabric in (Fabric([1000] * 9, 0), Fabric([1, 7], 50, keeps_circuits=True)):
            assert not re.search(r"\b(nan|inf)\b|-\d", lesson.explain(*plans(name, fabric=fabric)).replace("-stop", ""))


def test_an_answer_that_was_just_asked_for_is_given_once():
    verdicts = [card.verdict(LESSONS[name].ask(*plans(name)), "") for name in ("delta", "cct")]
    assert verdicts == ["**The answer.**", "**The query.**"]


def test_the_bars_are_in_proportion_to_the_costs():
    markup = card.cost_bar("<slow>", 9083, 9083) + card.cost_bar("quick", 1109, 9083)
    assert re.findall(r"width: ([\d.]+)%", markup) == ["100.00", "12.21"]
    assert plain(markup).startswith("<slow> 9,083 ms weighted CCT quick 1,109 ms")


@pytest.mark.parametrize("term", ["CCT", "Algorithm 1", "Rho-Assign", "Reserve", "Solstice", "fitted reading", "δ"])
def test_a_term_is_introduced_where_the_lessons_first_use_it(term):
    for name, lesson in LESSONS.items():
        answer = card.answering(lesson.idea, lesson.ask(*plans(name)), "", lesson.explain(*plans(name)))
        titles = " ".join(lesson.panels.values()) * (len(lesson.panels) > 1)
        if term in answer + titles + lesson.ask(*plans(name)).text:
            assert f"<b>{term}</b>" in answer
            return
    pytest.fail("No lesson uses it")


@pytest.mark.slow
def test_the_last_lesson_leads_on_to_claims_that_define_their_symbols(app):
    test = press(press(app("learn"), "11 · Testing Theorem 2"), "On to the guarantees")
    wanted = {
        "lemma-2": ["Prefix", "Its bound", "ρ", "r<sub>max</sub>", "τ"],
        "theorem-1": ["M", "w<sub>max</sub>/w<sub>min</sub>", "ψ"],
        "theorem-2": ["ψ", "Γ<sub>w</sub>"],
    }
    for claim, terms in wanted.items():
        visitor(test).views["learn"]["claim"] = claim
        (markup,) = (each.proto.body for each in test.run().get("html") if 'class="claim"' in each.proto.body)
        assert (re.findall("<li><b>(.+?)</b>", markup), "_" in markup) == (terms, False)


@pytest.mark.slow
def test_a_lesson_can_be_left_for_a_setting_whose_address_names_no_sample(app):
    test = press(press(app("learn"), "Start"), "Back to my own setting")
    assert ("lessons assume nothing" in text(test), "lesson" in test.query_params) == (True, False)
    assert visitor(test).setting.name not in text(test)  # the picture is of another workload


@pytest.mark.slow
def test_a_lesson_borrows_the_sidebar_follows_it_and_gives_it_back(app):
    test = app("learn", delta="3")
    assert (visitor(test).setting.fabric.delta, "lessons assume nothing" in text(test)) == (3, True)
    press(test, "Start")
    for lesson in list(LESSONS.values())[1:4]:
        assert lesson.idea.replace("**", "")[:30] in text(press(test, "Next lesson"))
    assert ("Predict." in text(test), "They take" in text(test)) == (True, False)
    assert "With your setting instead: They take 36 ms" in text(move(test, delta=2))
    setting = visitor(press(test, "Back to my own setting")).setting
    assert (setting.name, setting.fabric.delta, "lesson" in test.query_params) == ("first-look", 3, False)


@pytest.mark.slow
@pytest.mark.parametrize(
    ("reading", "claim", "case", "row"),
    [
        ("pseudocode", "theorem-2", "elephant", "Theorem 1 holds open Theorem 2 violated fails"),
        ("fitted", "theorem-2", "staircase", "Lemma 3 violated for 1 of 5 fails Lemma 4 holds holds"),
        ("fitted", "theorem-1", "slow-staircase", "Theorem 1 violated fails"),
    ],
)
def test_a_counterexample_opens_from_the_guarantees(app, reading, claim, case, row):
    test = app("learn", reading=reading)
    visitor(test).views["learn"] = {"tab": "guarantees", "claim": claim}
    assert "Theorem 1 holds" in plain(live_html(test.run(), "claims"))
    press(test, f"Open the smallest counterexample known ({len(COUNTEREXAMPLES[case].flows)} flows)")
    assert (visitor(test).setting.name, row in plain(live_html(test, "claims"))) == (COUNTEREXAMPLES[case].title, True)


@pytest.mark.slow
def test_step_by_step_under_the_fitted_reading_names_who_has_priority(app):
    test = app("learn", sample="elephant-and-mice", rates="1", delta="1", reading="fitted")
    press(tab(test, "step-by-step"), "Circuits")
    outcomes = test.dataframe[0].value.Outcome.tolist()
    assert outcomes == ["starts", *["waits: ingress held"] * 8, "waits: mouse-1 has priority on egress 1"]


@pytest.mark.slow
def test_the_way_back_outlasts_a_change_of_workload_in_the_same_run(app):
    test = press(app("learn", delta="3"), "Start")
    test.selectbox("source").set_value("Sample: first-look")
    assert visitor(press(test, "Back to my own setting")).setting.fabric == Fabric([10, 20, 30], 3)


@pytest.mark.slow
def test_a_clicker_steps_from_a_question_to_its_answer_and_on(app):
    test, seen = press(app("learn"), "Start"), []
    for step in (1, 1, -1, -1):
        act(test, ("clicker", step))
        seen.append((test.query_params["lesson"], "Predict." in text(test), "When can the job go on?" in text(test)))
    assert seen == [("coflow", False, True), ("ingress", True, False), ("coflow", False, True), ("coflow", True, True)]
    test = press(app("learn"), "11 · Testing Theorem 2")
    for step in (1, 1, 1, -1):  # a click past the end must not leave the clicker with no way back
        act(test, ("clicker", step))
    assert (test.query_params["lesson"], "Predict." in text(test)) == ("theorem-2", True)


@pytest.mark.slow
def test_the_lesson_on_cct_plays_its_sidebars_schedule_and_is_true_on_two_cores(app):
    test = press(app("learn"), "6 · CCT")
    assert drawn(test, "lesson_cct_picture")["weightedCct"] == visitor(test).setting.schedule().weighted_cct == 110
    first, second = plans("cct", fabric=Fabric([10, 10], 0))
    assert first.weighted_cct == second.weighted_cct == 100
    assert "neither waits" in LESSONS["cct"].explain(first, second)


@pytest.mark.slow
def test_step_by_step_keeps_its_place_in_the_address(app):
    test = press(app("learn", {"tab": "step-by-step"}), "Circuits")
    again = app("learn", {name: test.query_params[name] for name in ("tab", "step")})
    assert (again.slider("step").value, test.slider("step").value > 1) == (test.slider("step").value, True)
