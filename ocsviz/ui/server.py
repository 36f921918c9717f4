"""What the dashboard adds to Streamlit's server: its modules, the live channel, a cookie, and work at start-up."""

import asyncio
import webbrowser
from collections.abc import AsyncIterator
from contextlib import asynccontextmanager
from threading import Thread
from typing import Any

from starlette.middleware import Middleware
from starlette.routing import Route, WebSocketRoute
from streamlit import config
from streamlit.web.server.server_util import get_display_address, get_url

from ocsviz.ui import visitors, web
from ocsviz.ui.cookie import BrowserCookie
from ocsviz.ui.defaults import apply_defaults
from ocsviz.ui.live.channel import channel

_SECONDS_BETWEEN_TIDYING = 5


def additions() -> dict[str, Any]:
    """Return the arguments of ``st.App``."""
    apply_defaults()
    config.on_config_parsed(apply_defaults, force_connect=True)  # Streamlit reads its files again when one changes
    base = "/".join(filter(None, (config.get_option("server.baseUrlPath").strip("/"), web.PREFIX)))
    routes = [
        WebSocketRoute(f"/{base}/live", channel),
        Route(f"/{base}/{{version}}/{{module:path}}", web.serve_module),
    ]
    return {"routes": routes, "middleware": [Middleware(BrowserCookie)], "lifespan": _lifespan}


@asynccontextmanager
async def _lifespan(_app: object) -> AsyncIterator[None]:
    Thread(target=_warm_up, name="ocsviz-warm-up", daemon=True).start()
    if not config.get_option("server.headless"):
        url = get_url(get_display_address(config.get_option("server.address") or "localhost"))
        Thread(target=webbrowser.open, args=(url,), daemon=True).start()
    tidying = asyncio.create_task(_keep_tidy())
    yield
    tidying.cancel()


def _warm_up() -> None:
    """Compile the schedulers now, so that the first visitor does not wait for each in turn."""
    from ocsviz.scheduling.warm import compile_kernels

    compile_kernels()


async def _keep_tidy() -> None:
    while True:
        await asyncio.sleep(_SECONDS_BETWEEN_TIDYING)
        await asyncio.to_thread(visitors.tidy)
