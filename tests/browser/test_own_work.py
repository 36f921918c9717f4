"""What a user makes, in a real browser. The mouse stays where it is, since a button that is found anew cannot move."""

from playwright.sync_api import expect

from benchmarks.browser import running, settle
from tests.browser.driver import Dashboard

PROJECTOR = {"viewport": {"width": 1280, "height": 720}}


def middle_of(user, name):
    box = user.page.get_by_role("button", name=name, exact=True).locator("visible=true").last.bounding_box()
    return box["x"] + box["width"] / 2, box["y"] + box["height"] / 2


def click_at(user, point):
    user.page.mouse.click(*point)
    settle(user.page)
    return user.data("weighted-cct")


def move_a_circuit(user, steps, arrow="ArrowDown"):
    """Move a later circuit by one step, and return the new cost."""
    user.stage.focus()
    for key in ["n"] * steps + [" ", arrow]:
        user.page.keyboard.press(key)
    with running(user.page):
        user.page.keyboard.press(" ")
    return user.data("weighted-cct")


def test_undo_and_redo_three_times_each_without_moving_the_mouse(visit):
    user = visit(**PROJECTOR)
    entrance, stage = middle_of(user, "Edit by hand"), user.stage.bounding_box()
    user.page.mouse.dblclick(*entrance)
    settle(user.page)
    assert user.data("editing") == "true"
    undo, redo, reset, done = (middle_of(user, name) for name in ("Undo", "Redo", "Reset", "Done"))
    costs = [user.data("weighted-cct"), move_a_circuit(user, 3), move_a_circuit(user, 2)]
    costs.append(move_a_circuit(user, 1, "ArrowRight"))
    assert len(set(costs)) == 4
    assert user.stage.bounding_box()["y"] == stage["y"]
    assert [click_at(user, undo) for _ in range(4)] == [costs[2], costs[1], costs[0], costs[0]]
    assert [click_at(user, redo) for _ in range(4)] == [costs[1], costs[2], costs[3], costs[3]]
    assert [click_at(user, point) for point in (reset, reset, undo)] == [costs[0], costs[0], costs[3]]
    assert [click_at(user, done) for _ in range(2)] == [costs[3], costs[3]]
    assert user.data("editing") == "false"


def test_a_second_click_on_remove_takes_nothing_else(visit):
    user = visit(**PROJECTOR)
    for name, size in (("a.csv", 10), ("b.csv", 20)):
        user.upload(name, f"coflow,src,dst,size\nx,0,1,{size}\n")
    user.click("Your work")
    remove, undo = middle_of(user, "Remove"), middle_of(user, "Undo removal")
    for point, count in ((remove, 1), (remove, 1), (undo, 2), (undo, 2)):
        click_at(user, point)
        expect(user.page.locator(".st-key-your_work_list").get_by_role("radio")).to_have_count(count)


def test_an_edit_is_back_after_the_tab_was_closed_and_back_leaves_it(visit, server):
    user = visit("?view=edit")
    start, edited = user.data("weighted-cct"), move_a_circuit(user, 3)
    closed, user.page = user.page, user.page.context.new_page()
    closed.close()
    again = Dashboard(user.page, server.url, "")
    assert again.data("weighted-cct") == start != edited
    again.click("Your work")
    click_at(again, middle_of(again, "Open"))
    assert again.data("weighted-cct") == edited
    with running(again.page):
        again.page.go_back()
    assert (again.data("weighted-cct"), again.faults) == (start, [])
