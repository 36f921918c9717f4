from playwright.sync_api import expect

from benchmarks.browser import running
from ocsviz import Fabric, schedule
from ocsviz.plots.palette import COFLOW_COLOURS
from ocsviz.traces.samples import read_sample

ELEPHANT = "?sample=elephant-and-mice&rates=1&delta=1"


def click_at(user, locator, y=0.5, tooltip=None):
    """Tables and charts take a click only where they have seen the mouse arrive, which a chart shows by a tooltip."""
    for nudge in range(300):
        locator.scroll_into_view_if_needed()
        box = locator.bounding_box()
        user.page.mouse.move(box["x"] + box["width"] / 2 + nudge % 3, box["y"] + y * box["height"])
        user.data("paints")
        if user.page.locator(".hovertext", has_text=tooltip).count() if tooltip else nudge == 3:
            break
    with running(user.page):
        user.tap()


def test_a_row_a_bar_and_a_cell_each_pick_their_coflow(visit):
    user = visit("conflicts" + ELEPHANT)
    user.sees("The circuit of mouse-8 (0→1) on core 0 waited 1,015 ms")
    expect(user.page.get_by_test_id("glide-cell-1-0")).to_have_text("elephant (1→1) on egress 1")
    click_at(user, user.page.get_by_test_id("stDataFrame"), y=0.19)  # its first row
    user.sees("The circuit of elephant (1→1) on core 0 did not wait")
    expect(user.timeline).to_have_attribute("data-selected", "elephant")

    click_at(user, user.control("delays").locator(".scatterlayer .point").first, tooltip="mouse-1 waits 1,001 ms")
    expect(user.timeline).to_have_attribute("data-selected", "mouse-1")
    user.choose("Critical path")
    user.sees("The CCT of mouse-1 is 1,003 ms: 1 ms of its own transfer, 1 ms of its own set-up, 1,001 ms behind 1")
    click_at(user, user.control("split").locator(".bars .point").last, tooltip="elephant: 1,001 ms")
    user.sees("The CCT of elephant is 1,001 ms")

    user.choose("Inversions")
    user.click("elephant (1→1) holds egress 1 of core 0 and blocks 8 coflows")
    start, end = user.view()
    assert (start, end > 1001) == (0, True)


def test_a_lessons_link_asks_answers_above_the_fold_and_follows_a_drag(visit):
    user = visit("learn?lesson=delta", viewport={"width": 1280, "height": 720})
    user.sees("How long do they take with δ = 8 ms?")
    assert len(user.cells(COFLOW_COLOURS[0])) == 0
    with running(user.page):
        user.page.get_by_role("button", name="38 ms").click()
    user.sees("Not quite (you said “38 ms”). They take 54 ms")
    assert len(user.cells(COFLOW_COLOURS[0])) > 0
    for part in (user.page.locator(".lesson-card"), user.stage, user.page.get_by_role("button", name="Play")):
        expect(part.first).to_be_in_viewport(ratio=1)

    delta = user.drag("δ", 0.7)
    user.shows(schedule(read_sample("shared-port"), Fabric([10], delta)))
    user.sees(f"With your setting instead: They take {30 + 3 * delta:g} ms")
    assert user.view()[1] >= 30 + 3 * 40  # the axis has room for the end of the slider
    user.let_go()


def test_back_to_my_own_setting_after_a_lesson_and_after_a_counterexample(visit):
    user = visit("learn?preset=paper-default&reading=fitted", viewport={"width": 1280, "height": 720})
    own = user.page.url
    user.click("Start")
    user.sees("one-coflow")
    user.click("Back to my own setting")
    user.sees("lessons assume nothing")
    expect(user.page).to_have_url(own)

    user.choose("Guarantees")
    user.click("Theorem 2")
    user.click("Open the smallest counterexample")
    expect(user.stage).to_be_in_viewport(ratio=1)
    user.click("Back to my own setting")
    user.sees("5,532 flows; K = 3, rates [10, 20, 30] MB/ms, δ = 8 ms")


def test_a_click_on_a_circuit_explains_that_very_circuit(visit):
    # One coflow into one port. The largest flow goes first, so the circuits' order in time is not that of the flows.
    user = visit("conflicts?rates=10&delta=0")
    user.upload("three.csv", "coflow,src,dst,size\njob,0,0,100\njob,1,0,300\njob,2,0,200\n")
    user.click("Dismiss")
    cells, box = user.cells(COFLOW_COLOURS[0]), user.stage.bounding_box()
    left, right = cells[:, 1].min(), cells[:, 1].max()
    for time, flow, wait in ((40, "2→0", "waited 30 ms"), (15, "1→0", "did not wait"), (55, "0→0", "waited 50 ms")):
        x = round(left + (right - left) * time / 60)
        with running(user.page):
            user.page.mouse.click(box["x"] + x, box["y"] + float(cells[:, 0].max()) - 3)
        user.sees(f"The circuit of job ({flow}) on core 0 {wait}")


def test_the_table_of_changes_selects_a_coflow_and_does_not_take_a_later_choice_back(visit):
    user = visit("compare?tab=two-side-by-side")
    first = user.page.get_by_test_id("glide-cell-0-0").text_content()
    click_at(user, user.page.get_by_test_id("stDataFrame"), y=0.25)  # its first row
    expect(user.timeline).to_have_attribute("data-selected", first)
    other = "query" if first != "query" else "shuffle"
    user.click(f"Select {other}")
    user.choose("Keep circuits up")
    assert user.data("selected") == other
    user.sees(f"{other} completes in")
