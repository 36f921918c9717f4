import time

import pytest
from streamlit.testing.v1 import AppTest

from ocsviz import Fabric, generate, schedule
from ocsviz.analysis.lessons import LESSONS
from ocsviz.export import Scenario, scenario_json
from ocsviz.model.wording import readable
from ocsviz.traces.samples import read_sample
from tests.support import ROOT

SECTIONS = {
    "workload": ["Overview", "Edit"],
    "compare": ["All algorithms", "Two, side by side"],
    "conflicts": ["Why did it wait?", "Check a schedule"],
    "sensitivity": ["Sweep", "The paper's experiments"],
    "learn": ["Step by step", "Lessons", "Guarantees", "Glossary"],
}
LINKS = [
    {"preset": "paper-default", "arrivals": "1", "algorithm": "sunflow-prt"},
    {"generator": "incast", "ports": "1", "coflows": "1", "rates": "1000", "delta": "0", "algorithm": "lp+reserve"},
]


def cost(rates, delta, algorithm="paper", workload=None):
    plan = schedule(workload or read_sample("first-look"), Fabric(rates, delta), algorithm)
    return f"{readable(plan.weighted_cct)} ms"


def upload(test, name, content):
    return test.sidebar.file_uploader[0].set_value((name, content.encode(), "text/plain")).run()


def press(test, label):
    return next(button for button in test.button if button.label == label).click().run()


def text(test):
    return " ".join(each.value for kind in (test.markdown, test.caption, test.info, test.success) for each in kind)


def until(test, condition):
    deadline = time.monotonic() + 100
    while not condition() and time.monotonic() < deadline:
        time.sleep(0.2)
        test.run()
    assert condition()


@pytest.mark.parametrize("screen", SECTIONS)
def test_every_part_of_every_screen_draws(app, screen):
    for link in LINKS:
        test = app(screen, **link)
        for section in SECTIONS[screen]:
            test.segmented_control(f"{screen}_section").set_value(section).run()
            shown = test.segmented_control(f"{screen}_section").value
            assert (shown, list(test.exception), list(test.error)) == (section, [], [])


@pytest.mark.parametrize("screen", SECTIONS)
def test_a_page_runs_without_the_entry_script(screen):
    test = AppTest.from_file(str(ROOT / "pages" / f"{screen}.py"), default_timeout=120).run()
    assert (test.title[0].value, list(test.exception)) == (screen.title(), [])


def test_sliders_boxes_and_presets_change_the_schedule(app):
    test = app()
    assert test.metric[0].value == cost([10, 20, 30], 8)
    assert test.slider("delta").set_value(2).run().metric[0].value == cost([10, 20, 30], 2)
    assert test.slider("cores").set_value(2).run().metric[0].value == cost([10, 20], 2)
    assert test.slider("cores").set_value(4).run().metric[0].value == cost([10, 20, 30, 30], 2)
    assert test.number_input("rate_0_exact").set_value(250.5).run().metric[0].value == cost([250.5, 20, 30, 30], 2)
    assert test.selectbox("rate_preset").select_index(4).run().metric[0].value == cost([5, 5, 10, 15, 25], 2)
    assert test.selectbox("algorithm").set_value("reserve").run().metric[0].value == cost(
        [5, 5, 10, 15, 25], 2, "reserve"
    )
    assert test.query_params["rates"] in ("5,5,10,15,25", ["5,5,10,15,25"])


def test_a_senseless_value_is_refused_and_put_back(app):
    test = app().number_input("rate_1_exact").set_value(0).run()
    assert "above 0" in test.warning[0].value
    assert (test.number_input("rate_1_exact").value, test.metric[0].value) == (20, cost([10, 20, 30], 8))


def test_stages_can_be_mixed(app):
    test = app().selectbox("algorithm").set_value("mix").run().selectbox("stage_0").set_value("fifo").run()
    assert test.selectbox("stage_2").set_value("serial").run().metric[0].value == cost(
        [10, 20, 30], 8, "fifo+tau-aware+serial"
    )
    assert test.selectbox("stage_1").set_value("reserve").run().metric[0].value == cost([10, 20, 30], 8, "fifo+reserve")


def test_the_papers_default_is_one_click_away(app):
    test = press(app(), "Paper's default")
    assert test.metric[0].value == cost([10, 20, 30], 8, workload=generate("facebook-like"))
    assert "N = 16, M = 100" in text(test)


def test_a_damaged_or_empty_link_falls_back_with_a_notice(app):
    test = app(delta="soon", rates="1,2")
    assert ("delta" in test.warning[0].value, test.metric[0].value) == (True, cost([1, 2], 8))
    test = app(sample="shared-port", ports="1", mapping="narrow")
    assert ("No flow is left" in test.warning[0].value, test.metric[0].value) == (True, cost([10, 20, 30], 8))


def test_a_malformed_upload_names_its_line_and_changes_nothing(app):
    test = upload(app(), "good.csv", "coflow,src,dst,volume\na,0,0,60\n")
    assert "as table: 1 coflow, 1 flow" in test.success[0].value
    assert "'volume' as size" in test.success[0].value
    upload(test, "bad.csv", "coflow,src,dst,size\na,0,0,1\na,0,1,-5\n")
    assert "Line 3" in test.error[0].value
    assert test.metric[0].value == "10 ms"


def test_an_ambiguous_upload_lets_the_user_choose(app):
    test = upload(app(), "a.txt", "1 4 2 1 5 1 3:60\n")
    assert press(test, "benchmark-weighted").metric[0].value == "40 ms"


def test_a_scenario_brings_back_its_setting_and_its_search_result(app):
    plan = schedule(read_sample("mapreduce"), Fabric([3, 4], 1), "refine", 5, effort=1)
    test = upload(app(), "saved.json", scenario_json(Scenario.of(plan, 5)))
    assert (test.slider("cores").value, test.metric[0].value) == (2, f"{readable(plan.weighted_cct)} ms")
    assert "until Refine" not in text(test)


def test_a_search_runs_on_request_and_never_on_a_slider_move(app):
    test = app().selectbox("algorithm").set_value("refine").run()
    until(test, lambda: test.metric[0].value == cost([10, 20, 30], 8, "refine"))
    test.slider("delta").set_value(3).run()
    assert test.metric[0].value == cost([10, 20, 30], 3, "reserve")
    assert "until Refine" in text(test)
    assert test.button("run_refine").label == "Run Refine (ours)"


def test_compare_shows_the_bound_the_costs_and_a_proof(app):
    test = app("compare", sample="elephant-and-mice", rates="1", delta="1")
    until(test, lambda: "times optimal" in text(test))
    assert "Reserve (ours) loses to Algorithm 1 on Makespan (+0.2%)" in text(test)
    press(test, "Run Optimal (CP-SAT)")
    until(test, lambda: "proven optimal" in text(test))
    assert test.dataframe[0].value.iloc[-1, :2].tolist() == ["Optimal (CP-SAT)", 1107]


def test_every_lesson_opens_and_the_users_setting_comes_back(app):
    test = app("learn", delta="3").segmented_control("learn_section").set_value("Lessons").run()
    for lesson in LESSONS.values():
        assert press(test, lesson.title).subheader[0].value == lesson.question
        assert test.slider("delta").value == lesson.fabric.delta
    assert press(test, "Back to my own setting").slider("delta").value == 3


def test_a_failed_fetch_says_how_to_do_it_by_hand(app, mirror):
    test = press(app("workload"), "Fetch the Facebook trace")
    assert ("by hand" in test.warning[0].value, mirror.requests) == (True, 1)
