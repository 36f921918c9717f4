"""Compare's button that looks for a workload on which the right side loses."""

from functools import partial
from threading import Event

import pytest

from ocsviz import ALGORITHMS, Fabric, find_worst, register
from tests.reference import Reference
from tests.ui.reading import live_html, move, plain, press, text, until, visitor

pytestmark = pytest.mark.slow

FIND, WAY_BACK = "Find where Rho-Assign loses", "Back to my own setting"
PAIR = {"tab": "two-side-by-side", "right": "rho-assign", "rates": "10,20"}


@pytest.fixture(autouse=True)
def gate(monkeypatch):
    """Searches are short, and wait while this is clear."""
    is_open = Event()
    is_open.set()

    def search(*arguments, progress, **options):
        while not is_open.wait(0.01):
            progress(0)
        return find_worst(*arguments, progress=progress, effort=100, **options)

    monkeypatch.setattr("ocsviz.ui.screens.compare.bad_case.find_worst", search)
    return is_open


def offered(test):
    return [button.label for button in test.button if button.label.startswith("Find where")]


def test_it_opens_the_case_with_its_ratio_and_reason_and_gives_the_sidebar_back(one_browser):
    test = one_browser.open("compare", **PAIR, delta="5")
    own, before = visitor(test).setting, one_browser.address()
    until(press(test, FIND), lambda: "Worse examples" in text(test))
    reference = Reference(visitor(test).setting.workload(), Fabric([10, 20], 5))
    rho, paper = (reference.cost(reference.staged("wspt", rule, "greedy")) for rule in ("rho-only", "tau-aware"))
    assert f"costs {float(rho / paper):.4g} times" in text(test).replace("\\", "")
    assert "It waited" in plain(live_html(test, "pair_right_selection"))
    case = one_browser.address()
    assert visitor(one_browser.back_to(before)).setting == own
    assert "Worse examples" not in text(one_browser.test)
    one_browser.back_to(case)
    assert visitor(press(one_browser.reload(), WAY_BACK)).setting == own


@pytest.mark.parametrize("interrupt", [partial(press, label="Cancel"), partial(move, delta=3)])
def test_cancel_or_another_fabric_ends_the_search_and_opens_nothing(app, gate, interrupt):
    gate.clear()
    test = press(app("compare", **PAIR), FIND)
    job = visitor(test).jobs["bad case"]
    interrupt(test)
    assert job.done.wait(120)
    assert (job.result, visitor(move(test, delta=8)).setting.source, offered(test)) == (None, "sample", [FIND])


def test_it_is_not_offered_for_a_pin_or_for_one_algorithm_twice(app):
    assert offered(app("compare", **PAIR, left="rho-assign")) == []
    assert offered(press(app("compare", **PAIR), "Pin")) == []


def test_it_says_when_it_finds_nothing(app):
    test = press(app("compare", **PAIR | {"rates": "10"}), FIND)
    until(test, lambda: "found no workload on which" in text(test))
    assert visitor(test).setting.source == "sample"


def test_a_failing_plugin_gives_its_error_and_points_to_the_bug_finder(app, monkeypatch):
    monkeypatch.setitem(ALGORITHMS, "broken", None)  # so that it is removed again
    register(lambda workload, fabric: 1 / 0, "broken")
    test = press(app("compare", **PAIR | {"right": "broken"}), "Find where broken loses")
    until(test, lambda: any("ZeroDivisionError" in each.value and "find-bug" in each.value for each in test.code))
