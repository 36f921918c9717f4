"""Adding a sentence for old browsers to Streamlit's page. In one of those, Streamlit's own script may not start."""

from starlette.datastructures import Headers, MutableHeaders
from starlette.types import ASGIApp, Message, Receive, Scope, Send

from ocsviz.viewer.browsers import TOO_OLD_NOTICE

_ROOT = b'<div id="root"></div>'  # which only that page has


class OldBrowserNotice:
    """Middleware that puts the notice into the page, and leaves every other response as it is."""

    def __init__(self, app: ASGIApp) -> None:
        self.app = app

    async def __call__(self, scope: Scope, receive: Receive, send: Send) -> None:
        if scope["type"] != "http" or "text/html" not in Headers(scope=scope).get("accept", ""):
            return await self.app(scope, receive, send)
        start: Message | None = None

        async def send_with_notice(message: Message) -> None:
            nonlocal start
            if message["type"] == "http.response.start":
                start = message
                return
            if start:
                if _ROOT in message.get("body", b"") and not message.get("more_body"):
                    message["body"] = message["body"].replace(_ROOT, _ROOT + TOO_OLD_NOTICE.encode())
                    MutableHeaders(scope=start)["content-length"] = str(len(message["body"]))
                await send(start)
                start = None
            await send(message)

        uncompressed = [each for each in scope["headers"] if each[0] != b"accept-encoding"]
        return await self.app({**scope, "headers": uncompressed}, receive, send_with_notice)
