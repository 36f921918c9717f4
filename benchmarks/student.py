"""A dashboard session that speaks the browser's own protocol, without the cost of drawing."""

import asyncio
import time
from dataclasses import dataclass, field

import numpy as np
from streamlit.proto.BackMsg_pb2 import BackMsg
from streamlit.proto.ForwardMsg_pb2 import ForwardMsg
from websockets.asyncio.client import ClientConnection, connect

PAUSE = (2, 4)  # seconds between moves
_TIMEOUT = 60


@dataclass
class Student:
    """Moves δ and a rate at random. `responses` are the seconds from a move to the end of the whole page."""

    seed: int
    secret: bytes
    responses: list[float] = field(default_factory=list)
    errors: list[str] = field(default_factory=list)
    leaks: int = 0
    _sliders: dict[str, str] = field(default_factory=dict)

    async def attend(self, url: str, seconds: float, pause: tuple[float, float] = PAUSE) -> None:
        rng, until = np.random.default_rng(self.seed), time.monotonic() + seconds
        address = url.replace("http", "ws", 1) + "/_stcore/stream"
        await asyncio.sleep(rng.uniform(0, pause[1]))
        async with connect(address, max_size=None, proxy=None) as socket:
            await self._run(socket, {})
            while time.monotonic() < until:
                await asyncio.sleep(rng.uniform(*pause))
                move = (
                    {"Delay δ (ms)": int(rng.integers(80)) / 2}
                    if rng.random() < 0.5
                    else {"Core 0 rate (MB/ms)": float(rng.integers(1, 100))}
                )
                self.responses.append(await self._run(socket, move))

    async def _run(self, socket: ClientConnection, move: dict[str, float]) -> float:
        request = BackMsg()
        request.rerun_script.SetInParent()
        for label, value in move.items():
            request.rerun_script.widget_states.widgets.add(id=self._sliders[label]).double_array_value.data.append(
                value
            )
        began, drawn = time.perf_counter(), False
        await socket.send(request.SerializeToString())
        while True:
            data = await asyncio.wait_for(socket.recv(decode=False), _TIMEOUT)
            self.leaks += self.secret in data
            message = ForwardMsg.FromString(data)
            element = message.delta.new_element
            match element.WhichOneof("type"):
                case "slider":
                    self._sliders[element.slider.label] = element.slider.id
                case "exception" | "alert":
                    self.errors.append(element.exception.message or element.alert.body)
                case "bidi_component":
                    drawn |= all(b'"delta": %r' % float(v) in data for label, v in move.items() if "δ" in label)
            if message.WhichOneof("type") == "script_finished":
                if not drawn:
                    self.errors.append(f"No timeline was sent for {move}.")
                return time.perf_counter() - began
