"""Handing a page's requests to Streamlit in the order of the user's actions, and for the screen that they are on.

Streamlit drops a request when the next follows at once, and a request names the screen that the browser last saw.
"""

import asyncio
from collections import deque
from contextlib import suppress
from urllib.parse import urlsplit

import streamlit as st
from starlette.datastructures import Headers
from starlette.types import ASGIApp, Message, Receive, Scope, Send

from ocsviz.ui import streamlit_internals
from ocsviz.ui.session.visitor import new_secret
from ocsviz.ui.streamlit_internals import BackMsg

_HEADER = "x-ocsviz-connection"  # by which a run finds its connection
_SCREEN_MARK = "screen_mark"
_MOST_SECONDS = 15  # for which a run can hold up the next request, as when it has failed


class Connection:
    """One browser's socket to Streamlit."""

    def __init__(self, receive: Receive, send: Send) -> None:
        self.page_hash = ""
        self._receive, self._send, self._loop = receive, send, asyncio.get_running_loop()
        self._has_begun_a_run = False
        self._may_go_on, self._waiting = asyncio.Event(), deque[Message]()
        self._may_go_on.set()
        self._actions: set[str] = set()

    def go_on(self) -> None:
        """Say, in a run, that its request's actions have been taken. The next request may now end the run."""
        self.page_hash = streamlit_internals.page_hash()
        self._loop.call_soon_threadsafe(self._may_go_on.set)

    async def receive(self) -> Message:
        message = self._waiting.popleft() if self._waiting else await self._receive()
        with suppress(TimeoutError):
            await asyncio.wait_for(self._may_go_on.wait(), _MOST_SECONDS)
        self._may_go_on.set()
        if not (request := streamlit_internals.request_to_run(message.get("bytes"))):
            return message
        run = request.rerun_script
        if not run.fragment_id:
            self._may_go_on.clear()
        if self.page_hash and any(each.id.endswith(_SCREEN_MARK) for each in run.widget_states.widgets):
            run.page_script_hash = self.page_hash
        if self._take_out_click(request):
            self._waiting.append(message)
        return {**message, "bytes": request.SerializeToString()}

    async def send(self, message: Message) -> None:
        """Leave out what is left of a run that began on a lost socket. Without its start, it would blank the page."""
        if not self._has_begun_a_run:
            kind = streamlit_internals.reply_kind(message.get("bytes"))
            self._has_begun_a_run = kind == "new_session"
            if kind in ("delta", "ref_hash"):
                return
        await self._send(message)

    def _take_out_click(self, request: BackMsg) -> bool:
        """A click commits a value typed beside a slider, in one request. Streamlit would take the click first."""
        widgets = request.rerun_script.widget_states.widgets
        before, self._actions = self._actions, {each.json_value for each in widgets if each.json_value}
        clicks = [each for each in widgets if each.trigger_value] if self._actions - before else []
        for click in clicks:
            widgets.remove(click)
        return bool(clicks)


_connections: dict[str, Connection] = {}


def mark_screen() -> None:
    """Draw a hidden widget inside the screen. Every request carries its value, except one to change the screen."""
    st.checkbox("Screen", key=_SCREEN_MARK)


def connection() -> Connection | None:
    """Return the connection that this run is for."""
    return _connections.get(st.context.headers.get(_HEADER, ""))


class Sockets:
    """Middleware that gives Streamlit's socket a `Connection`, and refuses any socket whose origin is no address."""

    def __init__(self, app: ASGIApp) -> None:
        self.app = app

    async def __call__(self, scope: Scope, receive: Receive, send: Send) -> None:
        if scope["type"] == "websocket":
            try:
                urlsplit(Headers(scope=scope).get("origin", ""))
            except ValueError:
                return await send({"type": "websocket.close"})
        if scope["type"] != "websocket" or not scope["path"].endswith(streamlit_internals.SOCKET_PATH):
            return await self.app(scope, receive, send)
        name = new_secret()
        link = _connections[name] = Connection(receive, send)
        headers = [*scope["headers"], (_HEADER.encode(), name.encode())]
        try:
            return await self.app({**scope, "headers": headers}, link.receive, link.send)
        finally:
            del _connections[name]
