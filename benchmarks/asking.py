"""What a user waits for after asking: Sensitivity's first answer, retiming, and the HTML file."""

from dataclasses import replace
from itertools import count
from pathlib import Path
from time import perf_counter

import numpy as np

from benchmarks.browser import chromium, serve, settle
from benchmarks.measure import argsort_seconds, fresh, report, seconds
from ocsviz import cut, generate, html_page, read_trace, retime, schedule
from ocsviz.model.fabric import PAPER_FABRIC
from ocsviz.traces import PAPER_RECIPE


def run(trace: Path) -> None:
    whole = read_trace(trace)
    plan, argsort = schedule(whole, PAPER_FABRIC), argsort_seconds(whole.n_flows)
    table = plan.to_frame()
    report(
        "retime, whole trace, from a Schedule",
        seconds(lambda: retime(whole, PAPER_FABRIC, plan)) / argsort,
        "argsorts",
        most=3,
    )
    report(
        "retime, whole trace, from a table",
        seconds(lambda: retime(whole, PAPER_FABRIC, table)) / argsort,
        "argsorts",
        most=3,
    )

    seeds = count()
    instance = cut(whole, PAPER_RECIPE)
    report("The HTML file, N = 16, M = 100", len(html_page(instance, PAPER_FABRIC).encode()) / 1e6, "MB", most=10)
    making = seconds(
        lambda each: html_page(each, PAPER_FABRIC), lambda: cut(whole, replace(PAPER_RECIPE, seed=next(seeds))), 3
    )
    report("Making it", making, "s", most=5)

    one = seconds(lambda each: schedule(each, PAPER_FABRIC), fresh(generate("facebook-like")), 21)
    first = _first_answer()
    report(f"From a click on Sensitivity to its first picture ({first:.2f} s)", first / one, "schedules", most=400)


def _first_answer() -> float:
    """Return the median seconds over some seeds, on a server that has answered once."""
    times = []
    with serve() as server, chromium() as browser:
        for seed in range(6):
            page = browser.new_page(viewport={"width": 1280, "height": 720})
            page.goto(f"{server.url}/?preset=paper-default&seed={10 * seed}")
            page.wait_for_selector(".ocsviz-baselines", timeout=120_000)
            settle(page)
            began = perf_counter()
            page.get_by_role("link", name="Sensitivity").first.click()
            page.wait_for_function("document.querySelector('p.answer')", timeout=120_000)
            times.append(perf_counter() - began)
            page.get_by_text("over 8 seeds").wait_for(timeout=120_000)
            page.close()
    return float(np.median(times[1:]))
