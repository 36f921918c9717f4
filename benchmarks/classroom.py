"""Thirty sessions on one loopback server, while a teacher in Chromium has an upload open and runs a sweep.

The students are protocol clients: thirty Chromium tabs beside the server would measure this machine's drawing.
"""

import asyncio
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path

import numpy as np
import psutil
from playwright.sync_api import Page

from benchmarks.browser import Server, chromium, serve, settle
from benchmarks.measure import report
from benchmarks.student import Student

STUDENTS, SECONDS = 30, 180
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


def _start_sweep(page: Page, server: Server, trace: Path) -> None:
    page.goto(f"{server.url}/sensitivity")
    settle(page)
    content = trace.read_bytes().replace(b"\n4 ", f"\n{_SECRET} ".encode(), 1)
    page.locator("input[type=file]").set_input_files(
        {"name": f"{_SECRET}.txt", "mimeType": "text/plain", "buffer": content}
    )
    page.get_by_text("706,397 flows").wait_for()
    for label, value in (("Ports N", "64"), ("Seeds", "1000")):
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
        teacher.get_by_role("button", name="Cancel").click()  # fails unless the sweep ran throughout
        teacher.get_by_text("Stopped after").wait_for()
        errors = [error for student in students for error in student.errors] + ["log"] * server.log.read_text().count(
            "Traceback"
        )

    responses = [time for student in students for time in student.responses]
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
