"""The sliders in a real browser: a drag, the address, Back, and a reload."""

from playwright.sync_api import expect

from benchmarks.browser import running, settle
from ocsviz import Fabric, generate, read_trace, schedule
from ocsviz.model.wording import readable
from ocsviz.traces.samples import read_sample

SAMPLE = read_sample("first-look")
MINE = "coflow,src,dst,size\nmine,0,0,300\nmine,0,1,60\n"


def plan(delta, rates=(10, 20, 30), algorithm="paper", workload=SAMPLE):
    return schedule(workload, Fabric(rates, delta), algorithm)


def test_the_picture_and_figures_follow_a_drag_on_a_still_axis_and_the_page_agrees_on_release(visit):
    user = visit()
    axis, runs = user.view(), settle(user.page)
    for share in (0.15, 0.05):
        delta = user.drag("δ", share)
        user.shows(plan(delta))
        user.sees(f"δ = {delta:g} ms")
        expect(user.page.locator("[data-metric=makespan]")).to_have_text(f"{readable(plan(delta).makespan)} ms")
        ratio = plan(delta, algorithm="rand-assign").weighted_cct / plan(delta).weighted_cct
        expect(user.page.locator("[data-choice=rand-assign]")).to_contain_text(f"{ratio:.2f}×")
    assert (user.view(), user.page.evaluate("runs.asked"), "delta" in user.page.url) == (axis, runs, False)
    user.let_go()
    assert f"delta={delta:g}&" in user.page.url

    user.slider("Cores K").focus()
    for rates in ([10, 20], [10]):  # a held key
        user.page.keyboard.down("ArrowLeft")
        user.shows(plan(delta, rates))
    assert "rates=10%2C20%2C30" in user.page.url
    user.page.keyboard.up("ArrowLeft")
    settle(user.page)
    user.go("Conflicts")
    user.shows(plan(delta, [10]))
    user.set_exactly("Cores K", "4")
    user.shows(plan(delta, [10, 10, 10, 10]))


def test_a_finger_drags_too_and_a_phone_can_reach_every_screen(visit):
    user = visit(viewport={"width": 390, "height": 800}, has_touch=True, is_mobile=True)
    user.go("Conflicts")
    user.go("Schedule")
    user.page.get_by_test_id("stExpandSidebarButton").click()
    user.slider("δ").scroll_into_view_if_needed()
    user.slider("δ").hover(trial=True)
    box, touch = user.slider("δ").bounding_box(), user.page.context.new_cdp_session(user.page)
    for kind, share in (("touchStart", 0.22), ("touchMove", 0.4), ("touchMove", 0.6)):
        point = {"x": box["x"] + share * box["width"], "y": box["y"] + box["height"] / 2}
        touch.send("Input.dispatchTouchEvent", {"type": kind, "touchPoints": [point]})
    expect(user.slider("δ")).to_have_value("24")
    user.shows(plan(24))
    touch.send("Input.dispatchTouchEvent", {"type": "touchEnd", "touchPoints": []})
    settle(user.page)
    assert "delta=24&" in user.page.url


def test_without_the_channel_the_sliders_work_on_release(visit):
    user = visit()
    user.page.route_web_socket("**/_ocsviz/live", lambda socket: socket.close())
    user.page.reload()
    user.shows(plan(8))
    settle(user.page)
    delta = user.drag("δ", 0.5)
    assert float(user.data("weighted-cct")) == plan(8).weighted_cct
    user.let_go()
    user.shows(plan(delta))


def test_a_large_workload_waits_for_the_release_and_the_last_value_wins(visit):
    workload = generate("shuffle", 40, 100)
    user = visit("?generator=shuffle&ports=40&coflows=100&weights=uniform")
    user.drag("δ", 0.5)
    assert float(user.data("weighted-cct")) == plan(8, workload=workload).weighted_cct
    user.page.mouse.up()
    user.slider("δ").press("Home")
    user.shows(plan(0, workload=workload))
    settle(user.page)
    assert "delta=0&" in user.page.url


def test_the_next_click_builds_on_a_release(visit):
    user = visit("?preset=paper-default&reading=fitted")
    user.set_exactly("δ", "8.5")
    user.click("Paper's default")
    user.nudge("δ")
    user.nudge("δ")
    assert "delta=9&" in user.page.url
    cost = schedule(generate("facebook-like"), Fabric([10, 20, 30], 9), reading="fitted").weighted_cct
    user.click("Pin")
    user.sees(f"Weighted CCT{readable(cost)} msas pinned")
    user.go("Workload")
    user.sees("δ = 9 ms")
    user.go("Schedule")
    user.click("Paper's default")
    user.nudge("δ")
    user.click("Paper's default")
    assert "?preset=paper-default&reading=fitted&pin=" in user.page.url
    expect(user.slider("δ")).to_have_value("8")
    with running(user.page):
        user.page.go_back()
    user.sees("δ = 8.5 ms")


def test_a_run_that_ends_in_mid_drag_neither_moves_the_slider_nor_is_lost(visit):
    user = visit()
    delta = user.drag("δ", 0.5)
    user.shows(plan(delta))
    user.page.locator("[data-choice=reserve]").dispatch_event("click")
    user.page.wait_for_function("location.search.includes('reserve') && runs.phase === 'ended'")
    assert (float(user.data("weighted-cct")), user.slider("δ").input_value()) == (
        plan(delta).weighted_cct,
        f"{delta:g}",
    )
    user.let_go()
    user.shows(plan(delta, algorithm="reserve"))
    user.sees("Ports are busy")


def test_back_undoes_one_thing_at_every_press(visit):
    user = visit("?delta=3")
    user.nudge("δ")
    user.go("Compare")
    user.choose("Two, side by side")
    assert "tab=two-side-by-side" in user.page.url
    for screen, delta in (("Compare", "3.5"), ("Schedule", "3.5"), ("Schedule", "3")):
        with running(user.page):
            user.page.go_back()
        expect(user.page.locator("h1")).to_have_text(screen)
        expect(user.slider("δ")).to_have_value(delta)
        assert "tab=" not in user.page.url
    user.shows(plan(3))
    user.page.go_back()
    assert user.page.url == "about:blank"


def test_a_reload_keeps_the_upload_and_the_pin_and_nobody_else_gets_them(visit, server):
    user = visit()
    user.upload("mine.csv", MINE)
    user.click("Pin")
    user.set_exactly("δ", "1.25")
    user.upload("bad.txt", "4 2\n1 0 1 0 1 2:6\n2 5 1 0 3 2:6\n")
    user.sees("Line 3: it announces 3 reducers")
    with running(user.page):
        user.stage.press("j")
    user.page.reload()
    user.shows(plan(1.25, workload=read_trace(MINE.encode())))
    user.sees("mine completes in")
    user.sees("from pin")
    user.go("Compare")
    user.sees("mine.csv: N = 2, M = 1")
    assert "ocsviz_browser" not in user.page.evaluate("document.cookie")
    stranger = visit(user.page.url.removeprefix(server.url + "/"))
    stranger.sees("Upload it again")
    assert "mine" not in stranger.page.content()


def test_each_rates_slider_moves_its_own_core(visit):
    user, rates = visit(), [10, 20, 30]
    for core, share in enumerate((0.8, 0.05, 0.5)):
        rates[core] = user.drag(f"Core {core} rate", share)
        user.shows(plan(8, rates))
        user.let_go()
        user.sees(f"rates [{', '.join(f'{rate:g}' for rate in rates)}] MB/ms")
