"""The Compare screen, on the elephant and its mice: 9,083 ms under Algorithm 1 and 1,109 ms under Reserve."""

import json
import shlex
from dataclasses import replace
from threading import Event

import pytest
from click.testing import CliRunner

from ocsviz.cli import main
from ocsviz.scheduling import ALGORITHMS
from tests.ui.reading import live_html, move, plain, press, tab, text, until, upload, visitor

pytestmark = pytest.mark.slow

ELEPHANT = {"sample": "elephant-and-mice", "rates": "1", "delta": "1"}
SHARED_PORT = {"sample": "shared-port", "rates": "10", "delta": "8"}  # three flows into one port: 3 × (δ + 10) ms
SEVEN = [
    "Algorithm 1", "Rho-Assign", "Rand-Assign", "Sunflow-Core", "Rand-Sunflow", "Sunflow (offline)", "Reserve (ocsviz)",
]  # fmt: skip


@pytest.fixture
def compare(app):
    def open_screen(setting=ELEPHANT, **query):
        return app("compare", query, **setting)

    return open_screen


def column(test, name):
    table = test.dataframe[0].value
    return dict(zip(table["Algorithm"], table[name], strict=True))


def test_it_opens_on_seven_algorithms_with_the_bound_and_where_ours_loses(compare):
    test = compare()
    until(test, lambda: "keeps each flow on one core beats" in text(test))
    costs = column(test, "Weighted CCT (ms)")
    assert (list(costs), costs["Algorithm 1"], costs["Reserve (ocsviz)"]) == (SEVEN, 9083, 1109)
    assert "Reserve (ocsviz) loses to Algorithm 1 on Makespan (+0.2%)" in text(test)


def test_a_search_that_the_address_names_runs_and_says_what_it_proved(compare):
    test = compare(SHARED_PORT, compare="optimal,nonsense,trap.py:mine")
    until(test, lambda: "proven optimal" in text(test) and "is optimal" in text(test))
    assert column(test, "Weighted CCT (ms)") == {"Algorithm 1": 54, "Optimal (CP-SAT)": 54}


def test_ticking_an_algorithm_goes_into_the_address_and_the_command(compare):
    test = compare(compare="reserve,bvn")
    test.session_state["contenders"] = True
    test.run()
    test.session_state["contenders"] = True
    test.pills("family_paper").set_value(["rand-sunflow"]).run()
    assert visitor(test).address[1]["compare"] == "paper,rand-sunflow,reserve,bvn"
    arguments = [*shlex.split(test.code[0].value)[1:], "--no-bound", "--format=json"]
    rows = json.loads(CliRunner().invoke(main, arguments).stdout)
    assert [row["weighted_cct"] for row in rows] == list(column(test, "Weighted CCT (ms)").values())


def test_side_by_side_names_the_change_and_what_held_the_selected_coflow_up(compare):
    test = compare(tab="two-side-by-side")
    assert "Weighted CCT, −87.8% 1,109 ms" in plain(live_html(test, "pair_right_figures"))
    changes = test.dataframe[0].value
    assert changes["Weighted change"].sum() == 1109 - 9083
    sooner = (changes["Becomes"] < changes["CCT (ms)"]).sum()
    assert f"Under Reserve (ocsviz), completion is sooner for {sooner} coflows" in text(test)
    visitor(test).selected = ("elephant-and-mice", changes["Coflow"].iloc[0])
    test.run()
    for side, name in (("left", "CCT (ms)"), ("right", "Becomes")):
        assert f"completes in {changes[name].iloc[0]:,.0f} ms. The last circuit" in plain(
            live_html(test, f"pair_{side}_selection")
        )


def test_a_pinned_setting_is_compared_with_the_current_one(compare):
    test = compare(SHARED_PORT)
    move(press(test, "Pin"), delta=17)
    assert set(column(test, "From pin").values()) == {"+50.0%"}
    tab(test, "two-side-by-side")
    figures = [plain(live_html(test, f"pair_{side}_figures")) for side in ("left", "right")]
    assert figures[0].startswith("Weighted CCT 54 ms")
    assert figures[1].startswith("Weighted CCT, +50.0% 81 ms")
    assert "sooner for 0 coflows and later for 1" in text(test)


def test_uploads_are_named_and_only_those_made_for_this_setting_get_a_score(app):
    def circuits(length):
        rows = [f"gather,{src},0,0,100,{src * length},{(src + 1) * length}" for src in range(3)]
        return "\n".join(["coflow,src,dst,core,size,start,end", *rows]).encode()

    test = app("conflicts", **SHARED_PORT)
    tab(test, "check-a-schedule")
    files = [(f"{name}.csv", circuits(length), "text/csv") for name, length in (("tight", 18), ("rushed", 10))]
    test.main.file_uploader[0].set_value(files).run()
    test.switch_page("pages/compare.py").run()
    costs = column(test, "Weighted CCT (ms)")
    assert (list(costs), costs["tight"]) == ([*SEVEN, "tight"], 54)
    assert "**rushed** gets no score" in text(test)
    test.pills("family_yours").set_value([]).run()
    assert list(column(test, "Weighted CCT (ms)")) == SEVEN
    assert "**tight** gets no score: made for δ = 8 ms" in text(move(test, delta=4))


def test_on_a_large_workload_an_added_algorithm_runs_beside_the_page_and_can_be_cancelled(compare, monkeypatch):
    solve, may_finish = ALGORITHMS["bvn"].solve, Event()

    def held_back(problem):
        while not may_finish.wait(0.01):
            problem.report(0.5)
        return solve(problem)

    monkeypatch.setattr("ocsviz.ui.compute.context.LIVE_FLOWS", 0)
    monkeypatch.setitem(ALGORITHMS, "bvn", replace(ALGORITHMS["bvn"], solve=held_back))
    test = compare(SHARED_PORT | {"delta": "7"}, compare="bvn")
    assert list(column(test, "Circuits")) == ["Algorithm 1"]
    assert "**BvN** was cancelled" in text(press(test, "Cancel"))
    may_finish.set()
    until(press(test, "Run again"), lambda: column(test, "Weighted CCT (ms)").get("BvN") == 3 * (7 + 10))


def test_the_bound_counts_from_the_arrivals(app):
    # Two flows of 10 ms on one port. Together they cost 10 + 20 ms, and 100 ms apart only 10 + 10.
    test = app("compare", rates="10", delta="0")
    upload(test, "apart.csv", "coflow,src,dst,size,arrival\na,0,0,100,0\nb,0,0,100,100\n")
    for arrivals, best in ((False, 30), (True, 20)):
        test.toggle("arrivals").set_value(arrivals).run()
        until(test, lambda: "No schedule" in text(test))
        assert f"beats {best} ms" in text(test)
        assert column(test, "At most × optimal")["Algorithm 1"] == pytest.approx(1)


def test_the_packet_switch_is_a_reference_without_a_row_and_a_move_of_delta_does_not_repeat_it(compare, monkeypatch):
    test = compare(SHARED_PORT)  # with packets, the three flows take 30 ms
    assert "weighted CCT of 30 ms. Algorithm 1 costs 1.80 times that" in text(test)
    monkeypatch.setattr("ocsviz.scheduling.run.packet_schedule", None)
    assert column(move(test, delta=10), "× packets") == dict.fromkeys(SEVEN, 2)
    assert "Weighted CCT, −50.0% 30 ms" in plain(live_html(press(test, "Open its timeline"), "pair_right_figures"))


def test_splitting_is_suggested_where_it_beats_the_bound_which_then_changes(compare):
    test = upload(compare({"rates": "10,20,30", "delta": "8"}), "one.csv", "coflow,src,dst,size\na,0,0,600\n")
    until(test, lambda: "would beat that bound: Reserve-Split (ocsviz) costs 18 ms" in text(test).replace("\\", ""))
    test.selectbox("algorithm").set_value("reserve-split").run()
    until(test, lambda: "even one that spreads flows over cores, beats 18 ms" in text(test))
    ratios = column(test, "At most × optimal")
    assert (ratios["Algorithm 1"], ratios["Reserve-Split (ocsviz)"]) == (1.56, 1)
