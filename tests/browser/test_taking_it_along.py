"""The HTML files, opened from disk, and the dashboard in a small frame or on a phone."""

from io import BytesIO

import numpy as np
import pytest
from click.testing import CliRunner
from PIL import Image
from playwright.sync_api import expect

from ocsviz import Fabric, html_page, schedule
from ocsviz.cli import main
from ocsviz.standalone import lessons_page
from tests.support import make_workload

NASTY = "</script><img src=x onerror=alert(1)><!--"
WORKLOAD = make_workload([(NASTY, 0, 0, 20), ("b", 0, 1, 40), ("c", 0, 2, 100)])


@pytest.fixture
def open_file(browser, tmp_path):
    """Open some HTML from disk. It must end with no error, no dialog and no request."""
    page, faults = browser.new_page(), []
    page.on("pageerror", lambda error: faults.append(str(error)))
    page.on("console", lambda message: faults.append(message.text) if message.type == "error" else None)
    page.on("dialog", lambda dialog: faults.append(dialog.message))
    page.on("request", lambda request: request.url.startswith(("file:", "data:")) or faults.append(request.url))

    def opened(html):
        (tmp_path / "page.html").write_text(html, "utf-8")
        page.goto((tmp_path / "page.html").as_uri())
        return page

    yield opened
    page.close()
    assert faults == []


def expect_cost(page, cost):
    expect(page.locator("[data-timeline]").first).to_have_attribute("data-weighted-cct", f"{cost:g}")


def test_the_sliders_and_baselines_move_the_timeline_and_the_figures(open_file):
    page = open_file(html_page(WORKLOAD, Fabric([10], 2), title=NASTY))
    expect(page.locator("h1")).to_have_text(NASTY)
    expect_cost(page, 36)
    page.get_by_role("slider", name="Delay δ").press("Home")
    expect_cost(page, 24)
    expect(page.locator("[data-metric=weighted_cct]")).to_have_text("24 ms")
    page.get_by_role("slider", name="Cores K").press("ArrowRight")
    expect(page.locator(".ocsviz-caption").first).to_contain_text("K = 2, rates [10, 10]")
    page.get_by_role("button", name="Rand-Sunflow").click()
    expect_cost(page, schedule(WORKLOAD, Fabric([10, 10], 0), "rand-sunflow").weighted_cct)
    expect(page.locator(".ocsviz-selection")).to_have_text("Random cores, and one coflow at a time on each.")
    assert page.locator("img").count() == 0


def test_a_typed_delta_that_the_file_lacks_is_said_to_be_replaced(open_file):
    page = open_file(html_page(WORKLOAD, Fabric([10], 2)))
    box, remark = page.get_by_label("Delay δ (ms), exact"), page.locator(".alone-controls small").first
    for typed, said, cost in (
        ("4.4", "This file has no schedule for 4.4. The nearest is 4.", 48),  # 6 + 14 + 28
        ("soon", "“soon” is not a number that this box knows.", 48),
        ("2000 us", "", 36),
    ):
        box.fill(typed)
        box.press("Enter")
        expect(remark).to_have_text(said)
        expect_cost(page, cost)


def test_the_lessons_ask_answer_and_follow_delta(open_file):
    page = open_file(lessons_page())
    for _ in range(6):
        page.keyboard.press("PageDown")
    page.get_by_role("button", name="54 ms").click()
    expect(page.locator("body")).to_contain_text("3 × 8 ms of set-up")
    page.get_by_role("slider", name="Delay δ").press("Home")
    expect_cost(page, 30)


def test_the_report_has_the_viewer_and_keeps_text_as_text(open_file, tmp_path):
    WORKLOAD.to_frame().to_csv(tmp_path / "flows.csv", index=False)
    result = CliRunner().invoke(
        main, ["compare", str(tmp_path / "flows.csv"), "--rates", "10", "--delta", "2", "--format", "html"]
    )
    page = open_file(result.stdout)
    expect_cost(page, 36)
    assert page.locator("td:nth-child(5)").all_inner_texts()[0] == "1.50"  # over packets, which take 2 + 6 + 16 ms
    assert page.locator("img[src=x]").count() == 0


def test_two_schedules_share_a_notebook(open_file):
    page = open_file(
        '<meta charset="utf-8">' + "".join(schedule(WORKLOAD, Fabric([10], delta))._repr_html_() for delta in (2, 0))
    )
    for at, cost in enumerate((36, 24)):
        expect_cost(page.locator("iframe").nth(at).content_frame, cost)


def test_the_picture_only_view_fits_its_frame(visit):
    user = visit("?view=picture&flows=a_0_0_60&rates=10", viewport={"width": 900, "height": 560})
    for part in (user.timeline, user.slider("δ")):
        expect(part).to_be_in_viewport(ratio=0.99)
    expect(user.page.get_by_role("link", name="Compare")).to_be_hidden()
    expect(user.page.get_by_test_id("stSidebar")).to_be_hidden()
    user.set_exactly("δ", "3")
    user.sees("weighted CCT 9 ms")
    assert "view=picture" in user.page.url


def test_on_a_phone_a_lessons_text_picture_and_control_are_in_view_together(visit):
    user = visit("learn?lesson=delta", viewport={"width": 390, "height": 844}, has_touch=True)
    user.click("54 ms")
    for part in (
        user.page.locator(".lesson-turn"),
        user.stage,
        user.page.locator(".st-key-phone_controls input[type=range]"),
    ):
        expect(part).to_be_in_viewport(ratio=0.95)


def test_a_question_on_who_goes_first_shows_no_circuit_until_it_is_played(open_file):
    page = open_file(lessons_page())
    page.get_by_label("Lesson", exact=True).select_option(index=5)

    def coloured():  # the pixels in the middle of the switch that are no shade of grey
        image = np.array(Image.open(BytesIO(page.locator(".tl-picture canvas").screenshot())).convert("RGB"))
        return int((np.ptp(image[:-60, image.shape[1] // 2], axis=1) > 60).sum())

    assert coloured() == 0
    page.get_by_label("Time cursor").press("ArrowRight")
    assert coloured() > 0


def test_a_clicker_steps_through_the_live_lessons(visit):
    user = visit("learn")
    user.page.keyboard.press("PageDown")
    user.sees("When can the job go on?")
    user.page.keyboard.press("PageDown")
    user.sees("The job goes on after 60 ms")
    user.page.keyboard.press("PageDown")
    user.sees("One server has 3 ms of data")
