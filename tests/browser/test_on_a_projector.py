"""The paper's size on a screen of 1280×720: lanes that can be followed, few words, and little to send."""

from contextlib import closing

import pytest
from playwright.sync_api import expect

from benchmarks.browser import running, settle
from ocsviz import Fabric, generate, html_page, schedule
from tests.browser.network import Network

PAPERS, PROJECTOR = "?preset=paper-default&reading=fitted", {"viewport": {"width": 1280, "height": 720}}
WORKLOAD = generate("facebook-like")
WORDS_IN_VIEW = r"""(main) => {
    const [walker, words] = [document.createTreeWalker(main, NodeFilter.SHOW_TEXT), []];
    while (walker.nextNode()) {
        const [node, range] = [walker.currentNode, document.createRange()];
        range.selectNodeContents(node);
        const { width, top } = range.getBoundingClientRect();
        if (width && top < innerHeight && node.parentElement.checkVisibility()) words.push(...node.data.split(/\s+/));
    }
    return words.filter((word) => /\p{L}/u.test(word));
}"""


def plan(delta, rates=(10, 20, 30)):
    return schedule(WORKLOAD, Fabric(rates, delta), reading="fitted")


def on_the_canvas(user, x, y):
    box = user.stage.bounding_box()
    return box["x"] + x, box["y"] + y


@pytest.fixture(params=["dashboard", "file"])
def user(request, visit, tmp_path):
    user = visit(PAPERS, **PROJECTOR)
    if request.param == "file":
        (tmp_path / "page.html").write_text(html_page(WORKLOAD, Fabric([10, 20, 30], 8), reading="fitted"), "utf-8")
        user.page.goto((tmp_path / "page.html").as_uri())
    user.shows(plan(8))
    return user


def test_every_ingress_lane_is_in_view_and_a_click_gives_a_core_the_whole_height(user):
    box = user.stage.bounding_box()
    assert (user.data("lanes"), user.data("rows")) == ("48", "both")
    assert 48 * 7 <= 48 * float(user.data("lane-px")) < box["height"] - 150
    assert box["y"] + box["height"] <= 720
    user.page.mouse.dblclick(*on_the_canvas(user, 20, 300))  # its second click must not undo the first
    assert (user.data("lanes"), user.data("rows"), float(user.data("lane-px")) >= 13) == ("32", "ports", True)
    user.page.mouse.click(*on_the_canvas(user, 200, 42))
    assert (user.data("lanes"), user.data("rows")) == ("48", "both")


def test_full_screen_leaves_the_picture_and_delta_and_gives_the_slider_back(user):
    home = user.slider("δ").bounding_box()
    user.page.get_by_role("button", name="Full screen").click()
    assert float(user.data("lane-px")) > 8.5
    assert user.timeline.bounding_box() == {"x": 0, "y": 0, "width": 1280, "height": 720}
    user.timeline.get_by_role("slider", name="δ").press("ArrowRight")
    user.page.wait_for_function("document.querySelector('[data-timeline]').dataset.delta !== '8'")
    user.shows(plan(float(user.data("delta"))))
    user.page.keyboard.press("Escape")
    expect(user.timeline.get_by_role("slider", name="δ")).to_have_count(0)
    assert user.slider("δ").bounding_box() == home


def test_the_slider_is_back_after_leaving_the_screen_in_full_screen(visit):
    user = visit("compare")
    user.go("Schedule")
    user.click("Full screen")
    with running(user.page):
        user.page.go_back()
    expect(user.page.get_by_test_id("stSidebar").get_by_role("slider", name="δ")).to_be_visible()


def test_pointing_lights_the_egress_too_with_its_other_circuits(visit):
    user = visit(PAPERS, **PROJECTOR)
    user.stage.focus()
    before = user.pixels()
    user.stage.press("n")
    tip = user.timeline.get_by_role("tooltip").inner_text()
    lit = (user.pixels() != before).any(axis=2)
    lit_rows = lit[:, -40:-10].all(axis=1).nonzero()[0]  # past the schedule's end, only a lit lane differs
    assert (len(lit_rows[1:][lit_rows[1:] - lit_rows[:-1] > 1]), "on core" in tip) == (1, True)


@pytest.mark.parametrize(("screen", "last"), [("", "Baselines"), ("compare", "optimal"), ("sensitivity", "8 seeds")])
def test_a_screen_has_at_most_130_words_in_view(visit, screen, last):
    user = visit(screen + PAPERS, **PROJECTOR)
    user.sees(last)
    settle(user.page)
    words = user.page.get_by_test_id("stMain").evaluate(WORDS_IN_VIEW)
    assert 50 < len(words) <= 130
    assert ("optical" in words, "Load" in words) == (screen == "", False)
    user.click("How to read this")
    expect(user.page.get_by_text("The whole setting")).to_contain_text("seed 0, subset mapping, jitter on")


def test_the_chosen_algorithm_has_the_colour_of_the_text_in_the_dark(visit):
    bar = visit("compare", color_scheme="dark").page.locator(".st-key-bars .bars .point path").first
    assert bar.evaluate("(bar) => getComputedStyle(bar).fill === getComputedStyle(document.querySelector('h1')).color")


def test_one_slider_moves_equal_cores_and_sliders_that_meet_stay_apart(visit):
    user = visit(PAPERS, **PROJECTOR)
    user.set_exactly("Core 0 rate", "4x400Gbps")
    user.nudge("Each core's rate")
    user.shows(plan(8, [51] * 4))
    user.page.get_by_role("checkbox", name="Equal").uncheck()
    for key, rate in (("ArrowRight", 52), ("ArrowLeft", 51)):
        user.slider("Core 3 rate").press(key)
        settle(user.page)
        user.shows(plan(8, [51, 51, 51, rate]))
    user.set_exactly("Core 3 rate", "11")
    user.page.get_by_role("checkbox", name="Equal").check()
    user.shows(plan(8, [41] * 4))


def test_a_run_sends_no_picture_that_the_page_has_and_a_lost_one_is_asked_for(visit, server):
    with closing(Network(server)) as network:
        user = visit(PAPERS, network.url, **PROJECTOR)
        before = network.reply_bytes
        user.click("Export")
        assert network.reply_bytes - before < 16 * WORKLOAD.n_flows  # less than the circuits' starts and ends alone
        user.page.keyboard.press("Escape")
        settle(user.page)
        with network.holding("replies"):
            before = network.reply_bytes
            user.page.locator("[data-choice=reserve]").click()
            while network.reply_bytes - before < 16 * WORKLOAD.n_flows:
                user.page.wait_for_timeout(20)
            network.drop()
        user.shows(schedule(WORKLOAD, Fabric([10, 20, 30], 8), "reserve"))
