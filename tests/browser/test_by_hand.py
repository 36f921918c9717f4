"""In the first exercise, backup, report and query take 18, 10 and 5 ms of one port, in that order."""

from contextlib import closing

from playwright.sync_api import expect

from benchmarks.browser import settle
from ocsviz.viewer.colours import COFLOW_COLOURS
from tests.browser.network import Network

EXERCISE = "learn?tab=exercises"


def on_the_last_lane(user, coflow):
    """Return a point of a coflow's lowest bar, and the time axis's start at that height."""
    (y, x), box = user.cells(COFLOW_COLOURS[coflow])[-200], user.stage.bounding_box()
    return (box["x"] + x, box["y"] + y), (box["x"] + 70, box["y"] + y)


def test_a_held_circuit_shows_what_is_in_its_way_and_escape_puts_it_back(visit):
    user = visit(EXERCISE)
    here, there = on_the_last_lane(user, 2)
    user.page.mouse.move(*here)
    user.page.mouse.down()
    user.page.mouse.move(here[0] - 20, here[1], steps=3)
    expect(user.timeline).to_contain_text("behind report (0 → 1) on ingress 0, until 28 ms")
    user.page.mouse.move(*there, steps=3)
    expect(user.timeline).to_contain_text("weighted CCT 61 ms (18 ms better)")
    user.page.keyboard.press("Escape")
    user.page.mouse.up()
    settle(user.page)
    assert (user.data("weighted-cct"), "answer" in user.page.url) == ("79", False)


def test_two_quick_moves_on_a_slow_network_both_count_and_the_link_is_scored(visit, server):
    with closing(Network(server)) as network:
        user = visit(EXERCISE, network.url)
        with network.holding("replies"):
            for coflow, cost in ((1, "71"), (2, "53")):
                here, there = on_the_last_lane(user, coflow)
                user.page.mouse.move(*here)
                user.page.mouse.down()
                user.page.mouse.move(*there, steps=4)
                user.page.mouse.up()
                assert user.data("weighted-cct") == cost
        user.sees("That is the optimum")
        settle(user.page)
        visit(user.page.url.removeprefix(f"{network.url}/")).sees("That is the optimum")


def test_a_move_by_touch_and_one_by_keyboard(visit):
    user = visit(EXERCISE, has_touch=True)
    (x, y), (left, _) = on_the_last_lane(user, 2)
    fingers = user.page.context.new_cdp_session(user.page)
    for kind, at in (("Start", [x]), ("Move", [x - 40]), ("Move", [left]), ("End", [])):
        points = [{"x": each, "y": y} for each in at]
        fingers.send("Input.dispatchTouchEvent", {"type": f"touch{kind}", "touchPoints": points})
    user.sees("15.1% above the optimum")  # 61 ms
    user.stage.focus()
    user.page.keyboard.press("Control+z")
    user.sees("49.1% above the optimum")
    settle(user.page)
    for key in ("n", " ", "ArrowRight", "ArrowRight", " "):
        user.page.keyboard.press(key)
    user.sees("9.4% above the optimum")  # 10 + 15 + 33 ms


def test_no_keystroke_is_lost_while_the_server_is_behind(visit, server):
    with closing(Network(server)) as network:
        user = visit("workload?tab=edit&flows=a_0_0_60&rates=10&delta=2", network.url)
        size = user.page.get_by_label("Size", exact=True).first
        with network.holding("replies"):
            size.click()
            user.page.keyboard.type("20")
            user.page.wait_for_timeout(700)  # long enough for those two to be sent
        user.page.keyboard.type("0")
        user.page.wait_for_url("**flows=a_0_0_200*")
        settle(user.page)
        assert (size.input_value(), user.data("weighted-cct")) == ("200", "22")
        user.page.keyboard.type("\nb\t1\t1\tlots")  # Enter begins the next row
        expect(user.page.get_by_label("Size", exact=True).nth(1)).to_have_attribute("aria-invalid", "true")
        user.sees("Row 2, size")
