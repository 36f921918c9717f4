import pytest
from streamlit.proto.ForwardMsg_pb2 import ForwardMsg
from streamlit.runtime.forward_msg_cache import populate_hash_if_needed
from streamlit.testing.v1 import AppTest
from streamlit.testing.v1.util import patch_config_options

from ocsviz import Fabric, generate, schedule
from ocsviz.export import Scenario, scenario_json
from ocsviz.model.wording import readable
from ocsviz.traces.samples import read_sample
from ocsviz.ui.app import settings
from tests.support import ROOT
from tests.ui.reading import dials, figure, move, press, text, until, upload

# Released links name these.
SCREENS = {
    "workload": ["overview", "edit"],
    "compare": ["all-algorithms", "two-side-by-side"],
    "conflicts": ["why-did-it-wait", "check-a-schedule", "find-a-bug"],
    "sensitivity": ["what-matters", "find-a-limit", "sweep", "the-papers-experiments"],
    "learn": ["lessons", "exercises", "step-by-step", "guarantees", "glossary"],
}
LINKS = [
    {"generator": "moe-all-to-all", "ports": "5", "coflows": "14", "arrivals": "1", "keep": "1", "reading": "fitted"},
    {"generator": "incast", "ports": "1", "coflows": "1", "rates": "1000", "delta": "0", "algorithm": "lp+reserve"},
]


def cost(rates, delta, algorithm="paper", workload=None, keep=False, **options):
    plan = schedule(workload or read_sample("first-look"), Fabric(rates, delta, keep), algorithm, **options)
    return f"{readable(plan.weighted_cct)} ms"


@pytest.mark.slow
@pytest.mark.parametrize("screen", SCREENS)
def test_every_part_of_every_screen_draws_and_its_link_opens_it(app, screen):
    for link in LINKS:
        test = app(screen, **link)
        sections = SCREENS[screen]
        assert len(sections) == len(test.segmented_control("tab").options)
        for section in sections:
            test.segmented_control("tab").set_value(section).run()
            shown = test.segmented_control("tab").value
            assert (shown, list(test.exception), list(test.error)) == (section, [], [])
    other = AppTest.from_file(str(ROOT / "pages" / f"{screen}.py"), default_timeout=120)
    other.query_params.update(test.query_params)
    assert other.run().segmented_control("tab").value == sections[-1]
    assert (other.title[0].value, list(other.exception), list(other.warning)) == (screen.title(), [], [])


def test_the_sidebar_changes_the_schedule_and_the_address(app):
    test = app()
    assert figure(test) == cost([10, 20, 30], 8)
    assert figure(move(test, delta=2, rates=[250.5, 20])) == cost([250.5, 20], 2)
    assert test.query_params["rates"] in ("250.5,20", ["250.5,20"])
    assert figure(test.toggle("keep").set_value(True).run()) == cost([250.5, 20], 2, keep=True)
    assert figure(move(test, delta=9, rates=[3, 4])) == cost([3, 4], 9, keep=True) != cost([3, 4], 9)
    test.selectbox("algorithm").set_value("sunflow-core").run().segmented_control("reading").set_value("fitted").run()
    assert figure(test) == cost([3, 4], 9, "sunflow-core", keep=True, reading="fitted")
    assert "fitted reading" in text(test)


def test_a_senseless_value_is_refused_and_put_back(app):
    test = move(app(), rates=[10, 0, 30])
    assert "above 0" in test.warning[0].value
    assert (dials(test)["rates"], figure(test)) == ([10, 20, 30], cost([10, 20, 30], 8))


def test_stages_can_be_mixed(app):
    test = app().selectbox("algorithm").set_value("mix").run().selectbox("stage_0").set_value("fifo").run()
    assert figure(test.selectbox("stage_2").set_value("serial").run()) == cost([10, 20, 30], 8, "fifo+tau-aware+serial")
    assert figure(test.selectbox("stage_1").set_value("reserve").run()) == cost([10, 20, 30], 8, "fifo+reserve")


def test_the_button_takes_the_fitted_reading_and_the_released_link_does_not(app):
    workload = generate("facebook-like")
    test = press(app(), "Paper's default")
    assert figure(test) == cost([10, 20, 30], 8, workload=workload, reading="fitted")
    assert "Rho-Assign paper: 1.64×" in text(test)
    assert "paper: 1.64×" not in text(move(test, delta=2))
    assert figure(app(preset="paper-default")) == cost([10, 20, 30], 8, workload=workload)


@pytest.mark.parametrize(
    ("change", "is_shown"),
    [({"seed": "3"}, True), ({"weights": "equal"}, False), ({"mapping": "fold"}, False), ({"jitter": "0"}, False)],
)
def test_the_papers_figures_stand_only_beside_its_own_setting(app, change, is_shown):
    assert ("paper: 1.64×" in text(app(preset="paper-default", **change))) == is_shown


def test_the_arrival_factor_changes_the_offered_load(app):
    # Ingress 0 has 600 MB to send in 100 ms, over cores that carry 60 MB/ms together.
    test = upload(app(), "late.csv", "coflow,src,dst,size,arrival\na,0,0,300,0\nb,0,1,300,100\n")
    test.toggle("arrivals").set_value(True)

    def with_the_menu_open():
        test.session_state["load"] = True
        test.run()
        return test.number_input("recipe_arrival_scale").value, test.number_input("offered_load").value

    assert with_the_menu_open() == (1, 10)
    test.number_input("recipe_arrival_scale").set_value(0.5)
    assert with_the_menu_open() == (0.5, 20)
    test.number_input("offered_load").set_value(0.5)
    assert with_the_menu_open() == (20, 0.5)
    assert "The offered load is only 0.5%" in text(test)


def test_a_damaged_or_empty_link_falls_back_with_a_notice(app):
    test = app(delta="soon", rates="1,2", colour="blue")
    assert ("delta" in test.warning[0].value, "colour" in test.warning[1].value) == (True, True)
    assert figure(test) == cost([1, 2], 8)
    assert (len(test.run().warning), len(move(test, delta=1).warning)) == (2, 0)
    test = app(sample="shared-port", ports="1", mapping="narrow")
    assert ("No flow is left" in test.warning[0].value, figure(test)) == (True, cost([10, 20, 30], 8))


def test_a_link_to_someone_elses_file_says_that_it_is_not_here(app):
    owner = upload(app(), "mine.csv", "coflow,src,dst,size\na,0,0,60\n")
    assert figure(owner) == "10 ms"
    stranger = app(**owner.query_params)
    assert ("Upload it again" in stranger.warning[0].value, figure(stranger)) == (True, cost([10, 20, 30], 8))


def test_a_scenario_brings_back_its_setting_and_its_search_result(app):
    plan = schedule(read_sample("mapreduce"), Fabric([3, 4], 1), "refine", 5, effort=1)
    test = upload(app(), "saved.json", scenario_json(Scenario.of(plan, 5)))
    assert (dials(test)["rates"], figure(test)) == ([3, 4], f"{readable(plan.weighted_cct)} ms")
    assert "until Refine" not in text(test)


@pytest.mark.slow
def test_a_search_runs_on_request_and_never_on_a_slider_move(app):
    test = app().selectbox("algorithm").set_value("refine").run()
    found = cost([10, 20, 30], 8, "refine")
    until(test, lambda: figure(test) == found)
    assert f"Weighted CCT {found} as pinned" in text(press(test, "Pin"))
    assert figure(move(test, delta=3)) == cost([10, 20, 30], 3, "reserve")
    assert "until Refine" in text(test)
    assert "from pin" in text(test)
    assert test.button("run_refine").label == "Run Refine (ocsviz)"


def test_a_refusal_outlasts_a_rerun_but_not_typing_the_old_value_again(app):
    test = move(app(), delta="20 furlongs").run()
    assert "furlongs" in test.warning[0].value
    assert not move(test, delta=8).warning


def test_no_reply_relies_on_a_message_that_the_browser_may_have_dropped(monkeypatch):
    defaults = {}
    monkeypatch.setattr(settings, "set_default", defaults.__setitem__)
    settings.apply_defaults()
    message = ForwardMsg()
    message.delta.new_element.markdown.body = "x" * 20_000_000
    with patch_config_options(defaults):
        populate_hash_if_needed(message)
    assert message.hash
    assert not message.metadata.cacheable
