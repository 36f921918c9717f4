"""Plug-ins in the dashboard, on three flows of 100 MB into one port: 3 × (δ + 10) ms, one after another."""

import pytest

from ocsviz.export import Scenario, scenario_json
from ocsviz.scheduling import load_algorithm
from tests.plugins.schedulers import FABRIC, FORGETS_EGRESS, IN_TURN, READS_DATA, WORKLOAD, function
from tests.ui.reading import component, drawn, edit, figure, move, plain, press, tab, until, upload, visitor
from tests.ui.reading import text as prose

pytestmark = pytest.mark.slow

SHARED_PORT = {"sample": "shared-port", "rates": "10", "delta": "8"}


@pytest.fixture
def serve(app, write):
    def open_with(code, screen=None):
        write("mine.py", code)
        test = app(screen, algorithm=load_algorithm("mine.py:mine"), **SHARED_PORT)
        return tab(test, "sweep") if screen == "sensitivity" else test

    return open_with


def text(test):
    return " ".join([prose(test), *(plain(each.proto.body) for each in test.get("html"))])


def drawn_title(test):
    return drawn(test, next(each.key for each in test.get("bidi_component") if each.key.startswith("checked")))["title"]


def has_score(test):
    return "Weighted CCT" in text(test)


def test_it_follows_the_sliders_and_then_its_file(serve, write):
    test = serve(IN_TURN)
    until(test, lambda: has_score(test))
    assert figure(test) == "54 ms"
    until(move(test, delta=10), lambda: has_score(test))
    assert figure(test) == "60 ms"
    write("mine.py", IN_TURN.replace("fabric.delta", "fabric.delta.oops"))
    until(test.run(), lambda: "gave no schedule" in text(test))
    assert '"mine.py", line 3' in test.code[0].value
    assert not has_score(test)


SLOWED = READS_DATA.replace("[::STEP]", "").replace("fabric.delta", "STEP * fabric.delta")


def test_run_again_reads_its_data_again_for_every_setting(serve, write):
    write("step.txt", "1")
    test = serve(SLOWED)
    until(test, lambda: has_score(test))
    until(move(test, delta=10), lambda: has_score(test))
    write("step.txt", "2")
    assert figure(test.run()) == "60 ms"
    until(press(test, "Run again"), lambda: has_score(test))
    assert figure(test) == "90 ms"
    until(move(test, delta=8), lambda: has_score(test))
    assert figure(test) == "78 ms"


def test_a_sweep_that_is_run_again_notices_new_data(serve, write):
    test, costs = serve(SLOWED, "sensitivity"), []
    test.multiselect("swept").unselect("paper").unselect("rho-assign").unselect("reserve").run()
    test.text_input("values").set_value("8, 10").run().number_input("seeds").set_value(1).run()
    for step in "12":
        write("step.txt", step)
        test.button("start_sweep").click().run()
        assert visitor(test).jobs["sweep"].done.wait(120)
        costs.append(sorted(row["weighted_cct"] for row in visitor(test).jobs["sweep"].rows))
    assert costs == [[54, 60], [78, 90]]


def test_an_infeasible_one_has_no_score_anywhere_and_its_bug_opens(serve):
    test = serve(FORGETS_EGRESS, "compare")
    until(test, lambda: "not feasible" in text(test))
    assert "mine" not in test.dataframe[0].value["Algorithm"].tolist()
    test = serve(FORGETS_EGRESS)
    until(test, lambda: "so it gets no score" in text(test))
    assert not has_score(test)
    assert b'"scored":false' in component(test, "plugin_faults").bytes.replace(b" ", b"")
    press(test, "Find a small failing case")
    until(test, lambda: "still fails with 2 flows" in text(test))
    press(test, "Open this case")
    until(test, lambda: "so it gets no score" in text(test))
    assert (visitor(test).setting.trace.n_flows, visitor(test).setting.algorithm) == (2, "mine")
    assert visitor(press(test, "Back to my own setting")).setting.name == "shared-port"


def test_an_edit_hides_neither_its_later_exception_nor_its_new_result(serve, write):
    test = serve(IN_TURN)
    until(test, lambda: has_score(test))
    edit(edit(test, "schedule", "on"), "schedule", {"circuit": 0, "core": 0, "before": None})
    assert (drawn(test, "schedule")["title"], "has changed" in text(test)) == ("mine, edited", False)
    write("mine.py", IN_TURN.replace("fabric.delta", "fabric.delta.oops"))
    until(test.run(), lambda: "gets no score" in text(test))
    write("mine.py", IN_TURN.replace("fabric.delta", "2 * fabric.delta"))
    until(test.switch_page("pages/conflicts.py").run(), lambda: "It now gives 78 ms" in text(test))
    assert drawn(test, "waits")["weightedCct"] == 54
    assert drawn(press(test, "Show it"), "waits")["weightedCct"] == 78


def test_a_hang_is_cancelled_and_stays_so(serve):
    test = serve("def mine(workload, fabric):\n    while True: pass")
    job = visitor(test).jobs["mine"]
    press(test, "Cancel")
    assert job.done.wait(60)
    assert "was cancelled" in text(test.run())
    assert visitor(test).jobs["mine"] is job


def test_a_bugs_scenario_opens_without_the_plugin(app):
    scenario = Scenario(WORKLOAD, FABRIC, "saved:mine", faulty=function(FORGETS_EGRESS)(WORKLOAD, FABRIC))
    test = upload(app(), "bug.json", scenario_json(scenario))
    assert ("Not feasible" in text(test), drawn_title(test)) == (True, "mine (saved)")
    assert not has_score(test)


def test_a_sweep_says_when_its_plug_in_was_edited_and_then_runs_the_new_code(serve, write):
    test = serve(IN_TURN, "sensitivity")
    test.multiselect("swept").unselect("paper").unselect("rho-assign").unselect("reserve").run()
    test.text_input("values").set_value("8").run().number_input("seeds").set_value(1).run()
    test.button("start_sweep").click().run()
    until(test, lambda: "Finished 1 of 1" in text(test))
    assert [row["weighted_cct"] for row in visitor(test).jobs["sweep"].rows] == [54]
    write("mine.py", IN_TURN.replace("fabric.delta", "2 * fabric.delta"))
    test.button("start_sweep").click().run()  # straight after the save
    until(test, lambda: "Finished 1 of 1" in text(test))
    assert ([row["weighted_cct"] for row in visitor(test).jobs["sweep"].rows], list(test.warning)) == ([78], [])
    write("mine.py", IN_TURN)
    assert "edited since these runs" in test.run().warning[0].value
