"""The HTML files on sites that restrict scripts, and every page in a browser that is too old."""

import pytest
from playwright.sync_api import expect

from ocsviz import Fabric, html_page, schedule
from ocsviz.plots import html_report
from ocsviz.standalone import lessons_page
from tests.support import make_workload

NASTY = "</script><img src=x onerror=alert(1)><!--"
# All need ingress 0. Shortest first, with δ = 2, they complete after 4, 10 and 22 ms.
WORKLOAD, FABRIC = make_workload([(NASTY, 0, 0, 20), ("b", 0, 1, 40), ("c", 0, 2, 100)]), Fabric([10], 2)
TOO_OLD = "It needs Safari 17.5, Firefox 121 or Chrome 123"
LACKING = "{ const real = CSS.supports; CSS.supports = (...asked) => !String(asked).includes('%s') && real(...asked); }"


@pytest.fixture(scope="module")
def files():
    return {
        "schedule": html_page(WORKLOAD, FABRIC, title=NASTY),
        "lessons": lessons_page(),
        "report": html_report([schedule(WORKLOAD, FABRIC)]),
    }


@pytest.fixture
def on_a_site(browser, files):
    """Open a file as a site with some policy would send it. No request leaves the browser."""
    contexts = []

    def opened(name, policy="", before="", **options):
        contexts.append(browser.new_context(**options))
        page, headers = contexts[-1].new_page(), {"content-type": "text/html", "content-security-policy": policy}
        page.add_init_script(before)
        page.route("**", lambda route: route.fulfill(body=files[name], headers=headers))
        page.goto("http://localhost/course")
        return page

    yield opened
    for context in contexts:
        context.close()


@pytest.mark.parametrize(("name", "cost"), [("schedule", "36"), ("lessons", "60"), ("report", "36")])
def test_a_file_draws_where_only_inline_scripts_may_run(on_a_site, name, cost):
    page = on_a_site(name, "script-src 'self' 'unsafe-inline'")
    expect(page.locator("[data-timeline]").first).to_have_attribute("data-weighted-cct", cost)
    assert not any(each in page.locator("body").inner_text() for each in ("still copy", TOO_OLD))


def expect_a_still_copy(page, cost):
    picture = page.locator("#ocsviz img").first
    expect(picture).to_be_visible()
    assert picture.get_attribute("alt").endswith(f"weighted CCT {cost} ms")
    assert picture.bounding_box()["height"] > 100  # or else only its words are shown
    assert "This is a still copy" in page.locator("body").inner_text()


@pytest.mark.parametrize(
    "barred", [{"policy": "script-src 'self'"}, {"policy": "sandbox"}, {"java_script_enabled": False}]
)
def test_without_scripts_a_file_shows_still_pictures_and_their_figures(on_a_site, barred):
    page = on_a_site("schedule", **barred)
    expect_a_still_copy(page, 36)
    assert page.locator("[data-metric]").all_inner_texts()[:2] == ["36 ms", "22 ms"]
    assert (page.locator("h1").inner_text(), page.locator("img[src=x]").count()) == (NASTY, 0)
    assert "rates [10] MB/ms, δ = 2 ms" in page.locator("body").inner_text()
    assert page.locator(".ocsviz-baselines :enabled").count() == 0
    assert TOO_OLD not in page.locator("body").inner_text()

    page = on_a_site("lessons", **barred)
    expect_a_still_copy(page, 60)
    assert "3 × 8 ms of set-up" in page.locator("body").inner_text()
    expect_a_still_copy(on_a_site("report", **barred), 36)


def test_the_still_copy_stays_if_the_script_fails(on_a_site):
    expect_a_still_copy(on_a_site("schedule", before="delete window.ResizeObserver"), 36)


@pytest.mark.parametrize("feature", ["light-dark", ":has"])
def test_an_old_browser_gets_a_sentence_and_the_still_copy(on_a_site, feature):
    page = on_a_site("schedule", before=LACKING % feature)
    expect(page.get_by_role("alert")).to_contain_text(TOO_OLD)
    expect_a_still_copy(page, 36)


@pytest.mark.parametrize("path", ["", "learn?lesson=delta"])
def test_an_old_browser_gets_a_sentence_even_if_streamlit_cannot_start(browser, server, path):
    with browser.new_context() as context:
        page = context.new_page()
        page.add_init_script(LACKING % "light-dark")
        page.route("**/*.js", lambda route: route.fulfill(body="too new", content_type="text/javascript"))
        page.goto(f"{server.url}/{path}")
        expect(page.get_by_role("alert")).to_contain_text(TOO_OLD)
        page.get_by_role("button", name="Close").click()
        expect(page.get_by_role("alert")).to_be_hidden()


def test_a_download_of_html_passes_the_notice_unchanged(visit):
    user = visit("learn")
    assert user.download("The lessons as one HTML file").count(TOO_OLD.encode()) == 1
    assert TOO_OLD not in user.page.locator("body").inner_text()
