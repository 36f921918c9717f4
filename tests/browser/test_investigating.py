import io

import pandas as pd
from playwright.sync_api import expect

from ocsviz import Fabric, generate, schedule
from ocsviz.export import schedule_csv
from ocsviz.plots.palette import COFLOW_COLOURS, VIOLATION
from ocsviz.traces.samples import read_sample

ELEPHANT = "?sample=elephant-and-mice&rates=1&delta=1"


def test_a_click_explains_a_wait_and_lights_its_blockers(visit):
    user = visit("conflicts")
    user.sees("The circuit of training (1→2) on core 2 waited 55 ms")
    assert len(user.cells(COFLOW_COLOURS[4])) > 0  # backup blocks it
    user.point_at(COFLOW_COLOURS[4])
    user.tap()
    user.sees("The circuit of backup (2→2) on core 2 waited 17 ms: 17 ms for egress 2.")
    assert (len(user.cells(COFLOW_COLOURS[2])) > 0, len(user.cells(COFLOW_COLOURS[0]))) == (True, 0)
    user.choose("Critical path")
    user.sees("backup takes 115.5 ms")


def test_an_inversion_is_a_click_from_its_place(visit):
    user = visit("conflicts" + ELEPHANT)
    user.choose("Inversions")
    user.click("Zoom in")
    user.click("Zoom in")
    user.click("elephant (1→1) holds egress 1 of core 0 and blocks 8 coflows")
    start, end = user.view()
    assert (start, end > 1001) == (0, True)


def test_the_cursor_steps_and_plays_without_the_server(visit):
    user, sent = visit("conflicts" + ELEPHANT), []
    crossbar = user.timeline.locator(".tl-player canvas")
    user.page.expose_function("noteSend", lambda: sent.append(1))
    user.page.evaluate("() => { WebSocket.prototype.send = () => noteSend(); }")
    expect(crossbar).to_have_attribute("aria-label", "Core 0: 2 setting up, 0 sending, 8 waiting.")
    user.click("Next event")
    expect(crossbar).to_have_attribute("aria-label", "Core 0: 0 setting up, 2 sending, 8 waiting.")
    user.click("Play or pause")
    user.click("Play or pause")
    assert float(user.data("cursor")) > 2
    user.click("Previous event")
    assert (user.data("cursor"), sent) == ("2", [])


def test_finding_the_fault_in_a_broken_schedule_and_comparing_a_good_one(visit):
    user = visit("conflicts")
    user.choose("Check a schedule")
    user.click("Try a broken sample")
    user.sees("Not feasible: 3 violations")
    user.click("Egress overlap")
    start, end = user.view()
    assert 40 < start < 55 < 57.5 < end < 75
    cells, width = user.cells(VIOLATION), user.stage.bounding_box()["width"]
    left, right = (cells[side, 0].max() for side in (cells[:, 1] < width / 3, cells[:, 1] > width * 0.95))
    assert 0 < right - left < float(user.data("lane-height"))  # each of the two has half of the egress lane

    plan = schedule(read_sample("first-look"), Fabric([10, 20, 30], 8), "fifo+reserve")
    user.upload("mine.csv", schedule_csv(plan), "schedule_uploader")
    user.sees("Feasible.")
    assert len(user.cells(VIOLATION)) == 0
    user.go("Compare")
    expect(user.page.locator(".js-plotly-plot").first).to_contain_text("Uploaded")


def test_stepping_through_algorithm_1(visit):
    user = visit("learn")
    active = user.page.locator(".ocsviz-code .active").first
    user.click("Next")
    user.sees("The priority order is query, shuffle")
    user.click("Next")
    user.sees("query (1→0), 120 MB, goes to core 2")
    user.click("Circuits")
    expect(active).to_contain_text("on each core")
    drawn = len(user.cells(COFLOW_COLOURS[0]))
    user.click("Next")
    assert len(user.cells(COFLOW_COLOURS[0])) > drawn
    user.click("Back")
    assert len(user.cells(COFLOW_COLOURS[0])) == drawn


def test_a_lesson_and_the_theorem_it_breaks(visit):
    user = visit("learn")
    user.choose("Lessons")
    user.click("Where Theorem 2 fails")
    user.sees("weighted CCT 9,083 ms")
    user.choose("Guarantees")
    for verdict in ("Theorem 1 holds", "Theorem 2 violated", "Theorem 3 undecided", "Lemma 3 violated for 8 of 10"):
        user.sees(verdict)


def click_point(user, locator):
    box = locator.bounding_box()
    user.page.mouse.move(box["x"] + box["width"] / 2, box["y"] + box["height"] / 2)
    user.page.wait_for_timeout(300)
    user.tap()
    expect(user.page.locator("h1")).to_have_text("Schedule")


def test_a_sweeps_point_or_cell_opens_that_very_run(visit):
    user = visit("sensitivity?generator=shuffle&ports=6&coflows=20&weights=uniform")
    user.click("Run (180 runs)")
    user.sees("Finished 180 of 180 runs")
    assert len(pd.read_csv(io.BytesIO(user.download("Runs as CSV")))) == 180
    user.select("opened_seed", "3")
    click_point(user, user.page.locator(".scatterlayer .trace").last.locator(".point").nth(2))
    user.shows(schedule(generate("shuffle", 6, 20, 3), Fabric([10, 20, 30], 4), "reserve", 3))

    user.go("Sensitivity")
    user.type("seeds", "1")
    user.select("vary_1", "K (cores)")
    user.click("Run (90 runs)")
    user.sees("Finished 90 of 90 runs")
    user.sees("Who wins")
    click_point(user, user.page.locator(".scatterlayer .point").first)
    user.shows(schedule(generate("shuffle", 6, 20, 3), Fabric([60], 0), "reserve", 3))


def test_a_cancelled_experiment_keeps_what_finished_and_is_labelled(visit):
    user = visit("sensitivity")
    user.choose("The paper's experiments")
    user.type("replicated_seeds", "50")
    user.page.get_by_role("button", name="Run all seven (16,750 runs)").click()
    user.sees("Workload: synthetic look-alike. These are not results on the paper's trace.")
    user.click("Cancel")
    user.sees("Stopped after")
    assert 0 < len(pd.read_csv(io.BytesIO(user.download("Runs as CSV")))) < 16_750
