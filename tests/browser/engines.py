"""WebKit and Firefox as Debian ships them. Playwright drives only its own builds, so we speak WebDriver to these."""

import json
import os
import shutil
import signal
import socket
import subprocess
from base64 import b64decode
from contextlib import contextmanager, suppress
from http.client import HTTPConnection
from itertools import count
from time import monotonic, sleep

import pytest
from websockets.sync.client import connect

from benchmarks.browser import SETTLED, free_port

_KEYS = {"PageDown": "\ue00f"}
_PATIENCE = 120  # seconds
_FIND = """(selector, text) => [...document.querySelectorAll(selector)].find(
    (each) => each.getClientRects().length && each.textContent.includes(text))"""
_BOX = f"""(selector, text) => {{
    const found = ({_FIND})(selector, text);
    found?.scrollIntoView({{ block: "nearest" }});
    return found?.getBoundingClientRect().toJSON();
}}"""


class Browser:
    """What a user does, in any engine. An engine gives `open`, `evaluate`, `perform`, `upload` and `screenshot`."""

    def until(self, function, *arguments):
        """Wait until some JavaScript returns a true value, and return that."""
        deadline = monotonic() + _PATIENCE
        while not (found := self.evaluate(function, *arguments)):
            assert monotonic() < deadline, f"{function} {arguments}\n{self.text()}"
            sleep(0.05)
        return found

    def text(self):
        return self.evaluate("() => document.body.innerText")

    def sees(self, text):
        self.until("(text) => document.body.innerText.includes(text)", text)

    def settle(self):
        self.until("() => !!document.querySelector('[data-testid=stMain] :is(h1, canvas)')")
        self.evaluate(SETTLED.rstrip(";\n"))

    def point(self, selector, text="", across=0.5, down=0.5):
        """Return a point of the first element on show that holds some text."""
        box = self.until(_BOX, selector, text)
        return box["x"] + across * box["width"], box["y"] + down * box["height"]

    def mouse(self, *steps):
        """Move to each point, and go "Down" or "Up"."""
        actions = [
            {"type": f"pointer{step}", "button": 0}
            if isinstance(step, str)
            else {"type": "pointerMove", "x": round(step[0]), "y": round(step[1]), "duration": 0}
            for step in steps
        ]
        self.perform({"type": "pointer", "id": "mouse", "actions": actions})

    def click(self, selector, text=""):
        self.mouse(self.point(selector, text), "Down", "Up", (1, 1))  # a resting mouse may open a tooltip

    def wheel(self, point, amount):
        scroll = {"type": "scroll", "x": round(point[0]), "y": round(point[1]), "deltaX": 0, "deltaY": amount}
        self.perform({"type": "wheel", "id": "wheel", "actions": [scroll]})

    def press(self, *keys):
        actions = [{"type": kind, "value": _KEYS.get(key, key)} for key in keys for kind in ("keyDown", "keyUp")]
        self.perform({"type": "key", "id": "keyboard", "actions": actions})


class WebKit(Browser):
    def __init__(self, port):
        self._connection, self._session = HTTPConnection("127.0.0.1", port, _PATIENCE), "/session"
        wanted = {"timeouts": {"script": 1000 * _PATIENCE}}
        self._session += "/" + self._ask("", {"capabilities": {"alwaysMatch": wanted}})["sessionId"]

    def _ask(self, path, body=None):
        self._connection.request("GET" if body is None else "POST", self._session + path, body and json.dumps(body))
        reply = self._connection.getresponse()
        value = json.load(reply)["value"]
        assert reply.status == 200, value
        return value

    def resize(self, width, height):
        self._ask("/window/rect", {"width": width, "height": height})
        frame = self.evaluate("() => outerHeight - innerHeight")
        self._ask("/window/rect", {"width": width, "height": height + frame})

    def open(self, url):
        self._ask("/url", {"url": url})

    def evaluate(self, function, *arguments):
        return self._ask("/execute/sync", {"script": f"return (\n{function}\n)(...arguments)", "args": arguments})

    def perform(self, source):
        self._ask("/actions", {"actions": [source]})

    def upload(self, selector, path):
        (element,) = self._ask("/element", {"using": "css selector", "value": selector}).values()
        self._ask(f"/element/{element}/value", {"text": str(path)})

    def screenshot(self):
        return b64decode(self._ask("/screenshot"))


class Firefox(Browser):
    def __init__(self, connection):
        self._connection, self._numbers = connection, count()
        self._ask("session.new", capabilities={})
        self._tab = self._ask("browsingContext.getTree")["contexts"][0]["context"]

    def _ask(self, method, **parameters):
        self._connection.send(json.dumps({"id": next(self._numbers), "method": method, "params": parameters}))
        reply = json.loads(self._connection.recv(_PATIENCE))
        assert reply["type"] == "success", reply
        return reply["result"]

    def _run(self, expression):
        outcome = self._ask("script.evaluate", expression=expression, target={"context": self._tab}, awaitPromise=True)
        assert outcome["type"] == "success", outcome["exceptionDetails"]["text"]
        return outcome["result"]

    def resize(self, width, height):
        self._ask("browsingContext.setViewport", context=self._tab, viewport={"width": width, "height": height})

    def open(self, url):
        self._ask("browsingContext.navigate", context=self._tab, url=url, wait="complete")

    def evaluate(self, function, *arguments):
        call = f"Promise.resolve((\n{function}\n)(...{json.dumps(arguments)}))"
        return json.loads(self._run(f"{call}.then((value) => JSON.stringify(value ?? null))")["value"])

    def perform(self, source):
        self._ask("input.performActions", context=self._tab, actions=[source])

    def upload(self, selector, path):
        element = {"sharedId": self._run(f"document.querySelector({json.dumps(selector)})")["sharedId"]}
        self._ask("input.setFiles", context=self._tab, element=element, files=[str(path)])

    def screenshot(self):
        return b64decode(self._ask("browsingContext.captureScreenshot", context=self._tab)["data"])


@contextmanager
def webkit(home):
    """Start WebKit on a screen of its own, with a folder as its home."""
    if not (shutil.which("WebKitWebDriver") and shutil.which("xvfb-run")):
        pytest.skip("WebKit's driver is not on PATH; on Debian, install webkit2gtk-driver, xvfb and xauth")
    port = free_port()
    with _running(["xvfb-run", "-a", "-s", "-screen 0 1600x1100x24", "WebKitWebDriver", f"--port={port}"], port, home):
        yield WebKit(port)


@contextmanager
def firefox(home):
    """Start Firefox without a window, with a folder as its home and its profile."""
    if not (program := shutil.which("firefox-esr") or shutil.which("firefox")):
        pytest.skip("Firefox is not on PATH; on Debian, install firefox-esr")
    (home / "user.js").write_text('user_pref("network.dns.disabled", true);')  # which leaves only this machine
    port = free_port()
    command = [program, "--headless", "--no-remote", "--profile", home, "--remote-debugging-port", str(port)]
    with _running(command, port, home), connect(f"ws://127.0.0.1:{port}/session", proxy=None, max_size=None) as link:
        yield Firefox(link)


@contextmanager
def _running(command, port, home):
    """Run a program that listens on a port, and end it with all that it has started."""
    environment = {name: value for name, value in os.environ.items() if not name.lower().endswith("_proxy")}
    environment |= {"HOME": str(home), "TMPDIR": str(home)}
    with (home / "log").open("wb") as log:
        process = subprocess.Popen(command, env=environment, stdout=log, stderr=log, start_new_session=True)
    try:
        deadline = monotonic() + _PATIENCE
        while not _is_open(port):
            assert process.poll() is None and monotonic() < deadline, (home / "log").read_text()
            sleep(0.1)
        yield
    finally:
        with suppress(ProcessLookupError):
            os.killpg(process.pid, signal.SIGTERM)
        process.wait()


def _is_open(port):
    with socket.socket() as probe:
        return probe.connect_ex(("127.0.0.1", port)) == 0
