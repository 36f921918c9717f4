import io

import pandas as pd
from playwright.sync_api import expect

from benchmarks.browser import running, settle
from ocsviz import Fabric, generate, schedule


def test_a_link_restores_a_sweep_whose_point_opens_that_very_run(visit):
    user = visit("sensitivity?generator=shuffle&ports=6&coflows=20&weights=uniform&vary=K&values=2,4&seeds=2")
    user.click("Run (12 runs)")
    user.sees("Finished 12 of 12 runs")
    with running(user.page):
        user.page.get_by_role("button", name="Chart options").click()
    user.select("opens", "1")
    with running(user.page):
        user.page.get_by_role("button", name="Chart options").click()
    runs = pd.read_csv(io.BytesIO(user.download("Runs as CSV"))).set_index(["K", "seed", "algorithm"])
    settle(user.page)

    point = user.page.locator(".scatterlayer .trace").last.locator(".point").nth(1)
    point.hover(force=True)
    expect(user.page.locator(".hoverlayer")).to_contain_text("Reserve")
    user.tap()
    plan = schedule(generate("shuffle", 6, 20, 1), Fabric([7.5, 12.5, 17.5, 22.5], 8), "reserve", 1)
    user.shows(plan)
    assert abs(plan.weighted_cct - runs.weighted_cct[4, 1, "reserve"]) < 1e-6
    user.page.wait_for_url("**rates=7.5%2C12.5%2C17.5%2C22.5**")


def test_the_mark_follows_a_drag_and_a_click_sets_delta_whose_slider_then_takes_fine_steps(visit):
    user = visit("sensitivity?sample=shared-port&rates=10&delta=8")
    mark, slider = user.page.locator("[data-mark]"), user.slider("Delay δ")
    expect(mark).to_have_attribute("data-mark", f"{user.drag('Delay δ', 0.6)}")
    user.let_go()
    user.click("Set δ = 10 µs")
    user.sees("Transfers dominate")
    user.nudge("Delay δ")
    expect(mark).to_have_attribute("data-mark", "0.0105")
    user.set_exactly("Delay δ", "25 ms")
    expect(slider).to_have_attribute("max", "40")
    user.page.get_by_label("real switches").select_option(index=10)
    user.sees("δ = 11.5 µs")


def test_an_example_copied_from_a_message_can_be_pasted(visit):
    user = visit("sensitivity?sample=shared-port&values=0..10:5log&seeds=1")
    user.page.get_by_text("cannot reach 0").select_text()
    user.page.keyboard.press("Control+C")
    user.box("values").select_text()
    user.page.keyboard.press("Control+V")
    assert user.box("values").input_value().endswith("as in 0, 1..10:5log.")
