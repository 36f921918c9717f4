"""What the dashboard adds to Streamlit's server: its modules, the live channel, a cookie, and work at start-up."""

import asyncio
import webbrowser
from collections.abc import AsyncIterator
from contextlib import asynccontextmanager
from threading import Thread
from typing import Any

import streamlit as st
from starlette.middleware import Middleware
from starlette.requests import Request
from starlette.responses import Response
from starlette.routing import Route, WebSocketRoute

from ocsviz.scheduling import DEFAULT_COMPARISON
from ocsviz.scheduling.algorithms import PACKETS
from ocsviz.scheduling.table import TABLE
from ocsviz.scheduling.warm import compile_kernels
from ocsviz.ui import streamlit_internals
from ocsviz.ui.app.cookie import BrowserCookie
from ocsviz.ui.app.old_browsers import OldBrowserNotice
from ocsviz.ui.app.settings import apply_defaults
from ocsviz.ui.app.sockets import Sockets
from ocsviz.ui.compute import limits
from ocsviz.ui.live import components
from ocsviz.ui.live.channel import channel
from ocsviz.ui.session import visitors

_SECONDS_BETWEEN_TIDYING = 5


def additions() -> dict[str, Any]:
    """Return the arguments of ``st.App``."""
    limits.most_flows()  # a limit that makes no sense stops the server now
    apply_defaults()
    streamlit_internals.after_reading_config(apply_defaults, force_connect=True)  # as it does when a file changes
    base = "/".join(filter(None, (st.get_option("server.baseUrlPath").strip("/"), components.PREFIX)))
    routes = [
        WebSocketRoute(f"/{base}/live", channel),
        Route(f"/{base}/{{version}}/{{module:path}}", _module),
    ]
    middleware = [Middleware(BrowserCookie), Middleware(OldBrowserNotice), Middleware(Sockets)]
    return {"routes": routes, "middleware": middleware, "lifespan": _lifespan}


async def _module(request: Request) -> Response:
    """Answer with one of our modules, and with no other file."""
    source = components.sources().get(request.path_params["module"])
    if source is None:
        return Response("There is no such module.", 404, media_type="text/plain")
    lifetime = "max-age=31536000, immutable" if request.path_params["version"] == components.version() else "no-store"
    return Response(source, media_type="text/javascript", headers={"cache-control": lifetime})


@asynccontextmanager
async def _lifespan(_app: object) -> AsyncIterator[None]:
    Thread(target=_warm_up, name="ocsviz-warm-up", daemon=True).start()
    if not st.get_option("server.headless"):
        Thread(target=webbrowser.open, args=(streamlit_internals.server_url(),), daemon=True).start()
    tidying = asyncio.create_task(_keep_tidy())
    yield
    tidying.cancel()


def _warm_up() -> None:
    """Compile the schedulers now, the baselines first, so that no visitor has to wait for that."""
    compile_kernels(dict.fromkeys([*DEFAULT_COMPARISON, PACKETS, *(row.name for row in TABLE if not row.on_request)]))


async def _keep_tidy() -> None:
    while True:
        await asyncio.sleep(_SECONDS_BETWEEN_TIDYING)
        await asyncio.to_thread(visitors.tidy)
