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
_MOST_SECONDS = 15  # for which a run can hold up the next request, as when it has failed


class Connection:
    """One browser's socket to Streamlit."""

    def __init__(self, receive: Receive) -> None:
        self.page_hash = ""
        self._receive, self._loop = receive, asyncio.get_running_loop()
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
        if run.widget_states.widgets and self.page_hash:  # only a request to change screen has no widget's value
            run.page_script_hash = self.page_hash
        if self._take_out_click(request):
            self._waiting.append(message)
        return {**message, "bytes": request.SerializeToString()}

    def _take_out_click(self, request: BackMsg) -> bool:
        """A click commits a value typed beside a slider, in one request. Streamlit would take the click first."""
        widgets = request.rerun_script.widget_states.widgets
        before, self._actions = self._actions, {each.json_value for each in widgets if each.json_value}
        clicks = [each for each in widgets if each.trigger_value] if self._actions - before else []
        for click in clicks:
            widgets.remove(click)
        return bool(clicks)


_connections: dict[str, Connection] = {}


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
        _connections[name] = Connection(receive)
        headers = [*scope["headers"], (_HEADER.encode(), name.encode())]
        try:
            return await self.app({**scope, "headers": headers}, _connections[name].receive, send)
        finally:
            del _connections[name]
