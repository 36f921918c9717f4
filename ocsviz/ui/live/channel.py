"""The WebSocket over which a dragged slider gets its pictures.

The page sends its visitor's token, and then one move at a time: the next only when the last has been answered.
Each move is answered with a frame of the prompt feeds. Frames of the slower feeds follow for the newest move alone.
It only previews. The value at which a slider is let go comes with a Streamlit run, as an action.
"""

import asyncio
import json
import logging
from concurrent.futures import ThreadPoolExecutor
from contextlib import suppress
from functools import lru_cache, partial
from time import monotonic
from typing import Any
from urllib.parse import urlsplit

import streamlit as st
from starlette import status
from starlette.websockets import WebSocket, WebSocketDisconnect

from ocsviz.model import SettingError
from ocsviz.ui.live.feeds import frame
from ocsviz.ui.live.pace import Pace
from ocsviz.ui.session import visitors
from ocsviz.ui.session.visitor import COOKIE, Visitor

MAX_MESSAGE = 2000  # characters
MAX_MOVES_A_SECOND = 150
MAX_CHANNELS = 2  # per tab; the second lets a page reconnect before its dropped channel is noticed
_SECONDS_FOR_TOKEN = 10
_LATER_SHARE = 0.25  # of the time, at most, goes to the slower feeds of all visitors together

_prompt_work = ThreadPoolExecutor(2, "ocsviz-live")  # more would only fight over Python's lock
_later_work = ThreadPoolExecutor(1, "ocsviz-later")
_later_turn = asyncio.Lock()
_open: dict[str, int] = {}


class _RefusedError(Exception):
    """The other side is not behaving as our page does."""


async def channel(socket: WebSocket) -> None:
    """Serve one page until it leaves."""
    if not _from_our_page(socket):
        await socket.close(status.WS_1008_POLICY_VIOLATION)
        return
    await socket.accept()
    try:
        visitor = await _identify(socket)
        _open[visitor.token] = _open.get(visitor.token, 0) + 1
        try:
            await _Conversation(socket, visitor).run()
        finally:
            if (others := _open.pop(visitor.token) - 1) > 0:
                _open[visitor.token] = others
    except (_RefusedError, SettingError) as refusal:
        with suppress(WebSocketDisconnect, RuntimeError):
            await socket.close(status.WS_1008_POLICY_VIOLATION, str(refusal)[:30])
    except WebSocketDisconnect:
        pass


def _from_our_page(socket: WebSocket) -> bool:
    """Tell whether the page that opens the channel came from this server, or from a proxy named in its settings."""
    origin, host = socket.headers.get("origin", ""), socket.headers.get("host")
    page = urlsplit(origin)
    if origin and (host in (page.netloc, page.hostname) or origin in st.get_option("server.corsAllowedOrigins")):
        return True  # some proxies pass on the host without its port
    _warn_once(origin[:200], str(host)[:200])
    return False


@lru_cache(maxsize=100)
def _warn_once(origin: str, host: str) -> None:
    logging.getLogger(__name__).warning(
        f"Sliders will not follow a drag on the page from {origin!r}, since its requests name the host {host!r}. If "
        "that page is yours, have the proxy pass on the Host header, or list it in server.corsAllowedOrigins."
    )


async def _receive(socket: WebSocket) -> Any:
    message = await socket.receive()
    if message["type"] == "websocket.disconnect":
        raise WebSocketDisconnect
    text = message.get("text")
    if text is None or len(text) > MAX_MESSAGE:
        raise _RefusedError("Not a short text.")
    try:
        return json.loads(text)
    except (ValueError, RecursionError):
        raise _RefusedError("Not JSON.") from None


async def _identify(socket: WebSocket) -> Visitor:
    try:
        token = await asyncio.wait_for(_receive(socket), _SECONDS_FOR_TOKEN)
    except TimeoutError:
        raise _RefusedError("No token.") from None
    visitor = visitors.find(token) if isinstance(token, str) else None
    if visitor is None or socket.cookies.get(COOKIE, visitor.browser) != visitor.browser:
        raise _RefusedError("Unknown token.")
    if _open.get(visitor.token, 0) >= MAX_CHANNELS:
        raise _RefusedError("Too many channels.")
    return visitor


class _Conversation:
    def __init__(self, socket: WebSocket, visitor: Visitor) -> None:
        self.socket, self.visitor = socket, visitor
        self.newest: Any = None
        self.has_moved = asyncio.Event()

    async def run(self) -> None:
        follower = asyncio.create_task(self._follow_later())
        pace = Pace(MAX_MOVES_A_SECOND)
        try:
            while True:
                move = await _receive(self.socket)
                if not pace.allows(monotonic()):
                    raise _RefusedError("Too many moves.")
                await self._send(await self._frame(move, later=False))
                self.newest = move
                self.has_moved.set()
        finally:
            follower.cancel()

    async def _frame(self, move: Any, *, later: bool) -> bytes:
        work = partial(frame, self.visitor, move, later=later)
        return await asyncio.get_running_loop().run_in_executor(_later_work if later else _prompt_work, work)

    async def _follow_later(self) -> None:
        while await self.has_moved.wait():
            async with _later_turn:
                self.has_moved.clear()
                began = monotonic()
                rendered = await self._frame(self.newest, later=True)
                sending = asyncio.ensure_future(self._send(rendered))  # a slow reader must not hold the turn
                await asyncio.sleep(min(1, (monotonic() - began) * (1 / _LATER_SHARE - 1)))
            await sending

    async def _send(self, data: bytes) -> None:
        """Send to a page that may have left. `run` notices that when it next listens."""
        with suppress(WebSocketDisconnect, RuntimeError):
            await self.socket.send_bytes(data)
