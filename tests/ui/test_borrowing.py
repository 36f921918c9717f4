"""Borrowed settings, and links that hold only a part of one."""

import pytest

from ocsviz import Fabric
from tests.ui.reading import act, drawn, move, press, tab, text, upload, visitor

pytestmark = pytest.mark.slow

WAY_BACK = "Back to my own setting"


def fabric(test):
    return visitor(test).setting.fabric


def test_the_browsers_back_does_not_make_a_lesson_the_users_own(one_browser):
    test = press(one_browser.open("learn", delta="13", rates="7,9"), "Start")
    first = one_browser.address()
    press(test, "Next lesson")
    move(press(one_browser.back_to(first), "Next lesson"), delta=3)
    assert fabric(press(one_browser.reload(), WAY_BACK)) == Fabric([7, 9], 13)
    assert fabric(press(one_browser.back_to(first), WAY_BACK)) == Fabric([7, 9], 13)


def test_the_way_back_leads_to_the_latest_own_setting_and_schedule(one_browser):
    test = press(one_browser.open("learn"), "Start")
    lesson = one_browser.address()
    press(test, WAY_BACK)
    move(one_browser.go("schedule"), delta=5)
    cost = drawn(one_browser.move_last_first(), "schedule")["weightedCct"]
    press(one_browser.back_to(lesson), WAY_BACK)
    assert (drawn(one_browser.go("schedule"), "schedule")["weightedCct"], fabric(test).delta) == (cost, 5)


def test_choosing_a_workload_makes_the_setting_the_users_own(app):
    test = press(app("learn", delta="13"), "Start").selectbox("source").set_value("Sample: first-look").run()
    assert WAY_BACK not in [button.label for button in test.button]


def test_a_link_to_a_lesson_keeps_its_other_parts_or_says_why_not(app):
    test = app("learn", lesson="delta", delta="20")
    assert (fabric(test), "They take **90 ms**".replace("**", "") in text(test)) == (Fabric([10], 20), True)
    assert "another workload" in app("learn", lesson="delta", generator="incast").warning[0].value
    assert "no lesson of ours" in app("learn", lesson="dleta").warning[0].value


def test_after_a_drag_one_page_down_leads_on(app):
    test = move(app("learn", lesson="delta"), delta=20)
    assert act(test, ("clicker", 1)).selectbox("lesson").value == "cores"


def test_an_exercises_link_holds_the_answer_alone(one_browser):
    test = move(upload(one_browser.open("learn"), "mine.csv", "coflow,src,dst,size\na,0,0,60\n"), delta=3)
    own = visitor(test).setting
    press(tab(test, "exercises"), "Next exercise")
    assert set(one_browser.address()[1]) == {"tab", "exercise"}
    assert visitor(one_browser.reload()).setting == own


def test_a_link_that_names_an_exercise_opens_it_and_asks_for_no_file(app):
    for link in (
        {"exercise": "7"},
        {"tab": "exercises", "exercise": "7", "file": "0123456789ab-01234567", "ports": "3"},
    ):
        test = app("learn", **link)
        assert (test.selectbox("exercise").value, list(test.warning)) == ("7", [])
    assert app("learn", lesson="delta", exercise="7").selectbox("lesson").value == "delta"
