"""From the δ slider to the painted result at the paper's default size, in Chromium: a drag, and a key press."""

import tempfile
import time
from pathlib import Path

import numpy as np
from playwright.sync_api import Browser, Page

from benchmarks.browser import ROOT, chromium, serve, settle
from benchmarks.measure import report
from ocsviz.ui.app.settings import DEFAULTS

_BARE = 'import streamlit as st\nst.text(st.slider("δ", 0.0, 40.0, 8.0, 0.5))\n'
_PRESSES = 30
_DRAG_SECONDS = 3
_PAPERS = "?preset=paper-default&reading=fitted"
_SCREENS = {"Schedule": _PAPERS, "Conflicts": f"conflicts{_PAPERS}", "M = 1,000": f"{_PAPERS}&coflows=1000"}

# Resolves with the ms from the next key press to the first frame in which each of some conditions holds.
_WATCH = """(reads) => {
  const values = reads.map((read) => new Function(`return ${read}`));
  const before = values.map((value) => value());
  window.painted = new Promise((resolve) => addEventListener("keydown", (event) => {
    const times = values.map(() => null);
    const look = () => {
      values.forEach((value, at) => {
        if (times[at] === null && value() && value() !== before[at]) times[at] = performance.now() - event.timeStamp;
      });
      if (times.includes(null)) requestAnimationFrame(look);
      else resolve(times);
    };
    look();
  }, { once: true, capture: true }));
}"""
_TEXT = "document.querySelector('[data-testid=stText]').innerText"
_TIMELINE = "document.querySelector('[data-timeline]').dataset.weightedCct"
# The address has changed, the sliders have heard back, and no run is under way.
_SETTLED = "document.querySelector('[data-test-script-state=notRunning]') && !document.querySelector('[data-moving]') "
_SETTLED += "&& location.search"

# Moves the slider on every browser frame, as a pointer does, and counts the frames and the schedules painted in them.
_DRAG = f"""(seconds) => new Promise((resolve) => {{
  const slider = document.querySelector('[role=slider][aria-label*="δ"]');
  slider.step = "any";
  slider.dispatchEvent(new PointerEvent("pointerdown"));
  let [frames, schedules, last] = [0, 0, {_TIMELINE}];
  const began = performance.now();
  const frame = () => {{
    const share = (performance.now() - began) / (1000 * seconds);
    [frames, schedules, last] = [frames + 1, schedules + (last !== {_TIMELINE}), {_TIMELINE}];
    if (share >= 1) return resolve([frames, schedules]);
    slider.value = 2 + 20 * share;
    slider.dispatchEvent(new Event("input"));
    requestAnimationFrame(frame);
  }};
  frame();
}})"""


def _open(browser: Browser, url: str, ready: str) -> Page:
    page = browser.new_page(viewport={"width": 1440, "height": 900})
    page.goto(url)
    page.wait_for_selector(ready, timeout=120_000)
    settle(page)
    return page


def _presses(page: Page, *reads: str) -> list[float]:
    """Return the median seconds from a key press to each change. Every press is to a new value, so none is cached."""
    times = []
    for _ in range(_PRESSES + 2):
        settle(page)
        time.sleep(0.3)  # a person's pace, which lets the browser collect its garbage
        page.get_by_role("slider", name="δ").focus()
        page.evaluate(_WATCH, list(reads))
        page.keyboard.press("ArrowRight")
        times.append(page.evaluate("window.painted"))
    return list(np.median(times[2:], axis=0) / 1000)


def _bare(browser: Browser) -> float:
    """Return the time for a page of one Streamlit slider and one text, on our own configuration."""
    with tempfile.TemporaryDirectory() as name:
        folder = Path(name)
        (script := folder / "bare.py").write_text(_BARE, encoding="utf-8")
        (folder / ".streamlit").mkdir()
        private = (ROOT / ".streamlit" / "config.toml").read_text(encoding="utf-8")
        server_options, browser_options = private.split("[browser]")
        ours = DEFAULTS.read_text(encoding="utf-8").replace("[server]\n", server_options)
        (folder / ".streamlit" / "config.toml").write_text(f"{ours}[browser]{browser_options}", encoding="utf-8")
        with serve(script, folder=folder) as server:
            page = _open(browser, server.url, "[data-testid=stText]")
            (seconds,) = _presses(page, _TEXT)
            page.close()
    return seconds


def _kilobytes(browser: Browser, url: str) -> tuple[float, float, float]:
    """Return what comes over the page's sockets: as it opens, for a run that changes nothing, and for a key on δ."""
    page, sizes = browser.new_page(viewport={"width": 1440, "height": 900}), []
    page.on("websocket", lambda socket: socket.on("framereceived", lambda message: sizes.append(len(message))))

    def since_last() -> float:
        settle(page)
        total, sizes[:] = sum(sizes), []
        return total / 1000

    page.goto(url)
    page.wait_for_selector("[data-timeline]", timeout=120_000)
    opening = since_last()
    page.get_by_role("button", name="More").first.click()
    menu = since_last()
    page.keyboard.press("Escape")
    since_last()
    page.get_by_role("slider", name="δ").press("ArrowRight")
    key = since_last()
    page.close()
    return opening, menu, key


def run(_trace: Path) -> None:
    with chromium() as browser:
        bare = _bare(browser)
        with serve() as server:
            page = _open(browser, f"{server.url}/{_PAPERS}", ".ocsviz-baselines")
            timeline, settled = _presses(page, _TIMELINE, _SETTLED)
            frames, schedules = page.evaluate(_DRAG, _DRAG_SECONDS)
            page.close()
            traffic = {name: _kilobytes(browser, f"{server.url}/{path}") for name, path in _SCREENS.items()}
    for name, (opening, menu, key) in traffic.items():
        report(f"{name}: a menu ({menu:.0f} kB) against opening ({opening:.0f} kB)", menu / opening, "×")
        report(f"{name}: a key on δ ({key:.0f} kB) against the same", key / opening, "×")
    report("new schedules a second during a drag", schedules / _DRAG_SECONDS)
    report(f"browser frames ({frames / _DRAG_SECONDS:.0f} a second) per new schedule", frames / schedules, most=3)
    report(
        f"key press to timeline ({timeline:.3f} s) against a bare slider ({bare:.3f} s)", timeline / bare, "×", most=2
    )
    report(f"key press to the settled page ({settled:.3f} s) against the same", settled / bare, "×")
