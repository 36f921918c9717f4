"""From a key press on a slider to the painted result, in Chromium."""

import tempfile
from pathlib import Path

import numpy as np
from playwright.sync_api import Browser

from benchmarks.browser import ROOT, chromium, serve, settle
from benchmarks.measure import report

_BARE = 'import streamlit as st\nst.text(st.slider("δ", 0.0, 40.0, 8.0, 0.5))\n'
_PRIVATE = '[server]\naddress = "localhost"\n[browser]\ngatherUsageStats = false\n'
_MOVES = 40

# Resolves with the ms from the next key press to the frame after a value on the page has changed.
WATCH = """(read) => {
  const value = new Function(`return ${read}`);
  const before = value();
  window.painted = new Promise((resolve) => {
    addEventListener("keydown", (event) => {
      const done = () => resolve(performance.now() - event.timeStamp);
      const look = () => (value() === before ? requestAnimationFrame(look) : done());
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
    text = "[data-testid=stText]"
    with chromium() as browser, tempfile.TemporaryDirectory() as name:
        folder, bare = Path(name), []
        (script := folder / "bare.py").write_text(_BARE, encoding="utf-8")
        (folder / ".streamlit").mkdir()
        for configuration in (_PRIVATE, (ROOT / ".streamlit" / "config.toml").read_text(encoding="utf-8")):
            (folder / ".streamlit" / "config.toml").write_text(configuration, encoding="utf-8")
            with serve(script, folder=folder) as server:
                bare.append(_median(browser, server.url, text, f"document.querySelector('{text}').innerText"))
        with serve() as server:
            ours = _median(browser, f"{server.url}/?preset=paper-default", "[data-timeline]", WEIGHTED_CCT)
    report("the timeline at the paper's default", ours, "s")
    report(f"against a bare slider on Streamlit's defaults ({bare[0]:.3f} s)", ours / bare[0], "×", most=4)
    report(f"against a bare slider on our configuration ({bare[1]:.3f} s)", ours / bare[1], "×")
