"""A dashboard session that speaks the browser's own protocols, without the cost of drawing."""

import asyncio
import json
import struct
import time
from collections.abc import AsyncIterator, Sequence
from contextlib import asynccontextmanager
from dataclasses import dataclass, field
from typing import Any

from streamlit.proto.BackMsg_pb2 import BackMsg
from streamlit.proto.ForwardMsg_pb2 import ForwardMsg
from websockets.asyncio.client import ClientConnection, connect
from websockets.typing import Origin

_TIMEOUT = 120


def frame_header(frame: bytes) -> dict[str, Any]:
    """Return the JSON at the start of a frame of the live channel."""
    (length,) = struct.unpack_from("<I", frame)
    return dict(json.loads(frame[4 : 4 + length]))


@dataclass
class Student:
    """One open page.

    Attributes
    ----------
    frames, releases
        The seconds from each move to its picture, and from each release to the settled page.
    dials, headline
        What the last run gave the sliders, and its headline figures.
    """

    url: str
    query: str = ""
    frames: list[float] = field(default_factory=list)
    releases: list[float] = field(default_factory=list)
    errors: list[str] = field(default_factory=list)
    dials: dict[str, Any] = field(default_factory=dict)
    headline: str = ""
    _script_id: str = ""
    _page: ClientConnection | None = None
    _channel: ClientConnection | None = None

    def open_channel(self, origin: str | None = None, **headers: str) -> connect:
        """Return a connection to the live channel that has not sent its token yet."""
        address = self.url.replace("http", "ws", 1) + "/_ocsviz/live"
        own = "/".join(self.url.split("/")[:3])
        return connect(
            address, origin=Origin(origin or own), additional_headers=headers, max_size=None, proxy=None, max_queue=None
        )

    @asynccontextmanager
    async def present(self) -> AsyncIterator["Student"]:
        """Open the page and its channel."""
        address = self.url.replace("http", "ws", 1) + "/_stcore/stream"
        async with connect(address, max_size=None, proxy=None, open_timeout=_TIMEOUT) as self._page:
            await self._run(None)
            async with self.open_channel() as self._channel:
                await self._channel.send(json.dumps(self.dials["token"]))
                yield self

    async def move(self, delta: float) -> dict[str, Any]:
        """Drag δ to a value, and return the header of the frame that shows it."""
        began = time.perf_counter()
        header = await self._ask({"delta": delta, "rates": self.dials["rates"]})
        self.frames.append(time.perf_counter() - began)
        if not header["parts"]:
            self.errors.append(f"No timeline was sent for δ = {delta}.")
        return header

    async def _ask(self, move: dict[str, Any]) -> dict[str, Any]:
        assert self._channel
        await self._channel.send(json.dumps(move))
        while True:
            header = frame_header(await asyncio.wait_for(self._channel.recv(False), _TIMEOUT))
            if not header["later"]:
                return header

    async def drag(self, values: Sequence[float], seconds: float) -> None:
        """Pass through some values of δ as the page does: one move in flight, and only the newest. Then let go.

        Check that the page then agrees with the last frame.
        """
        began, step, at = time.perf_counter(), seconds / len(values), -1
        while at < len(values) - 1:
            await asyncio.sleep(max(0, began + (at + 1) * step - time.perf_counter()))
            at = min(len(values) - 1, max(at + 1, int((time.perf_counter() - began) / step)))
            header = await self.move(values[at])
        action = [len(self.releases) + 1, "dials", {"delta": values[-1]}]
        self.releases.append(await self._run({"page": "student", "actions": [action]}))
        if self.headline != header["texts"]["headline"]:
            self.errors.append(f"The page disagrees with the last frame at δ = {values[-1]}.")

    async def _run(self, sent: dict[str, Any] | None) -> float:
        assert self._page
        request = BackMsg()
        request.rerun_script.query_string = self.query
        if sent:
            request.rerun_script.widget_states.widgets.add(id=self._script_id).json_value = json.dumps({"sent": sent})
        began = time.perf_counter()
        await self._page.send(request.SerializeToString())
        while True:
            message = ForwardMsg.FromString(await asyncio.wait_for(self._page.recv(False), _TIMEOUT))
            element = message.delta.new_element
            component = element.bidi_component
            if element.WhichOneof("type") in ("exception", "alert"):
                self.errors.append(element.exception.message or element.alert.body)
            elif component.id.endswith("-dials"):
                self.dials = json.loads(component.json)
            elif "page_script" in component.id:
                self._script_id = component.id
            elif component.id.endswith("-headline"):
                self.headline = json.loads(component.json)["html"]
            elif message.HasField("script_finished") and message.script_finished != message.FINISHED_EARLY_FOR_RERUN:
                return time.perf_counter() - began
