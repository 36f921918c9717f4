"""The one cookie: a secret by which a browser gets its own uploads back after a reload."""

import re

import streamlit as st
from starlette.datastructures import MutableHeaders
from starlette.requests import HTTPConnection
from starlette.types import ASGIApp, Message, Receive, Scope, Send

from ocsviz.ui.session.visitor import COOKIE, new_secret

_SECRET = re.compile(r"[\w-]{32}")


def browser_secret() -> str:
    """Return the secret of the browser that this run is for. One that refuses cookies gets a new one each time."""
    secret = str(st.context.cookies.get(COOKIE, ""))
    return secret if _SECRET.fullmatch(secret) else new_secret()


def _reach(scope: Scope) -> str:
    """Return where the cookie is sent. It follows Streamlit's own, for the sake of frames in other sites."""
    same_site = st.get_option("server.xsrfCookieSameSite").title()
    partitioned = st.get_option("server.xsrfCookiePartitioned")
    secure = scope["scheme"] == "https" or same_site == "None"
    return f"SameSite={same_site}{'; Secure' if secure else ''}{'; Partitioned' if partitioned else ''}"


class BrowserCookie:
    """Middleware that gives a browser its secret along with the page. Scripts cannot read it."""

    def __init__(self, app: ASGIApp) -> None:
        self.app = app

    async def __call__(self, scope: Scope, receive: Receive, send: Send) -> None:
        request = HTTPConnection(scope) if scope["type"] == "http" else None
        wants_page = request is not None and "text/html" in request.headers.get("accept", "")
        if request is None or not wants_page or _SECRET.fullmatch(request.cookies.get(COOKIE, "")):
            await self.app(scope, receive, send)
            return

        async def send_with_cookie(message: Message) -> None:
            if message["type"] == "http.response.start":
                headers = MutableHeaders(scope=message)
                headers.append("set-cookie", f"{COOKIE}={new_secret()}; Path=/; HttpOnly; {_reach(scope)}")
                headers["cache-control"] = "private, no-store"  # so that no proxy hands one secret to two browsers
            await send(message)

        await self.app(scope, receive, send_with_cookie)
