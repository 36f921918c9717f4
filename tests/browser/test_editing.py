from contextlib import closing

from benchmarks.browser import running
from ocsviz import generate
from tests.browser.network import Network

WEIGHT_OF_FIRST_COFLOW = {"x": 290, "y": 52}


def test_one_weight_of_the_papers_default_is_edited_and_survives_a_reload(visit):
    weights = generate("facebook-like").weight
    user = visit("workload?preset=paper-default&tab=edit")
    user.page.get_by_test_id("stDataFrame").first.dblclick(position=WEIGHT_OF_FIRST_COFLOW)
    user.page.locator("#portal input, #portal textarea").fill("77")
    with running(user.page):
        user.page.keyboard.press("Enter")
    user.page.reload()
    user.sees("Not applied yet")
    user.click("Use this workload")
    user.sees("facebook-like (synthetic), edited")
    user.choose("Overview")
    user.sees(f"sum to {weights.sum() - weights[0] + 77:.0f}")


def test_an_edit_outlasts_a_click_on_another_screen_at_once(visit, server):
    with closing(Network(server)) as network:
        user = visit("workload?preset=paper-default&tab=edit", network.url)
        with network.holding("requests"):
            user.page.get_by_test_id("stDataFrame").first.dblclick(position=WEIGHT_OF_FIRST_COFLOW)
            user.page.locator("#portal input, #portal textarea").fill("77")
            asked = user.page.evaluate("runs.asked")
            user.page.keyboard.press("Enter")
            user.page.wait_for_function("(asked) => runs.asked > asked", arg=asked)
            user.page.get_by_role("button", name="Use this workload").click()
            user.page.get_by_role("link", name="Schedule").first.click()
        user.sees("Baselines")
        user.sees("facebook-like (synthetic), edited")
        user.go("Workload")
        user.choose("Overview")
        user.sees(f"sum to {generate('facebook-like').weight[1:].sum() + 77:.0f}")
