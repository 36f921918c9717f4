"""The Check a schedule screen, and how uploads stand as the setting changes."""

import pytest

from ocsviz.ui.compute.context import Context
from ocsviz.ui.compute.tables import all_judged
from ocsviz.ui.session import state
from tests.checking.tables import frame, workload_of
from tests.ui.reading import act, drawn, move, press, tab, text, upload, visitor

pytestmark = pytest.mark.slow

# Flow m takes 8 + m ms on core 0, and they go one after another.
ENDS = [m * (m + 17) / 2 for m in range(46)]
GOOD = frame([[m, 0, m % 3, 0, 10 * m, ENDS[m - 1], ENDS[m]] for m in range(1, 46)])
COST = f"Weighted CCT {sum(ENDS):,.0f} ms"


@pytest.fixture
def screen(app):
    test = app("conflicts")
    upload(test, "flows.csv", workload_of(GOOD).to_frame().to_csv(index=False))
    tab(test, "check-a-schedule")
    return test


def send(test, **tables):
    files = [(f"{name}.csv", table.to_csv(index=False).encode(), "text/csv") for name, table in tables.items()]
    test.main.file_uploader[0].set_value(files).run()
    assert not test.exception


def standing(test):
    me = visitor(test)
    with state.acting_for(me):
        return [(each.table.name, each.status, each.ranked) for each in all_judged(Context.of(me.setting))]


def box(test, label):
    return next(each for each in test.selectbox if each.label == label)


def listed(test):
    return [button for button in test.button if "_violation_" in (button.key or "")]


def test_conventions_are_applied_with_a_click_and_uploads_are_marked_when_the_setting_moves(screen):
    send(screen, good=GOOD, theirs=GOOD.assign(start=GOOD.start / 1000, end=GOOD.end / 1000, src=1, dst=GOOD.dst + 1))
    conventions = "if ports count from 1 and times are seconds"
    assert standing(screen) == [("good", "feasible", True), ("theirs", f"feasible only {conventions}", False)]
    assert not listed(screen)
    press(screen, "Read it that way")
    assert f"**Feasible {conventions}.** {COST}" in text(screen)
    assert [ranked for *_, ranked in standing(screen)] == [True, True]

    for changes, status in [
        ({"delta": 4}, "made for δ = 8 ms"),
        ({"rates": [5, 20, 30]}, "made for rates [10, 20, 30] MB/ms"),
    ]:
        move(screen, **changes)
        assert standing(screen) == [("good", status, False), ("theirs", status, False)]
        press(screen, "Go to that setting")
        assert COST in text(screen)
    move(screen, delta=4)
    press(screen, "Rank it here")
    assert [ranked for *_, ranked in standing(screen)] == [False, True]

    upload(screen, "other.csv", "coflow,src,dst,size\nx,0,0,5\n")
    assert standing(screen)[0] == ("good", "made for another workload (flows.csv)", False)


def test_an_upload_that_never_fitted_is_marked_by_its_own_circuits(screen):
    move(screen, delta=5)
    send(screen, early=GOOD, stranger=GOOD.assign(coflow=GOOD.coflow.map("job{}".format)))
    assert standing(screen) == [("early", "made for δ = 8 ms", False), ("stranger", "made for another workload", False)]


def test_every_violation_can_be_reached_and_a_click_selects_its_coflow(screen):
    send(screen, all_at_once=GOOD.assign(start=0, end=GOOD.end - GOOD.start))
    assert box(screen, "Kind").options == ["All kinds (86)", "Ingress overlap (44)", "Egress overlap (42)"]
    seen = []
    for page in range(1, 6):
        next(each for each in screen.number_input if each.label == "Page").set_value(page).run()
        seen += [button.label for button in listed(screen)]
    assert len(set(seen)) == len(seen) == 86

    box(screen, "Port").set_value(2).run()  # after the one ingress: egress 1
    assert box(screen, "Kind").options == ["All kinds (14)", "Egress overlap (14)"]
    box(screen, "Coflow").set_value(3).run()  # the fourth, which overlaps the first and the seventh
    first, _ = listed(screen)
    assert "coflow 1 (0→1, row 1) and coflow 4 (0→1, row 4) both hold egress 1 of core 0 from 0 to 9" in first.label
    first.click().run()
    assert visitor(screen).selected == ("flows.csv", 4)
    assert "The circuit of coflow" in text(screen)


def test_a_file_that_cannot_be_read_costs_no_other(screen):
    send(screen, good=GOOD, bad=GOOD.drop(columns="core"))
    assert "bad.csv** was not opened" in screen.warning[0].value
    send(screen, good=GOOD[::-1])
    assert [name for name, *_ in standing(screen)] == ["good", "good (2)"]


def test_adopting_kept_circuits_changes_the_sidebar_and_split_flows_are_ranked(screen):
    halves = GOOD[:1].assign(size=5, end=8.5)
    kept = GOOD[1:].assign(start=GOOD.start + 1, end=GOOD.end + 1).values.tolist()
    pieces = [*halves.values.tolist(), [1, 0, 1, 0, 3, 8.5, 8.8], [1, 0, 1, 1, 2, 0, 8.1]]
    send(screen, mine=frame(pieces + kept))
    assert "Feasible if circuits are kept up and a flow may use several cores." in text(screen)
    press(screen, "Read it that way")
    assert visitor(screen).setting.fabric.keeps_circuits
    assert standing(screen) == [("mine", "feasible", True)]


def test_compare_groups_uploads_by_why_they_get_no_score(screen):
    clashing = GOOD.copy()
    clashing.loc[44, ["start", "end"]] -= 5
    send(screen, one=GOOD, two=GOOD[::-1], clash=clashing)
    move(screen, delta=12)
    screen.switch_page("pages/compare.py").run()
    assert "**one**, **two** get no score: made for δ = 8 ms." in text(screen)
    assert "**clash** gets no score: not feasible, even for δ = 8 ms." in text(screen)
    assert [button.label for button in screen.button].count("Go to that setting") == 1
    press(screen, "Go to that setting")
    assert [ranked for *_, ranked in standing(screen)] == [True, True, False]


def test_a_clicked_circuit_lights_up_with_those_that_held_its_ports(screen, monkeypatch):
    send(screen, good=GOOD)
    key = next(each.key for each in screen.get("bidi_component") if each.key.startswith("checked"))
    sent = drawn(screen, key)
    act(screen, (key, {"workload": sent["workload"], "plan": sent["options"]["plan"], "coflow": 2, "circuit": 2}))
    assert "waited 19 ms" in text(screen)  # behind the first two, on ingress 0
    marks = []
    monkeypatch.setattr("ocsviz.ui.widgets.violations.timeline", lambda *given, **_: marks.append(given[3]))
    screen.run()
    assert sorted(marks[0].lit) == [0, 1, 2]
