"""The Schedule screen's figures, on workloads small enough to work out by hand."""

import re

import pytest

from tests.ui.reading import act, component, figure, live_html, move, plain, press, text, until, upload, visitor

# On one core of 10 MB/ms with δ = 2: a holds the port over 0–3 and b over 3–15.
TWO = "coflow,src,dst,size,weight\na,0,0,10,3\n<b>,0,0,100,1\n"
BAR = r'data-choice="([\w-]+)".*?width: ([\d.]+)%"></i>([\d.]+)×'


@pytest.fixture
def two(app):
    return upload(app(rates="10", delta="2"), "two.csv", TWO)


def test_the_headline(two):
    names = ("weighted_cct", "mean_cct", "p95_cct", "p99_cct", "makespan", "setup_share")
    assert [figure(two, name) for name in names] == ["24 ms", "9 ms", "14.4 ms", "14.88 ms", "15 ms", "27%"]
    assert [" ".join(figure(two, name).split()) for name in ("circuits", "by_core")] == ["2", "core 0: 100%"]


def test_figures_show_their_change_from_the_pin(two):
    assert "Weighted CCT 24 ms as pinned" in text(press(two, "Pin"))
    shown = text(move(two, delta=0))  # a ends at 1 and b at 11
    assert "Weighted CCT 14 ms ▼ 41.7% from pin" in shown
    assert "Set-up share 0% ▼ 26.7 points from pin" in shown
    assert "Makespan 19 ms ▲ 26.7% from pin" in text(move(two, delta=4))
    assert "pin" not in plain(live_html(press(two, "Unpin"), "headline"))


def test_the_baselines_are_multiples_of_algorithm_1_and_their_bars_are_to_scale(app):
    markup = live_html(app(sample="elephant-and-mice", rates="1", delta="1"), "baselines")
    bars = {name: (float(width), ratio) for name, width, ratio in re.findall(BAR, markup)}
    assert (len(bars), bars["paper"][1], bars["reserve"][1]) == (7, "1.00", "0.12")
    assert bars["reserve"][0] / bars["paper"][0] == pytest.approx(1109 / 9083, abs=0.002)


def test_the_selected_coflow_is_named_as_text_with_what_held_it_up(two):
    visitor(two).selected = ("two.csv", "<b>")
    said = plain(live_html(two.run(), "selection"))
    assert said.startswith("<b> completes in 15 ms.")
    assert "waited 3 ms" in said


def test_another_algorithm_is_drawn_over_algorithm_1_and_says_how_it_differs(app):
    # Two flows of 12 ms on different ports: side by side under Algorithm 1, in turn under Sunflow-Core.
    test = app(rates="10", delta="2", algorithm="sunflow-core")
    upload(test, "apart.csv", "coflow,src,dst,size\na,0,0,100\nb,1,1,100\n")
    assert "Ports are busy 50% of the time, against 100% under Algorithm 1." in text(test)
    assert b'"weightedCct": 36.0, "ghostWeightedCct": 24.0' in component(test, "schedule").bytes


@pytest.mark.slow
def test_export_names_the_algorithm_whose_number_is_on_show(app):
    def exported():
        test.session_state["export"] = True
        return [each.value for each in test.run().code]

    test = app(algorithm="refine", sample="elephant-and-mice", rates="1", delta="1")
    until(test, lambda: "until Refine" not in text(test))
    assert ["refine" in lines for lines in exported()] == [True, True]
    move(test, delta=2)  # Reserve stands in
    command, python = exported()
    assert ("--algorithm reserve" in command, "reserve" in python, "refine" in command + python) == (True, True, False)
    exec(python, names := {})
    assert f"{names['plan'].weighted_cct:,.0f} ms" == figure(test)


def test_each_change_of_the_sliders_leaves_the_rest_of_the_fabric(app):
    test = act(app(), ("dials", {"core": 1, "rate": 7}), ("dials", {"cores": 1}), ("dials", {"delta": 3}))
    assert "K = 1, rates [10] MB/ms, δ = 3 ms" in text(test)
    assert "K = 4, rates [10, 10, 10, 10] MB/ms, δ = 3 ms" in text(move(test, cores=4))  # as Find a limit adds them
