import io

import pytest
from PIL import Image
from playwright.sync_api import expect

from ocsviz import Fabric, cut, generate, read_trace, schedule
from ocsviz.plots.palette import COFLOW_COLOURS
from ocsviz.traces import PAPER_RECIPE
from ocsviz.traces.samples import read_sample
from tests.support import shared

FABRIC = Fabric([10, 20, 30], 8)
SHUFFLE, QUERY = COFLOW_COLOURS[:2]


def test_the_timeline_and_the_comparison_begin_above_the_fold(visit):
    user = visit("?preset=paper-default")
    user.shows(schedule(generate("facebook-like"), FABRIC))
    assert user.data("lanes") == "96"
    assert user.timeline.bounding_box()["y"] < 300
    assert user.page.locator(".js-plotly-plot").bounding_box()["y"] < 300


def test_bars_are_where_the_circuits_are(visit):
    user = visit("?sample=shared-port&rates=10&delta=8")  # transfers at 8–18, 26–36 and 44–54 ms
    across = sorted(set(user.cells(SHUFFLE)[:, 1]))
    starts = [x for x in across if x - 1 not in across][:3]
    per_ms = (starts[1] - starts[0]) / 18
    assert (starts[2] - starts[1]) / per_ms == pytest.approx(18, abs=0.2)
    assert len(across) / per_ms == pytest.approx(30, abs=0.5)


def test_zoom_pan_and_keys_and_a_view_that_survives_sliders_and_screens(visit):
    user = visit()
    whole = user.view()
    user.stage.hover()
    user.page.mouse.wheel(0, -400)
    zoomed = user.view()
    assert whole[0] < zoomed[0] < zoomed[1] < whole[1]
    user.page.mouse.down()
    user.page.mouse.move(500, 500, steps=3)
    user.page.mouse.up()
    dragged = user.view()
    assert dragged[0] > zoomed[0]
    user.stage.press("ArrowLeft")
    kept = user.view()
    assert kept[0] < dragged[0]

    user.nudge("δ")
    plan = schedule(read_sample("first-look"), Fabric([10, 20, 30], 8.5))
    user.shows(plan)
    assert user.view() == kept
    user.go("Workload")
    user.go("Schedule")
    assert user.view() == kept

    box = user.stage.bounding_box()
    user.page.mouse.click(box["x"] + 45, box["y"] + box["height"] - 10)  # the overview strip's left end
    assert user.view()[0] == 0
    user.stage.press("0")
    assert user.view() == pytest.approx([0, plan.makespan], rel=0.02)


def test_hover_click_and_fit(visit):
    user = visit()
    user.point_at(QUERY)
    expect(user.timeline.get_by_role("tooltip")).to_contain_text("query: 3 → 0")
    expect(user.timeline.get_by_role("tooltip")).to_contain_text("60 MB on core 0")
    user.tap()
    assert (user.data("isolated"), len(user.cells(SHUFFLE))) == ("query", 0)
    user.click("Zoom to the isolated coflow")
    assert 31.5 < user.view()[1] < 40
    user.stage.press("Escape")
    assert len(user.cells(SHUFFLE)) > 0


def test_filters(visit):
    user = visit()
    user.timeline.get_by_label("Ports to show").select_option("egress")
    assert user.data("lanes") == "12"
    user.choose("Filter")
    user.timeline.get_by_label("Only these cores").fill("0, 2")
    user.timeline.get_by_label("Only these ports").fill("0-2")
    user.timeline.get_by_label("Only these coflows").fill("query")
    user.choose("Filter")
    assert (user.data("lanes"), len(user.cells(SHUFFLE)), len(user.cells(QUERY)) > 0) == ("6", 0, True)


def test_a_dark_high_dpi_png_and_a_change_of_theme(visit):
    user = visit(color_scheme="dark", device_scale_factor=2)
    image = Image.open(io.BytesIO(user.download("Save as PNG")))
    assert image.width == pytest.approx(2 * user.stage.bounding_box()["width"], abs=2)
    assert max(image.getpixel((0, 0))[:3]) < 60
    user.page.emulate_media(color_scheme="light")
    user.page.wait_for_function(
        "document.querySelector('.tl-stage canvas').getContext('2d').getImageData(0, 0, 1, 1).data[0] > 200"
    )


def test_two_timelines_zoom_together(visit):
    user = visit("compare")
    user.choose("Two, side by side")
    whole = user.view()
    user.click("Zoom in")
    assert user.view(user.page.locator("[data-timeline]").last) == user.view() != whole


def test_the_facebook_trace_from_upload_down_to_one_circuit(visit):
    path, user = shared("traces/FB2010-1Hr-150-0.txt"), visit()
    user.upload(path.name, path.read_bytes())
    instance = cut(read_trace(path), PAPER_RECIPE)
    user.shows(schedule(instance, FABRIC))
    user.sees("N = 16, M = 100")
    user.nudge("Cores K")
    user.nudge("δ")
    user.shows(schedule(instance, Fabric([10, 20, 30, 30], 8.5)))

    user.choose("All 150 ports and 526 coflows")
    expect(user.timeline).to_have_attribute("data-circuits", "706397")
    user.stage.hover(position={"x": 150, "y": 100})
    for _ in range(6):
        user.page.mouse.wheel(0, -400)
    start, end = user.view()
    assert (end - start < 40, float(user.data("lane-height")) >= 14) == (True, True)
    user.stage.hover(position={"x": 160, "y": 110})
    expect(user.timeline.get_by_role("tooltip")).to_contain_text("set-up 8.5 ms")
