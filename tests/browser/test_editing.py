from benchmarks.browser import running
from ocsviz import generate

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
