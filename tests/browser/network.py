"""A bad network between the browser and a server on this machine."""

import asyncio
from contextlib import contextmanager, suppress
from math import inf
from threading import Thread
from time import monotonic


class Network:
    """A relay on a loopback port. It holds back what goes over WebSockets, and can drop them."""

    def __init__(self, server):
        self.server = server
        self._sockets, self._loop = set(), asyncio.new_event_loop()
        self.reply_bytes = 0  # that have left the server
        self.let_through()
        Thread(target=self._loop.run_forever, daemon=True).start()
        self._listener = self._do(asyncio.start_server(self._relay, "127.0.0.1", 0))
        self.url = f"http://localhost:{self._listener.sockets[0].getsockname()[1]}"

    def _do(self, work):
        return asyncio.run_coroutine_threadsafe(work, self._loop).result()

    def let_through(self):
        self.until = {"requests": inf, "replies": inf}  # what was sent by then may pass

    @contextmanager
    def holding(self, *directions):
        self.until |= dict.fromkeys(directions, monotonic())
        yield
        self.let_through()

    def drop(self):
        """End every WebSocket. Replies that are held back never arrive, and requests that have left do."""

        async def end():
            for browser, server in list(self._sockets):
                browser.transport.abort()
                server.close()

        self._do(end())

    def close(self):
        self.drop()
        self._loop.call_soon_threadsafe(self._listener.close)

    async def _relay(self, from_browser, to_browser):
        with suppress(OSError):
            first = await from_browser.read(65536)
            from_server, to_server = await asyncio.open_connection("localhost", self.server.url.rpartition(":")[2])
            to_server.write(first)
            is_socket = b"upgrade: websocket" in first.lower()
            if is_socket:
                self._sockets.add((to_browser, to_server))
            await asyncio.gather(
                self._carry(from_browser, to_server, is_socket and "requests"),
                self._carry(from_server, to_browser, is_socket and "replies"),
            )
            self._sockets.discard((to_browser, to_server))
        to_browser.close()

    async def _carry(self, reader, writer, direction):
        under_way = asyncio.Queue()

        async def deliver():
            while (piece := await under_way.get())[1]:
                while direction and piece[0] > self.until[direction]:
                    await asyncio.sleep(0.005)
                if not writer.is_closing():
                    writer.write(piece[1])
            writer.close()

        delivering = asyncio.create_task(deliver())
        with suppress(OSError):
            while data := await reader.read(1 << 20):
                under_way.put_nowait((monotonic(), data))
                if direction == "replies":
                    self.reply_bytes += len(data)
        under_way.put_nowait((0, b""))
        await delivering
