"""A dashboard on a loopback port and a real Chromium, for the benchmarks and the browser tests."""

import os
import shutil
import socket
import subprocess
import sys
import tempfile
import time
from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from pathlib import Path
from typing import NamedTuple

from playwright.sync_api import Browser, Page, sync_playwright

ROOT = Path(__file__).resolve().parent.parent
SETTLED = Path(__file__).with_name("settled.js").read_text(encoding="utf-8")
_QUIET = ["--disable-gpu", "--disable-quic", "--disable-background-networking", "--disable-component-update"]
# The address bar's pages take a fifth of a visit's work. This list replaces Playwright's, so it repeats what we need.
_WITHOUT = "--disable-features=WebUIOmniboxPopup,WebUIOmniboxAimPopup,PaintHolding,HttpsUpgrades,OptimizationHints"
_ONLY_LOOPBACK = "--host-resolver-rules=MAP * ~NOTFOUND, EXCLUDE localhost, EXCLUDE 127.0.0.*"


class Server(NamedTuple):
    url: str
    pid: int
    log: Path


def find_chromium() -> str | None:
    return next(filter(None, map(shutil.which, ("chromium", "chromium-browser", "google-chrome"))), None)


@contextmanager
def chromium() -> Iterator[Browser]:
    with sync_playwright() as playwright:
        yield playwright.chromium.launch(executable_path=find_chromium(), args=[*_QUIET, _WITHOUT, _ONLY_LOOPBACK])


@contextmanager
def serve(
    script: Path = ROOT / "dashboard.py", command: Sequence[str] = (), folder: Path = ROOT, **variables: str
) -> Iterator[Server]:
    """Run a Streamlit script, or a command that takes the port as its last argument, until the block ends.

    Keywords are environment variables.
    """
    port = free_port()
    command = command or [sys.executable, "-m", "streamlit", "run", str(script), "--server.port"]
    environment = os.environ | {"STREAMLIT_SERVER_HEADLESS": "true"} | variables
    with tempfile.NamedTemporaryFile() as log:
        process = subprocess.Popen([*command, str(port)], cwd=folder, env=environment, stdout=log, stderr=log)
        try:
            deadline = time.monotonic() + 120
            while not _listening(port):
                if process.poll() is not None or time.monotonic() > deadline:
                    raise RuntimeError(f"The server did not start:\n{Path(log.name).read_text()}")
                time.sleep(0.1)
            yield Server(f"http://localhost:{port}", process.pid, Path(log.name))
        finally:
            process.terminate()
            try:
                process.wait(20)
            finally:
                process.kill()


def free_port() -> int:
    with socket.create_server(("127.0.0.1", 0)) as probe:
        return int(probe.getsockname()[1])


def _listening(port: int) -> bool:
    """Tell whether a server answers. Its port opens a while before that."""
    try:
        with socket.create_connection(("localhost", port), 1) as connection:
            connection.sendall(b"HEAD / HTTP/1.0\r\n\r\n")
            connection.recv(1)
    except OSError:
        return False
    return True


def settle(page: Page) -> int:
    """Wait until the page is at rest, and return how many runs it has asked for since the first call."""
    drawn = "[data-testid=stMainBlockContainer] [data-testid=stElementContainer]"
    page.wait_for_selector(drawn, state="attached", timeout=120_000)
    return int(page.evaluate(SETTLED))


@contextmanager
def running(page: Page) -> Iterator[None]:
    """Wait for the run that the block sets off, however late it starts, and then until the page is at rest."""
    before = page.evaluate("window.runs?.asked")
    before = settle(page) if before is None else before
    yield
    page.wait_for_function("(before) => window.runs.asked > before", arg=before)
    settle(page)
