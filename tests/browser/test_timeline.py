import io

import numpy as np
import pytest
from PIL import Image
from playwright.sync_api import expect

from ocsviz import Fabric, generate, schedule
from ocsviz.plots.palette import COFLOW_COLOURS
from ocsviz.traces.samples import read_sample

SHUFFLE, QUERY = COFLOW_COLOURS[:2]
CHART = ".st-key-distribution .js-plotly-plot"


def shaded_area(user):
    """How many pixels of the canvas differ from the background, below the heading."""
    pixels = user.pixels()[42:-22, 40:]
    return (pixels != pixels[0, -1]).any(axis=2).sum()


def test_bars_are_where_the_circuits_are_in_both_themes_and_in_the_png(visit):
    user = visit("?sample=shared-port&rates=10&delta=8", color_scheme="dark", device_scale_factor=2)
    user.choose("View")
    image = Image.open(io.BytesIO(user.download("Save as PNG"))).convert("RGB")
    assert image.width == pytest.approx(2 * user.stage.bounding_box()["width"], abs=2)
    assert max(image.getpixel((0, 0))) < 60
    sending = (np.array(image) == list(bytes.fromhex(SHUFFLE[1:]))).all(axis=2)
    for half in np.array_split(sending, [160]):  # the coflow's row, then the ports' lanes
        across = np.flatnonzero(half.any(axis=0))  # transfers at 8–18, 26–36 and 44–54 ms
        first, second, third = across[np.diff(across, prepend=-9) > 1]
        per_ms = (second - first) / 18
        assert ((third - second) / per_ms, len(across) / per_ms) == pytest.approx((18, 30), abs=0.5)
    user.page.emulate_media(color_scheme="light")
    user.page.wait_for_function(
        "document.querySelector('.tl-stage canvas').getContext('2d').getImageData(0, 0, 1, 1).data[0] > 200"
    )


def test_the_area_shows_the_weighted_cct_on_an_axis_that_holds_still_during_a_drag(visit):
    user, workload = visit("?preset=paper-default"), generate("facebook-like")
    before = schedule(workload, Fabric([10, 20, 30], 8))
    user.shows(before)
    user.click("A row per coflow")
    axis, area = user.view(), shaded_area(user)

    after = schedule(workload, Fabric([10, 20, 30], user.drag("δ", 0.05)))
    user.shows(after)
    assert after.weighted_cct < 0.6 * before.weighted_cct
    assert shaded_area(user) / area == pytest.approx(after.weighted_cct / before.weighted_cct, rel=0.05)

    longer = schedule(workload, Fabric([10, 20, 30], user.drag("δ", 0.8)))
    user.shows(longer)
    assert user.view() == axis
    user.let_go()
    user.page.wait_for_function(
        "(end) => +document.querySelector('[data-timeline]').dataset.view.split(',')[1] > end", arg=longer.makespan
    )

    user.click("A lane per port")
    for _ in range(4):
        user.click("Zoom in")
    assert user.view()[1] - user.view()[0] < longer.makespan / 12
    assert float(user.data("lane-px")) >= 12  # thin lanes grow with the zoom


def test_selecting_reading_and_filtering_and_a_view_that_survives_sliders_and_screens(visit):
    user = visit()
    user.click("A lane per port")
    user.point_at(QUERY)
    expect(user.timeline.get_by_role("tooltip")).to_contain_text("query: 3 → 060 MB on core 0")
    user.tap()
    assert (user.data("selected"), len(user.cells(SHUFFLE))) == ("query", 0)
    user.sees("The last circuit of query")
    user.stage.press("n")
    expect(user.timeline.locator("[aria-live=polite]")).to_contain_text("query: ")
    user.stage.press("j")
    expect(user.timeline.locator("[aria-live=polite]")).to_contain_text("CCT 38 ms, weight 4, priority 2 of 5")
    user.sees("The last circuit of shuffle")
    user.click("Zoom to the selected coflow")
    assert 38 < user.view()[1] < 45

    user.stage.hover()
    user.page.mouse.wheel(0, -400)
    user.page.wait_for_function("+document.querySelector('[data-timeline]').dataset.view.split(',')[0] > 0")
    zoomed = user.view()
    user.stage.press("ArrowLeft")
    kept = user.view()
    assert kept[0] < zoomed[0]
    user.nudge("δ")
    user.shows(schedule(read_sample("first-look"), Fabric([10, 20, 30], 8.5)))
    user.go("Workload")
    user.go("Schedule")
    assert (user.view(), user.data("selected")) == (pytest.approx(kept), "shuffle")

    user.stage.press("0")
    user.stage.press("Escape")
    user.choose("View")
    user.timeline.get_by_label("Ports to show").select_option("egress")
    for name, text in (("cores", "0, 2"), ("ports", "0-2"), ("coflows", "query")):
        user.timeline.get_by_label(f"Only these {name}").fill(text)
    user.choose("View")
    assert (user.data("lanes"), len(user.cells(SHUFFLE)), len(user.cells(QUERY)) > 0) == ("6", 0, True)


def test_a_plotly_chart_keeps_its_zoom_when_its_figure_changes_until_it_is_reset(visit):
    user = visit("compare")
    chart = user.page.locator(CHART)
    area = chart.locator(".nsewdrag")
    area.scroll_into_view_if_needed()
    box = area.bounding_box()
    user.page.mouse.move(box["x"] + 0.3 * box["width"], box["y"] + 0.3 * box["height"])
    user.page.mouse.down()
    user.page.mouse.move(box["x"] + 0.6 * box["width"], box["y"] + 0.7 * box["height"], steps=4)
    user.page.mouse.up()

    def becomes(condition, *values):
        found = f"const chart = document.querySelector('{CHART}'), axis = chart?.layout?.xaxis"
        user.page.wait_for_function(f"(values) => {{ {found}; return axis && {condition} }}", arg=values)

    becomes("axis.autorange === false")
    zoom, figure = chart.evaluate("(chart) => [String(chart.layout.xaxis.range), JSON.stringify(chart.data)]")
    user.nudge("δ")
    becomes("JSON.stringify(chart.data) !== values[1] && String(axis.range) === values[0]", zoom, figure)
    chart.locator("[data-title='Reset axes']").dispatch_event("click")
    becomes("axis.autorange === true")


def test_the_cursor_steps_and_plays_without_the_server(visit):
    user, sent = visit("conflicts?sample=elephant-and-mice&rates=1&delta=1"), []
    crossbar = user.timeline.locator(".tl-player canvas")
    user.page.expose_function("noteSend", lambda: sent.append(1))
    user.page.evaluate("() => { WebSocket.prototype.send = () => noteSend(); }")
    expect(crossbar).to_have_attribute("aria-label", "Core 0: 2 setting up, 0 sending, 8 waiting.")
    user.click("Next event")
    expect(crossbar).to_have_attribute("aria-label", "Core 0: 0 setting up, 2 sending, 8 waiting.")
    assert user.data("cursor") == "1"  # δ
    user.click("Play or pause")
    user.page.wait_for_function("document.querySelector('[data-timeline]').dataset.cursor > 1")
    user.click("Previous event")  # which also pauses
    expect(user.timeline.get_by_label("Play or pause")).to_have_text("Play")
    assert sent == []
