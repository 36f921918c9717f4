"""A short journey in WebKit, which is Safari's engine, and in Firefox. The other browser tests run in Chromium."""

import csv
import io

import numpy as np
import pytest
from PIL import Image

from ocsviz import Fabric, html_page, read_trace, schedule
from ocsviz.standalone import lessons_page
from ocsviz.traces.samples import read_sample
from ocsviz.viewer.colours import COFLOW_COLOURS
from tests.browser.engines import firefox, webkit

DELTA, STAGE = "input[type=range][aria-label^='Delay δ']", ".tl-stage"
MINE = "coflow,src,dst,size\nshort,0,0,20\nlong,0,1,100\n"  # on one core of 10 MB/ms, they cost 3δ + 14 ms
_FAULTS = (
    "[data-testid=stException], [data-testid=stBidiComponent] [data-testid=stAlert], #ocsviz-too-old:not([hidden])"
)


@pytest.fixture(scope="module", params=[webkit, firefox])
def engine(request, tmp_path_factory):
    with request.param(tmp_path_factory.mktemp("home")) as browser:
        browser.resize(1440, 900)
        yield browser


@pytest.fixture
def user(engine, server):
    yield engine
    assert_no_fault(engine)
    assert "Traceback" not in server.log.read_text()


def assert_no_fault(user):
    boxes = user.evaluate("(faults) => [...document.querySelectorAll(faults)].map((each) => each.innerText)", _FAULTS)
    assert (boxes, user.evaluate("() => window.errors"), "BidiComponent" in user.text()) == ([], [], False)


def arrive(user, url):
    user.open(url)
    user.evaluate("""() => {
        window.errors = [];
        for (const type of ["error", "unhandledrejection"])
            addEventListener(type, (event) => errors.push(String(event.error ?? event.reason ?? event.message)));
    }""")
    if url.startswith("http"):
        user.settle()


def go(user, screen):
    user.click("[data-testid=stTopNavLink]", screen)
    user.until("(screen) => document.title.startsWith(screen)", screen)
    user.settle()
    assert_no_fault(user)


def drawn(user, name):
    return user.until("(name) => document.querySelector('[data-timeline]')?.dataset[name]", name)


def shows(user, cost):
    user.until("(cost) => Math.abs(document.querySelector('[data-timeline]')?.dataset.weightedCct - cost) < 1e-6", cost)


def pixels_of(user, coflow):
    """Return the (x, y) on the screen of the timeline's pixels in a coflow's colour."""
    (left, top), (right, bottom) = user.point(STAGE, "", 0, 0), user.point(STAGE, "", 1, 1)
    screen = np.array(Image.open(io.BytesIO(user.screenshot())).convert("RGB"))
    stage = screen[round(top) : round(bottom), round(left) : round(right)]
    return np.argwhere((stage == list(bytes.fromhex(COFLOW_COLOURS[coflow][1:]))).all(axis=2))[:, ::-1] + (left, top)


def move_to_the_front(user, coflow):
    """Drag a coflow's lowest bar to the start of the time axis."""
    pixels = pixels_of(user, coflow)
    lowest = pixels[pixels[:, 1] == pixels[:, 1].max() - 4]
    x, y = lowest[len(lowest) // 2]
    user.mouse((x, y), "Down", (x - 30, y), (user.point(STAGE, across=0)[0] + 70, y), "Up")


def test_the_picture_follows_a_drag_and_zooms_and_every_screen_draws(user, server):
    arrive(user, server.url)
    shows(user, 734)
    assert len(pixels_of(user, 0)) > 500
    user.mouse(user.point(DELTA, across=0.2), "Down", user.point(DELTA, across=0.75))
    delta = float(user.evaluate("(slider) => document.querySelector(slider).value", DELTA))
    cost = schedule(read_sample("first-look"), Fabric([10, 20, 30], delta)).weighted_cct
    assert delta > 25
    shows(user, cost)
    user.mouse("Up")
    user.until("() => location.search.includes('delta=')")
    user.settle()
    whole = drawn(user, "view")
    user.wheel(user.point(STAGE), -300)
    user.until("(whole) => document.querySelector('[data-timeline]').dataset.view !== whole", whole)

    for screen, picture in (
        ("Workload", ".js-plotly-plot .main-svg"),
        ("Compare", ".js-plotly-plot .bars .point"),
        ("Conflicts", "[data-timeline]"),
        ("Sensitivity", ".curve circle"),
        ("Learn", "button"),
    ):
        go(user, screen)
        assert user.point(f"[data-testid=stMain] {picture}")
    go(user, "Schedule")
    shows(user, cost)


def test_a_core_alone_on_the_whole_screen_follows_delta(user, server):
    arrive(user, f"{server.url}/?rates=2x10")
    user.click("[aria-label='Full screen']")
    user.until("() => document.querySelector('.tl-full .tl-stage').clientWidth > innerWidth - 40")
    user.mouse(user.point(STAGE, "", 0.01, 0.5), "Down", "Up")
    user.until("() => document.querySelector('[data-timeline]').dataset.rows === 'ports'")
    assert drawn(user, "lanes") == "8"
    user.mouse(user.point(f".tl-full {DELTA}", across=0.2), "Down", user.point(f".tl-full {DELTA}", across=0.99), "Up")
    shows(user, schedule(read_sample("first-look"), Fabric([10, 10], 40)).weighted_cct)
    user.settle()
    user.click("[aria-label='Leave full screen']")
    assert user.point(f"[data-testid=stSidebar] {DELTA}")


def test_an_upload_is_edited_by_hand_and_exported(user, server, tmp_path):
    (tmp_path / "mine.csv").write_text(MINE)
    arrive(user, f"{server.url}/?rates=10&delta=2")
    user.upload(".st-key-uploader input[type=file]", tmp_path / "mine.csv")
    shows(user, 20)
    user.settle()
    user.click("button", "Edit by hand")
    user.until("() => !!document.querySelector('[data-editing=true]')")
    user.settle()
    move_to_the_front(user, 1)
    shows(user, 12 + 16)
    assert user.evaluate("() => String(getSelection())") == ""
    user.sees("from unedited")
    user.settle()
    user.click("button", "Export")
    user.evaluate("""() => { // A driver cannot answer the question of where to save a file, so the page fetches it.
        HTMLAnchorElement.prototype.click = async function () { window.saved = await (await fetch(this.href)).text(); };
    }""")
    user.click("button", "Circuits as CSV")
    rows = csv.DictReader(user.until("() => window.saved").splitlines())
    assert {row["coflow"]: float(row["end"]) for row in rows} == {"long": 12, "short": 16}


def test_an_exercise_is_solved(user, server):
    arrive(user, f"{server.url}/learn?tab=exercises")
    for coflow, cost in ((1, 71), (2, 53)):
        move_to_the_front(user, coflow)
        shows(user, cost)
        user.settle()
    user.sees("That is the optimum")


def test_the_html_file_follows_its_slider(user, tmp_path):
    (tmp_path / "page.html").write_text(html_page(read_trace(MINE.encode()), Fabric([10], 2)), "utf-8")
    arrive(user, (tmp_path / "page.html").as_uri())
    shows(user, 20)
    assert len(pixels_of(user, 1)) > 500
    user.mouse(user.point(DELTA, across=0.1), "Down", user.point(DELTA, across=0.99))
    shows(user, 3 * 40 + 14)
    user.mouse("Up")


def test_the_file_of_lessons_asks_and_answers(user, tmp_path):
    (tmp_path / "lessons.html").write_text(lessons_page(), "utf-8")
    arrive(user, (tmp_path / "lessons.html").as_uri() + "#delta")
    user.click("button", "54 ms")
    user.sees("3 × 8 ms of set-up")
    shows(user, 54)
    assert len(pixels_of(user, 0)) > 500
    user.press("PageDown")
    user.until("() => location.hash === '#cores'")
