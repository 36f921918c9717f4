"""A hundred sessions on one loopback server, ten of which are dragging δ at any time.

Each has its own instance at the paper's default size, so that none gains from another's cached schedules. They speak
the browser's protocols and draw nothing.
"""

import asyncio
import time
from collections import deque
from contextlib import AsyncExitStack
from pathlib import Path

import numpy as np
import psutil

from benchmarks.browser import Server, serve
from benchmarks.measure import report
from benchmarks.student import Student

STUDENTS, DRAGGING = 100, 10
SECONDS, SECONDS_ALONE = 90, 20
DRAG_SECONDS, DRAG_STEPS = 3, 60  # three quarters of the track
_STEP = 0.5


async def _take_turns(waiting: deque[Student], seconds: float, seed: int) -> None:
    """Let one student after another drag, until the time is up."""
    rng, until = np.random.default_rng(seed), time.monotonic() + seconds
    await asyncio.sleep(rng.uniform(0, DRAG_SECONDS))
    while time.monotonic() < until:
        student = waiting.popleft()
        await student.drag((rng.uniform(0, 10) + _STEP * np.arange(DRAG_STEPS)).tolist(), DRAG_SECONDS)
        waiting.append(student)


async def _lesson(server: Server, count: int, dragging: int, seconds: float) -> tuple[list[Student], list[float]]:
    """Return the students after their lesson, and the server's memory in MB, second by second."""
    students = [Student(server.url, f"preset=paper-default&reading=fitted&seed={seed}") for seed in range(count)]
    async with AsyncExitStack() as room:
        for student in students:
            await room.enter_async_context(student.present())
        waiting, memory = deque(students), []
        turns = asyncio.gather(*(_take_turns(waiting, seconds, seed) for seed in range(dragging)))
        while not turns.done():
            memory.append(psutil.Process(server.pid).memory_info().rss / 1e6)
            await asyncio.wait([turns], timeout=1)
        turns.result()
    return students, memory


async def _alone(server: Server) -> list[Student]:
    """Return students who each had the server to themselves, on as many instances as there is time for."""
    await _lesson(server, 1, 1, DRAG_SECONDS)  # loads the compiled loops
    return (await _lesson(server, SECONDS_ALONE // DRAG_SECONDS, 1, SECONDS_ALONE))[0]


def _p95(students: list[Student], what: str) -> float:
    return float(np.percentile([each for student in students for each in getattr(student, what)], 95))


def run(_trace: Path) -> None:
    with serve() as server:
        alone = asyncio.run(_alone(server))
        students, memory = asyncio.run(_lesson(server, STUDENTS, DRAGGING, SECONDS))
        tracebacks = server.log.read_text().count("Traceback")

    errors = [error for student in students for error in student.errors]
    frames, third = sum(len(student.frames) for student in students), len(memory) // 3
    report(f"errors in {frames:,} moves {errors[:1] or ''}", len(errors) + tracebacks, most=0)
    report("the server's memory at the end", memory[-1], "MB")
    growth = max(memory[2 * third :]) / max(memory[third : 2 * third])
    report("its peak in the last third over that in the middle third", growth, "×", most=1.05)
    drags = sum(len(student.releases) for student in students)
    report(
        f"schedules a second in a drag, of the {DRAG_STEPS / DRAG_SECONDS:g} asked for", frames / drags / DRAG_SECONDS
    )
    for what, words in (("frames", "move to picture"), ("releases", "release to settled")):
        together, lone = _p95(students, what), _p95(alone, what)
        report(f"p95, {words} ({together:.3f} s) against a lone user's ({lone:.3f} s)", together / lone, "×", most=5)
