"""What a user makes stays theirs. Three flows need ingress 0, and last 4, 6 and 12 ms: 36 ms shortest first."""

import csv
import json
from pathlib import Path

import pytest

from ocsviz import Fabric, generate, schedule
from ocsviz.export import Scenario, scenario_json
from ocsviz.request import command_line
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
    text,
    upload,
    visitor,
)
from tests.ui.test_by_hand import LINK, longest_first, typed
from tests.ui.test_checking import send

pytestmark = pytest.mark.slow

EDIT = "Algorithm 1, edited"


def one_flow(size):
    return f"coflow,src,dst,size\na,0,0,{size}\n"


def compared(browser):
    table = browser.go("compare").dataframe[0].value
    return dict(zip(table["Algorithm"], table["Weighted CCT (ms)"], strict=True))


def test_reset_loses_no_move_and_is_off_at_the_start(app):
    test = longest_first(app(**LINK))
    assert figure(edit(test, "schedule", {"circuit": 0, "core": 0, "before": None})) == "52 ms"  # 12 + 18 + 22
    commands = ("undo", "undo", "redo", "reset", "reset", "undo", "redo", "redo")
    costs = [figure(edit(test, "schedule", command))[:2] for command in commands]
    assert costs == ["50", "36", "50", "36", "36", "50", "36", "52"]
    can_reset = [
        drawn(edit(test, "schedule", each), "schedule")["options"]["editing"]["can_reset"] for each in ("on", "reset")
    ]
    assert can_reset == [True, False]


def test_editing_makes_no_item_before_a_move(one_browser):
    edit(edit(one_browser.open(**LINK), "schedule", "on"), "schedule", "off")
    assert one_browser.names() == []


def test_the_edit_of_a_repair_stands_beside_it_under_its_own_name(one_browser):
    test = one_browser.open("conflicts", tab="check-a-schedule", **LINK)
    send(test, zero=frame([["a", 0, 0, 0, 20, 0, 0], ["b", 0, 1, 0, 40, 0, 0], ["c", 0, 2, 0, 100, 0, 0]]))
    longest_first(press(press(test, "Repair"), "Edit by hand"))
    assert "50 ms ▲ 38.9% from unedited" in plain(live_html(test, "headline"))  # and not from the table's 0 ms
    assert "**zero, repaired, edited.** Edited by hand from zero, repaired. Its weighted CCT is 50 ms" in text(
        one_browser.go("conflicts")
    )
    assert sum(float(row["end"]) for row in csv.DictReader(one_browser.download("Circuits as CSV").splitlines())) == 50
    assert compared(one_browser).items() >= {"zero, repaired": 36, "zero, repaired, edited": 50}.items()
    for name in ("zero", "zero, repaired"):
        one_browser.use(name, "Remove")
    assert list(compared(one_browser).items())[-2:] == [("Reserve (ocsviz)", 36), ("zero, repaired, edited", 50)]


def test_a_scenario_opens_as_it_was_saved_whatever_was_edited_since(one_browser):
    test = one_browser.open(**LINK)
    saved = one_browser.download("Scenario file", "export")
    assert (figure(longest_first(test)), figure(upload(test, "scenario.json", saved))) == ("50 ms", "36 ms")


def test_the_scenarios_that_releases_saved_open_at_their_cost(app):
    saved = Path(__file__).parent.parent / "export" / "saved"
    for name, cost in (("scenario-v2.json", "41 ms"), ("scenario-v2-plug-in.json", "51 ms")):
        assert figure(upload(app(), name, (saved / name).read_text(encoding="utf-8"))) == cost
    faulty = upload(app(), "faulty.json", (saved / "scenario-v2-faulty.json").read_text(encoding="utf-8"))
    assert "overlap" in text(faulty)


def test_a_reopened_edit_outlasts_a_baseline_and_follows_delta(one_browser):
    longest_first(one_browser.open(**LINK))
    saved = one_browser.download("Scenario file", "export")
    one_browser.use(EDIT, "Remove")
    test = upload(one_browser.open(), "scenario.json", saved)
    assert (figure(test), figure(act(test, ("baselines", "reserve")))) == ("50 ms", "36 ms")
    assert figure(act(test, ("baselines", "kept:Algorithm-1-edited (saved)"))) == "50 ms"
    assert (figure(move(test, delta=0)), drawn(test, "schedule")["title"]) == (
        "38 ms",
        "Algorithm-1-edited (saved), retimed",
    )


def test_a_scenarios_own_times_are_kept_and_its_algorithm_runs_afresh(one_browser):
    plan = schedule(generate("uniform", 3, 4), Fabric([10, 20], 2), "sunflow-core")
    late = Scenario(plan.workload, plan.fabric, "refine", plan=plan)  # no search would leave these gaps
    test = upload(one_browser.open(), "found.json", scenario_json(late))
    assert drawn(test, "schedule")["weightedCct"] == plan.weighted_cct
    assert drawn(test.selectbox("algorithm").set_value("refine").run(), "schedule")["weightedCct"] < plan.weighted_cct


def test_each_keep_this_is_an_item(one_browser):
    test = one_browser.open("conflicts", **LINK)
    press(press(test, "Let it go first"), "Keep this")
    test.selectbox("asked_coflow").set_value(1).run()
    press(press(test, "Let it go first"), "Keep this")
    assert compared(one_browser).items() >= {"Algorithm 1": 36, EDIT: 50, f"{EDIT} (2)": 46}.items()  # 6 + 18 + 22


def test_the_side_by_side_export_has_the_pinned_side_and_its_setting(one_browser):
    move(press(one_browser.open("compare", tab="two-side-by-side", **LINK), "Pin"), delta=0)
    rows = list(csv.DictReader(one_browser.download("Table as CSV").splitlines()))
    assert [(row["algorithm"], float(row["weighted_cct"])) for row in rows] == [
        ("kept:Algorithm 1, pinned", 36),
        ("paper", 24),
    ]
    assert all(words in rows[0]["setting"] for words in ("δ = 0 ms", "pinned: typed workload", "δ = 2 ms"))


def test_an_id_that_is_not_here_is_said_to_be_gone(app, one_browser):
    longest_first(one_browser.open(**LINK))
    assert "has been removed" in one_browser.use(EDIT, "Remove").warning[0].value
    stranger = app(schedule="0123456789", pin="9876543210", **LINK)
    assert (figure(stranger), ["is not here" in each.value for each in stranger.warning]) == ("36 ms", [True, True])


def test_another_workload_is_never_shown_with_this_ones_edit(one_browser):
    test = longest_first(one_browser.open(**LINK))
    test.selectbox("source").set_value("Sample: shared-port").run()
    assert (figure(test), "stays under Your work" in test.toast[0].value) == ("36 ms", True)  # 3 × (2 + 10)
    assert (drawn(test, "schedule")["title"], figure(one_browser.use(EDIT, "Open"))) == ("Algorithm 1", "50 ms")


def test_uploads_of_one_name_and_a_typed_workload_all_stay(one_browser):
    test = one_browser.open("workload", tab="edit", rates="10", delta="0")
    for size in (10, 20):
        upload(test, "mine.csv", one_flow(size))
    press(test, "Start afresh with one flow")
    for size in range(100, 1300, 100):
        typed(test, [["a", "0", "0", str(size), "1", "0"]])
    typed(test.selectbox("source").set_value("Sample: shared-port").run(), [["a", "0", "0", "70", "1", "0"]])
    upload(test, "mine.csv", one_flow(20))
    one_browser.open()
    costs = {name: figure(one_browser.use(name, "Open")) for name in one_browser.names()}
    names = ["mine.csv", "mine.csv (2)", "typed workload", "shared-port, edited", "mine.csv (3)"]
    assert costs == dict(zip(names, ["1 ms", "2 ms", "120 ms", "7 ms", "2 ms"], strict=True))
    for name in names[1::3]:  # the same flows under the same file name
        one_browser.use(name, "Open")
        assert one_browser.reload().selectbox("source").value == f"Yours: {name}"


def test_a_new_name_shows_everywhere_but_in_the_command(one_browser):
    test = upload(one_browser.open(), "mine.csv", one_flow(60))
    before = one_browser.address()
    one_browser.rename("mine.csv", "*Monday*")
    assert ("*Monday*: N = 1" in text(test), "mine.csv" in command_line(visitor(test).setting)) == (True, True)
    assert one_browser.back_to(before).selectbox("source").value == "Yours: *Monday*"
    one_browser.rename("*Monday*", "Algorithm 1")
    assert one_browser.names() == ["Algorithm 1 (2)"]


def test_typing_keeps_the_seed(app):
    test = app("workload", tab="edit", sample="first-look", algorithm="rand-assign", seed="3")
    rows, before = json.loads(component(test, "flows").json)["rows"], drawn(test, "typed")["weightedCct"]
    typed(typed(test, [[*rows[0][:3], "7", *rows[0][4:]], *rows[1:]]), rows)
    assert (
        drawn(test, "typed")["weightedCct"] == before != drawn(app(algorithm="rand-assign"), "schedule")["weightedCct"]
    )


def test_correcting_a_guess_keeps_n_and_m_and_the_item(one_browser):
    test = upload(one_browser.open(), "trace.csv", generate("uniform", 8, 20).to_frame().to_csv(index=False))
    test.number_input("recipe_ports").set_value(5).run().number_input("recipe_coflows").set_value(9).run()
    megabytes = visitor(test).setting.workload().total_size
    press(test, "How it was read").selectbox("read_size").set_value("GB").run()
    assert visitor(test).setting.workload().total_size == pytest.approx(1000 * megabytes)
    assert ("N = 5, M = 9" in text(test), one_browser.names()) == (True, ["trace.csv"])


def test_at_the_limit_nothing_goes_until_the_user_removes_it(one_browser, monkeypatch):
    monkeypatch.setattr("ocsviz.ui.session.collection.MOST_ITEMS", 2)
    test = one_browser.open(rates="10", delta="0")
    for size in (10, 20, 30):
        upload(test, f"{size}.csv", one_flow(size))
    assert ("Choose what to remove" in test.warning[0].value, figure(test)) == (True, "2 ms")
    assert one_browser.names() == ["10.csv", "20.csv"]
    one_browser.use("10.csv", "Remove")
    assert (figure(upload(test, "30.csv", one_flow(30))), one_browser.names()) == ("3 ms", ["20.csv", "30.csv"])
