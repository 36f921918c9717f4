"""Thirty visitors open one link together, and one opens Sensitivity while two others ask something slow."""

import asyncio
import time
from collections.abc import AsyncIterator
from contextlib import AsyncExitStack, asynccontextmanager
from pathlib import Path
from statistics import median

import psutil
from streamlit.proto.BackMsg_pb2 import BackMsg
from streamlit.proto.ForwardMsg_pb2 import ForwardMsg
from websockets.asyncio.client import ClientConnection, connect

from benchmarks.browser import Server, serve
from benchmarks.measure import report

_CLASS, _TIMEOUT = 30, 120
_SENSITIVITY, _EXERCISE = "sensitivity?preset=paper-default&seed={}", "learn?tab=exercises&exercise={}"
_SLOW = (
    "sensitivity?tab=find-a-limit&generator=moe-all-to-all&arrivals=1&algorithm=reserve-online&goal=crosses"
    "&target=sunflow-online&seed={}"
)


def run(_trace: Path) -> None:
    with serve() as server:
        asyncio.run(_measure(server))


async def _measure(server: Server) -> None:
    process = psutil.Process(server.pid)
    for what, link in (("Sensitivity", _SENSITIVITY), ("A numbered exercise", _EXERCISE)):
        await _wait(server, link.format(1))
        await _until_idle(process)
        alone = median([await _wait(server, link.format(100 * each)) for each in range(1, 6)])
        await _until_idle(process)
        waits = await asyncio.gather(*(_wait(server, link.format(1000)) for _ in range(_CLASS)))
        report(f"{what}: the median of {_CLASS} over one ({alone:.2f} s)", median(waits) / alone, most=3)
        report("The last of them", max(waits) / alone)
        again = await asyncio.gather(*(_wait(server, link.format(1000)) for _ in range(_CLASS)))
        report("The median when nothing is left to compute", median(again) / alone)
    report("The server's memory", process.memory_info().rss / 1e6, "MB")

    alone = median([await _wait(server, _SENSITIVITY.format(2000 + 100 * each)) for each in range(3)])
    async with AsyncExitStack() as tabs:
        for seed in (1, 2):
            await tabs.enter_async_context(_opened(server, _SLOW.format(seed)))
        await asyncio.sleep(5)
        beside = median([await _wait(server, _SENSITIVITY.format(3000 + 100 * each)) for each in range(3)])
    closed = time.perf_counter()
    report("Sensitivity beside two slow questions, over alone", beside / alone)
    await _until_idle(process)
    report("From closing those tabs to an idle server", time.perf_counter() - closed, "s")


@asynccontextmanager
async def _opened(server: Server, link: str) -> AsyncIterator[ClientConnection]:
    address = server.url.replace("http", "ws", 1) + "/_stcore/stream"
    async with connect(address, max_size=None, max_queue=None, proxy=None, open_timeout=_TIMEOUT) as page:
        await page.send(_request(link))
        yield page


def _request(link: str, screen: str = "", fragment: str = "") -> bytes:
    request = BackMsg()
    run = request.rerun_script
    run.page_name, _, run.query_string = link.partition("?")
    run.page_script_hash, run.fragment_id, run.is_auto_rerun = screen, fragment, bool(fragment)
    return bytes(request.SerializeToString())


async def _wait(server: Server, link: str) -> float:
    """Return the seconds until the page is sent its chart. Meanwhile ask as often as its timer says."""
    began, screen, timer = time.perf_counter(), "", None
    async with _opened(server, link) as page:
        while True:
            message = ForwardMsg.FromString(await asyncio.wait_for(page.recv(False), _TIMEOUT))
            if message.delta.new_element.bidi_component.id.endswith(("-curve", "-exercise_card")):
                return time.perf_counter() - began
            if message.HasField("navigation"):
                screen = message.navigation.page_script_hash
            elif message.HasField("auto_rerun"):
                timer = message.auto_rerun
            elif message.HasField("script_finished") and message.script_finished != message.FINISHED_EARLY_FOR_RERUN:
                assert timer, f"{link} has no chart, and waits for none."
                await asyncio.sleep(timer.interval)
                await page.send(_request(link, screen, timer.fragment_id))


async def _until_idle(process: psutil.Process) -> None:
    while await asyncio.to_thread(process.cpu_percent, 0.25) > 10:
        pass
