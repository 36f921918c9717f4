"""Once the page is at rest, it shows the user's actions applied in order, whatever the network did meanwhile."""

from contextlib import closing
from itertools import cycle
from random import Random
from time import monotonic, sleep

import pytest
from playwright.sync_api import expect

from benchmarks.browser import serve, settle
from ocsviz.ui.streamlit_internals import SOCKET_PATH, reply_kind
from tests.browser.impatient import Impatient, Model
from tests.browser.network import Network

ACTIONS = ["default", "source", "algorithm", "reading", "keep", "arrivals", "ports", "delta", "nudge", "rate"]
ACTIONS += ["baseline", "pin", "go", "go", "default"]
PAIRS = [
    [("default",), ("pin",)],
    [("source",), ("default",), ("keep",)],
    [("keep",), ("keep",)],
    [("delta", None), ("default",)],  # the click itself commits the typed value
    [("delta", None), ("go", "Compare")],
    [("go", "Conflicts"), ("keep",), ("nudge",)],
    [("rate",), ("algorithm",)],
    [("default",), ("delta",), ("algorithm",)],  # on controls that the first action has replaced
]


@pytest.fixture
def network(server):
    with closing(Network(server)) as relay:
        yield relay


def reconnects(page):
    """Wait until the page has noticed that it was cut off, and has a connection again."""
    page.wait_for_function("window.wasCutOff && document.querySelector('[data-test-connection-state=CONNECTED]')")
    page.evaluate("window.wasCutOff = false")


def impatient(visit, network, seed):
    user = Impatient(visit("", network.url), Random(seed))
    user.page.evaluate("""() => new MutationObserver(() => { window.wasCutOff = true; })
        .observe(document.querySelector('[data-testid=stApp]'), { attributeFilter: ['data-test-connection-state'] })""")
    return user


@pytest.mark.parametrize("held", [("replies",), ("requests", "replies")])
def test_quick_actions_in_a_row(visit, network, held):
    user = impatient(visit, network, 0)
    for actions in PAIRS:
        with network.holding(*held):
            for action in actions:
                user.do(*action)
        user.check()


def test_the_bounds_timer_undoes_no_click(visit, network):
    user = Impatient(visit("?generator=shuffle&ports=12&coflows=1000", network.url))  # whose bound takes all its time
    user.do("go", "Compare")
    user.user.data("paints", user.page.locator("body"))  # by when the request has left
    with network.holding("requests"):  # so that the page goes on waiting for the bound
        user.user.sees("Computing the lower bound")
        user.do("default")
        asked = user.page.evaluate("runs.asked")
        user.page.wait_for_function("(asked) => runs.asked > asked + 1", arg=asked)
    user.user.sees("No schedule that keeps")
    user.check()


def act_at_random(user, network):
    weather = user.rng.choice(["held replies", "a burst", "lost replies"])
    user.done.append(weather)
    with network.holding("replies", *["requests"] * (weather == "a burst")):
        for _ in range(user.rng.randint(2, 4)):
            user.do(user.rng.choice(ACTIONS))
        if weather == "lost replies":
            user.user.data("paints", user.page.locator("body"))  # by when the last request has left
            network.drop()
    if weather == "lost replies":
        reconnects(user.page)
    user.check()


@pytest.mark.parametrize("seed", range(2))
def test_random_actions(visit, network, server, seed):
    user = impatient(visit, network, seed)
    for _ in range(5):
        act_at_random(user, network)
    user.check(visit(user.page.url.removeprefix(network.url + "/")))


def test_random_actions_around_a_restart_and_a_long_sleep(visit, network):
    # This server forgets a session as soon as it is cut off, as any does after two minutes.
    with serve(STREAMLIT_SERVER_DISCONNECTED_SESSION_TTL="0") as network.server:
        user = impatient(visit, network, 3)
        for action in ("nudge", "pin", "default"):
            user.do(action)
            settle(user.page)
        network.drop()
        reconnects(user.page)
        user.do("keep")
        user.check()
        user.do("go", "Conflicts")
        user.check()
    user.pinned = None
    user.do("rate")  # while the server is down
    with serve() as network.server:
        reconnects(user.page)
        user.do("arrivals")
        user.check()
        for _ in range(2):
            act_at_random(user, network)
        user.check(visit(user.page.url.removeprefix(network.url + "/"), network.url))
        assert "Traceback" not in network.server.log.read_text()


def test_a_connection_that_drops_in_the_middle_of_a_run(visit, network):
    """The browser loses the start of a run. The server holds the rest, and sends it when it next serves anyone."""
    user, classmate = impatient(visit, network, 0), visit("learn?tab=glossary")
    sockets = []

    def listen(socket):
        sockets.append(kinds := [])
        socket.on("framereceived", lambda frame: kinds.append(reply_kind(frame)))

    user.page.on("websocket", lambda socket: socket.url.endswith(SOCKET_PATH) and listen(socket))
    screens = cycle(["Workload", "Conflicts", "Compare", "Schedule"])
    for screen, lost_bytes in zip(screens, range(500, 8500, 1000), strict=False):
        with network.holding("replies"):
            enough = network.reply_bytes + lost_bytes
            user.do("go", screen)
            while network.reply_bytes < enough:
                sleep(0.001)
            network.drop()
        with network.holding("requests"):
            reconnects(user.page)
            classmate.nudge("δ")
        user.check()
    assert [next(kind for kind in kinds if kind in ("new_session", "delta")) for kinds in sockets] == [
        "new_session"
    ] * 8


def test_the_sidebar_stays_as_it_is_while_the_screen_changes(visit, network):
    user = impatient(visit, network, 0)
    boxes = [user.user.box("algorithm").element_handle(), user.user.slider("δ").element_handle()]
    with network.holding("replies"):
        user.do("go", "Compare")
        user.do("keep")
    user.check()
    assert [each.evaluate("(box) => box.isConnected") for each in boxes] == [True, True]


def test_an_action_straight_after_back_builds_on_it(visit, network):
    user = impatient(visit, network, 0)
    user.do("nudge")
    user.check()
    user.do("default")
    user.check()
    with network.holding("requests", "replies"):
        user.page.go_back()
        user.model = Model(delta=8.5)
        user.do("keep")
    user.check()


def test_a_control_that_leaves_the_page_and_returns_while_it_is_being_changed(visit, network):
    user = impatient(visit, network, 0)
    sent = {}
    with network.holding("requests"):
        for screen in ("Workload", "Schedule"):
            user.do("go", screen)
            user.user.data("paints", user.page.locator("body"))  # by when its request has left
            sent[screen] = monotonic()
        user.do("keep")
        for screen, network.until["requests"] in sent.items():  # the browser draws each reply in turn
            expect(user.page.locator("h1")).to_have_text(screen)
    user.check()
