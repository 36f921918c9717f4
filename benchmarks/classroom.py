"""Thirty sessions on one loopback server, while a teacher in Chromium has an upload open and runs a sweep.

For the timing the students are protocol clients. They then come again as thirty Chromium tabs, where the times are
mostly those of drawing thirty pages on the server's own cores.
"""

import asyncio
import time
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path

import numpy as np
import psutil
from playwright.sync_api import Browser, Page

from benchmarks.browser import Server, chromium, serve, settle
from benchmarks.measure import report
from benchmarks.slider import WATCH, WEIGHTED_CCT
from benchmarks.student import Student
from ocsviz.ui.router import HEAD_START

STUDENTS, SECONDS = 30, 180
_ROUNDS = 8
_SECRET = "teachers-private-coflow"


async def _lesson(server: Server, students: list[Student], seconds: float, pause: tuple[float, float]) -> list[float]:
    """Let students attend, and return the server's memory in MB, second by second."""
    memory, everyone = [], asyncio.gather(*(student.attend(server.url, seconds, pause) for student in students))
    while not everyone.done():
        memory.append(psutil.Process(server.pid).memory_info().rss / 1e6)
        await asyncio.wait([everyone], timeout=1)
    everyone.result()
    return memory


def _attend(
    server: Server, count: int, seconds: float, pause: tuple[float, float]
) -> tuple[list[Student], list[float]]:
    students = [Student(count + seed, _SECRET.encode()) for seed in range(count)]
    with ThreadPoolExecutor(1) as pool:  # Playwright has this thread's event loop
        return students, pool.submit(asyncio.run, _lesson(server, students, seconds, pause)).result()


def _attend_in_tabs(browser: Browser, server: Server, count: int) -> float:
    """Return the p95 of the seconds from a key press to the painted timeline. Raises if a page shows a fault."""
    tabs = [browser.new_page(viewport={"width": 1024, "height": 768}) for _ in range(count)]
    for tab in tabs:
        tab.goto(server.url)
        tab.locator(".js-plotly-plot").wait_for(timeout=120_000)
        tab.get_by_role("slider", name="δ").focus()
    times = []
    for turn in range(_ROUNDS + 1):
        began = time.monotonic()
        for at, tab in enumerate(tabs):
            time.sleep(max(0, began + 4 * at / count - time.monotonic()))
            if turn:
                times.append(
                    tab.evaluate("Promise.race([painted, new Promise((_, fail) => setTimeout(fail, 60000))])") / 1000
                )
            tab.evaluate(WATCH, WEIGHTED_CCT)
            tab.keyboard.press("ArrowRight")
        time.sleep(max(0, began + 4 - time.monotonic()))
    for tab in tabs:
        assert not tab.get_by_test_id("stException").count() and _SECRET not in tab.content()
        tab.close()
    return float(np.percentile(times, 95))


def _start_sweep(page: Page, server: Server, trace: Path) -> None:
    page.goto(f"{server.url}/sensitivity")
    settle(page)
    content = trace.read_bytes().replace(b"\n4 ", f"\n{_SECRET} ".encode(), 1)
    page.locator("input[type=file]").set_input_files(
        {"name": f"{_SECRET}.txt", "mimeType": "text/plain", "buffer": content}
    )
    page.get_by_text("706,397 flows").wait_for()
    for label, value in (("Ports N", "100"), ("Seeds", "1000")):
        page.get_by_role("spinbutton", name=label).fill(value)
        page.keyboard.press("Enter")
        settle(page)
    page.get_by_role("button", name="Run (18,000 runs)").click()
    page.locator(".js-plotly-plot").wait_for(timeout=60_000)


def run(trace: Path) -> None:
    with serve() as server, chromium() as browser:
        _attend(server, 1, 1, (0.1, 0.2))  # loads the compiled loops
        (lone,), _ = _attend(server, 1, 40, (0.5, 1))
        teacher = browser.new_page(viewport={"width": 1440, "height": 900})
        _start_sweep(teacher, server, trace)
        students, memory = _attend(server, STUDENTS, SECONDS, (2, 4))
        alone_in_tab, in_tabs = (_attend_in_tabs(browser, server, count) for count in (1, STUDENTS))
        teacher.get_by_role("button", name="Cancel").click()  # fails unless the sweep ran throughout
        teacher.get_by_text("Stopped after").wait_for()
        errors = [error for student in students for error in student.errors] + ["log"] * server.log.read_text().count(
            "Traceback"
        )

    responses = [each for student in students for each in student.responses]
    alone, together = np.percentile(lone.responses, 95), np.percentile(responses, 95)
    third = len(memory) // 3
    report(f"errors in {len(responses):,} moves {errors[:1] or ''}", len(errors), most=0)
    report("messages with a trace of the teacher's upload", sum(student.leaks for student in students), most=0)
    report("the server's memory at the end", memory[-1], "MB")
    report(
        "its peak in the last third over that in the middle third",
        max(memory[2 * third :]) / max(memory[third : 2 * third]),
        "×",
        most=1.05,
    )
    report(
        f"p95 response ({together:.3f} s) against a lone user's ({alone:.3f} s)", float(together / alone), "×", most=5
    )
    net = float((together - HEAD_START) / (alone - HEAD_START))
    report("the same without the fixed pause after the timeline", net, "×", most=5)
    report(
        f"in Chromium tabs: p95 ({in_tabs:.2f} s) against a lone tab's ({alone_in_tab:.2f} s)",
        in_tabs / alone_in_tab,
        "×",
    )
