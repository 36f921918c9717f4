"""From a key press on a slider to the painted result, in Chromium."""

import tempfile
from pathlib import Path

import numpy as np
from playwright.sync_api import Browser

from benchmarks.browser import chromium, serve, settle
from benchmarks.measure import report

_BARE = 'import streamlit as st\nst.text(st.slider("δ", 0.0, 40.0, 8.0, 0.5))\n'
_MOVES = 20

# Resolves with the ms from the next key press to the frame after a value on the page has changed.
WATCH = """(read) => {
  const value = new Function(`return ${read}`);
  const before = value();
  window.painted = new Promise((resolve) => {
    addEventListener("keydown", (event) => {
      const look = () => value() === before ? requestAnimationFrame(look) : resolve(performance.now() - event.timeStamp);
      look();
    }, { once: true, capture: true });
  });
}"""
WEIGHTED_CCT = "document.querySelector('[data-timeline]')?.dataset.weightedCct"


def _median(browser: Browser, url: str, ready: str, read: str) -> float:
    page = browser.new_page(viewport={"width": 1440, "height": 900})
    page.goto(url)
    page.wait_for_selector(ready, timeout=120_000)
    times = []
    for _ in range(_MOVES + 2):  # every move is to a new value, so that nothing is cached
        settle(page)
        page.wait_for_timeout(400)
        page.get_by_role("slider", name="δ").focus()
        page.evaluate(WATCH, read)
        page.keyboard.press("ArrowRight")
        times.append(page.evaluate("window.painted") / 1000)
    page.close()
    return float(np.median(times[2:]))


def run(_trace: Path) -> None:
    with chromium() as browser, tempfile.TemporaryDirectory() as folder:
        (script := Path(folder) / "bare.py").write_text(_BARE, encoding="utf-8")
        with serve(script) as server:  # under the same configuration as the dashboard
            bare = _median(
                browser, server.url, "[data-testid=stText]", "document.querySelector('[data-testid=stText]').innerText"
            )
        with serve() as server:
            ours = _median(browser, f"{server.url}/?preset=paper-default", "[data-timeline]", WEIGHTED_CCT)
    report("a bare Streamlit slider", bare, "s")
    report(f"the timeline at the paper's default ({ours:.3f} s; the aim is 2)", ours / bare, "× bare", most=4)
