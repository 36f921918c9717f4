"""Editing, going first, repairing and typing. Three flows need ingress 0, and last 4, 6 and 12 ms."""

import json

import pytest

from ocsviz import Fabric
from ocsviz.export.scenario import read_scenario, scenario_json
from tests.checking.tables import frame
from tests.ui.reading import (
    act,
    component,
    drawn,
    edit,
    figure,
    live_html,
    move,
    plain,
    press,
    shown,
    tab,
    text,
    upload,
    visitor,
)
from tests.ui.test_checking import send

pytestmark = pytest.mark.slow

LINK = {"flows": "a_0_0_20~b_0_1_40~c_0_2_100", "rates": "10", "delta": "2"}


def longest_first(test):
    flows = shown(edit(test, "schedule", "on")).flow.tolist()
    return edit(test, "schedule", {"circuit": flows.index(2), "core": 0, "before": flows.index(0)})


def test_an_edit_changes_the_figures_follows_the_sliders_and_can_be_undone(app):
    test = app(**LINK)
    assert figure(test) == "36 ms"
    assert figure(longest_first(test)) == "50 ms"  # 12 + 16 + 22
    assert "▲ 38.9% from unedited" in plain(live_html(test, "headline"))
    assert "does not hold this schedule" in text(test)
    assert figure(move(test, delta=0)) == "38 ms"  # 10 + 12 + 16
    assert "It is retimed for this fabric" in text(test)
    costs = [figure(edit(test, "schedule", command)) for command in ("undo", "redo", "reset", "undo", "off")]
    assert costs == ["24 ms", "38 ms", "24 ms", "38 ms", "38 ms"]


def test_an_edit_says_where_the_circuits_of_a_lost_core_went(app):
    test = edit(app(**LINK | {"rates": "10,10"}), "schedule", "on")
    for circuit, flow in enumerate(shown(test).flow.tolist()):  # a and b on core 0, and then c on core 1
        edit(test, "schedule", {"circuit": circuit, "core": int(flow == 2), "before": None})
    assert "core has gone" not in text(move(test, cores=3))
    assert "Core 0 now also has the 1 circuit whose core has gone" in text(move(test, cores=1))


def test_no_link_is_offered_for_an_edit(app):
    def links(test):
        test.session_state["export"] = True
        return len(test.run().get("link_button"))

    assert (links(app(**LINK)), links(longest_first(app(**LINK)))) == (1, 0)


def test_a_move_that_makes_no_sense_changes_nothing(app):
    test = edit(app(**LINK), "schedule", "on")
    assert drawn(test, "schedule")["title"] == "No move yet"
    for command in ({"circuit": 3, "core": 0, "before": 0}, {"circuit": 2, "core": 1, "before": 0}, "later", None):
        assert (figure(edit(test, "schedule", command)), len(test.exception)) == ("36 ms", 0)


def test_an_edit_is_a_schedule_like_any_other(app, tmp_path):
    test = longest_first(app(**LINK))
    (path := tmp_path / "scenario.json").write_text(scenario_json(visitor(test).setting.scenario(shown(test))), "utf-8")
    assert read_scenario(path).schedule().cct.tolist() == [16, 22, 12]
    test.switch_page("pages/compare.py").run()
    assert "Algorithm 1, edited" in test.dataframe[0].value["Algorithm"].tolist()
    assert not test.switch_page("pages/conflicts.py").run().exception
    assert figure(upload(app(), "scenario.json", path.read_bytes())) == "50 ms"


def test_it_says_when_retiming_alone_changes_a_schedule(app):
    assert "retiming has" not in text(edit(app(), "schedule", "on"))
    assert "retiming has" in text(edit(app(algorithm="sunflow-core"), "schedule", "on"))


def test_going_first_names_who_gains_and_who_pays(app):
    test = press(app("conflicts", **LINK), "Let it go first")
    said = text(test).replace("\\", "")
    assert "Who gains: c (10 ms sooner). Who pays: a (12 ms later), b (12 ms later)." in said
    assert "from 36 ms to 50 ms (+38.9%)" in said
    assert shown(press(test, "Keep this")).cct.tolist() == [16, 22, 12]
    assert "The circuit of c (0→2) on core 0 did not wait" in text(test).replace("\\", "")  # though b now costs most


def test_a_faulty_upload_is_repaired_and_one_for_another_delta_is_replayed(app):
    rows = frame([["a", 0, 0, 0, 20, 0, 4], ["b", 0, 1, 0, 40, 1, 7], ["c", 0, 2, 0, 100, 2, 14]])
    test = tab(app("conflicts", **LINK), "check-a-schedule")
    send(test, hasty=rows)
    said = text(press(test, "Repair"))
    assert ("weighted CCT of 25 ms" in said, "it costs 36 ms" in said) == (True, True)

    test = tab(app("conflicts", **LINK), "check-a-schedule")
    send(test, sound=rows.assign(start=[0, 4, 10], end=[4, 10, 22]))
    assert "it costs 54 ms" in text(press(move(test, delta=5), "Replay it here"))  # 7 + 16 + 31


def test_a_change_of_delta_is_put_down_neither_to_a_repair_nor_to_its_edit(app):
    test = tab(app("conflicts", **LINK), "check-a-schedule")
    send(test, hasty=frame([["a", 0, 0, 0, 20, 0, 4], ["b", 0, 1, 0, 40, 1, 7], ["c", 0, 2, 0, 100, 2, 14]]))
    said = text(move(press(test, "Repair"), delta=5))
    assert "As written for δ = 2 ms, it claims a weighted CCT of 25 ms" in said
    assert "in this setting, it costs 54 ms" in said  # 7 + 16 + 31
    press(test, "Edit by hand")
    assert (figure(test), "%" in plain(live_html(test, "headline")).partition("Makespan")[0]) == ("54 ms", False)
    assert figure(longest_first(test)) == "68 ms"  # 15 + 22 + 31
    assert "▲ 25.9% from unedited" in plain(live_html(test, "headline"))


def test_a_table_that_new_times_cannot_mend_says_so_beside_its_button(app):
    test = tab(app("conflicts", **LINK), "check-a-schedule")
    send(test, short=frame([["a", 0, 0, 0, 20, 0, 4], ["b", 0, 1, 0, 40, 1, 7]]))
    assert (test.button("repair").disabled, "has 100 MB, but its circuits carry 0 MB" in text(test)) == (True, True)


def test_the_broken_sample_can_be_repaired_and_gives_the_sidebar_back(app):
    test = tab(app("conflicts", delta="20"), "check-a-schedule")
    own = visitor(test).setting
    assert "it costs 734 ms" in text(press(press(test, "Try a broken sample"), "Repair"))  # Algorithm 1's own cost
    assert visitor(press(test, "Back to my own setting")).setting == own
    assert "Yours: first-look-mistimed, repaired" in test.selectbox("algorithm").options


def test_a_blocker_that_the_table_of_a_wait_leaves_out_is_accounted_for(app):
    test = app("conflicts", flows="a_0_1_20~b_1_0_40~c_0_0_100", rates="10", delta="2")  # c waits for a and b at once
    assert ("Of 2 blockers" in text(test), len(test.dataframe[0].value)) == (True, 1)
    assert "only the blocker that ends later" in text(test)
    assert "only the blocker that ends later" not in text(app("conflicts", **LINK))


def test_an_exercise_shows_its_own_switch_in_place_of_the_sidebars(app):
    test = app("learn", {"tab": "exercises", "exercise": "cores"})
    assert "2 cores, of 10 and 40 MB/ms" in test.sidebar.markdown[0].value
    assert not test.sidebar.selectbox


def test_a_damaged_answer_is_not_scored_as_the_students(app):
    test = app("learn", {"tab": "exercises", "exercise": "order", "answer": "2.0-1.0-"})
    assert "gets no score" in test.warning[0].value
    assert ("The start 79 ms" in text(test), "You " in text(test)) == (True, False)  # 18 + 28 + 33


def typed(test, rows):
    return act(test, ("flows", {"token": json.loads(component(test, "flows").json)["token"], "rows": rows}))


def test_typed_flows_travel_in_the_link_and_a_bad_cell_loses_nothing(app):
    test = app("workload", {"tab": "edit"}, **LINK)
    rows = [["a_~%5F é", "0", "0", "200", "3", "0"], ["b", "1", "1", "40", "1", "0"]]
    assert drawn(typed(test, rows), "typed")["weightedCct"] == 3 * 22 + 6
    link = dict(test.query_params)
    typed(test, [rows[0], ["b", "1", "1", "lots", "1", "0"]])
    assert ("lots" in test.warning[0].value, dict(test.query_params)) == (True, link)
    assert json.loads(component(test, "flows").json)["wrong"] == [1, 3]
    other = visitor(app(**{name: link[name] for name in LINK})).setting
    assert (list(other.trace.coflow_labels), other.fabric) == (["a_~%5F é", "b"], Fabric([10], 2))
    assert other.schedule().weighted_cct == 72


def test_an_upload_never_enters_the_address_even_when_edited(app):
    test = tab(upload(app("workload"), "mine.csv", "coflow,src,dst,size\nsecret,0,0,60\n"), "edit")
    typed(test, [["secret", "0", "0", "70", "1", "0"]])
    assert visitor(test).setting.trace.size.tolist() == [70]
    assert ("file" in test.query_params, "secret" in str(test.query_params)) == (True, False)


def test_a_counterexample_travels_in_the_link(app):
    test = app("learn", {"tab": "guarantees", "claim": "theorem-2"})
    next(each for each in test.button if each.label.startswith("Open the smallest")).click().run()
    assert test.query_params["case"] == "elephant"
    other = app(case="elephant")
    assert visitor(other).setting.trace.fingerprint == visitor(test).setting.trace.fingerprint
    assert not other.warning
