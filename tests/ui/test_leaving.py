"""A page that leaves while the live channel still has something for it."""

import asyncio
import gc

from starlette.websockets import WebSocketDisconnect

from ocsviz.ui.live import channel


def test_baselines_for_a_page_that_has_left_log_no_error(monkeypatch):
    monkeypatch.setattr(channel, "frame", lambda *_, **__: b"")
    errors = []

    async def leave():
        asyncio.get_running_loop().set_exception_handler(lambda _, context: errors.append(context["message"]))
        tried = asyncio.Event()

        class Closed:
            async def send_bytes(self, _):
                follower.cancel()
                tried.set()
                raise WebSocketDisconnect

        conversation = channel._Conversation(Closed(), None)
        conversation.has_moved.set()
        follower = asyncio.create_task(conversation._follow_later())
        await tried.wait()
        await asyncio.wait([follower])

    asyncio.run(leave())
    gc.collect()
    assert errors == []
